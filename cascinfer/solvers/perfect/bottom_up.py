"""WPCT's pass over the levels: lines 11 to 15 of the paper's figure."""

from collections.abc import Callable

import numpy as np

from cascinfer.solvers.perfect.facility import assign_parents
from cascinfer.solvers.problem import Problem
from cascinfer.solvers.shared.backbone import Backbone
from cascinfer.support.arrays import Floats, Ints, ranges

# Called with a level's candidate arcs, the chosen ones, and every slot's joining cost.
LevelWatcher = Callable[[Ints, Ints, Floats], None]


def bottom_up(problem: Problem, backbone: Backbone, watch: LevelWatcher | None = None) -> list[int]:
    """Return the chosen arcs. A slot whose possible parents are all used below is left without one: a dead end."""
    joining = backbone.joining_cost()
    used_below = np.zeros(len(problem.graph), dtype=bool)
    terminal_levels = backbone.level[backbone.terminals]
    tree: list[int] = []
    parents = backbone.terminals[:0]
    for level in range(terminal_levels.max(initial=0), 0, -1):
        children = np.union1d(parents, backbone.terminals[terminal_levels == level])
        used_below[backbone.node[children]] = not backbone.bounded
        arcs = ranges(backbone.arc_start[children], backbone.arc_start[children + 1])
        arcs = arcs[~used_below[backbone.node[backbone.tail[arcs]]]]
        chosen = _steiner_forest(problem, backbone, arcs, joining)
        if watch and len(arcs):
            watch(arcs, chosen, joining)
        tree += chosen.tolist()
        parents = backbone.tail[chosen]
    return tree


def _steiner_forest(problem: Problem, backbone: Backbone, arcs: Ints, joining: Floats) -> Ints:
    if not len(arcs):
        return arcs
    tails = backbone.tail[arcs]
    return arcs[assign_parents(backbone.head[arcs], tails, backbone.cost[arcs], joining[tails], problem.control)]
