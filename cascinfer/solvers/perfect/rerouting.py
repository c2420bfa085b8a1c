"""What WPCT does after its bottom-up pass: mend dead ends, then re-route where that makes the tree lighter."""

from collections import Counter

import numpy as np

from cascinfer.solvers.perfect.slot_tree import SlotTree
from cascinfer.support.arrays import Floats, Ints, cheapest_per_group, ranges
from cascinfer.support.control import Control

_TRIES_PER_ORPHAN = 30
_EVICTION_COST = 2.0
_PASSES = 3
_JUNCTIONS_PER_PASS = 8
# A junction is worth a look if each terminal's gain pays at least this share of the way to it.
_LEAST_SHARE = 0.25
_EPSILON = 1e-9


def repair(tree: SlotTree, control: Control) -> bool:
    """Connect every observed slot, evicting hidden nodes that are in the way. Return whether that worked."""
    for slot in [slot for slot in tree.slot_of.values() if not tree.observed[slot] and slot not in tree.arc_into]:
        tree.evict(slot)
    orphans = [slot for slot in tree.backbone.terminals.tolist() if slot not in tree.arc_into]
    evictions: Counter[int] = Counter()
    for _ in range(_TRIES_PER_ORPHAN * len(orphans)):
        if not orphans or control.stopped():
            break
        # Each eviction of a node makes the next dearer, so two routes do not swap it for ever.
        path = tree.cheapest_path(orphans[0], np.inf, lambda node: _EVICTION_COST * (1 + evictions[node]) ** 2)
        if not path:
            break
        evictions.update(tree.slot_of.keys() & {tree.node[tree.head[arc]] for arc in path})
        orphans = orphans[1:] + tree.attach(path)
    tree.commit()
    return not orphans


def lighten(tree: SlotTree, control: Control) -> None:
    """Try new paths, forks and junctions until none lowers the cost."""
    for _ in range(_PASSES):
        before = tree.total
        tree.refresh_joining()
        forks = [slot for slot in tree.arc_into if not tree.observed[slot] and len(tree.children[slot]) > 1]
        for slot in tree.backbone.terminals.tolist() + forks:
            if slot in tree.arc_into and not control.stopped() and not _reroute(tree, [slot], may_evict=True):
                _reroute(tree, [slot])
        for slot in forks:
            if slot in tree.arc_into and not control.stopped():
                _reroute(tree, _ends_below(tree, slot))
        for junction, terminals in [] if control.stopped() else _promising_junctions(tree):
            if tree.node[junction] not in tree.slot_of and not control.stopped():
                _reroute(tree, terminals, junction=junction)
        if tree.total > before - _EPSILON:
            break


def _reroute(tree: SlotTree, ends: list[int], *, junction: int | None = None, may_evict: bool = False) -> bool:
    """Cut the ends off and connect them anew, the junction first. Keep the change only if it is a gain."""
    limit = tree.total - _EPSILON
    for slot in ends:
        tree.detach(slot)
    cut_off = ends if junction is None else [junction, *ends]
    waiting = [*cut_off]
    while waiting:
        slot = waiting.pop(0)
        if slot in tree.arc_into or not (tree.observed[slot] or tree.children[slot] or slot == junction):
            continue
        path = tree.cheapest_path(slot, limit - tree.total, (lambda _: _EPSILON) if may_evict else None)
        if not path:
            tree.undo()
            return False
        waiting += tree.attach(path)
        may_evict = False
    for slot in cut_off:
        if not tree.observed[slot] and not tree.children[slot]:
            tree.detach(slot)
    tree.commit()
    return True


def _ends_below(tree: SlotTree, fork: int) -> list[int]:
    ends = []
    for slot in tree.children[fork]:
        while not tree.observed[slot] and len(tree.children[slot]) == 1:
            (slot,) = tree.children[slot]
        ends.append(slot)
    return sorted(ends)


def _promising_junctions(tree: SlotTree) -> list[tuple[int, list[int]]]:
    """Return hidden slots that some terminals would gladly share the way to, best first, each with those terminals.

    Choosing level by level cannot see such sharing between terminals of different levels.
    """
    slots, terminals, gains = _gains(tree)
    surplus = np.bincount(slots, gains, len(tree.joining)) - tree.joining
    found: dict[tuple[int, ...], int] = {}
    wanted = _JUNCTIONS_PER_PASS + len(tree.backbone.terminals) // 10
    for slot in np.argsort(-surplus, kind="stable")[: 5 * wanted].tolist():
        if surplus[slot] > _EPSILON and tree.node[slot] not in tree.slot_of and len(found) < wanted:
            found.setdefault(tuple(terminals[slots == slot].tolist()), slot)
    return [(slot, list(group)) for group, slot in found.items()]


def _gains(tree: SlotTree) -> tuple[Ints, Ints, Floats]:
    """Return (slot, terminal, gain): what the terminal would save if it could join at that slot for nothing."""
    backbone, terminals = tree.backbone, tree.backbone.terminals
    found = []
    slot, terminal, gain = terminals, terminals, _fair_shares(tree)
    while len(slot):
        arcs = ranges(backbone.arc_start[slot], backbone.arc_start[slot + 1])
        counts = backbone.arc_start[slot + 1] - backbone.arc_start[slot]
        slot, terminal, gain = backbone.tail[arcs], terminal.repeat(counts), gain.repeat(counts) - backbone.cost[arcs]
        kept = np.flatnonzero(~backbone.observed[slot] & (gain > _LEAST_SHARE * tree.joining[slot]))
        pairs, pair = np.unique(terminal[kept] * len(backbone.node) + slot[kept], return_inverse=True)
        kept = kept[cheapest_per_group(pair, -gain[kept], len(pairs))[1]]
        slot, terminal, gain = slot[kept], terminal[kept], gain[kept]
        found.append((slot, terminal, gain))
    slots, owners, gains = (np.concatenate(column) for column in zip(*found, strict=True))
    return slots, owners, gains


def _fair_shares(tree: SlotTree) -> Floats:
    """Split each arc's cost evenly among the terminals whose way up to an observed slot uses it."""
    paths = []
    for slot in tree.backbone.terminals.tolist():
        path = [tree.arc_into[slot]]
        while not tree.observed[tree.tail[path[-1]]]:
            path.append(tree.arc_into[tree.tail[path[-1]]])
        paths.append(path)
    users = Counter(arc for path in paths for arc in path)
    return np.array([sum(tree.cost[arc] / users[arc] for arc in path) for path in paths])
