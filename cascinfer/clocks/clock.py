"""What times mean (their unit, calendar and resolution), and how they become the steps of the paper's solvers."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta

import numpy as np

from cascinfer.support.arrays import Floats

DAY = 86_400
SECONDS = {"year": 365.25 * DAY, "month": 30.4375 * DAY, "week": 7 * DAY, "day": DAY}
SECONDS |= {"hour": 3_600, "minute": 60, "second": 1}
EPOCH = datetime(1970, 1, 1)
_ROUND_COUNTS = {
    "second": (1, 10, 30),
    "minute": (1, 5, 15, 30),
    "hour": (1, 3, 6, 12),
    "day": (1, 2, 3, 4, 5, 7, 10, 14),
    "month": (1, 3, 6),
    "year": (1, 2, 5, 10, 100),
}
# Evenly spaced times keep their spacing up to this depth; other times are binned to about the typical depth.
_EVEN_DEPTH, _TYPICAL_DEPTH, _GREATEST_DEPTH = 30, 6, 100
# The months in a year, a quarter and a month.
_PERIODS = (12, 3, 1)


@dataclass(frozen=True)
class Clock:
    """The meaning of a cascade's or an observation's times. Data that has only steps has no clock."""

    # The seconds in one unit of time; None for plain numbers.
    unit: float | None = None
    # Times count from the start of 1970 in UTC, so they can be shown as dates.
    dated: bool = False
    # A recorded time stands for a stretch this long: 1 for dates in days, 0 for exact moments.
    resolution: float = 0.0
    # The time that one step stands for; None where the steps are generations.
    step_length: float | None = None
    # The user chose the step length, so nothing else may be tried in its place.
    step_length_given: bool = False
    # Where only days were recorded: the seconds after midnight at which each was stamped, such as 64,800 for 18:00.
    time_of_day: float = field(default=0.0, repr=False)

    @classmethod
    def of(cls, times: Iterable[float], unit: float | None = None, *, dated: bool = False) -> Clock:
        """Return a clock whose resolution is what these times show. It has no step length yet."""
        values = np.unique(np.fromiter(times, dtype=float))
        if not len(values):
            return cls(unit, dated)
        if dated and unit and (months := _months_apart(values * unit)):
            return cls(unit, dated, months * SECONDS["month"] / unit).stamped(values)
        # A few times can be evenly spaced by chance, and then only their last digit tells.
        resolution = common_divisor(values - values[0] if len(values) > 5 else np.append(values % 1, 1), unit)
        if dated and unit and resolution * unit > DAY and round(resolution * unit) % SECONDS["week"]:
            resolution = math.gcd(round(resolution * unit), DAY) / unit  # no calendar counts in twos or fives of days
        return cls(unit, dated, resolution).stamped(values)

    def stamped(self, times: Iterable[float]) -> Clock:
        """Return this clock with the time of day that these recorded days all have, if they have one."""
        if not (self.unit and self._counts_days):
            return self
        stamps = np.unique(np.round(np.fromiter(times, dtype=float) * self.unit, 3) % DAY)
        return replace(self, time_of_day=round(float(stamps[0]), 3)) if len(stamps) == 1 else self

    def of_snapshots(self) -> Clock:
        """Return the clock for times that only open and close windows. Their spacing is then no resolution."""
        longest = DAY / self.unit if self.dated and self.unit else 1.0
        return replace(self, resolution=min(self.resolution, longest))

    def moment(self, time: float) -> datetime | None:
        """Return the time as a date and time of day in UTC, or None if it is not a date."""
        if not (self.dated and self.unit):
            return None
        try:
            return EPOCH + timedelta(milliseconds=round(time * self.unit * 1000))
        except OverflowError:
            return None

    @property
    def whole_days(self) -> bool:
        return self.unit is not None and self.resolution * self.unit >= DAY

    @property
    def _counts_days(self) -> bool:
        return self.dated and self.whole_days

    def stretch(self, times: Floats) -> tuple[Floats, Floats]:
        """Return the earliest and the latest moment that each recorded time may stand for.

        A date counts as its day's noon. A week or a month is recorded as its first day, and so stretches forwards.
        """
        if not (self.unit and self._counts_days):
            return times - self.resolution / 2, times + self.resolution / 2
        day = DAY / self.unit
        opened = times - day / 2
        months = self.resolution * self.unit / SECONDS["month"]
        if not math.isclose(months, round(months)):
            return opened, opened + self.resolution
        days = self._days(np.where(np.isfinite(times), times, 0)).astype("datetime64[D]")
        next_period = days.astype("datetime64[M]") + round(months)
        return opened, opened + day * (next_period - days).astype(float)

    def _days(self, times: Floats) -> Floats:
        """Return the days since 1970 on which these moments fall."""
        return np.floor((times * (self.unit or 1) + self._noon) / DAY + 1e-9)

    def on(self, other: Clock, moments: Floats) -> Floats | None:
        """Return moments on another clock's scale, or None if only one of the two has dates.

        Plain numbers are taken to be in the other clock's unit.
        """
        if self.dated != other.dated:
            return None
        if self.unit is None or other.unit is None:
            return moments
        return (moments * self.unit + self._noon - other._noon) / other.unit

    def bound(self, other: Clock, times: Floats, *, last: bool) -> Floats | None:
        """Return the first or the last times of some windows as another clock would have recorded them.

        A window that ends on a date ends late that day. None is returned if only one of the two clocks has dates.
        """
        moments = times
        if self.unit and self._counts_days:
            opened, closed = self.stretch(times)
            moments = closed - 1 / self.unit if last else opened
        converted = self.on(other, moments)
        if converted is None or not (other.unit and other._counts_days):
            return converted
        return (other._days(converted) * DAY + other.time_of_day) / other.unit

    @property
    def _noon(self) -> float:
        """The seconds from a time to the moment that it stands for."""
        return DAY / 2 - self.time_of_day if self._counts_days else 0.0

    def label(self, time: float) -> str:
        """Spell a time no more finely than it was recorded: "2024-03-31", "2024-03-31 14:05" or "12.5"."""
        if self.whole_days and self.unit and (day := self.moment(time + self._noon / self.unit)):
            return day.date().isoformat()
        if self.unit and (moment := self.moment(time)):
            return moment.isoformat(" ", "minutes" if self.resolution * self.unit >= 60 else "seconds")
        if self.unit == SECONDS["year"] and time >= 1000:
            return f"{time:.0f}" if self.resolution >= 1 else f"{time:.6g}"
        if self.unit == DAY and self.resolution < 1 and abs(time) < 4:  # Times of day, and short durations.
            minutes, seconds = divmod(round(abs(time) * DAY), 60)
            return (
                f"{'-' * (time < 0)}{minutes // 60}:{minutes % 60:02}{f':{seconds:02}' * (self.resolution * DAY < 59)}"
            )
        return f"{time:,.0f}" if abs(time) >= 1000 else f"{time:.4g}"

    def span(self, length: float) -> str:
        """Spell an estimated length of time roughly, with its unit: "6.2 days"."""
        if self.unit is None:
            return f"{_rough(length)} time units"
        seconds = abs(length) * self.unit
        fits = [name for name in ("year", "day", "hour", "minute") if seconds >= 1.95 * SECONDS[name]]
        name = fits[0] if fits else "second"
        if self.whole_days and name != "year":
            name = "day"
        count = _rough(length * self.unit / SECONDS[name])
        return f"{count} {name}{'s' * (count != '1')}"

    def with_default_step_length(self, elapsed: Floats) -> Clock:
        return replace(self, step_length=default_length(elapsed, elapsed.max(initial=0, keepdims=True), self.unit))


def _rough(number: float) -> str:
    return f"{float(f'{number:.3g}'):,.0f}" if abs(number) >= 10 else f"{number:.2g}"


def _months_apart(seconds: Floats) -> int | None:
    """A spreadsheet or a database writes a month, a quarter or a year as its first day."""
    if len(seconds) < 3 or np.abs(seconds).max() > 1e12 or np.ptp(np.round(seconds) % DAY):
        return None
    dates = (np.round(seconds) // DAY).astype("datetime64[D]")
    months = dates.astype("datetime64[M]")
    if (months != dates).any():
        return None
    return next(count for count in _PERIODS if not (months.astype(int) % count).any())


def are_local_days(walls: Floats, offsets: Floats) -> bool:
    """Tell days that were all stamped at one local time, such as midnight, so that their offsets from UTC say nothing.

    Both are in days. Summer time may move the offset by an hour, but two times of one day are two moments.
    """
    stamps = np.unique(np.round(walls * DAY) % DAY)
    if len(stamps) != 1 or np.ptp(offsets) > 1.01 / 24:
        return False
    day_count = len(np.unique(walls))
    return day_count == len(np.unique(walls - offsets)) and day_count > (1 if stamps[0] == 0 else 2)


def common_divisor(elapsed: Floats, unit: float | None) -> float:
    """Return the longest length that divides all the times, to a thousandth of a second or unit."""
    ticks = np.round(elapsed * (per_unit := 1000 * (unit or 1)))
    return float(np.gcd.reduce(ticks.astype(np.int64))) / per_unit if ticks.max() < 2**62 else 0.0


def round_lengths(unit: float | None) -> list[float]:
    if unit is None:
        return [float(f"{digit}e{power}") for power in range(-9, 31) for digit in (1, 2, 5)]
    return [count * SECONDS[name] / unit for name, counts in _ROUND_COUNTS.items() for count in counts]


def default_length(elapsed: Floats, spans: Floats, unit: float | None) -> float:
    """Choose a step length for times counted from their cascades' starts. spans holds each cascade's last."""
    if not spans.any():
        return 1.0
    if spans.max() <= _EVEN_DEPTH * (even := common_divisor(elapsed, unit)):
        return even
    wanted = max(float(np.median(spans[spans > 0])) / _TYPICAL_DEPTH, spans.max() / _GREATEST_DEPTH)
    return next((length for length in round_lengths(unit) if length >= wanted), wanted)


def sensible_lengths(elapsed: Floats, unit: float | None) -> list[float]:
    """Return the round step lengths that are neither finer than the times nor longer than all of them."""
    shortest = max(elapsed.max() / _GREATEST_DEPTH, common_divisor(elapsed, unit))
    return [length for length in round_lengths(unit) if shortest <= length * 1.001 <= elapsed.max() * 1.002]


def to_steps(elapsed: Floats, length: float) -> Floats:
    """Round times since the start to steps. The earliest alone are at step 0, and NaN stays."""
    # The small term keeps a tie from hanging on rounding error.
    return np.where(elapsed > 0, np.maximum(1, np.floor(elapsed / length + 0.5 + 1e-6)), elapsed)


def spell_length(length: float, unit: float | None) -> str:
    """Spell a step length exactly, as the option step_length reads it."""
    if unit is None or not math.isfinite(length):
        return f"{length:.12g}"
    counts = {name: round(length * unit / seconds, 6) for name, seconds in SECONDS.items() if name != "week"}
    name = next((name for name, count in counts.items() if count >= 1 and count % 0.5 == 0), "second")
    return f"{counts[name]:.12g} {name}{'s' * (counts[name] != 1)}"
