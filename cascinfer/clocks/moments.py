"""Python's, numpy's and pandas' dates and durations, as numbers on a clock."""

import math
from collections.abc import Mapping
from datetime import UTC, date, datetime, timedelta
from numbers import Real
from typing import Any

import numpy as np

from cascinfer.clocks.clock import DAY, EPOCH, Clock, are_local_days
from cascinfer.errors import InputError

_ONE_DAY = timedelta(days=1)


def is_moment(value: object) -> bool:
    return isinstance(value, date | timedelta | np.datetime64 | np.timedelta64)


def is_window(value: object) -> bool:
    return isinstance(value, tuple | list) and len(value) == 2


def as_numbers(times: Mapping[Any, Any]) -> tuple[dict[Any, float], Clock]:
    """Return the times that are not missing, dates as days since 1970 and durations as days, with their clock.

    A window, given as (first, last), is no time. It counts for the clock only where there is nothing else.
    """
    exact, firsts, lasts = _parts(times)
    kind = _one_kind([*exact.items(), *firsts.items(), *lasts.items()])
    unit = None if kind == "number" else DAY
    if numbers := _numbers(exact):
        return numbers, Clock.of(numbers.values(), unit, dated=kind == "date")
    clock = Clock.of([*_numbers(firsts).values(), *_numbers(lasts).values()], unit, dated=kind == "date")
    return numbers, clock.of_snapshots()


def windows_in(times: Mapping[Any, Any], clock: Clock) -> dict[Any, tuple[float | None, float | None]]:
    """Return the windows among the times, on the clock that as_numbers() gave."""
    _, firsts, lasts = _parts(times)
    firsts = _bounds(_numbers(firsts), clock, last=False)
    lasts = _bounds(_numbers(lasts), clock, last=True)
    for node, first in firsts.items():
        if first > lasts.get(node, math.inf):
            raise InputError(f"The window of node {node!r} ends before it starts. Give it as (first, last).")
    return {node: (firsts.get(node), lasts.get(node)) for node in times if node in firsts or node in lasts}


def _parts(times: Mapping[Any, Any]) -> list[dict[Any, Any]]:
    """Return the exact times, the windows' first times and their last, each without the missing."""
    exact = {node: time for node, time in times.items() if not is_window(time)}
    sides = ({node: time[side] for node, time in times.items() if node not in exact} for side in (0, 1))
    return [{node: time for node, time in part.items() if not is_missing(time)} for part in (exact, *sides)]


def _one_kind(times: list[tuple[Any, Any]]) -> str:
    example_of = {_read(node, time)[0]: node for node, time in times}
    if len(example_of) > 1:
        mixed = " and ".join(f"node {node!r} has a {kind}" for kind, node in example_of.items())
        raise InputError(f"The times must be of one kind, but {mixed}.")
    return next(iter(example_of), "number")


def _numbers(times: Mapping[Any, Any]) -> dict[Any, float]:
    numbers = {node: _read(node, time)[1] for node, time in times.items()}
    offsets = [time.utcoffset() if isinstance(time, datetime) else None for time in times.values()]
    if not any(offsets):
        return numbers
    walls = {node: _read(node, _without_zone(time))[1] for node, time in times.items()}
    in_days = np.array([(offset or timedelta()) / _ONE_DAY for offset in offsets])
    return walls if are_local_days(np.array(list(walls.values())), in_days) else numbers


def _without_zone(time: Any) -> Any:
    return time.replace(tzinfo=None) if isinstance(time, datetime) else time


def _bounds(times: dict[Any, float], clock: Clock, *, last: bool) -> dict[Any, float]:
    """Put one side of the windows on the clock: beside times of day, a last date means late that day."""
    values = np.array(list(times.values()), dtype=float)
    own = Clock(clock.unit, clock.dated, resolution=0.0 if (values % 1).any() else 1.0)
    bounds = own.bound(clock, values, last=last) if clock.dated else None
    return times if bounds is None else dict(zip(times, bounds.tolist(), strict=True))


def is_missing(time: Any) -> bool:
    # NaN and NaT differ from themselves, and pandas' NA will not say.
    return time is None or type(time).__name__ == "NAType" or (time != time) is True or (time != time) is np.True_


def _read(node: Any, time: Any) -> tuple[str, float]:
    if isinstance(time, np.datetime64):
        return "date", float((time.astype("datetime64[us]") - np.datetime64(0, "us")) / np.timedelta64(1, "D"))
    if isinstance(time, np.timedelta64):
        return "duration", float(time / np.timedelta64(1, "D"))
    if isinstance(time, datetime):
        return "date", ((time.astimezone(UTC).replace(tzinfo=None) if time.tzinfo else time) - EPOCH) / _ONE_DAY
    if isinstance(time, date):
        return "date", float((time - EPOCH.date()).days)
    if isinstance(time, timedelta):
        return "duration", time / _ONE_DAY
    if isinstance(time, Real) and not isinstance(time, bool) and math.isfinite(time):
        return "number", float(time)
    raise InputError(
        f"The time of node {node!r} is {time!r}. "
        "Give a date, a duration, a number, a window (first, last), or None if unknown."
    )
