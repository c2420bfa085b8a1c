"""Python's, numpy's and pandas' dates and durations, as numbers on a clock."""

import math
from collections.abc import Mapping
from datetime import UTC, date, datetime, timedelta
from numbers import Real
from typing import Any

import numpy as np

from cascinfer.clocks.clock import DAY, EPOCH, Clock
from cascinfer.errors import InputError

_ONE_DAY = timedelta(days=1)


def is_moment(value: object) -> bool:
    return isinstance(value, date | timedelta | np.datetime64 | np.timedelta64)


def as_numbers(times: Mapping[Any, Any]) -> tuple[dict[Any, float], Clock]:
    """Return the times that are not missing, dates as days since 1970 and durations as days, with their clock."""
    numbers, example_of = {}, {}
    for node, time in times.items():
        if not is_missing(time):
            kind, numbers[node] = _read(node, time)
            example_of[kind] = node
    if len(example_of) > 1:
        mixed = " and ".join(f"node {node!r} has a {kind}" for kind, node in example_of.items())
        raise InputError(f"The times must be of one kind, but {mixed}.")
    unit = DAY if example_of.keys() & {"date", "duration"} else None
    return numbers, Clock.of(numbers.values(), unit, dated="date" in example_of)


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
    raise InputError(f"The time of node {node!r} is {time!r}. Give a date, a duration, a number, or None if unknown.")
