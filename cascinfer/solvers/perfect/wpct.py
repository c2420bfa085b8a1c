"""WPCT: prune to the backbone, then choose parents level by level from the bottom up."""

from dataclasses import replace
from functools import partial

import numpy as np

from cascinfer.solvers.perfect.bottom_up import bottom_up
from cascinfer.solvers.perfect.rerouting import lighten, repair
from cascinfer.solvers.perfect.slot_tree import SlotTree
from cascinfer.solvers.perfect.wpct_trace import record_level, record_pruning, record_revision
from cascinfer.solvers.problem import OUT_OF_TIME, Problem, Solution
from cascinfer.solvers.shared.backbone import GaveUp, layered_backbone
from cascinfer.solvers.shared.longest_path import too_deep
from cascinfer.solvers.shared.reach import off_schedule, stranded
from cascinfer.support.arrays import Ints

# Arcs a level, tried in turn. The first nearly always holds a tree; the last is the whole backbone.
BEAMS = (6_000, 40_000, None)
# Other solvers start from this tree, so even a run with no time left gets this long to find one.
_GRACE_SECONDS = 0.5


def wpct(problem: Problem) -> Solution:
    """Find a light perfect tree. Even finding one is NP-complete (Proposition 1), so there is no ratio."""
    return too_deep(problem) or level_by_level(problem, level_of=None)


def level_by_level(problem: Problem, level_of: Ints | None) -> Solution:
    """Run WPCT, with every node pinned to one level if level_of is given."""
    problem = replace(problem, control=problem.control.at_least(_GRACE_SECONDS))
    try:
        for beam in BEAMS:
            backbone = layered_backbone(problem, beam=beam, level_of=level_of)
            if backbone is None:
                if len(missed := stranded(problem)):
                    return off_schedule(problem, missed)
                continue
            record_pruning(problem)
            tree = SlotTree(backbone, bottom_up(problem, backbone, partial(record_level, problem, backbone)))
            if _mend_dead_ends(problem, tree):
                return _lightened(problem, tree)
            if backbone.complete:
                return _settle_by_program(problem, tree)
    except GaveUp:
        pass
    return OUT_OF_TIME


def _mend_dead_ends(problem: Problem, tree: SlotTree) -> bool:
    before = dict(tree.arc_into)
    mended = repair(tree, problem.control)
    if mended and tree.arc_into != before:
        why = "A lower level had used up a node that an upper level needed, so paths were re-routed."
        record_revision(problem, why, tree.backbone.parents(tree.arcs()))
    return mended


def _lightened(problem: Problem, tree: SlotTree) -> Solution:
    before = dict(tree.arc_into)
    if before:
        lighten(tree, problem.control)
    parents = tree.backbone.parents(tree.arcs())
    if tree.arc_into != before:
        record_revision(problem, "With all levels in view, re-routing some paths made the tree lighter.", parents)
    return Solution("feasible", parents)


def _settle_by_program(problem: Problem, tree: SlotTree) -> Solution:
    """Only the integer program can tell a hard dead end from an impossible observation."""
    from cascinfer.solvers.exact.parts import Part
    from cascinfer.solvers.exact.whole_search import solve_backbone

    so_far = np.zeros(len(tree.backbone.cost), dtype=bool)
    so_far[tree.arcs()] = True
    solution = solve_backbone(problem, Part(tree.backbone, tree.backbone.trimmed(so_far)), any_tree=True)
    if not solution.has_tree:
        return solution
    record_revision(problem, "Re-routing did not mend a dead end, so an integer program did.", solution.parents)
    return Solution("feasible", solution.parents)
