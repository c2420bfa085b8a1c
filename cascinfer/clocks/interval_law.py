"""The distribution of the time from parent to child, as a table that serves any mean.

A delay d stands at d / (d + mean), between 0 and 1. The table holds the distribution function at even places there.
"""

import math

import numpy as np

from cascinfer.support.arrays import Floats

CELLS = 256
# This share of delays follows a law with a very heavy tail, so that one odd pair does not bend the rest.
OUTLIERS = 0.01
# Bounds on the standard deviation as a share of the mean.
LEAST_VARIATION, MOST_VARIATION = 0.05, 4.0


def table_for(variation: float) -> Floats:
    """Half gamma and half lognormal, of the same mean and deviation: those two are all that a user can tell us."""
    from scipy.special import gammainc, ndtr

    variation = min(MOST_VARIATION, max(LEAST_VARIATION, variation))
    shape, spread = 1 / variation**2, math.sqrt(math.log1p(variation**2))
    places = np.arange(1, CELLS) / CELLS
    delays = places / (1 - places)
    gamma, lognormal = gammainc(shape, shape * delays), ndtr(np.log(delays) / spread + spread / 2)
    return np.concatenate(([0], (1 - OUTLIERS) * (gamma + lognormal) / 2 + OUTLIERS * places, [1]))


def density_and_share(table: Floats, mean: float, delays: Floats) -> tuple[Floats, Floats]:
    """Return the density at each delay from 0, and the share of delays that are shorter."""
    inverse = 1 / (delays + mean)
    places = delays * inverse * CELLS
    cells = np.minimum(places.astype(np.int64), CELLS - 1)
    masses = np.diff(table)[cells]
    return masses * CELLS * mean * inverse**2, table[cells] + (places - cells) * masses
