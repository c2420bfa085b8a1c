"""PCT_lp and BCT_lp: the lightest consistent tree, with a proof or a gap.

A heuristic's tree comes first, so there is always one to return. The backbone is then reduced and split, and only what
bounds cannot settle becomes a PuLP model.
"""

from dataclasses import replace

import numpy as np

from cascinfer.solvers.bounded.wbct import wbct
from cascinfer.solvers.exact.parts import Part
from cascinfer.solvers.exact.whole_search import solve_backbone
from cascinfer.solvers.perfect.wpct import wpct
from cascinfer.solvers.problem import Problem, Solution
from cascinfer.solvers.shared.backbone import Backbone, GaveUp, layered_backbone
from cascinfer.support.arrays import Mask

_TOO_BIG = "The backbone is too large to search exactly, so this is the heuristic's tree with a simple bound."


def pct_lp(problem: Problem) -> Solution:
    """Find the lightest perfect tree."""
    return _optimise(problem, wpct(problem), bounded=False)


def bct_lp(problem: Problem) -> Solution:
    """Find the lightest bounded tree, among all of them and not only those in the BFS DAG."""
    return _optimise(problem, wbct(problem), bounded=True)


def _optimise(problem: Problem, first: Solution, *, bounded: bool) -> Solution:
    if not first.has_tree:
        return first
    first = replace(first, lower_bound=_cheapest_parents(problem))
    problem.control.progress = "Building the backbone"
    try:
        backbone = layered_backbone(_without_idle_steps(problem) if bounded else problem, bounded=bounded)
    except GaveUp:
        too_big = () if problem.control.stopped() else (_TOO_BIG,)
        return replace(first, notices=too_big)
    assert backbone is not None, "the heuristic found a tree"
    start = np.zeros(len(backbone.cost), dtype=bool) if bounded else _arcs_of(problem, backbone, first)
    best = solve_backbone(problem, Part(backbone, start))
    if best.status == "optimal":
        return best
    lower_bound = max(first.lower_bound or 0, best.lower_bound or 0)
    trees = [solution for solution in (best, first) if solution.has_tree]
    return replace(min(trees, key=lambda solution: problem.tree_cost(solution.parents)), lower_bound=lower_bound)


def _arcs_of(problem: Problem, backbone: Backbone, perfect: Solution) -> Mask:
    parent, level = np.full(len(problem.graph), -1), problem.step_of.copy()
    parent[list(perfect.parents)] = list(perfect.parents.values())
    for step in range(problem.last_step, 1, -1):
        level[parent[level == step]] = step - 1
    in_tree = level[backbone.node] == backbone.level
    arcs = in_tree[backbone.head]
    arcs[arcs] = parent[backbone.node[backbone.head[arcs]]] == backbone.node[backbone.tail[arcs]]
    return backbone.trimmed(arcs)


def _without_idle_steps(problem: Problem) -> Problem:
    """No tree is as deep as the graph has nodes, so later deadlines only add levels."""
    return replace(problem, steps=np.minimum(problem.steps, len(problem.graph) - 1))


def _cheapest_parents(problem: Problem) -> float:
    """Every observed node but a source needs an arc in: a bound that needs no search."""
    into = problem.graph.into
    likeliest = [into.probability[into.start[v] : into.start[v + 1]].max() for v in problem.nodes[problem.steps > 0]]
    return float(problem.cost(np.array(likeliest)).sum())
