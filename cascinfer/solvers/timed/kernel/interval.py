"""The interval's table (see clocks/interval_law.py) in compiled code."""

import math

import numpy as np

from cascinfer.clocks.interval_law import CELLS
from cascinfer.solvers.shared.inner import inner
from cascinfer.support.arrays import Floats


@inner
def copy_table(tables: Floats, row: int, table: Floats) -> None:
    for cell in range(CELLS + 1):
        table[cell] = tables[row * (CELLS + 1) + cell]


@inner
def look_up(table: Floats, mean: float, delay: float) -> tuple[float, float]:
    """Return the density at a delay, and the share of delays that are shorter."""
    if delay <= 0:
        return 0.0, 0.0
    inverse = 1 / (delay + mean)
    place = delay * inverse * CELLS
    cell = min(int(place), CELLS - 1)
    mass = table[cell + 1] - table[cell]
    return mass * CELLS * mean * inverse * inverse, table[cell] + (place - cell) * mass


@inner
def draw_delay(table: Floats, mean: float) -> float:
    return delay_at(table, mean, np.random.random())


@inner
def delay_at(table: Floats, mean: float, share: float) -> float:
    """Return the delay that this share of all delays are shorter than."""
    cell = last_at_most(table, 0, CELLS, share)
    place = (cell + (share - table[cell]) / (table[cell + 1] - table[cell])) / CELLS
    return mean * place / (1 - place)


@inner
def last_at_most(rising: Floats, low: int, high: int, value: float) -> int:
    """Return the last position from low, and below high, whose entry is at most the value."""
    while high - low > 1:
        middle = (low + high) >> 1
        if rising[middle] <= value:
            low = middle
        else:
            high = middle
    return low


@inner
def spent(arrived: float) -> float:
    """-log(1 - arrived): the hazard of an attempt that would have arrived by now with this chance."""
    if arrived < 0.05:
        return arrived * (1 + arrived * (1 / 2 + arrived * (1 / 3 + arrived / 4)))
    return -math.log(1 - arrived)


@inner
def spent_in_vain(chance: float, hazard: float, share: float) -> float:
    """Close to spent(chance * share), where hazard is spent(chance), but in a form that can be summed over arcs."""
    return chance * share + (hazard - chance) * (share * share) * (share * share)
