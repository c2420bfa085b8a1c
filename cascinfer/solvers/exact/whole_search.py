"""Solving a backbone exactly: reduce it, search each open part, and join the parts' trees."""

from dataclasses import replace

import numpy as np

from cascinfer.solvers.bounded.wbct import union_of_paths
from cascinfer.solvers.exact.part_search import is_proved, search
from cascinfer.solvers.exact.parts import Part, reduce_and_split
from cascinfer.solvers.problem import OUT_OF_TIME, Problem, Solution
from cascinfer.solvers.shared.reach import TRY_BOUNDED, listed


def solve_backbone(problem: Problem, whole: Part, *, any_tree: bool = False) -> Solution:
    """Find the backbone's lightest tree, or with any_tree the first, or prove that it has none."""
    problem.control.progress = "Ruling out arcs"
    parts, open_parts = reduce_and_split(problem, whole)
    for done, part in enumerate(sorted(open_parts, key=lambda part: len(part.tree))):
        problem.control.progress = f"Searching part {done + 1} of {len(open_parts)}"
        part = search(problem, part, any_tree=any_tree)
        if part.lower_bound == np.inf:
            return _deadlock(problem, part)
        parts.append(part)

    lower_bound = float(sum(min(part.lower_bound, part.cost) for part in parts))
    if any(part.cost == np.inf for part in parts):
        return replace(OUT_OF_TIME, lower_bound=lower_bound)
    optimal = all(is_proved(problem, part) for part in parts)
    return Solution("optimal" if optimal else "feasible", _join(problem, parts), lower_bound=lower_bound)


def _join(problem: Problem, parts: list[Part]) -> dict[int, int]:
    """Bounded parts may reach one node at different levels. It keeps its earliest parent, and idle branches go."""
    parent, level = np.full(len(problem.graph), -1), np.full(len(problem.graph), np.inf)
    for part in parts:
        backbone = part.backbone
        for tail, head in zip(backbone.tail[part.tree], backbone.head[part.tree], strict=True):
            node = backbone.node[head]
            if backbone.level[head] < level[node]:
                parent[node], level[node] = backbone.node[tail], backbone.level[head]
    return union_of_paths(problem.nodes, parent)


def _deadlock(problem: Problem, part: Part) -> Solution:
    slots = np.append(part.orphans, np.setdiff1d(part.terminals, part.orphans))
    nodes = part.backbone.node[slots]
    return Solution(
        "infeasible",
        reason=f"No tree reaches {listed(problem, nodes)} at exactly the observed step{'s' * (len(nodes) > 1)}: every "
        f"way to do so would reach some node twice. {TRY_BOUNDED}",
    )
