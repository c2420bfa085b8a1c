"""From a user's seed to random numbers."""

import numpy as np

from cascinfer.errors import InputError


def random_generator(seed: int) -> np.random.Generator:
    if isinstance(seed, bool) or not isinstance(seed, int | np.integer) or seed < 0:
        raise InputError(f"The seed is {seed!r}; it must be a whole number from 0.")
    return np.random.default_rng(seed)
