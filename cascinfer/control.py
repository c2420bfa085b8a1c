"""The line between a running solver and whoever waits for it."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field


@dataclass
class Control:
    """Solvers poll stopped() and then return their best tree so far. Another thread may cancel and read progress."""

    cancelled: threading.Event = field(default_factory=threading.Event)
    deadline: float = float("inf")
    progress: str = ""

    def remaining(self) -> float:
        return 0.0 if self.cancelled.is_set() else max(0.0, self.deadline - time.monotonic())

    def stopped(self) -> bool:
        return self.remaining() == 0

    def at_most(self, seconds: float) -> "Control":
        """Return a control for one stage of the work, which ends when this one does or after so many seconds."""
        return Control(self.cancelled, min(self.deadline, time.monotonic() + seconds))

    @contextmanager
    def clock_paused(self) -> Iterator[None]:
        """Let some work go uncounted. Only cancelling stops it."""
        left, self.deadline = self.deadline - time.monotonic(), float("inf")
        try:
            yield
        finally:
            self.deadline = time.monotonic() + left
