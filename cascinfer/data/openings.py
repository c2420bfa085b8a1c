"""How an edge's probability is spread over its contacts. The simulator, learning and the trust check share this.

The rate at which u reaches v at t is -log(1 - p) × the weight open at t × the interval's density at t - t_u.
An arc's weight averages 1 over the whole log, so p keeps its meaning and the contacts say only when.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from cascinfer.clocks.clock import Clock
from cascinfer.data.contacts import Contacts
from cascinfer.support.arrays import Floats, Ints, Mask, ranges, sums_by

# A contact at an exact moment lasts this share of the log.
_INSTANT = 1e-6


@dataclass(frozen=True, eq=False)
class Openings:
    """Contacts on the clock of a cascade. Those of arc a are the positions start[a]:start[a + 1]."""

    start: Ints
    opened: Floats
    closed: Floats
    weight: Floats
    # By arc: the mean strength over the log, which the weights were divided by. 0 for an arc without contacts.
    mean_strength: Floats
    # When the log begins and ends.
    period: tuple[float, float]

    @classmethod
    def of(cls, contacts: Contacts | None, clock: Clock | None) -> Openings | None:
        """Return None if no link is dated, or if the contacts' times cannot be set against this clock."""
        stretches = None if contacts is None or clock is None else contacts.stretches_on(clock)
        if contacts is None or stretches is None:
            return None
        ends = np.concatenate(stretches)
        ends = ends[np.isfinite(ends)]
        if not len(ends):
            return None
        instant = _INSTANT * (np.ptp(ends) or 1)
        first, last = float(ends.min() - instant), float(ends.max() + instant)
        widening = np.maximum(0, instant - (stretches[1] - stretches[0])) / 2
        opened, closed = stretches[0] - widening, stretches[1] + widening
        share_of_log = (closed.clip(max=last) - opened.clip(min=first)) / (last - first)
        mean = sums_by(contacts.arcs, contacts.strength * share_of_log, len(contacts.start) - 1)
        weight = contacts.strength / np.where(mean > 0, mean, 1)[contacts.arcs]
        return cls(contacts.start, opened, closed, weight, mean, (first, last))

    def are_dated(self, arcs: Ints) -> Mask:
        """The others are always open."""
        return self.start[arcs + 1] > self.start[arcs]

    def of_arcs(self, arcs: Ints) -> tuple[Ints, Ints]:
        """Return the positions of all these arcs' contacts, and for each its arc's position in arcs."""
        starts, stops = self.start[arcs], self.start[arcs + 1]
        return ranges(starts, stops), np.repeat(np.arange(len(arcs)), stops - starts)

    def mean_weight(self, arcs: Ints, earliest: Floats, latest: Floats) -> Floats:
        """For each of these dated arcs: the weight that was open, averaged over its own stretch of time."""
        least = _INSTANT * (self.period[1] - self.period[0]) / 100
        latest = np.maximum(latest, earliest + least)
        contacts, owner = self.of_arcs(arcs)
        overlap = np.minimum(self.closed[contacts], latest[owner]) - np.maximum(self.opened[contacts], earliest[owner])
        # Stretches that only touch can overlap by a rounding error.
        overlap[overlap < least / 2] = 0
        return sums_by(owner, self.weight[contacts] * overlap, len(arcs)) / (latest - earliest)
