"""The trees that findings are measured on: the draws or a solver's one tree, and the true one."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from cascinfer.clocks.clock import to_steps
from cascinfer.data.answer import Answer
from cascinfer.data.cascade import Cascade
from cascinfer.data.draws import NO_PARENT
from cascinfer.data.graph import Node
from cascinfer.data.node_table import untimed
from cascinfer.data.observation import Observation
from cascinfer.findings.finding import Figure
from cascinfer.findings.timeline import STEPS, Timeline
from cascinfer.support.arrays import Floats, Ints, Mask

RANGE = (0.05, 0.95)


@dataclass(frozen=True, eq=False)
class Tree:
    """One cascade. Nodes are positions in Evidence.names, and a time is NaN where nothing is known of it."""

    node: Ints
    time: Floats
    # By row: whether anything is known of the node's links. The others take no part in a link here.
    linked: Mask
    # By link.
    sender: Ints
    receiver: Ints
    # By row: how many the node passed it to.
    children: Ints


@dataclass(frozen=True)
class Figures:
    """Several Figures, as columns. NaN stands for a number that no tree has."""

    columns: Mapping[str, Floats]

    def __getitem__(self, place: int) -> Figure:
        return Figure(**{name: _cell(column[place]) for name, column in self.columns.items()})

    def cells(self, rows: Any = slice(None)) -> dict[str, list[Any]]:
        return {name: [_cell(number) for number in column[rows]] for name, column in self.columns.items()}


def _cell(number: float) -> Any:
    return None if np.isnan(number) else float(number)


class Evidence:
    def __init__(self, result: Answer, seen: Observation, truth: Cascade | None = None) -> None:
        self.result, self.seen, self._truth = result, seen, truth
        self.has_ranges = result.draws is not None
        held = result.steps if result.draws is None else result.draws.names
        # The solvers in steps leave out those with no date, who were reached all the same.
        self._left_out = list(set(seen.reached).difference(held))
        self.names = tuple(dict.fromkeys([*held, *seen.reached, *(truth.reached if truth else ())]))
        self.index = {name: place for place, name in enumerate(self.names)}
        self.is_seen = self._marking(seen.reached)
        self.is_unlinked = self._marking([*self._left_out, *(result.timing.unlinked if result.timing else ())])

    @cached_property
    def trees(self) -> list[Tree]:
        draws = self.result.draws
        if draws is None:
            unknown, placed = untimed(self.result), self.result.times or self.result.steps
            times = {node: time for node, time in placed.items() if node not in unknown}
            return [self._named_tree([*self.result.steps, *self._left_out], self.result.parents, times)]
        left_out = self._places(self._left_out)
        parents, times_left = np.full(len(left_out), NO_PARENT), np.full(len(left_out), np.nan)
        return [
            self._tree(
                np.concatenate((draws.node[start:stop], left_out)),
                np.concatenate((draws.parent[start:stop], parents)),
                np.concatenate((draws.time[start:stop], times_left)),
            )
            for start, stop in pairwise(draws.start.tolist())
        ]

    @cached_property
    def true_tree(self) -> Tree | None:
        truth = self._truth
        return None if truth is None else self._named_tree(truth.reached, truth.parents or {}, self._true_times(truth))

    @cached_property
    def recorded_times(self) -> Floats:
        """Those of the seen nodes, on the scale of the trees' times."""
        return np.array(list((self.seen.times if self.result.timing else self.seen).values()), dtype=float)

    @cached_property
    def timeline(self) -> Timeline | None:
        """None if nobody has a time."""
        if not len(self.recorded_times):
            return None
        clock = self.seen.clock if self.result.timing and self.seen.clock else STEPS
        return Timeline(clock, float(self.recorded_times.min()), float(self.recorded_times.max()))

    @cached_property
    def links(self) -> tuple[Ints, Ints]:
        """The senders and the receivers of all trees together."""
        senders = np.concatenate([tree.sender for tree in self.trees])
        return senders, np.concatenate([tree.receiver for tree in self.trees])

    def mean_count(self, nodes: Ints) -> Floats:
        """By name: how often a tree has it among these, which come from all trees together."""
        return np.bincount(nodes, minlength=len(self.names)) / len(self.trees)

    def measure(self, of_tree: Callable[[Tree], ArrayLike], *, needs_links: bool = True) -> Figures:
        """Measure every tree. A tree that gives NaN has no say in that number."""
        values = np.array([of_tree(tree) for tree in self.trees], dtype=float).reshape(len(self.trees), -1)
        counts = np.count_nonzero(~np.isnan(values), axis=0)
        columns = {"estimate": ratio(np.nansum(values, axis=0), counts)}
        if self.has_ranges:
            ordered, places = np.sort(values, axis=0), np.arange(values.shape[1])
            spare = np.floor(RANGE[0] * counts).astype(int)
            columns |= {"low": ordered[spare, places], "high": ordered[counts - 1 - spare, places]}
        if self._truth is not None and self.true_tree and not (needs_links and self._truth.parents is None):
            columns["true"] = np.array(of_tree(self.true_tree), dtype=float).reshape(-1)
        return Figures(columns)

    def likely_among(self, nodes: Ints) -> tuple[Node, ...]:
        """Of nodes from all trees together, those that come at least once for every two trees."""
        return self.named(np.flatnonzero(self.mean_count(nodes) >= 0.5))

    def named(self, nodes: Ints) -> tuple[Node, ...]:
        return tuple(self.names[node] for node in nodes.tolist())

    def _places(self, nodes: Any) -> Ints:
        return np.array([self.index[node] for node in nodes], dtype=np.int64)

    def _marking(self, nodes: Any) -> Mask:
        marked = np.zeros(len(self.names), dtype=bool)
        marked[self._places(nodes)] = True
        return marked

    def _named_tree(self, nodes: Any, parents: Mapping[Node, Node], times: Mapping[Node, float]) -> Tree:
        senders = [self.index[parents[node]] if node in parents else NO_PARENT for node in nodes]
        moments = [times.get(node, np.nan) for node in nodes]
        return self._tree(self._places(nodes), np.array(senders, dtype=np.int64), np.array(moments, dtype=float))

    def _tree(self, node: Ints, parent: Ints, time: Floats) -> Tree:
        linked = ~self.is_unlinked[node]
        is_link = linked & (parent != NO_PARENT) & ~self.is_unlinked[parent]
        children = np.bincount(parent[is_link], minlength=len(self.names))[node]
        return Tree(node, time, linked, parent[is_link], node[is_link], children)

    def _true_times(self, truth: Cascade) -> Mapping[Node, float]:
        if self.result.timing:
            return truth.times
        length = self.seen.clock and self.seen.clock.step_length
        if not (length and truth.clock and truth.times):
            return truth.steps
        # The solver's steps are stretches of time, and the true tree's may be its generations.
        start = min(self.seen.times[node] - step * length for node, step in self.seen.items())
        start = min((self.seen.times[node] for node, step in self.seen.items() if step == 0), default=start)
        elapsed = np.array(list(truth.times.values())) - start
        return dict(zip(truth.times, to_steps(elapsed.clip(min=0), length).tolist(), strict=True))


def ratio(top: ArrayLike, bottom: ArrayLike) -> Floats:
    """NaN where the bottom is 0."""
    return np.asarray(top, dtype=float) / np.where(np.asarray(bottom) > 0, bottom, np.nan)


def largest(values: Floats, count: int) -> Ints:
    """The positions of the largest values above 0, largest first."""
    order = np.argsort(-values, kind="stable")[:count]
    return order[values[order] > 0]


def counts_of(wanted: Ints, found: Ints) -> Ints:
    """How often each of the wanted numbers, which all differ, is among the found."""
    ordered = np.sort(found)
    return ordered.searchsorted(wanted, side="right") - ordered.searchsorted(wanted)
