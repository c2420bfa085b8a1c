"""What the samplers expect of the number of hidden nodes, and what they report of it."""

import numpy as np
from scipy.special import gammaln

from cascinfer.support.arrays import Floats, Ints

# No more than this many nodes are taken to be hidden for each one seen, unless sigma says so.
MOST_HIDDEN_PER_SEEN, MOST_HIDDEN_EXTRA = 20, 200


def expected_hidden(sigma: float | None, seen: int, room: int) -> float | None:
    """How many nodes sigma says are hidden, or None if it does not say. The graph has room for so many."""
    if sigma is None or sigma == 1:
        return None
    return min(room, seen * sigma / (1 - sigma))


def most_hidden(seen: int, expected: float | None) -> int:
    """Room enough for the hidden nodes of any sample."""
    likely = MOST_HIDDEN_PER_SEEN * seen if expected is None else 2 * expected
    return int(likely) + MOST_HIDDEN_EXTRA


def size_weights(hidden: Floats, seen: int, sigma: float | None, expected: float | None, certain: int = 0) -> Floats:
    """The log chance of the observation for each of these numbers of hidden nodes, up to a constant.

    seen counts the nodes that were seen by chance. certain is the number of hidden ones that could not have been.
    """
    if sigma == 0:
        return -50 * hidden
    by_chance = np.maximum(0, hidden - certain)
    which_are_seen = gammaln(by_chance + 1) - gammaln(by_chance + seen + 1)
    if sigma is None:
        return which_are_seen - np.log(by_chance + seen + 1)
    if expected is None:
        return which_are_seen
    # The number seen was rounded, which leaves this much doubt about the number hidden.
    doubt = max(1.0, 0.3 / (1 - sigma))
    return which_are_seen - 0.5 * ((hidden - expected) / doubt) ** 2


def estimated_sigma(seen: int, sizes: Ints) -> tuple[float, tuple[float, float]]:
    """From the sizes of the sampled cascades: the hidden share, and the stretch that holds it with probability 0.9."""
    sigma = 1 - seen / float(sizes.mean())
    low = 1 - seen / float(np.quantile(sizes, 0.05, method="lower"))
    high = 1 - seen / float(np.quantile(sizes, 0.95, method="higher"))
    return sigma, (min(low, sigma), max(high, sigma))
