"""The graph as the sampler reads it: arcs in both directions, sorted into kinds that each get a fitted rate."""

from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from scipy.sparse import csr_array

from cascinfer.data.graph import Graph
from cascinfer.data.graph_facts import Ties
from cascinfer.solvers.timed.problem import TimedProblem
from cascinfer.support.arrays import Floats, Ints

# A contact list gives most edges the probability 1, which would rule out any other explanation.
LEAST_PROBABILITY, MOST_PROBABILITY = 1e-9, 0.95
# Where rates are fitted for kinds of tie, all arcs have this probability, and the rates do the rest.
TIE_PROBABILITY = 1e-3
# The shapes of the rates' gamma priors. A small one says that the rate may well be next to nothing.
SCALE_SHAPE, TIE_SHAPE, OVERLAP_SHAPE = 1.5, 0.3, 0.2
# How often edges' probabilities are right, give or take a tenth, and that doubt as a shape.
AS_GIVEN, AS_GIVEN_SHAPE = 0.9, 100.0
# An edge whose ends share at least so much of their neighbourhoods gets one more rate.
OVERLAPS = (0.35, 0.5, 0.6, 0.7, 0.8, 0.9, 0.999)
# Overlap is used where a seen node has this many seen senders on average, if finding it takes at most so many steps.
CROWDED, MOST_OVERLAP_WORK = 8, 2e8
_ROWS_AT_ONCE = 2_000


class Arcs(NamedTuple):
    """One direction of the graph. Proposals choose among a node's arcs by the running sum of their hazards."""

    start: Ints
    node: Ints
    probability: Floats
    cumulative: Floats
    # Which combination of kinds of tie each arc is.
    pattern: Ints


class Network(NamedTuple):
    # For each pattern, its kinds of tie as bits.
    kinds_of: Ints
    patterns: int
    kinds: int
    # The gamma prior of each kind's rate.
    rate_shape: Floats
    rate_mean: Floats
    # The prior chance that the first rate is 1, so that the probabilities hold as given.
    as_given: float


_networks: WeakKeyDictionary[Graph, dict[bool, tuple[Arcs, Arcs, Network]]] = WeakKeyDictionary()


def network_of(problem: TimedProblem) -> tuple[Arcs, Arcs, Network]:
    """Return the outgoing arcs, the incoming ones, and their kinds."""
    graph, by_overlap = problem.graph, uses_overlap(problem)
    known = _networks.setdefault(graph, {})
    if by_overlap not in known:
        known[by_overlap] = (
            _by_ties(graph, graph.ties) if graph.ties else _by_overlap(graph) if by_overlap else _alike(graph)
        )
    return known[by_overlap]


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


def _arcs(start: Ints, node: Ints, probability: Floats, pattern: Ints) -> Arcs:
    probability = probability.clip(LEAST_PROBABILITY, MOST_PROBABILITY)
    cumulative = np.concatenate(([0], np.cumsum(-np.log1p(-probability))))
    return Arcs(start, node, probability, cumulative, pattern.astype(np.int32, copy=False))


def _alike(graph: Graph) -> tuple[Arcs, Arcs, Network]:
    same = np.zeros(graph.edge_count, dtype=np.int32)
    out, into = (_arcs(side.start, side.neighbour, side.probability, same) for side in (graph.out, graph.into))
    return out, into, Network(np.ones(1, dtype=np.int64), 1, 1, np.array([SCALE_SHAPE]), np.ones(1), AS_GIVEN)


def _by_ties(graph: Graph, ties: Ties) -> tuple[Arcs, Arcs, Network]:
    even, kinds = np.full(graph.edge_count, TIE_PROBABILITY), len(ties.kinds)
    # Beforehand each kind is as important as another, and a node passes it on to about one other.
    means = len(graph) / (kinds * TIE_PROBABILITY * _arcs_of_kind(ties.of_arc, kinds))
    return _in_kinds(graph, ties.of_arc, even, np.full(kinds, TIE_SHAPE), means)


def _by_overlap(graph: Graph) -> tuple[Arcs, Arcs, Network]:
    """Those who share most of their contacts tend to be close: a household, or next door."""
    bits, kinds = (2 << np.searchsorted(OVERLAPS, _overlap(graph), side="right")) - 1, 1 + len(OVERLAPS)
    means = graph.edge_count / (kinds * _arcs_of_kind(bits, kinds))
    return _in_kinds(graph, bits, graph.out.probability, np.array([1.0] + [OVERLAP_SHAPE] * len(OVERLAPS)), means)


def _overlap(graph: Graph) -> Floats:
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


def _arcs_of_kind(bits: Ints, kinds: int) -> Ints:
    return np.array([max(1, np.count_nonzero(bits >> kind & 1)) for kind in range(kinds)])


def _in_kinds(
    graph: Graph, bits: Ints, probability: Floats, shapes: Floats, means: Floats
) -> tuple[Arcs, Arcs, Network]:
    kinds_of, pattern = np.unique(bits, return_inverse=True)
    numbered = csr_array((np.arange(len(bits)), graph.out.neighbour, graph.out.start), shape=(len(graph),) * 2)
    inward = numbered.tocsc().data
    return (
        _arcs(graph.out.start, graph.out.neighbour, probability, pattern),
        _arcs(graph.into.start, graph.into.neighbour, probability[inward], pattern[inward]),
        Network(kinds_of.astype(np.int64), len(kinds_of), len(shapes), shapes, means, 0.0),
    )
