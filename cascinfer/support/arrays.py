"""Array types and the few numpy idioms that several modules share."""

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.integer]
Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]


def ranges(starts: Ints, stops: Ints) -> Ints:
    """Concatenate arange(start, stop) over all pairs."""
    lengths = stops - starts
    return np.repeat(stops - np.cumsum(lengths), lengths) + np.arange(lengths.sum())


def row_pointers(rows: Ints, size: int) -> Ints:
    """Return where each row begins once the entries are sorted by row."""
    return np.concatenate(([0], np.cumsum(np.bincount(rows, minlength=size))))


def cheapest_per_group(groups: Ints, costs: Floats, size: int) -> tuple[Floats, Ints]:
    """Return each group's least cost and the first position that has it: inf and -1 for an empty group."""
    least = np.full(size, np.inf)
    np.minimum.at(least, groups, costs)
    winners = np.flatnonzero((costs == least[groups]) & (costs < np.inf))[::-1]
    position = np.full(size, -1)
    position[groups[winners]] = winners
    return least, position


def sums_by(groups: Ints, values: Floats, size: int = 0) -> Floats:
    return np.bincount(groups, values, size).astype(float, copy=False)
