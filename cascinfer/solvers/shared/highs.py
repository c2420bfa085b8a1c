"""Running HiGHS so that it stops when told, and so that a failure is never taken for an answer."""

import threading
import time
from concurrent.futures import wait
from typing import Any

import highspy

from cascinfer.solvers.shared.background import POLL_SECONDS, in_background
from cascinfer.support.control import Control

_Status = highspy.HighsModelStatus
# No program here is unbounded, so both mean the same.
INFEASIBLE = (_Status.kInfeasible, _Status.kUnboundedOrInfeasible)
# Unknown means that HiGHS ran, but cannot vouch for what it found.
_NO_FAULT = (*INFEASIBLE, _Status.kOptimal, _Status.kTimeLimit, _Status.kInterrupt, _Status.kUnknown)
# How long HiGHS gets to hand in its best answer once it has been told to stop.
_GRACE_SECONDS = 0.6


class Unresponsive(Exception):
    """HiGHS is in one of the long stages in which it cannot be stopped. It was left to end alone: do not touch it."""


def run(highs: highspy.Highs, control: Control) -> None:
    """HiGHS turns an exception in a callback into a status, so in the main thread it would swallow Ctrl-C."""
    abandoned, told = threading.Event(), None

    def interrupt(event: Any) -> None:
        event.interrupt(abandoned.is_set() or control.stopped())

    def solve() -> None:
        hooks = (highs.cbMipInterrupt, highs.cbSimplexInterrupt, highs.cbIpmInterrupt)
        for hook in hooks:
            hook.subscribe(interrupt)
        try:
            highs.run()
        finally:
            for hook in hooks:
                hook.unsubscribe(interrupt)
            # As in highspy's own startSolve(): a thread that ends with its scheduler alive can deadlock on Windows.
            getattr(highs, "resetThreadScheduler", highs.resetGlobalScheduler)(False)

    highs.setOptionValue("time_limit", highs.getRunTime() + max(control.remaining(), 1e-3))
    try:
        solving = in_background(solve)
        while not wait([solving], POLL_SECONDS).done:
            told = told or (time.monotonic() if control.stopped() else None)
            if told and time.monotonic() > told + _GRACE_SECONDS:
                raise Unresponsive
    finally:
        abandoned.set()
    solving.result()
    if (status := highs.getModelStatus()) not in _NO_FAULT:
        raise RuntimeError(f"The solver HiGHS failed: {highs.modelStatusToString(status)}.")
