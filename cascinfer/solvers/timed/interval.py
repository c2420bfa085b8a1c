"""The distribution of the time from parent to child, as a table that serves any mean.

A delay d stands at d / (d + mean), between 0 and 1. The table holds the distribution function at even places there.
"""

import math

import numpy as np

from cascinfer.arrays import Floats
from cascinfer.solvers.shared.inner import inner

CELLS = 256
# This share of delays follows a law with a very heavy tail, so that one odd pair does not bend the rest.
OUTLIERS = 0.01
# Bounds on the standard deviation as a share of the mean.
LEAST_VARIATION, MOST_VARIATION = 0.05, 4.0


@inner
def fill_table(table: Floats, variation: float) -> None:
    """Half gamma and half lognormal, of the same mean and deviation: those two are all that a user can tell us."""
    shape, spread = 1 / variation**2, math.log1p(variation**2)
    gamma_scale = shape * math.log(shape) - math.lgamma(shape)
    lognormal_scale = -0.5 * math.log(2 * math.pi * spread)
    table[0] = 0.0
    for cell in range(CELLS):
        place = (cell + 0.5) / CELLS
        delay = place / (1 - place)
        logarithm = math.log(delay)
        gamma = math.exp(gamma_scale + shape * (logarithm - delay))
        lognormal = math.exp(lognormal_scale - (logarithm + spread / 2) ** 2 / (2 * spread))
        table[cell + 1] = table[cell] + (gamma + lognormal) / (place * (1 - place))
    total = table[CELLS]
    for cell in range(CELLS + 1):
        table[cell] = (1 - OUTLIERS) * table[cell] / total + OUTLIERS * cell / CELLS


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
    share = np.random.random()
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
