"""From each arc's successes and attempts to its rate, pulled towards that of similar arcs."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from cascinfer.learning.learned import MARGIN
from cascinfer.support.arrays import Floats, Ints, Mask, sums_by


@dataclass(frozen=True)
class Tally:
    """A dated arc's rate is a hazard for each unit of contact, and another's a probability. The two never mix."""

    successes: Floats
    attempts: Floats
    dated: Mask

    def pooled(self, groups: Ints) -> Tally:
        """Give each arc the sums of its group."""
        groups = 2 * groups + self.dated
        return Tally(sums_by(groups, self.successes)[groups], sums_by(groups, self.attempts)[groups], self.dated)

    def without(self, arcs: Ints, successes: Floats, attempts: Floats) -> Tally:
        return Tally(self.successes[arcs] - successes, self.attempts[arcs] - attempts, self.dated[arcs])

    def overall_rate(self, one_attempt: Floats) -> Floats:
        every = self.pooled(np.zeros(len(self.dated), dtype=np.int64))
        return (every.successes + MARGIN) / (every.attempts + one_attempt)

    def shrunk(self, prior: Floats, smoothing: float) -> Floats:
        """Add imagined tries at the prior's rate: as many as it takes to expect smoothing successes."""
        prior = np.where(self.dated, prior, prior.clip(MARGIN, 1 - MARGIN))
        imagined = max(smoothing, MARGIN) * np.where(self.dated, 1, 1 - prior) / prior
        return (np.maximum(0, self.successes) + imagined * prior) / (np.maximum(0, self.attempts) + imagined)
