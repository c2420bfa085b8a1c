"""The unit in which a user is asked for lengths of time, and reads them on a chart."""

from dataclasses import dataclass

from cascinfer.clocks.clock import SECONDS
from cascinfer.session.case import record_for
from cascinfer.session.workspace import Dataset, Settings


@dataclass(frozen=True)
class TimeUnit:
    name: str
    # On the scale of the data's times.
    length: float = 1.0

    def count(self, time: float | None) -> float | None:
        return None if time is None else float(f"{time / self.length:.6g}")


def unit_for(dataset: Dataset, settings: Settings) -> TimeUnit:
    """The longest unit of which the record spans several."""
    record = record_for(dataset, settings)
    if record is None or record.clock is None:
        return TimeUnit("steps")
    clock, times = record.clock, record.times.values()
    if clock.unit is None:
        return TimeUnit("time units")
    span = (max(times, default=0) - min(times, default=0)) * clock.unit
    fits = (name for name in ("day", "hour", "minute") if clock.whole_days or span >= 5 * SECONDS[name])
    name = next(fits, "second")
    return TimeUnit(f"{name}s", SECONDS[name] / clock.unit)
