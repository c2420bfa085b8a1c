"""Where introductions are expected to land, and how many there may be."""

from weakref import WeakKeyDictionary

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from cascinfer.data.graph import Graph
from cascinfer.solvers.timed.model.likeness import lift
from cascinfer.solvers.timed.problem import TimedProblem
from cascinfer.support.arrays import Floats, Ints

# The gamma prior of the expected number of introductions: all but flat, unless past cascades tell of it.
VAGUE_SHAPE, VAGUE_RATE, LEARNED_SHAPE = 0.1, 1.5, 10.0
# In a tiny network a flat prior would bring everyone from outside, and use no link.
FEW_BESIDE_NODES = 20
# A part of the graph with no case counts as this share of one case.
NEW_PART = 0.1

_components: WeakKeyDictionary[Graph, Ints] = WeakKeyDictionary()


def outside_prior(problem: TimedProblem, size: float) -> tuple[float, float]:
    """Return the shape and the rate, for a cascade of about this size."""
    history = problem.graph.history
    if history is None or history.outside_share is None:
        return VAGUE_SHAPE, VAGUE_RATE + FEW_BESIDE_NODES / (len(problem.graph) - len(problem.unlinked))
    return LEARNED_SHAPE, LEARNED_SHAPE / (1 + history.outside_share * size)


def outside_shares(problem: TimedProblem) -> Floats:
    """Each node's share of the introductions. They go where past ones went, in parts of the graph that have cases."""
    graph = problem.graph
    if graph not in _components:
        arcs = csr_array((graph.out.probability, graph.out.neighbour, graph.out.start), shape=(len(graph),) * 2)
        _components[graph] = connected_components(arcs, connection="weak")[1]
    part, own = _components[graph], np.ones(len(graph))
    if graph.history:
        own = -np.log1p(-graph.history.outside.clip(1e-9, 0.999)) * lift(problem, graph.history)
    own[problem.unlinked] = 1e-300
    sizes = np.bincount(part, own)
    # A part's first case says nothing of further ones.
    weights = np.maximum(0, np.bincount(part[problem.nodes], minlength=len(sizes)) - 1) + NEW_PART * sizes / sizes.sum()
    return own * (weights / sizes / weights.sum())[part]
