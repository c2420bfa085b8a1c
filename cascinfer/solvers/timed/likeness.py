"""Which past cascades are like this one, and whom they lead us to expect."""

from dataclasses import dataclass
from itertools import chain

import numpy as np

from cascinfer.data.graph_facts import History
from cascinfer.solvers.timed.problem import TimedProblem
from cascinfer.support.arrays import Floats, Ints, sums_by

# How much all past cascades count, and those in step with every seen node, beside those that share its nodes.
ALL_ALIKE, IN_STEP = 0.4, 2.0
# Two spacings nearly agree if they are within so many ticks of the clock.
NEAR_TICKS = 10
# Fewer different times than this can match a past cascade's by chance.
LEAST_FOR_A_REPEAT = 6


@dataclass(frozen=True)
class _Past:
    """One entry for each node of each past cascade."""

    node: Ints
    cascade: Ints
    # By cascade, its number of nodes; by node, its number of cascades.
    size: Ints
    taken: Ints

    @classmethod
    def of(cls, history: History) -> "_Past":
        size = np.array([len(company) for company in history.companies], dtype=np.int64)
        node = np.fromiter(chain.from_iterable(history.companies), np.int64)
        return cls(node, np.repeat(np.arange(len(size)), size), size, np.bincount(node, minlength=len(history.outside)))

    def favour(self, likeness: Floats) -> Floats:
        """How much more often each node took part in the cascades that are this much alike than in all."""
        alike = sums_by(self.node, (likeness / np.maximum(1, self.size))[self.cascade], len(self.taken))
        if not alike.any():
            return np.ones(len(alike))
        return (alike / alike.sum() * len(self.node) + 1) / (self.taken + 1)


def lift(problem: TimedProblem, history: History) -> Floats:
    """By node: the factor on its usual chance of coming from outside."""
    past = _Past.of(history)
    entries, beyond_chance = _in_step(problem, history, past)
    share = beyond_chance * len(np.unique(past.node[entries])) / (len(problem.nodes) + 2)
    by_nodes = past.favour(_overlap_beyond_chance(past, problem.nodes) ** 2)
    by_times = past.favour(np.bincount(past.cascade[entries], minlength=len(past.size)).astype(float))
    return ALL_ALIKE + by_nodes + IN_STEP * share * by_times


def repeats_a_past_cascade(problem: TimedProblem) -> bool:
    """Whether one cascade that the graph learned from holds every dated node, at the same times but for a shift."""
    history, times = problem.graph.history, problem.times[~np.isnan(problem.times)]
    if history is None or len(np.unique(times)) < LEAST_FOR_A_REPEAT:
        return False
    past = _Past.of(history)
    entries, shifts = _shifts(problem, history, past)
    return bool((_partners(past.cascade[entries], shifts, _tick(problem) / 2) == len(times) - 1).any())


def _overlap_beyond_chance(past: _Past, seen: Ints) -> Floats:
    """By cascade: the seen nodes in it, the rarer the weightier, less what any cascade of its size would hold."""
    rarity = np.zeros(len(past.taken))
    rarity[seen] = np.log((len(past.size) + 1) / (past.taken[seen] + 0.5))
    overlap = sums_by(past.cascade, rarity[past.node], len(past.size))
    if not overlap.any():
        return overlap
    # Equal sizes and equal counts are worked out once, which keeps the table small.
    sizes, of_cascade = np.unique(past.size, return_inverse=True)
    counts, of_seen = np.unique(past.taken[seen], return_inverse=True)
    chances = -np.expm1(-np.outer(sizes, counts) / len(past.node))
    expected = (chances @ sums_by(of_seen, rarity[seen]))[of_cascade]
    return np.maximum(0, overlap - expected * overlap.sum() / expected.sum())


def _in_step(problem: TimedProblem, history: History, past: _Past) -> tuple[Ints, float]:
    """The entries of seen nodes that were exactly as far apart as now, and how far that is more than chance.

    One act can belong to several cascades, as a post with two tags does. Spacings show this even where each cascade's
    clock starts at 0. On a coarse clock they also agree by chance, and then near misses are as common as hits.
    """
    entries, shifts = _shifts(problem, history, past)
    exact, near = (_partners(past.cascade[entries], shifts, ticks * _tick(problem)) for ticks in (0.5, NEAR_TICKS))
    return entries[exact > 0], float(exact.sum() / max(1, near.sum()))


def _shifts(problem: TimedProblem, history: History, past: _Past) -> tuple[Ints, Floats]:
    """The entries of nodes that have a time both then and now, and the difference between the two."""
    factor = history.unit_in(problem.unit)
    if factor is None or not history.moments:
        return np.empty(0, dtype=np.int64), np.empty(0)
    now = np.full(len(past.taken), np.nan)
    now[problem.nodes] = problem.times - problem.period[0]
    shifts = now[past.node] - factor * np.array(list(chain.from_iterable(history.moments)), dtype=float)
    entries = np.flatnonzero(~np.isnan(shifts))
    return entries, shifts[entries]


def _tick(problem: TimedProblem) -> float:
    """Exact times still differ by rounding."""
    return max(problem.resolution, 1e-12 * max(map(abs, problem.period)))


def _partners(groups: Ints, values: Floats, within: float) -> Ints:
    """For each value: how many others of its group are this close."""
    # Complex numbers sort by their real part first, and so keep the groups apart at no cost in precision.
    keys = groups + 1j * values
    ordered = np.sort(keys)
    return np.searchsorted(ordered, keys + 1j * within, "right") - np.searchsorted(ordered, keys - 1j * within) - 1
