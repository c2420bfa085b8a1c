"""The model's priors, and the arrays that the sampler reads. docs/reference/posterior.md states the model."""

from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.special import gammaln

from cascinfer.data.graph import Graph
from cascinfer.solvers.problem import UNOBSERVED, Problem
from cascinfer.support.arrays import Floats, Ints

# Certain and all but impossible arcs would freeze the chains.
LEAST_PROBABILITY, MOST_PROBABILITY = 1e-9, 0.999
# The prior chance that any one step is the last, with only a share of its attempts made.
CUT_OFF_CHANCE = 0.1
# Spreaders' strengths are gamma distributed with mean 1 and one of these shapes, each entry as likely as another.
# Half of them say that all spreaders are alike.
STRENGTH_SHAPES = (0.25, 0.5, 1.0, 2.0, 4.0, 1e4, 1e4, 1e4, 1e4, 1e4)
# No more than this many nodes are taken to be hidden for each one seen, unless sigma says so.
MOST_HIDDEN_PER_SEEN, MOST_HIDDEN_EXTRA = 20, 200
MOST_GUIDE_CELLS = 30_000_000
# A hub has more arcs than this, and more than this many times the mean.
HUB_ARCS, HUB_FACTOR = 100, 2

# The sampler spends most of its time waiting for these to come from memory, so they are kept small.
Hazards = NDArray[np.float32]


class Network(NamedTuple):
    """The graph as hazards, arc a's at 2 * a + row. Row 0, -log(1 - f), is for whole steps; row 1, f, for the last."""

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


class Evidence(NamedTuple):
    # Nodes that are neither observed nor known to be unreached.
    free: Ints
    # Row k: roughly how plausible each node is as a hidden link at step k. It guides proposals and biases nothing.
    guide: NDArray[np.float32]
    last_guide: int
    nodes: int
    observed: int
    most_hidden: int
    # See size_weights().
    sizes: Floats


_networks: WeakKeyDictionary[Graph, Network] = WeakKeyDictionary()


def network_of(graph: Graph) -> Network:
    if graph not in _networks:
        out, into = _hazards(graph.out.probability), _hazards(graph.into.probability)
        cumulative = np.zeros((graph.edge_count + 1, 2))
        np.cumsum(out, axis=0, dtype=float, out=cumulative[1:])
        arcs = np.maximum(1, graph.out.degree + graph.into.degree)
        attention = np.minimum(1, max(HUB_ARCS, HUB_FACTOR * arcs.mean()) / arcs)
        _networks[graph] = Network(
            graph.out.start,
            graph.out.neighbour,
            out,
            cumulative,
            np.diff(cumulative[graph.out.start], axis=0),
            graph.into.start,
            graph.into.neighbour,
            into,
            attention,
        )
    return _networks[graph]


def _hazards(probability: Floats) -> Hazards:
    clipped = probability.clip(LEAST_PROBABILITY, MOST_PROBABILITY)
    return np.stack([-np.log1p(-clipped), clipped], axis=1, dtype=np.float32)


def evidence_of(problem: Problem, network: Network, most: int) -> Evidence:
    """Spread the observed nodes' influence forwards, step by step, to see where hidden links are plausible."""
    size, free = len(problem.graph), problem.usable & (problem.step_of == UNOBSERVED)
    senders = csr_array(
        (problem.graph.into.probability, network.in_node, network.in_start.astype(np.int32)), shape=(size, size)
    )
    # A node with many likely children is seldom a mere link.
    quiet = free / (1 + network.out_total[:, 1] / 2) ** 2
    steps = min(problem.last_step + 2, max(2, MOST_GUIDE_CELLS // max(size, problem.graph.edge_count // 10)))
    guide = np.zeros((steps + 1, size), dtype=np.float32)
    guide[0] = 0 if len(problem.sources) else quiet / max(1, free.sum())
    spared = np.ones(size)
    for step in range(1, steps):
        if problem.control.stopped():
            break
        pressure = senders @ np.where(problem.step_of == step - 1, 1.0, guide[step - 1])
        reached = -np.expm1(-pressure)
        guide[step] = np.maximum(spared * reached * quiet, 1e-30) * (free & (pressure > 0))
        spared *= 1 - 0.9 * reached
    # The last row serves all later steps.
    guide[steps] = 0.1 * quiet
    return Evidence(free.view(np.uint8), guide, steps, size, len(problem.nodes), most, np.zeros(most + 1))


def expected_hidden(problem: Problem) -> float | None:
    """How many nodes sigma says are hidden, or None if it does not say."""
    if problem.sigma is None or problem.sigma == 1:
        return None
    room = len(problem.graph) - len(problem.nodes) - len(problem.unreached)
    return min(room, len(problem.nodes) * problem.sigma / (1 - problem.sigma))


def size_weights(problem: Problem, most: int, expected: float | None) -> Floats:
    """The log chance of the observation if 0, 1, ... most nodes are hidden, up to a constant."""
    hidden = np.arange(most + 1.0)
    seen, sigma = len(problem.nodes) - len(problem.sources), problem.sigma
    if sigma == 0:
        return -50 * hidden
    # An unknown source is hidden for certain, not by chance.
    by_chance = np.maximum(0, hidden - (len(problem.sources) == 0))
    which_are_seen = gammaln(by_chance + 1) - gammaln(by_chance + seen + 1)
    if sigma is None:
        return which_are_seen - np.log(by_chance + seen + 1)
    if expected is None:
        return which_are_seen
    # The number seen was rounded, which leaves this much doubt about the number hidden.
    spread = max(1.0, 0.3 / (1 - sigma))
    return which_are_seen - 0.5 * ((hidden - expected) / spread) ** 2


def most_hidden(problem: Problem, needed: int) -> int:
    """Room for the hidden nodes of any sample, given that some tree needs this many."""
    expected = expected_hidden(problem)
    likely = MOST_HIDDEN_PER_SEEN * len(problem.nodes) if expected is None else 2 * expected
    return min(len(problem.graph), int(needed + likely) + MOST_HIDDEN_EXTRA)
