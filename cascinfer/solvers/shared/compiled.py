"""numba for the few loops that cannot be vectorised: compiled late, cached, and off the clock."""

import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from contextlib import suppress
from typing import Any, TypeVar, cast

from cascinfer.solvers.shared.background import POLL_SECONDS, in_background
from cascinfer.support.control import Control

Function = TypeVar("Function", bound=Callable[..., Any])

_warm_ups: dict[Callable[[], object], Future[object]] = {}
_lock = threading.Lock()


def kernel(function: Function) -> Function:
    """Compile on first call. The kernel releases the GIL, so one user's solve does not stall the others."""
    import numba

    from cascinfer.solvers.shared.compiler_hooks import ForgivingCache

    if is_interpreted():
        return function
    compiled: Any = numba.njit(nogil=True)(function)
    with suppress(RuntimeError):  # No folder is writable, so there can be no cache.
        compiled._cache = ForgivingCache(function)
    return cast(Function, compiled)


def is_interpreted() -> bool:
    """Whether NUMBA_DISABLE_JIT is set, so that kernels run as plain Python."""
    from numba.core import config

    return bool(getattr(config, "DISABLE_JIT", False))


def start(warm_up: Callable[[], object]) -> Future[object]:
    """Run warm_up, which imports and calls some kernels, once a process and in the background."""
    with _lock:
        # After a failure, which may have been a passing one, try again.
        if warm_up not in _warm_ups or (_warm_ups[warm_up].done() and _warm_ups[warm_up].exception()):
            _warm_ups[warm_up] = in_background(warm_up)
        return _warm_ups[warm_up]


def wait_for(warm_up: Callable[[], object], control: Control) -> bool:
    """Wait until the kernels are ready, with the clock paused: compiling happens once, and must not cost the first
    caller their answer. Return False if cancelled first; compiling then goes on for next time.
    """
    ready = start(warm_up)
    while not ready.done():
        with control.clock_paused():
            if control.stopped():
                return False
            control.progress = "Preparing the solver; the first use takes a few seconds"
            wait([ready], timeout=POLL_SECONDS)
    ready.result()
    return True
