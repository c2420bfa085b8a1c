"""The graph as the hazards that the sampler reads: from its probabilities, or in a form that can be fitted."""

from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from cascinfer.data.graph import Graph
from cascinfer.support.arrays import Floats, Ints

# Certain and all but impossible arcs would freeze the chains.
LEAST_PROBABILITY, MOST_PROBABILITY = 1e-9, 0.999
# A hub has more arcs than this, and more than this many times the mean.
HUB_ARCS, HUB_FACTOR = 100, 2
# Where the probabilities were only guessed, an arc's hazard is level * strength * in-degree ** -power.
# The power is one of POWERS values, POWER_STEP apart, with normal weights around the middle one.
TYPICAL_POWER, POWER_DOUBT = 0.5, 0.5
POWERS, POWER_STEP = 21, 0.1
MIDDLE = POWERS // 2
# The level is such that the summed hazard of an average node's arcs is exponential, with this mean.
TYPICAL_OUTPUT = 2.0

# The sampler spends most of its time waiting for these to come from memory, so they are kept small.
Hazards = NDArray[np.float32]


class Network(NamedTuple):
    """The graph as hazards, arc a's at 2 * a + row. Row 0, -log(1 - f), is for whole steps; row 1, f, for the last.

    If they are fitted, both rows hold the hazard at level 1 and the middle power. Another power tilts all arcs into a
    node by the same factor.
    """

    out_start: Ints
    out_node: Ints
    out_hazard: Hazards
    out_cumulative: Floats
    # By node, at 2 * node + row.
    out_total: Floats
    in_start: Ints
    in_node: Ints
    in_hazard: Hazards
    # The share of the moves proposed for a node that are tried. Moving a hub reads all its arcs, and seldom succeeds.
    attention: Floats
    fitted: bool
    # The rest is empty unless fitted. By node: the log of its in-degree, and at POWERS * node + power its out_total.
    log_degree: Floats
    tilted_total: Hazards
    # By power: the rate of the level's exponential prior.
    level_rate: Floats


_networks: WeakKeyDictionary[Graph, Network] = WeakKeyDictionary()


def network_of(graph: Graph, listed: Graph | None = None) -> Network:
    """In-degrees are those of listed, so that knowing a node's parent does not make it seem easier to reach."""
    if graph not in _networks:
        is_guess = graph.guess is not None and graph.edge_count > 0
        _networks[graph] = _to_be_fitted(graph, listed or graph) if is_guess else _as_given(graph)
    return _networks[graph]


def power_at(place: Floats) -> Floats:
    return TYPICAL_POWER + POWER_STEP * (place - MIDDLE)


def _as_given(graph: Graph) -> Network:
    return _network(graph, _hazards(graph.out.probability), _hazards(graph.into.probability))


def _hazards(probability: Floats) -> Hazards:
    clipped = probability.clip(LEAST_PROBABILITY, MOST_PROBABILITY)
    return np.stack([-np.log1p(-clipped), clipped], axis=1, dtype=np.float32)


def _to_be_fitted(graph: Graph, listed: Graph) -> Network:
    size, linked = len(graph), np.count_nonzero(graph.has_edge)
    log_degree = np.zeros(size)
    log_degree[: len(listed)] = np.log(np.maximum(1, listed.into.degree))
    hazard = np.exp(-TYPICAL_POWER * log_degree)[graph.out.neighbour]
    if graph.guess and graph.guess.strength is not None:
        hazard *= graph.guess.strength
    hazard = np.maximum(hazard * linked / hazard.sum(), LEAST_PROBABILITY).astype(np.float32)

    arcs = csr_array((hazard, graph.out.neighbour, graph.out.start), shape=(size, size))
    tilts = np.exp(np.outer(log_degree, TYPICAL_POWER - power_at(np.arange(POWERS, dtype=float))), dtype=np.float32)
    totals = np.ascontiguousarray(arcs @ tilts)
    out, into = (np.stack([column, column], axis=1) for column in (hazard, arcs.tocsc().data))
    return _network(graph, out, into)._replace(
        fitted=True,
        log_degree=log_degree,
        tilted_total=totals.reshape(-1),
        level_rate=totals.sum(axis=0, dtype=float) / linked / TYPICAL_OUTPUT,
    )


def _network(graph: Graph, out: Hazards, into: Hazards) -> Network:
    cumulative = np.zeros((graph.edge_count + 1, 2))
    np.cumsum(out, axis=0, dtype=float, out=cumulative[1:])
    arcs = np.maximum(1, graph.out.degree + graph.into.degree)
    return Network(
        out_start=graph.out.start,
        out_node=graph.out.neighbour,
        out_hazard=out,
        out_cumulative=cumulative,
        out_total=np.diff(cumulative[graph.out.start], axis=0),
        in_start=graph.into.start,
        in_node=graph.into.neighbour,
        in_hazard=into,
        attention=np.minimum(1, max(HUB_ARCS, HUB_FACTOR * arcs.mean()) / arcs),
        fitted=False,
        log_degree=np.zeros(0),
        tilted_total=np.zeros(0, dtype=np.float32),
        level_rate=np.zeros(0),
    )
