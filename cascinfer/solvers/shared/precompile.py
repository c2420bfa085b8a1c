"""Filling numba's cache ahead of the first solve.

Compiling holds the GIL for seconds and cannot be stopped, so a process of low priority does it, not a thread.
"""

import os
import subprocess
import sys
import threading
from contextlib import suppress
from functools import cache
from importlib import import_module
from pathlib import Path

# The modules under cascinfer.solvers that have a warm_up(), the most used first.
_WITH_KERNELS = ("posterior.solver", "timed.solver", "exact.dual_ascent")


@cache
def precompile_in_background() -> subprocess.Popen[bytes] | None:
    """Return at once. Only the first call starts anything, and that ends with this process at the latest."""
    try:
        return subprocess.Popen(
            [sys.executable, "-m", __name__],
            cwd=Path(__file__).parents[3],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            creationflags=getattr(subprocess, "BELOW_NORMAL_PRIORITY_CLASS", 0),
        )
    except OSError:  # Each solver then compiles on first use.
        return None


def _compile_all() -> None:
    if hasattr(os, "nice"):
        os.nice(5)
    threading.Thread(target=_die_with_parent, daemon=True).start()
    for module in _WITH_KERNELS:
        # A solver that fails here will say why when it is used.
        with suppress(Exception):
            import_module(f"cascinfer.solvers.{module}").warm_up()


def _die_with_parent() -> None:
    """The parent never writes to the pipe, which closes however the parent ends."""
    os.read(sys.stdin.fileno(), 1)
    os._exit(0)


if __name__ == "__main__":
    _compile_all()
