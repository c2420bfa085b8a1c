"""Solving one open part: integer programs on ever more of its most promising arcs, until the rest are ruled out."""

from dataclasses import replace

import numpy as np

from cascinfer.solvers.exact.dual_ascent import ascend
from cascinfer.solvers.exact.parts import Part, least_gain, no_time_for
from cascinfer.solvers.exact.relaxation import Relaxation, relax
from cascinfer.solvers.exact.tree_program import tree_program, variables_of
from cascinfer.solvers.problem import Problem
from cascinfer.solvers.shared.program import TOLERANCE, minimise
from cascinfer.support.arrays import Floats, Mask

_FIRST_CORE_ARCS = 1_000
_CORE_GROWTH = 2
# Beyond this, building the model alone would overrun any interactive time limit.
_MAX_CORE_ARCS = 70_000


def is_proved(problem: Problem, part: Part) -> bool:
    return part.lower_bound > part.cost - least_gain(problem) or part.lower_bound == np.inf


def search(problem: Problem, part: Part, *, any_tree: bool = False) -> Part:
    """Improve the part's tree and bound until they meet or time runs out. A bound of inf proves that it has no tree."""
    penalty = np.zeros(len(problem.graph))
    size = _FIRST_CORE_ARCS
    while not (is_proved(problem, part) or no_time_for(problem, part) or (any_tree and part.cost < np.inf)):
        part, least_with = _bound_arcs(problem, part, penalty)
        if size > _MAX_CORE_ARCS or no_time_for(problem, part):
            break
        core = _core(part, least_with, size)
        solved, relaxation = _solve_core(problem, part.only(core))
        tree = np.zeros_like(core)
        tree[core] = solved.tree
        bound = min(solved.lower_bound, least_with[~core].min(initial=np.inf))
        part = Part(part.backbone, tree, max(part.lower_bound, bound))
        if relaxation:
            penalty = np.zeros(len(problem.graph))
            penalty[list(relaxation.penalty)] = list(relaxation.penalty.values())
        size *= _CORE_GROWTH
    return part


def _bound_arcs(problem: Problem, part: Part, penalty: Floats) -> tuple[Part, Floats]:
    """Return the part without its hopeless arcs, and the least that a tree with each remaining arc can cost.

    Ascent ignores that a node takes one level. Charging a penalty for each use and refunding one keeps the bound valid.
    """
    backbone = part.backbone
    least_with = np.zeros(len(backbone.cost))
    for charge in (penalty * 0, penalty) if penalty.any() else (penalty,):
        cost = backbone.cost + charge[backbone.node[backbone.head]]
        paid, reduced = ascend(backbone, cost, np.ones(len(part.terminals)), problem.control)
        least_with = np.maximum(least_with, paid.sum() - charge.sum() + backbone.cost_through(reduced))
    part = replace(part, lower_bound=max(part.lower_bound, min(part.cost, least_with.min())))
    kept = _worth_keeping(problem, part, least_with)
    return part.only(kept), least_with[kept]


def _worth_keeping(problem: Problem, part: Part, least_with: Floats) -> Mask:
    return part.backbone.trimmed(part.tree | (least_with <= part.cost - least_gain(problem)))


def _core(part: Part, least_with: Floats, size: int) -> Mask:
    if len(least_with) <= size * _CORE_GROWTH:
        return np.ones_like(part.tree)
    # Each terminal needs a path, however dear.
    arcs_into = part.backbone.arc_start
    needed = max(least_with[arcs_into[slot] : arcs_into[slot + 1]].min() for slot in part.terminals)
    limit = max(needed, np.partition(least_with, size)[size]) + TOLERANCE
    return part.backbone.trimmed(part.tree | (least_with <= limit))


def _solve_core(problem: Problem, core: Part) -> tuple[Part, Relaxation | None]:
    """Return the core's best tree, with a bound that holds for trees inside the core."""
    relaxation = relax(core.backbone, core.cost - least_gain(problem), problem.control)
    if relaxation is None:
        return core, None
    core = replace(core, lower_bound=relaxation.bound)
    if is_proved(problem, core):
        return core, relaxation
    if np.allclose(relaxation.share, relaxation.share.round(), rtol=0, atol=TOLERANCE):
        return replace(core, tree=relaxation.share > 0.5), relaxation

    kept = _worth_keeping(problem, core, relaxation.bound + core.backbone.cost_through(relaxation.reduced))
    reduced = core.only(kept)
    start = variables_of(reduced.backbone, reduced.tree) if core.cost < np.inf else None
    outcome = minimise(tree_program(reduced.backbone, relaxation.cuts[:, kept]), problem.control, start)
    core = replace(core, lower_bound=max(relaxation.bound, outcome.lower_bound))
    if outcome.chosen is not None:
        tree = np.zeros_like(kept)
        tree[kept] = outcome.chosen[: len(reduced.tree)]
        found = replace(core, tree=tree)
        core = min(core, found, key=lambda part: part.cost)
    return replace(core, lower_bound=core.cost) if outcome.status == "optimal" else core, relaxation
