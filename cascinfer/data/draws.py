"""Whole cascades that a sampler drew, each as likely as the next."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import overload

import numpy as np

from cascinfer.clocks.clock import Clock
from cascinfer.data.cascade import Cascade, depths
from cascinfer.data.graph import Node
from cascinfer.support.arrays import Floats, Ints

# In place of a parent: from outside, or along a link that the network lacks.
NO_PARENT = -1
LEAST_DRAWS = 100


@dataclass(frozen=True, eq=False, repr=False)
class Draws(Sequence[Cascade]):
    """Draw d is the rows start[d]:start[d + 1]. A Cascade is built only when it is asked for."""

    # The nodes that any draw holds. node and parent are positions in this.
    names: tuple[Node, ...]
    start: Ints
    node: Ints
    parent: Ints
    # On the clock's scale, and NaN where nothing is known of it. With no clock, the steps.
    time: Floats
    clock: Clock | None = None

    @classmethod
    def of(cls, names: Sequence[Node], drawn: Sequence[tuple[Ints, Ints, Floats]], clock: Clock | None = None) -> Draws:
        """Take each draw's nodes, their parents and their times. Nodes and parents are positions in names."""
        nodes, parents, times = (np.concatenate(column) for column in zip(*drawn, strict=True))
        used = np.flatnonzero(np.bincount(nodes))
        # The spare last place turns NO_PARENT into itself.
        place = np.full(len(names) + 1, NO_PARENT, dtype=np.int32)
        place[used] = np.arange(len(used))
        start = np.cumsum([0, *(len(draw[0]) for draw in drawn)])
        kept = tuple(names[node] for node in used.tolist())
        return cls(kept, start, place[nodes], place[parents], times.astype(float), clock)

    @property
    def sizes(self) -> Ints:
        return np.diff(self.start)

    @property
    def draw(self) -> Ints:
        """By row: the number of its draw."""
        return np.repeat(np.arange(len(self)), self.sizes)

    def __len__(self) -> int:
        return len(self.start) - 1

    @overload
    def __getitem__(self, number: int) -> Cascade: ...
    @overload
    def __getitem__(self, number: slice) -> list[Cascade]: ...
    def __getitem__(self, number: int | slice) -> Cascade | list[Cascade]:
        if isinstance(number, slice):
            return [self[one] for one in range(len(self))[number]]
        number = range(len(self))[number]
        rows = slice(self.start[number], self.start[number + 1])
        nodes = [self.names[node] for node in self.node[rows].tolist()]
        links = zip(nodes, self.parent[rows].tolist(), strict=True)
        parents = {node: self.names[parent] for node, parent in links if parent != NO_PARENT}
        steps, name = depths((node for node in nodes if node not in parents), parents), f"draw {number + 1}"
        if self.clock is None:
            return Cascade(name, steps, parents)
        times = {node: time for node, time in zip(nodes, self.time[rows].tolist(), strict=True) if time == time}
        return Cascade(name, steps, parents, times=times, clock=self.clock, undated=frozenset(nodes).difference(times))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Draws):
            return NotImplemented
        columns = ("start", "node", "parent", "time")
        return self.names == other.names and all(
            np.array_equal(getattr(self, name), getattr(other, name), equal_nan=True) for name in columns
        )

    def __repr__(self) -> str:
        return f"<{len(self):,} drawn cascades>"
