"""The layered backbone: every (node, level) slot and arc that a consistent tree could use.

Observed nodes are in every tree, so each is both a root, which may be a parent for free, and a terminal, which
needs a parent of its own. For bounded trees an observed node also has a slot at each earlier level, and a free
waiting arc leads from each to the next.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cascinfer.data.graph import Adjacency
from cascinfer.solvers.problem import UNOBSERVED, Problem
from cascinfer.support.arrays import Floats, Ints, Mask, cheapest_per_group, row_pointers

BARRED = -2
# About 1.5 GB at the peak.
MAX_ARCS = 30_000_000

# Tails, heads and costs of the arcs into one level, by node.
Layer = tuple[Ints, Ints, Floats]


class GaveUp(Exception):
    """The backbone outgrew MAX_ARCS or the time limit."""


@dataclass(frozen=True, eq=False)
class Backbone:
    """Slots are sorted by level and arcs by head, so both are in topological order."""

    node: Ints
    level: Ints
    observed: Mask
    tail: Ints
    head: Ints
    cost: Floats
    bounded: bool
    # False if a beam left out arcs that the best tree might need.
    complete: bool

    @cached_property
    def arc_start(self) -> Ints:
        """The arcs into slot s are arc_start[s]:arc_start[s + 1]."""
        return row_pointers(self.head, len(self.node))

    @cached_property
    def terminals(self) -> Ints:
        """The observed slots that get their parent here."""
        return np.flatnonzero(self.observed & (np.diff(self.arc_start) > 0))

    def levels(self) -> Iterator[slice]:
        """Yield the arcs into each level, top down."""
        first_slots = np.flatnonzero(np.diff(self.level, append=-1)) + 1
        return map(slice, self.arc_start[first_slots[:-1]], self.arc_start[first_slots[1:]])

    def joining_cost(self, cost: Floats | None = None) -> Floats:
        """Return the cheapest level-by-level path to each slot from an observed one, which itself costs 0."""
        cost = self.cost if cost is None else cost
        joining = np.where(self.observed, 0.0, np.inf)
        for arcs in self.levels():
            np.minimum.at(joining, self.head[arcs], joining[self.tail[arcs]] + cost[arcs])
        return joining

    def cost_through(self, cost: Floats) -> Floats:
        """Return for each arc the cheapest path that holds it and runs from one observed slot to another."""
        leaving = np.where(self.observed, 0.0, np.inf)
        through = self.joining_cost(cost)[self.tail]
        for arcs in reversed(list(self.levels())):
            onwards = leaving[self.head[arcs]] + cost[arcs]
            np.minimum.at(leaving, self.tail[arcs], onwards)
            through[arcs] += onwards
        return through

    def trimmed(self, arcs: Mask) -> Mask:
        """Return those of the arcs that lie on a path between observed slots."""
        kept = arcs.copy()
        kept[arcs] = self.only(arcs).cost_through(np.zeros(np.count_nonzero(arcs))) == 0
        return kept

    def only(self, arcs: Mask | Ints) -> Backbone:
        """Return the backbone of these arcs, without the slots that they do not touch."""
        tail, head = self.tail[arcs], self.head[arcs]
        kept = np.zeros(len(self.node), dtype=bool)
        kept[tail] = kept[head] = True
        slot = np.cumsum(kept, dtype=np.int32) - 1
        slots = self.node[kept], self.level[kept], self.observed[kept]
        return Backbone(*slots, slot[tail], slot[head], self.cost[arcs], self.bounded, self.complete)

    def parents(self, arcs: Ints) -> dict[int, int]:
        """Turn a perfect tree's sorted arcs into child -> parent, deepest first."""
        children, parents = (self.node[ends[arcs[::-1]]].tolist() for ends in (self.head, self.tail))
        return dict(zip(children, parents, strict=True))


def layered_backbone(
    problem: Problem, *, bounded: bool = False, beam: int | None = None, level_of: Ints | None = None
) -> Backbone | None:
    """Keep the slots that a source reaches and that reach an observed node on time; None if one is left out.

    With a beam, each level follows only about that many arcs upwards from the slots nearest to observed nodes, and as
    many downwards, so the work does not grow with the graph. level_of pins further nodes to one level.
    """
    builder = _Builder(problem, bounded, beam, problem.step_of if level_of is None else level_of)
    layers = builder.grow_down(builder.grow_up())
    return None if layers is None else builder.assemble(layers)


class _Builder:
    def __init__(self, problem: Problem, bounded: bool, beam: int | None, level_of: Ints) -> None:
        self.problem, self.bounded, self.beam = problem, bounded, beam
        self.level_of = np.where(problem.usable, level_of, BARRED)
        self.size = len(problem.graph)
        self.complete, self.arc_count = True, 0

    def allowed(self, nodes: Ints, level: int) -> Mask:
        pinned = self.level_of[nodes]
        if level == 0:
            return pinned == 0
        return (pinned == UNOBSERVED) | (pinned >= level if self.bounded else pinned == level)

    def within_beam(self, distance: Floats, adjacency: Adjacency) -> tuple[Ints, bool]:
        """Return the nearest nodes whose arcs fit the beam, and whether that is all of them."""
        if self.problem.control.stopped() or self.arc_count > MAX_ARCS:
            raise GaveUp
        nodes = np.flatnonzero(distance < np.inf)
        if self.beam is None or adjacency.degree[nodes].sum() <= self.beam:
            return nodes, True
        nodes = nodes[np.argsort(distance[nodes])]
        # Observed nodes are always followed, and the more they are the wider the beam.
        certain = np.count_nonzero(distance[nodes] == 0)
        arcs_before = np.cumsum(adjacency.degree[nodes[certain:]])
        kept = certain + arcs_before.searchsorted(self.beam * (1 + certain / 20), side="right")
        return np.sort(nodes[:kept]), kept == len(nodes)

    def follow(self, adjacency: Adjacency, nodes: Ints, to_level: int) -> tuple[Ints, Ints, Floats]:
        arcs, owners = adjacency.arcs_of(nodes)
        ends = adjacency.neighbour[arcs]
        kept = np.flatnonzero(self.allowed(ends, to_level))
        self.arc_count += len(kept)
        return owners[kept].astype(np.int32), ends[kept], self.problem.cost(adjacency.probability[arcs[kept]])

    def grow_up(self) -> list[Layer]:
        """Collect, bottom up, the arcs from which an observed node can be reached on time."""
        problem, layers = self.problem, []
        leaving = np.full(self.size, np.inf)
        for level in range(problem.last_step, 0, -1):
            leaving[problem.seen_at[level]] = 0
            nodes, whole = self.within_beam(leaving, problem.graph.into)
            self.complete &= whole
            heads, tails, cost = self.follow(problem.graph.into, nodes, level - 1)
            if self.bounded and level > 1:
                waiting = problem.nodes[problem.steps >= level].astype(np.int32)
                tails, heads, cost = _joined((waiting, waiting, np.zeros(len(waiting))), (tails, heads, cost))
            layers.append((tails, heads, cost))
            leaving = _relax(self.size, tails, leaving[heads] + cost)
        return layers[::-1]

    def grow_down(self, layers: list[Layer]) -> list[Layer] | None:
        """Keep, top down, the arcs that a source reaches, less those that an observed parent makes needless."""
        problem = self.problem
        joining, joining_earlier = np.full(self.size, np.inf), np.full(self.size, np.inf)
        joining[problem.sources] = 0
        for level, (tails, heads, cost) in enumerate(layers, 1):
            nodes, _ = self.within_beam(joining, problem.graph.out)
            if not self.complete:
                followed_up = np.zeros(self.size, dtype=bool)
                followed_up[heads] = True
                more = self.follow(problem.graph.out, nodes, level)
                tails, heads, cost = _joined((tails, heads, cost), _where(~followed_up[more[1]], more))
            through = joining[tails] + cost
            joining = _relax(self.size, heads, through)
            if np.isinf(joining[problem.seen_at[level]]).any():
                return None
            useful = (through < np.inf) & self.beats_observed_parent((tails, heads, cost), level)
            if self.bounded:
                # Arriving early is never worse, so no arc may cost more than a whole path that is as early.
                np.minimum(joining_earlier, joining, out=joining_earlier)
                useful &= cost <= joining_earlier[heads]
            layers[level - 1] = _where(useful, (tails, heads, cost))
            joining[problem.seen_at[level]] = 0
        return layers

    def beats_observed_parent(self, layer: Layer, level: int) -> Mask:
        tails, heads, cost = layer
        direct = np.flatnonzero(self.problem.step_of[tails] == level - 1)
        least, best = cheapest_per_group(heads[direct], cost[direct], self.size)
        useful = cost < least[heads]
        useful[direct[best[heads[direct]]]] = True
        return useful

    def assemble(self, layers: list[Layer]) -> Backbone:
        """Drop what leads to no observed node, and number the slots."""
        problem = self.problem
        nodes_at: list[Ints] = []
        wanted = np.zeros(self.size, dtype=bool)
        for level in range(problem.last_step, -1, -1):
            wanted[problem.seen_at[level]] = True
            nodes_at.append(np.flatnonzero(wanted))
            if level:
                layers[level - 1] = _where(wanted[layers[level - 1][1]], layers[level - 1])
                wanted[:] = False
                wanted[layers[level - 1][0]] = True
        nodes_at.reverse()

        slot, slot_count = np.zeros(self.size, dtype=np.int32), 0
        numbered: list[Layer] = []
        no_arcs = (slot[:0], slot[:0], np.zeros(0))
        for nodes, (tails, heads, cost) in zip(nodes_at, [no_arcs, *layers], strict=True):
            if problem.control.stopped():
                raise GaveUp
            order = np.argsort(heads, kind="stable")
            tails = slot[tails[order]]
            slot[nodes] = np.arange(slot_count, slot_count + len(nodes))
            slot_count += len(nodes)
            numbered.append((tails, slot[heads[order]], cost[order]))
        node = np.concatenate(nodes_at)
        levels = np.repeat(np.arange(len(nodes_at)), [len(nodes) for nodes in nodes_at])
        return Backbone(node, levels, problem.step_of[node] == levels, *_joined(*numbered), self.bounded, self.complete)


def _relax(size: int, ends: Ints, distance: Floats) -> Floats:
    least = np.full(size, np.inf)
    np.minimum.at(least, ends, distance)
    return least


def _where(mask: Mask, layer: Layer) -> Layer:
    kept = np.flatnonzero(mask)
    return layer[0][kept], layer[1][kept], layer[2][kept]


def _joined(*layers: Layer) -> Layer:
    tails, heads, cost = (np.concatenate(column) for column in zip(*layers, strict=True))
    return tails, heads, cost
