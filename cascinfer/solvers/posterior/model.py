"""The model's priors, and what the sampler reads of the observation. docs/reference/posterior.md states the model."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from cascinfer.solvers.posterior.network import Network
from cascinfer.solvers.problem import UNOBSERVED, Problem
from cascinfer.solvers.shared import sizes
from cascinfer.support.arrays import Floats, Ints, Mask

# The prior chance that any one step is the last, with only a share of its attempts made.
CUT_OFF_CHANCE = 0.1
# Spreaders' strengths are gamma distributed with mean 1 and one of these shapes, each entry as likely as another.
# Half of them say that all spreaders are alike.
STRENGTH_SHAPES = (0.25, 0.5, 1.0, 2.0, 4.0, 1e4, 1e4, 1e4, 1e4, 1e4)
MOST_GUIDE_CELLS = 30_000_000


class Evidence(NamedTuple):
    # Nodes of which it is not known whether they were reached.
    free: Ints
    # Row k: roughly how plausible each node is as a hidden link at step k. It guides proposals and biases nothing.
    guide: NDArray[np.float32]
    last_guide: int
    nodes: int
    observed: int
    most_hidden: int
    # See size_weights().
    sizes: Floats
    # Unseen nodes that known links tie to each other alone. Group g is grouped[group_start[g]:group_start[g + 1]].
    groups: int
    group_start: Ints
    grouped: Ints


def evidence_of(problem: Problem, network: Network, most: int) -> Evidence:
    groups = _loose_groups(problem)
    grouped = np.array([node for group in groups for node in group], dtype=np.int64)
    free = problem.usable & (problem.step_of == UNOBSERVED)
    guide = _guide(problem, network, free)
    free[grouped] = False
    return Evidence(
        free=free.view(np.uint8),
        guide=guide,
        last_guide=len(guide) - 1,
        nodes=len(problem.graph),
        observed=len(problem.nodes),
        most_hidden=most,
        sizes=np.zeros(most + 1),
        groups=len(groups),
        group_start=np.cumsum([0, *map(len, groups)], dtype=np.int64),
        grouped=grouped,
    )


def _loose_groups(problem: Problem) -> list[list[int]]:
    """The trees of known links that hold no observed node, each from its top down."""
    children = defaultdict(list)
    for child, parent in sorted(problem.known.items()):
        if problem.step_of[child] == UNOBSERVED:
            children[parent].append(child)
    groups = [[top] for top in children if top not in problem.known]
    for group in groups:
        for node in group:
            group += children[node]
    return groups


def _guide(problem: Problem, network: Network, free: Mask) -> NDArray[np.float32]:
    """Spread the observed nodes' influence forwards, step by step, to see where hidden links are plausible."""
    size = len(problem.graph)
    chances = network.in_hazard[:, 1].astype(float) if network.fitted else problem.graph.into.probability
    senders = csr_array((chances, network.in_node, network.in_start.astype(np.int32)), shape=(size, size))
    # A node with many likely children is seldom a mere link.
    quiet = free / (1 + network.out_total[:, 1] / 2) ** 2
    steps = min(problem.last_step + 2, max(2, MOST_GUIDE_CELLS // max(size, problem.graph.edge_count // 10)))
    guide = np.zeros((steps + 1, size), dtype=np.float32)
    guide[0] = quiet / max(1, free.sum()) if _seeks_source(problem) else 0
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
    return guide


def _seeks_source(problem: Problem) -> bool:
    return not (len(problem.sources) or len(problem.late_roots))


def seen_count(problem: Problem) -> int:
    return len(problem.nodes) - len(problem.implied)


def expected_hidden(problem: Problem) -> float | None:
    """How many nodes sigma says were not seen, those whose step is implied among them."""
    seen = seen_count(problem)
    return sizes.expected_hidden(problem.sigma, seen, len(problem.graph) - seen - len(problem.unreached))


def size_weights(problem: Problem, most: int, expected: float | None) -> Floats:
    """The log chance of the observation if 0, 1, ... most nodes are hidden besides the implied, up to a constant."""
    hidden = np.arange(most + 1.0) + len(problem.implied)
    # Sources are seen, or hidden, for certain and not by chance.
    hidden_sources = len(problem.implied.intersection(problem.sources.tolist()))
    by_chance = seen_count(problem) - (len(problem.sources) - hidden_sources)
    return sizes.size_weights(hidden, by_chance, problem.sigma, expected, hidden_sources + _seeks_source(problem))


def most_hidden(problem: Problem, needed: int) -> int:
    """Room for the hidden nodes of any sample, given that some tree needs this many."""
    return min(len(problem.graph), needed + sizes.most_hidden(seen_count(problem), expected_hidden(problem)))
