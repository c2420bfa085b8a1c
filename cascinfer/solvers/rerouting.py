"""A perfect tree on the backbone that can be mended and made lighter one path at a time."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Iterable

import numpy as np

from cascinfer.arrays import Ints
from cascinfer.control import Control
from cascinfer.solvers.backbone import Backbone

# A search looks at no more slots than this, so a hopeless one ends soon.
_SEARCH_LIMIT = 2_000
_EVICTIONS_PER_ORPHAN = 30
_EVICTION_COST = 2.0
_PASSES = 3


class SlotTree:
    """arc_into maps each slot of the tree to the arc that reaches it. No node holds two slots."""

    def __init__(self, backbone: Backbone, arcs: Iterable[int]) -> None:
        self.backbone = backbone
        self.arc_into: dict[int, int] = {}
        self.children: defaultdict[int, set[int]] = defaultdict(set)
        self.slot_of: dict[int, int] = {}
        self.joining = backbone.joining_cost()
        self._options: dict[int, list[tuple[float, int, int, float]]] = {}
        # Single items are read far faster from memory views than from arrays.
        self.tail, self.head, self.cost = (memoryview(a) for a in (backbone.tail, backbone.head, backbone.cost))
        self.node, self.observed = memoryview(backbone.node), memoryview(backbone.observed)
        for arc in arcs:
            self._add(arc)

    def arcs(self) -> Ints:
        return np.array(sorted(self.arc_into.values()), dtype=np.int64)

    def repair(self, control: Control) -> list[int]:
        """Connect every observed slot, evicting hidden nodes that are in the way. Return the slots still cut off."""
        for slot in [slot for slot in self.children if not self.observed[slot] and slot not in self.arc_into]:
            self._evict(slot)
        orphans = [slot for slot in self.backbone.terminals.tolist() if slot not in self.arc_into]
        evictions: Counter[int] = Counter()
        for _ in range(_EVICTIONS_PER_ORPHAN * len(orphans)):
            if not orphans or control.stopped():
                break
            # Each eviction of a node makes the next dearer, so two routes do not swap it for ever.
            _, path = self._cheapest_path(orphans[0], np.inf, evictions)
            if not path:
                break
            orphans += self._take(path, evictions)
            orphans = [slot for slot in dict.fromkeys(orphans) if slot not in self.arc_into]
        return orphans

    def lighten(self, control: Control) -> bool:
        """Re-route paths and forks through hidden nodes while that lowers the cost. Return whether any did."""
        improved = False
        for _ in range(_PASSES):
            forks = [slot for slot in self.arc_into if not self.observed[slot] and len(self.children[slot]) > 1]
            ends = self.backbone.terminals.tolist() + forks
            gains = [self._reroute([slot]) for slot in ends if slot in self.arc_into and not control.stopped()]
            gains += [
                self._reroute(self._ends_below(slot))
                for slot in forks
                if slot in self.arc_into and not control.stopped()
            ]
            if not any(gains):
                break
            improved = True
        return improved

    def _ends_below(self, fork: int) -> list[int]:
        ends = []
        for slot in sorted(self.children[fork]):
            while not self.observed[slot] and len(self.children[slot]) == 1:
                (slot,) = self.children[slot]
            ends.append(slot)
        return sorted(ends)

    def _reroute(self, ends: list[int]) -> bool:
        removed = [arc for slot in ends for arc in self._detach(slot)]
        budget = sum(self.cost[arc] for arc in removed) - 1e-9
        # A fork that waits for its new path keeps its node.
        self.slot_of.update((self.node[slot], slot) for slot in ends)
        connected = []
        for slot in ends:
            cost, path = self._cheapest_path(slot, budget, None)
            if not path:
                for done in reversed(connected):
                    self._detach(done)
                for arc in removed:
                    self._add(arc)
                return False
            budget -= cost
            connected.append(slot)
            for arc in path:
                self._add(arc)
        return True

    def _cheapest_path(self, end: int, budget: float, evictions: Counter[int] | None) -> tuple[float, list[int]]:
        """Search upwards for a path from the tree to end that repeats no node. Without evictions it takes none."""
        best_cost, best_path = budget, []
        queue: list[tuple[float, float, int, tuple[int, ...], tuple[int, ...]]] = [(0, 0, end, (), (self.node[end],))]
        visits: Counter[int] = Counter()
        for _ in range(_SEARCH_LIMIT):
            if not queue or queue[0][0] >= best_cost:
                break
            _, so_far, slot, path, nodes = heapq.heappop(queue)
            visits[slot] += 1
            # The first path to a slot may block its own way on, so a few others get their turn.
            if visits[slot] > 3:
                continue
            for arc_cost, arc, tail, joining in self._options_into(slot):
                cost = so_far + arc_cost
                if cost >= best_cost:
                    break
                node = self.node[tail]
                if self.observed[tail] or tail in self.arc_into:
                    best_cost, best_path = cost, [*path, arc]
                    break
                if node in self.slot_of:
                    if evictions is None:
                        continue
                    cost += _EVICTION_COST * (1 + evictions[node]) ** 2
                if node not in nodes and cost + joining < best_cost:
                    heapq.heappush(queue, (cost + joining, cost, tail, (*path, arc), (*nodes, node)))
        return best_cost, best_path

    def _options_into(self, slot: int) -> list[tuple[float, int, int, float]]:
        if slot not in self._options:
            first, last = self.backbone.arc_start[slot : slot + 2]
            tails = self.backbone.tail[first:last]
            columns = self.cost[first:last], range(first, last), tails.tolist(), self.joining[tails].tolist()
            self._options[slot] = sorted(zip(*columns, strict=True))
        return self._options[slot]

    def _take(self, path: list[int], evictions: Counter[int]) -> list[int]:
        """Add a path, evicting the nodes that it needs from their other slots. Return the orphans this leaves."""
        orphans = []
        for arc in path[1:]:
            node = self.node[self.head[arc]]
            if node in self.slot_of:
                evictions[node] += 1
                orphans += self._evict(self.slot_of[node])
        anchor = self.tail[path[-1]]
        # An eviction can cut away the very branch that the path hangs from; the next search starts afresh.
        if self.observed[anchor] or anchor in self.arc_into:
            for arc in path:
                self._add(arc)
        return orphans

    def _evict(self, slot: int) -> list[int]:
        """Remove a hidden slot with the hidden slots that hang from it. Return the observed ones that lose a parent."""
        orphans, below = [], [slot]
        while below:
            slot = below.pop()
            if self.observed[slot]:
                orphans.append(slot)
            else:
                below += self.children[slot]
        for orphan in orphans:
            self._detach(orphan)
        return orphans

    def _detach(self, slot: int) -> list[int]:
        """Remove the arc into a slot, and those above it that served nothing else."""
        removed = []
        while slot in self.arc_into:
            arc = self.arc_into.pop(slot)
            removed.append(arc)
            del self.slot_of[self.node[slot]]
            self.children[self.tail[arc]].discard(slot)
            slot = self.tail[arc]
            if self.observed[slot] or self.children[slot]:
                break
        return removed

    def _add(self, arc: int) -> None:
        slot = self.head[arc]
        self.arc_into[slot] = arc
        self.slot_of[self.node[slot]] = slot
        self.children[self.tail[arc]].add(slot)
