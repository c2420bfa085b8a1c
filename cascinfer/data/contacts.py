"""When a graph's links were open: messages, meetings, moves and shared stays."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from cascinfer.clocks.clock import Clock
from cascinfer.support.arrays import Floats, Ints, ranges, row_pointers


@dataclass(frozen=True, eq=False)
class Contacts:
    """The contacts of arc a, in the order of Graph.edges(), are the positions start[a]:start[a + 1], earliest first.

    An arc with none is always open. One that is dated and also always open has a contact from -inf to inf.
    """

    start: Ints
    # As recorded, on the clock's scale, and both included. They are equal for a single time, and infinite if unknown.
    first: Floats
    last: Floats
    # A factor on the hazard while the contact lasts, such as a count. Contacts that overlap add up.
    strength: Floats
    clock: Clock

    @classmethod
    def of(cls, arc_count: int, arcs: Ints, first: Floats, last: Floats, strength: Floats, clock: Clock) -> Contacts:
        """Take contacts in any order, each with the position of its arc."""
        order = np.lexsort((first, arcs))
        return cls(row_pointers(arcs, arc_count), first[order], last[order], strength[order], clock)

    def __len__(self) -> int:
        return len(self.first)

    @property
    def arcs(self) -> Ints:
        """By contact: the position of its arc."""
        return np.repeat(np.arange(len(self.start) - 1), np.diff(self.start))

    def of_arc(self, arc: int) -> slice:
        return slice(int(self.start[arc]), int(self.start[arc + 1]))

    def taking(self, arcs: Ints) -> Contacts:
        """Return the contacts of a graph whose arcs were at these positions. An arc at -1 is new, and always open."""
        starts, stops = np.where(arcs < 0, 0, self.start[arcs]), np.where(arcs < 0, 0, self.start[arcs + 1])
        kept, start = ranges(starts, stops), np.concatenate(([0], np.cumsum(stops - starts)))
        return Contacts(start, self.first[kept], self.last[kept], self.strength[kept], self.clock)

    def stretches_on(self, clock: Clock) -> tuple[Floats, Floats] | None:
        """Return when each contact opened and closed on another clock, or None if the two cannot be compared."""
        opened = self.clock.on(clock, self.clock.stretch(self.first)[0])
        closed = self.clock.on(clock, self.clock.stretch(self.last)[1])
        return None if opened is None or closed is None else (opened, closed)
