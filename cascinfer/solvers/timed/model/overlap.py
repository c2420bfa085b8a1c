"""How far an edge's ends share their neighbours. Those who share most tend to be close: a household, or next door."""

import numpy as np
from scipy.sparse import csr_array

from cascinfer.data.graph import Graph
from cascinfer.solvers.timed.problem import TimedProblem
from cascinfer.support.arrays import Floats

# An edge whose ends share at least so much of their neighbourhoods gets one more rate.
OVERLAPS = (0.35, 0.5, 0.6, 0.7, 0.8, 0.9, 0.999)
# Overlap is used where a seen node has this many seen senders on average, if finding it takes at most so many steps.
CROWDED, MOST_OVERLAP_WORK = 8, 2e8
_ROWS_AT_ONCE = 2_000


def uses_overlap(problem: TimedProblem) -> bool:
    """Whether there are many senders to choose from, and the probabilities do not tell a node's senders apart."""
    graph, into = problem.graph, problem.graph.into
    arcs, heads = into.arcs_of(problem.nodes)
    return bool(
        not graph.ties
        and np.isin(into.neighbour[arcs], problem.nodes).sum() >= CROWDED * len(problem.nodes)
        and (into.probability[arcs] == into.probability[into.start[heads]]).all()
        and (np.maximum(into.degree, graph.out.degree).astype(float) ** 2).sum() <= MOST_OVERLAP_WORK
    )


def overlap_of(graph: Graph) -> Floats:
    """For each arc, the Jaccard index of its ends' neighbourhoods, each with the node itself."""
    tails, heads, _ = graph.edges()
    arcs = csr_array((np.ones(len(heads), dtype=np.int32), heads, graph.out.start), shape=(len(graph),) * 2)
    near = (arcs + arcs.T).sign()
    shared = np.zeros(len(heads))
    for first in range(0, len(graph), _ROWS_AT_ONCE):
        last = min(len(graph), first + _ROWS_AT_ONCE)
        own, common = slice(graph.out.start[first], graph.out.start[last]), near[first:last] @ near
        common.sort_indices()
        if own.start < own.stop:
            shared[own] = 2 + common[tails[own] - first, heads[own]]
    sizes = 1 + np.diff(near.indptr)
    return shared / (sizes[tails] + sizes[heads] - shared)
