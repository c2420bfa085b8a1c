"""WBCT and its random baseline BCT_r: bounded trees inside the BFS DAG, in O(|E|)."""

from collections.abc import Callable

import numpy as np

from cascinfer.solvers.problem import Problem, Solution
from cascinfer.solvers.shared.reach import FAR, source_distance, too_far
from cascinfer.solvers.shared.trace import DagBuilt, PathAdded
from cascinfer.support.arrays import Floats, Ints, cheapest_per_group

# Tails, heads and costs of the DAG's arcs into one level.
DagLevel = tuple[Ints, Ints, Floats]


def wbct(problem: Problem) -> Solution:
    """Join each observed node to the source by its lightest shortest path.

    Finds a bounded tree whenever one exists, within |X| · log f_min / log f_max of the lightest (Theorem 1).
    """
    return _top_down(problem, lambda cost_so_far: cost_so_far)


def bct_random(problem: Problem) -> Solution:
    """Give each node a random parent in the BFS DAG."""
    generator = np.random.default_rng(problem.seed)
    return _top_down(problem, lambda cost_so_far: generator.random(len(cost_so_far)))


def _top_down(problem: Problem, rank: Callable[[Floats], Floats]) -> Solution:
    distance = source_distance(problem)
    if refusal := too_far(problem, distance):
        return refusal
    parent, path_cost = _one_parent_each(len(distance), _bfs_dag(problem, distance), rank)
    if problem.trace is not None:
        problem.trace.extend(_explain(problem, distance, parent, path_cost))
    return Solution("feasible", union_of_paths(problem.nodes, parent))


def _bfs_dag(problem: Problem, distance: Ints) -> list[DagLevel]:
    """Return, top down, the part of the BFS DAG that leads to observed nodes."""
    into, levels, above = problem.graph.into, [], problem.nodes[:0]
    for hops in range(distance[problem.nodes].max(), 0, -1):
        arcs, heads = into.arcs_of(np.union1d(above, problem.nodes[distance[problem.nodes] == hops]))
        forward = distance[into.neighbour[arcs]] == hops - 1
        above = into.neighbour[arcs[forward]]
        levels.append((above, heads[forward], problem.cost(into.probability[arcs[forward]])))
    return levels[::-1]


def _one_parent_each(size: int, dag: list[DagLevel], rank: Callable[[Floats], Floats]) -> tuple[Ints, Floats]:
    """One parent a node makes the union of the paths a tree."""
    parent, path_cost = np.full(size, -1, dtype=np.int32), np.zeros(size)
    for tails, heads, cost in dag:
        cost_so_far = path_cost[tails] + cost
        children, child_of_arc = np.unique(heads, return_inverse=True)
        _, chosen = cheapest_per_group(child_of_arc, rank(cost_so_far), len(children))
        parent[children], path_cost[children] = tails[chosen], cost_so_far[chosen]
    return parent, path_cost


def union_of_paths(observed: Ints, parent: Ints) -> dict[int, int]:
    tree: dict[int, int] = {}
    for node in observed.tolist():
        while parent[node] >= 0 and node not in tree:
            tree[node] = int(parent[node])
            node = tree[node]
    return tree


def _explain(problem: Problem, distance: Ints, parent: Ints, path_cost: Floats) -> list[DagBuilt | PathAdded]:
    name = problem.name
    tails, heads, _ = problem.graph.edges()
    forward = (distance[heads] < FAR) & (distance[tails] == distance[heads] - 1)
    events: list[DagBuilt | PathAdded] = [
        DagBuilt(
            {name(node): int(distance[node]) for node in np.flatnonzero(distance < FAR)},
            tuple((name(u), name(v)) for u, v in zip(tails[forward], heads[forward], strict=True)),
        )
    ]
    for node in np.concatenate(problem.seen_at)[len(problem.sources) :]:
        path = [node, *union_of_paths(np.array([node]), parent).values()]
        events.append(PathAdded(tuple(map(name, reversed(path))), float(path_cost[node])))
    return events
