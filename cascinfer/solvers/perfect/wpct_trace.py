"""Recording WPCT's stages by name. Each function does nothing unless a trace was asked for."""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np

from cascinfer.data.graph import Node
from cascinfer.solvers.problem import Problem
from cascinfer.solvers.shared.backbone import Backbone
from cascinfer.solvers.shared.reach import hops_from, reachable_by_level
from cascinfer.solvers.shared.trace import LevelSolved, Pruned, Revised
from cascinfer.support.arrays import Floats, Ints


def record_pruning(problem: Problem) -> None:
    if problem.trace is not None:
        problem.trace.append(Pruned(_kept_by_distance(problem), _possible_levels(problem)))


def record_level(problem: Problem, backbone: Backbone, arcs: Ints, chosen: Ints, joining: Floats) -> None:
    if problem.trace is None:
        return

    def name(slot: int) -> Node:
        return problem.name(backbone.node[slot])

    problem.trace.append(
        LevelSolved(
            int(backbone.level[backbone.head[arcs[0]]]),
            {(name(backbone.tail[arc]), name(backbone.head[arc])): float(backbone.cost[arc]) for arc in arcs},
            {name(slot): float(joining[slot]) for slot in backbone.tail[arcs]},
            {name(backbone.head[arc]): name(backbone.tail[arc]) for arc in chosen},
        )
    )


def record_revision(problem: Problem, why: str, parents: Mapping[int, int]) -> None:
    if problem.trace is not None:
        problem.trace.append(Revised(why, {problem.name(v): problem.name(u) for v, u in parents.items()}))


def _kept_by_distance(problem: Problem) -> frozenset[Node]:
    """The paper's rule: v stays if dist(s, v) + dist(v, x) ≤ t for some observed (x, t)."""
    from_source = hops_from(problem.graph.out, problem.sources, problem.usable).astype(np.int64)
    kept = np.zeros(len(problem.graph), dtype=bool)
    for step, seen in enumerate(problem.seen_at):
        kept |= from_source + hops_from(problem.graph.into, seen, problem.usable) <= step
    return frozenset(map(problem.name, np.flatnonzero(kept)))


def _possible_levels(problem: Problem) -> dict[Node, tuple[int, ...]]:
    levels: defaultdict[Node, tuple[int, ...]] = defaultdict(tuple)
    below = problem.nodes[:0]
    for level, reached in reversed(list(enumerate(reachable_by_level(problem)))):
        below = np.flatnonzero(reached & (problem.graph.into.neighbours_of(below) | (problem.step_of == level)))
        for name in map(problem.name, below):
            levels[name] = (level, *levels[name])
    return dict(levels)
