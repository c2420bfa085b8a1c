"""WPCT: prune to the backbone, then choose parents level by level from the bottom up."""

import numpy as np

from cascinfer.arrays import Floats, Ints, ranges
from cascinfer.solvers.backbone import Backbone, GaveUp, layered_backbone
from cascinfer.solvers.facility import assign_parents
from cascinfer.solvers.problem import OUT_OF_TIME, Problem, Solution
from cascinfer.solvers.reach import off_schedule, stranded
from cascinfer.solvers.rerouting import SlotTree
from cascinfer.solvers.wpct_trace import record_level, record_pruning, record_revision

# Arcs a level, tried in turn. The first nearly always holds a tree; the last is the whole backbone.
BEAMS = (3_000, 30_000, None)


def wpct(problem: Problem) -> Solution:
    """Find a light perfect tree. Even finding one is NP-complete (Proposition 1), so there is no ratio."""
    return level_by_level(problem, level_of=None)


def level_by_level(problem: Problem, level_of: Ints | None) -> Solution:
    """Run WPCT, with every node pinned to one level if level_of is given."""
    try:
        for beam in BEAMS:
            backbone = layered_backbone(problem, beam=beam, level_of=level_of)
            if backbone is None:
                if len(missed := stranded(problem)):
                    return off_schedule(problem, missed)
                continue
            record_pruning(problem)
            tree = SlotTree(backbone, bottom_up(problem, backbone))
            if not (orphans := _mend_dead_ends(problem, tree)):
                return _lightened(problem, tree)
            if backbone.complete:
                return _settle_by_program(problem, backbone, backbone.node[orphans])
    except GaveUp:
        pass
    return OUT_OF_TIME


def bottom_up(problem: Problem, backbone: Backbone) -> list[int]:
    """Lines 11 to 15 of the paper's figure. A slot whose possible parents are all used below is left without one."""
    joining = backbone.joining_cost()
    used_below = np.zeros(len(problem.graph), dtype=bool)
    terminal_levels = backbone.level[backbone.terminals]
    tree: list[int] = []
    parents = backbone.terminals[:0]
    for level in range(problem.last_step, 0, -1):
        children = np.union1d(parents, backbone.terminals[terminal_levels == level])
        used_below[backbone.node[children]] = True
        arcs = ranges(backbone.arc_start[children], backbone.arc_start[children + 1])
        arcs = arcs[~used_below[backbone.node[backbone.tail[arcs]]]]
        chosen = _steiner_forest(problem, backbone, arcs, joining)
        record_level(problem, backbone, level, arcs, chosen, joining)
        tree += chosen.tolist()
        parents = backbone.tail[chosen]
    return tree


def _steiner_forest(problem: Problem, backbone: Backbone, arcs: Ints, joining: Floats) -> Ints:
    if not len(arcs):
        return arcs
    tails = backbone.tail[arcs]
    return arcs[assign_parents(backbone.head[arcs], tails, backbone.cost[arcs], joining[tails], problem.control)]


def _mend_dead_ends(problem: Problem, tree: SlotTree) -> list[int]:
    before = dict(tree.arc_into)
    orphans = tree.repair(problem.control)
    if not orphans and tree.arc_into != before:
        why = "A lower level had used up a node that an upper level needed, so paths were re-routed."
        record_revision(problem, why, tree.backbone.parents(tree.arcs()))
    return orphans


def _lightened(problem: Problem, tree: SlotTree) -> Solution:
    improved = tree.lighten(problem.control)
    parents = tree.backbone.parents(tree.arcs())
    if improved:
        record_revision(problem, "With all levels in view, re-routing some paths made the tree lighter.", parents)
    return Solution("feasible", parents)


def _settle_by_program(problem: Problem, backbone: Backbone, orphans: Ints) -> Solution:
    """Only the integer program can tell a hard dead end from an impossible observation."""
    from cascinfer.solvers.tree_program import any_tree

    solution = any_tree(problem, backbone, orphans)
    if solution.has_tree:
        record_revision(problem, "Re-routing did not mend a dead end, so an integer program did.", solution.parents)
    return solution
