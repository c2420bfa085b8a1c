"""The line between a running solver and whoever waits for it."""

import os
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, field


class _Exiting(threading.Event):
    # The program's exit code, if it is known. With it, the program need not wait for work that does not stop.
    code: int | None = None


# Set when the program ends, which stops all work that is still going on in other threads.
EXITING = _Exiting()
# A time limit lasts so many times as long. The tests raise it, in every process that they start, so that a busy machine
# cuts no solve short.
STRETCH = float(os.environ.get("CASCINFER_STRETCH_LIMITS", 1))


@dataclass
class Control:
    """Solvers poll stopped() and then return their best tree so far. Another thread may cancel and read progress."""

    cancelled: threading.Event = field(default_factory=threading.Event)
    deadline: float = float("inf")
    progress: str = ""
    # Seconds spent in clock_paused().
    paused: float = 0.0
    _whole: "Control | None" = field(default=None, repr=False)
    _pausing: bool = field(default=False, repr=False)

    def remaining(self) -> float:
        return 0.0 if self.cancelled.is_set() or EXITING.is_set() else max(0.0, self.deadline - time.monotonic())

    def stopped(self) -> bool:
        return self.remaining() == 0

    def at_most(self, seconds: float) -> "Control":
        """Return a control for one stage of the work, which ends when this one does or after so many seconds."""
        return Control(self.cancelled, min(self.deadline, time.monotonic() + seconds), _whole=self)

    def at_least(self, seconds: float) -> "Control":
        """Return a control for a stage that gets this long even if this one has stopped."""
        if self.remaining() >= seconds:
            return self
        cancelled = threading.Event() if self.cancelled.is_set() else self.cancelled
        return Control(cancelled, time.monotonic() + seconds, _whole=self)

    @contextmanager
    def keeping_back(self, seconds: float) -> Iterator[None]:
        """End this stage early enough to leave so many seconds for what follows it."""
        seconds = seconds if self.deadline < float("inf") else 0.0
        self.deadline -= seconds
        try:
            yield
        finally:
            self.deadline += seconds

    @contextmanager
    def clock_paused(self) -> Iterator[None]:
        """Let some work go uncounted, also by the control that this one is a stage of. Only cancelling stops it."""
        if self._pausing:
            yield
            return
        began, deadline = time.monotonic(), self.deadline
        self.deadline, self._pausing = float("inf"), True
        try:
            with self._whole.clock_paused() if self._whole else nullcontext():
                yield
        finally:
            pause = time.monotonic() - began
            self.deadline, self._pausing = deadline + pause, False
            self.paused += pause
