"""Which past cascades are like this one, and whom they lead us to expect."""

from dataclasses import dataclass
from itertools import chain

import numpy as np

from cascinfer.data.graph_facts import History
from cascinfer.learning.fingerprints import nameless_fingerprint
from cascinfer.solvers.timed.problem import TimedProblem
from cascinfer.support.arrays import Floats, Ints, sums_by

# How much all past cascades count, beside those that share this one's nodes.
ALL_ALIKE = 0.4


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
    return ALL_ALIKE + past.favour(_overlap_beyond_chance(past, problem.nodes) ** 2)


def repeats_a_past_cascade(problem: TimedProblem) -> bool:
    """Whether the dated nodes are those of a cascade that the graph learned from, at the same times but for a shift."""
    graph, history = problem.graph, problem.graph.history
    return history is not None and nameless_fingerprint(graph, problem.nodes, problem.times) in history.learned_from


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
