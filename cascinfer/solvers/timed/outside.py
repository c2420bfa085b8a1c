"""Where introductions are expected to land, and how many there may be."""

from weakref import WeakKeyDictionary

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from cascinfer.arrays import Floats, Ints
from cascinfer.graph import Graph
from cascinfer.graph_facts import History
from cascinfer.solvers.timed.problem import TimedProblem

# The gamma prior of the expected number of introductions: all but flat, unless past cascades tell of it.
VAGUE_SHAPE, VAGUE_RATE, LEARNED_SHAPE = 0.1, 1.5, 10.0
# In a tiny network a flat prior would bring everyone from outside, and use no link.
FEW_BESIDE_NODES = 20
# How much all past cascades count beside those that are like this one.
ALL_ALIKE = 0.3
# A part of the graph with no case counts as this share of one case.
NEW_PART = 0.1

_components: WeakKeyDictionary[Graph, Ints] = WeakKeyDictionary()


def outside_prior(problem: TimedProblem, size: float) -> tuple[float, float]:
    """Return the shape and the rate, for a cascade of about this size."""
    history = problem.graph.history
    if history is None or history.outside_share is None:
        return VAGUE_SHAPE, VAGUE_RATE + FEW_BESIDE_NODES / len(problem.graph)
    return LEARNED_SHAPE, LEARNED_SHAPE / (1 + history.outside_share * size)


def outside_shares(problem: TimedProblem) -> Floats:
    """Each node's share of the introductions. They go where past ones went, in parts of the graph that have cases."""
    graph = problem.graph
    if graph not in _components:
        arcs = csr_array((graph.out.probability, graph.out.neighbour, graph.out.start), shape=(len(graph),) * 2)
        _components[graph] = connected_components(arcs, connection="weak")[1]
    part, own = _components[graph], np.ones(len(graph))
    if graph.history:
        own = -np.log1p(-graph.history.outside.clip(1e-9, 0.999)) * _lift(graph.history, problem.nodes)
    sizes = np.bincount(part, own)
    # A part's first case says nothing of further ones.
    weights = np.maximum(0, np.bincount(part[problem.nodes], minlength=len(sizes)) - 1) + NEW_PART * sizes / sizes.sum()
    return own * (weights / sizes / weights.sum())[part]


def _lift(history: History, seen: Ints) -> Floats:
    """How much more often each node took part in the past cascades that share this one's rarer nodes than in all."""
    sizes, count = np.array([len(company) for company in history.companies], dtype=np.int64), len(history.outside)
    nodes = np.fromiter((node for company in history.companies for node in company), np.int64)
    cascades = np.repeat(np.arange(len(sizes)), sizes)
    taken = np.bincount(nodes, minlength=count)
    rarity = np.zeros(count)
    rarity[seen] = np.log((len(sizes) + 1) / (taken[seen] + 0.5))
    likeness = np.bincount(cascades, rarity[nodes], len(sizes)) ** 2 / np.maximum(1, sizes)
    if not likeness.any():
        return np.ones(count)
    alike = np.bincount(nodes, likeness[cascades], count)
    return ALL_ALIKE + alike / alike.sum() * taken.sum() / np.maximum(1, taken)
