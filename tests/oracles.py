"""Independent truth for the solver tests: plain, slow and obviously right."""

import itertools
import math
import random
from functools import cache

import networkx as nx
import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

from cascinfer import Graph, Observation, hide, simulate


@cache
def tiny_case(seed):
    """A graph of up to 7 nodes with cycles, ties and probability-1 edges, and an observation that may be impossible."""
    draw = random.Random(seed)
    nodes = list("abcdefg"[: draw.choice([1, 3, 5, 6, 6, 7, 7, 7])])
    density = draw.uniform(0.25, 0.55)
    arcs = {
        pair: draw.choice([1.0, 0.5, 0.5, draw.uniform(0.05, 1), draw.uniform(0.05, 1)])
        for pair in itertools.permutations(nodes, 2)
        if draw.random() < density
    }
    observed = dict.fromkeys(nodes[: draw.choice([1, 1, 1, 2])], 0)
    others = nodes[len(observed) :]
    steps = {node: draw.randint(1, 4) for node in others} if seed % 2 else deep_tree_steps(arcs, observed, draw)
    observed |= draw.sample(list(steps.items()), min(len(steps), draw.randint(0, 4)))
    unreached = [node for node in nodes if node not in observed and draw.random() < 0.1]
    return arcs, as_graph(arcs, nodes), Observation(observed, unreached)


def deep_tree_steps(arcs, sources, draw):
    steps = dict(sources)
    while open_arcs := [(tail, head) for tail, head in arcs if tail in steps and head not in steps]:
        tail, head = max(open_arcs, key=lambda pair: steps[pair[0]] + 2 * draw.random())
        steps[head] = steps[tail] + 1
    return {node: step for node, step in steps.items() if step}


def as_graph(arcs, nodes=()):
    return Graph.from_edges([(*pair, probability) for pair, probability in arcs.items()], nodes)


def depth_of(parents, node):
    """Return the root above node and the hops to it; the root is None on a cycle."""
    for hops in range(len(parents) + 1):
        if node not in parents:
            return node, hops
        node = parents[node]
    return None, 0


def is_consistent(arcs, observation, parents, bounded):
    for node in {*parents, *observation}:
        root, hops = depth_of(parents, node)
        if observation.get(root) != 0 or node in observation.unreached:
            return False
        if node in observation and not (hops <= observation[node] if bounded else hops == observation[node]):
            return False
    return all((parent, child) in arcs for child, parent in parents.items())


def cost_of(arcs, parents, objective="likelihood"):
    return len(parents) if objective == "size" else -sum(math.log(arcs[u, v]) for v, u in parents.items())


def consistent_trees(arcs, observation, bounded):
    """Try every choice of a parent, or none, for every node. An observed node needs one."""
    sources = {node for node, step in observation.items() if step == 0}
    children = sorted({head for _, head in arcs} - sources)
    options = [
        [None] * (child not in observation) + [tail for tail, head in arcs if head == child] for child in children
    ]
    for choice in itertools.product(*options):
        parents = {child: parent for child, parent in zip(children, choice, strict=True) if parent is not None}
        all_attached = parents.keys() >= set(parents.values()) - sources
        if all_attached and is_consistent(arcs, observation, parents, bounded):
            yield parents


@cache
def medium_case(seed):
    """A clustered graph with a true cascade, mostly hidden: too big for brute force, hard enough to need the bounds."""
    draw = random.Random(seed)
    network = nx.powerlaw_cluster_graph(draw.randint(25, 45), 3, 0.6, seed=seed).to_directed()
    arcs = {pair: draw.choice([0.25, draw.uniform(0.05, 0.45)]) for pair in network.edges}
    graph = as_graph(arcs)
    cascade = simulate(graph, min_size=12, min_depth=5, seed=seed)
    return arcs, graph, hide(cascade, draw.choice([0.5, 0.7, 0.8]), seed=seed)


def optimum_by_plain_program(arcs, observation, bounded, objective):
    """Solve the plain program (every edge at every step, with no reduction) with scipy."""
    nodes, pairs, deepest = sorted({node for pair in arcs for node in pair}), list(arcs), max(observation.values())
    column = {(pair, step): i for i, (pair, step) in enumerate(itertools.product(pairs, range(1, deepest + 1)))}
    into = {node: [pair for pair in pairs if pair[1] == node] for node in nodes}
    rows, lower, upper = [], [], []

    def require(low, plus, high, minus=()):
        row = np.zeros(len(column))
        row[[column[key] for key in plus]], row[[column[key] for key in minus]] = 1, -1
        rows.append(row), lower.append(low), upper.append(high)

    for node in nodes:
        step = observation.get(node)
        require(0, itertools.product(into[node], range(1, deepest + 1)), 0 if step == 0 else 1)
        if step:
            require(1, itertools.product(into[node], range(1 if bounded else step, step + 1)), 1)
    for pair, step in column:
        if step > 1 or observation.get(pair[0]) != 0:
            require(-1, [(pair, step)], 0, [(above, step - 1) for above in into[pair[0]] if step > 1])
    cost = [1 if objective == "size" else -math.log(arcs[pair]) for pair, _ in column]
    constraints = LinearConstraint(np.array(rows), lower, upper)
    return milp(cost, constraints=constraints, integrality=1, bounds=Bounds(0, 1), options={"mip_rel_gap": 0}).fun
