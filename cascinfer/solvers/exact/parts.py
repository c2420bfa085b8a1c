"""Shrinking the backbone around the best tree so far, until it falls into small independent parts."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from cascinfer.solvers.exact.dual_ascent import ascend
from cascinfer.solvers.perfect.bottom_up import bottom_up
from cascinfer.solvers.perfect.rerouting import lighten, repair
from cascinfer.solvers.perfect.slot_tree import SlotTree
from cascinfer.solvers.problem import Problem
from cascinfer.solvers.shared.backbone import Backbone
from cascinfer.solvers.shared.program import TOLERANCE
from cascinfer.support.arrays import Floats, Ints, Mask

# Splitting a backbone larger than this costs more than it gains.
_SPLIT_UP_TO_ARCS = 500_000
_IDLE_ROUNDS = 4
# What one pass of array work, which cannot be interrupted, takes on an ordinary machine.
_SECONDS_PER_ARC = 1e-7


@dataclass(frozen=True, eq=False)
class Part:
    """Some of the backbone, with the best arcs known for its terminals. These may still leave some unconnected."""

    backbone: Backbone
    tree: Mask
    lower_bound: float = 0.0

    @property
    def terminals(self) -> Ints:
        return self.backbone.terminals

    @property
    def orphans(self) -> Ints:
        return np.setdiff1d(self.terminals, self.backbone.head[self.tree])

    @property
    def cost(self) -> float:
        return np.inf if len(self.orphans) else float(self.backbone.cost[self.tree].sum())

    def only(self, arcs: Mask) -> Part:
        return replace(self, backbone=self.backbone.only(arcs), tree=self.tree[arcs])


def least_gain(problem: Problem) -> float:
    """How much lighter a tree must be to count as better. Sizes are whole numbers."""
    return 1 - TOLERANCE if problem.objective == "size" else TOLERANCE


def no_time_for(problem: Problem, part: Part) -> bool:
    return problem.control.remaining() <= _SECONDS_PER_ARC * len(part.tree)


def reduce_and_split(problem: Problem, whole: Part) -> tuple[list[Part], list[Part]]:
    """Return the parts whose trees are proved best, and those still open.

    Each round bounds every part, tries for a lighter tree on the arcs that the bound used up, and drops the arcs that
    no lighter tree can hold.
    """
    generator = np.random.default_rng(problem.seed)
    proved: list[Part] = []
    idle_rounds = 0
    while len(whole.tree):
        backbone, label = whole.backbone, _label_parts(whole.backbone)
        bias = np.exp(generator.normal(0, 0.3 + 0.5 * idle_rounds, len(whole.terminals)))
        paid, reduced = ascend(backbone, backbone.cost, bias, problem.control)
        if no_time_for(problem, whole):
            return proved, [replace(whole, lower_bound=max(whole.lower_bound, paid.sum()))]
        lower = np.bincount(label[backbone.arc_start[whole.terminals]], paid)
        excess = backbone.cost_through(reduced)
        tree, upper = _lighter_by_part(problem, whole, label, backbone.trimmed(excess <= TOLERANCE))
        slack = upper - least_gain(problem) - lower
        if (closed := tree & (slack < 0)[label]).any():
            proved.append(Part(backbone, tree, upper[slack < 0].sum()).only(closed))
        kept = (slack >= 0)[label] & (tree | (excess <= slack[label]))
        whole = Part(backbone, tree, lower[slack >= 0].sum()).only(kept)
        idle_rounds = idle_rounds + 1 if kept.mean() > 0.9 else 0
        if idle_rounds == _IDLE_ROUNDS:
            label = label[kept]
            return proved, [replace(whole.only(label == part), lower_bound=lower[part]) for part in np.unique(label)]
    return proved, []


def _label_parts(backbone: Backbone) -> Ints:
    """Number the arcs by part. Arcs interact through hidden slots and hidden nodes, but not through a root."""
    if len(backbone.cost) > _SPLIT_UP_TO_ARCS:
        return np.zeros(len(backbone.cost), dtype=np.int32)
    slots = len(backbone.node)
    unit = np.arange(slots) if backbone.bounded else np.unique(backbone.node, return_inverse=True)[1]
    linking = ~backbone.observed[backbone.tail]
    ends = unit[backbone.tail[linking]], unit[backbone.head[linking]]
    _, component = connected_components(coo_array((np.ones(len(ends[0])), ends), shape=(slots, slots)), directed=False)
    label = component[unit[backbone.head]]
    return (np.cumsum(np.bincount(label) > 0) - 1)[label]


def _lighter_by_part(problem: Problem, whole: Part, label: Ints, promising: Mask) -> tuple[Mask, Floats]:
    """Build a tree from the promising arcs, and take it in each part where it is lighter. Add the parts' costs."""
    backbone = whole.backbone

    def part_costs(tree: Mask) -> Floats:
        costs = np.bincount(label[tree], backbone.cost[tree], label.max() + 1).astype(float)
        costs[label[backbone.arc_start[Part(backbone, tree).orphans]]] = np.inf
        return costs

    rival = np.zeros_like(whole.tree)
    rival[np.flatnonzero(promising)[_heuristic_tree(problem, backbone.only(promising))]] = True
    rival = backbone.trimmed(rival)
    old, new = part_costs(whole.tree), part_costs(rival)
    return np.where((new < old)[label], rival, whole.tree), np.minimum(old, new)


def _heuristic_tree(problem: Problem, backbone: Backbone) -> Ints:
    tree = SlotTree(backbone, bottom_up(problem, backbone))
    if len(backbone.cost) and repair(tree, problem.control):
        lighten(tree, problem.control)
    return tree.arcs()
