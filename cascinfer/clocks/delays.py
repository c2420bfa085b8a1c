"""The two delays that a user may know of: from parent to child, and from being reached to being reported."""

import math
from numbers import Real
from typing import Any, TypeAlias

from cascinfer.errors import InputError

# The mean and the standard deviation of the time from parent to child.
Interval: TypeAlias = tuple[float, float]


def _is_length(value: Any) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool) and 0 <= float(value) < math.inf


def checked_interval(interval: Any) -> Interval | None:
    if interval is None:
        return None
    parts = list(interval) if hasattr(interval, "__iter__") else []
    if len(parts) != 2 or not all(map(_is_length, parts)) or not parts[0]:
        raise InputError(
            f"The interval is {interval!r}. Give the mean time from parent to child and its standard deviation, "
            "such as (11, 2.5). The mean must be above 0."
        )
    return float(parts[0]), float(parts[1])


def checked_lag(lag: Any) -> float | None:
    if lag is not None and not _is_length(lag):
        raise InputError(f"The lag is {lag!r}; it is the mean lateness of a sighting, a number from 0.")
    return None if lag is None else float(lag)
