"""Background work with progress and a Cancel button.

Every job has its own thread, so nobody queues behind another person's solve, and a tab has one job a slot, so nobody
piles up threads. The work must not call Streamlit.
"""

import atexit
import math
import threading
import time
import weakref
from collections.abc import Callable, Hashable
from concurrent.futures import Future, wait
from typing import Any, Generic, TypeVar

import streamlit as st

from cascinfer.support.control import Control
from cascinfer.ui.shared import tab

T = TypeVar("T")
# Every poll has the browser redraw the page, so long work is asked less often.
_POLL_SECONDS, _SLOW_POLL_SECONDS = 0.4, 1.0
_REDRAW_SECONDS = 2.0
_SECONDS_TO_END = 10
_running: dict[threading.Thread, Control] = {}


class Job(Generic[T]):
    """work(control) running in a thread. It may write control.progress, and should return early once cancelled."""

    def __init__(self, key: Hashable, work: Callable[[Control], T]) -> None:
        self.key = key
        # Whether it goes on through a reload of its tab.
        self.lasting = False
        self.control = Control()
        self.started = time.monotonic()
        self._future: Future[T] = Future()
        thread = threading.Thread(target=_work_into, args=(self._future, work, self.control), daemon=True)
        _running[thread] = self.control
        thread.start()
        # A closed tab drops its jobs, which stops them.
        weakref.finalize(self, self.control.cancelled.set)

    @property
    def done(self) -> bool:
        return self._future.done()

    @property
    def seconds(self) -> float:
        return time.monotonic() - self.started

    @property
    def cancelled(self) -> bool:
        return self.control.cancelled.is_set()

    def cancel(self) -> None:
        self.control.cancelled.set()

    def wait(self, seconds: float) -> bool:
        """Wait at most this long, and say whether the job is done."""
        return bool(wait([self._future], max(0.0, seconds)).done)

    def result(self) -> T:
        """Return what the work returned, or raise what it raised."""
        return self._future.result()


def _work_into(future: Future[T], work: Callable[[Control], T], control: Control) -> None:
    try:
        future.set_result(work(control))
    except Exception as error:
        future.set_exception(error)
    finally:
        del _running[threading.current_thread()]


@atexit.register
def end_all() -> None:
    """Cancel every tab's jobs and wait for them. Python aborts if it exits under a thread that is inside HiGHS."""
    running, deadline = _running.copy(), time.monotonic() + _SECONDS_TO_END
    for control in running.values():
        control.cancelled.set()
    for thread in running:
        if thread.is_alive():
            thread.join(max(0.0, deadline - time.monotonic()))


def start(slot: str, key: Hashable, work: Callable[[Control], T]) -> Job[T]:
    """Return this tab's job for this key, starting it (and cancelling the slot's last job) if the key is new."""
    job = current(slot)
    if job is None or job.key != key:
        discard(slot)
        job = _slots()[slot] = Job(key, work)
    return job


def current(slot: str) -> Job[Any] | None:
    return _slots().get(slot)


def discard(slot: str) -> None:
    if job := _slots().pop(slot, None):
        job.cancel()


class _Slots(dict[str, Job[Any]]):
    """Unlike a plain dictionary, it can be referred to weakly."""


def _slots() -> _Slots:
    return st.session_state.setdefault("jobs", _Slots())


def take_over() -> None:
    """After a reload, carry on with the tab's lasting jobs and stop its others.

    They still belong to the session before, which Streamlit keeps for a while. So a closed tab's jobs end with it.
    """
    slots, reference = _slots(), tab.kept().get(tab.JOBS)
    earlier = reference and reference()
    while earlier and earlier is not slots:
        slot, job = earlier.popitem()
        if job.lasting:
            slots[slot] = job
        else:
            job.cancel()
    tab.kept()[tab.JOBS] = weakref.ref(slots)


def rerun_when_done(slot: str) -> None:
    """For a job that has no progress worth showing."""

    @st.fragment(run_every=_SLOW_POLL_SECONDS)
    def poll() -> None:
        if (job := current(slot)) is None or job.done:
            st.rerun()

    poll()


def show_so_far(draw: Callable[[], None]) -> None:
    """Draw a running job's charts again now and then. Each drawing takes processor time from the job."""
    st.fragment(draw, run_every=_REDRAW_SECONDS)()


def show_progress(slot: str, label: str, *, limit: float | None = None) -> None:
    """Show a running job's progress, and rerun the page when it ends."""
    running = current(slot)

    @st.fragment(run_every=_SLOW_POLL_SECONDS if running and running.lasting else _POLL_SECONDS)
    def poll() -> None:
        job = current(slot)
        if job is None or job.done:
            st.rerun()
        with st.container(horizontal=True, vertical_alignment="center", key=f"progress_{slot}"):
            doing = "Stopping…" if job.cancelled else job.control.progress
            # The clock stands still while a solver is compiled, so no limit holds then.
            promise = f", for up to {limit:g} s" if limit and job.control.deadline < math.inf else ""
            st.text(f"{label}{promise} · {job.seconds:.0f} s" + (f" · {doing}" if doing else ""), width="stretch")
            st.button("Cancel", key=f"cancel_{slot}", on_click=job.cancel, disabled=job.cancelled)

    poll()
