"""Threads for native code, so that the caller stays free to take Ctrl-C.

Python kills a thread that returns from native code while the interpreter shuts down, and in C++ that aborts the
process. So on exit all work is told to stop, and these threads are waited for.
"""

import atexit
import os
import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from typing import TypeVar

from cascinfer.support.control import EXITING

T = TypeVar("T")

# A wait with no timeout cannot be interrupted on Windows.
POLL_SECONDS = 0.05
_PATIENCE_SECONDS = 0.5
_running: set[threading.Thread] = set()
_lock = threading.Lock()


def in_background(work: Callable[[], T]) -> Future[T]:
    """Start work, which must end soon after EXITING is set. Once it is, nothing more is started."""
    outcome: Future[T] = Future()

    def run() -> None:
        try:
            outcome.set_result(work())
        except BaseException as error:
            outcome.set_exception(error)
        with _lock:
            _running.discard(thread)

    thread = threading.Thread(target=run, daemon=True)
    with _lock:
        if EXITING.is_set():
            outcome.set_exception(SystemExit())
        else:
            thread.start()
            _running.add(thread)
    return outcome


@atexit.register
def _stop_all() -> None:
    with _lock:
        EXITING.set()
        threads = list(_running)
    interrupted = isinstance(getattr(sys, "last_value", None), KeyboardInterrupt) and not hasattr(sys, "ps1")
    code, until = 130 if interrupted else EXITING.code, time.monotonic() + _PATIENCE_SECONDS
    for thread in threads:
        thread.join(None if code is None else max(0.0, until - time.monotonic()))
        if code is not None and thread.is_alive():
            # HiGHS and the compiler have stages of several seconds in which they cannot be stopped.
            for stream in (sys.stdout, sys.stderr):
                with suppress(OSError, ValueError):
                    stream.flush()
            os._exit(code)
