"""The plain ways to do what the solvers do. Each takes a graph and an observation with one source."""

import math
from dataclasses import dataclass

import networkx as nx
import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import block_array, csr_array, eye_array

from cascinfer import Graph, Observation
from cascinfer.solvers.shared.program import Program, minimise
from cascinfer.support.arrays import Floats, Ints
from cascinfer.support.control import Control


@dataclass(frozen=True)
class Answer:
    """weight is None if no tree was found."""

    weight: float | None
    proved: bool = False


def layered_arcs(graph: Graph, observed: Observation, bounded: bool) -> list[tuple[Ints, Ints, Floats]]:
    """Return each level's arcs that a source reaches and that lead to an observed node on time, unreduced."""
    tails, heads, probability = graph.edges()
    step = np.full(len(graph), -1)
    step[graph.locate(observed)] = list(observed.values())
    reached, forward = step == 0, []
    for level in range(1, step.max() + 1):
        allowed = (step < 0) | (step >= level if bounded else step == level)
        forward.append(np.flatnonzero(reached[tails] & allowed[heads]))
        reached = np.bincount(heads[forward[-1]], minlength=len(graph)) > 0
    wanted, layers = np.zeros(len(graph), dtype=bool), []
    for level in range(step.max(), 0, -1):
        wanted |= step >= level if bounded else step == level
        arcs = forward[level - 1][wanted[heads[forward[level - 1]]]]
        layers.append((tails[arcs], heads[arcs], -np.log(probability[arcs])))
        wanted = np.bincount(tails[arcs], minlength=len(graph)) > 0
    return layers[::-1]


def _ones_at(rows: Ints, size: int) -> csr_array:
    return csr_array((np.ones(len(rows)), (rows, np.arange(len(rows)))), shape=(size, len(rows)))


def plain_program(graph: Graph, observed: Observation, bounded: bool, time_limit: float) -> Answer:
    """One variable a layered arc and one a (node, level), handed whole to scipy's HiGHS."""
    layers = layered_arcs(graph, observed, bounded)
    if not layers:
        return Answer(0.0, True)
    tails, heads, cost = (np.concatenate(column) for column in zip(*layers, strict=True))
    level = np.repeat(np.arange(1, len(layers) + 1), [len(layer[0]) for layer in layers])
    slots, head_slot = np.unique(level * len(graph) + heads, return_inverse=True)
    tail_slot = slots.searchsorted((level - 1) * len(graph) + tails)
    nodes, node_of_slot = np.unique(slots % len(graph), return_inverse=True)
    rows = block_array(
        [
            [_ones_at(head_slot, len(slots)), -eye_array(len(slots))],
            [eye_array(len(cost), format="csr")[level > 1], -_ones_at(tail_slot, len(slots)).T.tocsr()[level > 1]],
            [None, _ones_at(node_of_slot, len(nodes))],
        ]
    )
    lower = np.concatenate([np.zeros(len(slots)), -np.ones((level > 1).sum()), np.isin(nodes, graph.locate(observed))])
    upper = np.append(np.zeros(len(lower) - len(nodes)), np.ones(len(nodes)))
    answer = milp(
        np.append(cost, np.zeros(len(slots))),
        constraints=LinearConstraint(rows, lower, upper),
        integrality=1,
        bounds=Bounds(0, 1),
        options={"time_limit": time_limit, "mip_rel_gap": 0},
    )
    return Answer(answer.fun, answer.status == 0)


def steinerpy_relaxation(graph: Graph, observed: Observation, bounded: bool, time_limit: float) -> Answer:
    """SteinerPy's directed Steiner tree on the layered graph. It may use a node at two levels."""
    from steinerpy import DirectedSteinerProblem

    layered, size = nx.DiGraph(), len(graph)
    for level, (tails, heads, cost) in enumerate(layered_arcs(graph, observed, bounded), 1):
        ends = (tails + (level - 1) * size).tolist(), (heads + level * size).tolist()
        layered.add_weighted_edges_from(zip(*ends, cost.tolist(), strict=True))
    seen = {graph.index[node]: step for node, step in observed.items()}
    terminals = [node + step * size for node, step in seen.items() if step]
    if not terminals:
        return Answer(0.0, True)
    for node, step in seen.items() if bounded else ():
        early = [slot for slot in range(node + size, node + step * size, size) if slot in layered]
        layered.add_weighted_edges_from((slot, node + step * size, 0.0) for slot in early)
    source = min(seen, key=seen.__getitem__)
    solution = DirectedSteinerProblem(layered, source, terminals).get_solution(time_limit=time_limit)
    return Answer(solution.objective, solution.gap < 1e-6)


def unreduced_wpct(graph: Graph, observed: Observation) -> Answer:
    """WPCT on the whole backbone, with one PuLP program a level and no repair."""
    layers = layered_arcs(graph, observed, bounded=False)
    seen_at = [graph.locate(v for v, step in observed.items() if step == level) for level in range(len(layers) + 1)]
    joining = np.full((len(layers) + 1, len(graph)), np.inf)
    joining[0, seen_at[0]] = 0
    for level, (tails, heads, cost) in enumerate(layers, 1):
        np.minimum.at(joining[level], heads, joining[level - 1, tails] + cost)
        joining[level, seen_at[level]] = 0

    used, chosen, weight = np.zeros(len(graph), dtype=bool), seen_at[0][:0], 0.0
    for level in range(len(layers), 0, -1):
        children = np.union1d(chosen, seen_at[level])
        used[children] = True
        tails, heads, cost = layers[level - 1]
        arcs = np.flatnonzero(np.isin(heads, children) & ~used[tails])
        if len(np.unique(heads[arcs])) < len(children):
            return Answer(None)
        parents, parent = np.unique(tails[arcs], return_inverse=True)
        rows = block_array(
            [
                [_ones_at(children.searchsorted(heads[arcs]), len(children)), None],
                [-eye_array(len(arcs)), _ones_at(parent, len(parents)).T],
            ],
            format="csr",
        )
        at_least = np.append(np.ones(len(children)), np.zeros(len(arcs)))
        outcome = minimise(
            Program(np.append(cost[arcs], joining[level - 1, parents]), rows, at_least, len(children)), Control()
        )
        assert outcome.chosen is not None
        arcs = arcs[outcome.chosen[: len(arcs)]]
        chosen, weight = tails[arcs], weight + cost[arcs].sum()
    return Answer(weight)


def networkx_wbct(network: nx.DiGraph, observed: Observation) -> Answer:
    """The paper's figure, on a networkx graph that is already built."""
    source = min(observed, key=observed.__getitem__)
    distance = nx.single_source_shortest_path_length(network, source, cutoff=max(observed.values()))

    def weight_in_dag(tail: object, head: object, data: dict[str, float]) -> float | None:
        return -math.log(data["probability"]) if distance.get(head) == distance[tail] + 1 else None

    parents, _ = nx.dijkstra_predecessor_and_distance(network, source, weight=weight_in_dag)
    tree = {}
    for node in observed:
        while node != source and node not in tree:
            tree[node] = parents[node][0]
            node = tree[node]
    return Answer(-sum(math.log(network[parent][child]["probability"]) for child, parent in tree.items()))
