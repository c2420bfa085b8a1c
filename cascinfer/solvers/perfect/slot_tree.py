"""A tree on the backbone that can be edited one path at a time, and the edits undone."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable

import numpy as np

from cascinfer.solvers.shared.backbone import Backbone
from cascinfer.support.arrays import Ints

# A search looks at no more slots than this, so a hopeless one ends soon. One for any path at all may look longer.
_SEARCH_LIMIT, _LONG_SEARCH_LIMIT = 1_000, 20_000
# The first path to a slot may block its own way on, so a few others get their turn.
_VISITS_PER_SLOT = 3


class SlotTree:
    """arc_into maps each slot of the tree to the arc that reaches it. No node holds two slots."""

    def __init__(self, backbone: Backbone, arcs: Iterable[int]) -> None:
        self.backbone = backbone
        self.arc_into: dict[int, int] = {}
        self.children: defaultdict[int, set[int]] = defaultdict(set)
        self.slot_of: dict[int, int] = {}
        self.total = 0.0
        self.joining = backbone.joining_cost()
        self._options: dict[int, list[tuple[float, int, int, float]]] = {}
        self._edits: list[int] = []
        # Single items are read far faster from memory views than from arrays.
        self.tail, self.head, self.cost = backbone.tail.data, backbone.head.data, backbone.cost.data
        self.observed = backbone.observed.data
        # A bounded tree may use a node at several levels, so there each slot stands for itself.
        self.node = range(len(backbone.node)) if backbone.bounded else backbone.node.data
        for arc in arcs:
            self._toggle(arc)
        self.commit()

    def arcs(self) -> Ints:
        return np.array(sorted(self.arc_into.values()), dtype=np.int64)

    def commit(self) -> None:
        self._edits.clear()

    def undo(self) -> None:
        """Go back to the last commit."""
        for arc in self._edits[::-1]:
            self._toggle(arc)
        self.commit()

    def detach(self, slot: int) -> None:
        """Remove the arc into a slot, and those above it that served nothing else."""
        while slot in self.arc_into:
            arc = self.arc_into[slot]
            self._toggle(arc)
            slot = self.tail[arc]
            if self.observed[slot] or self.children[slot]:
                break

    def evict(self, slot: int) -> list[int]:
        """Remove a hidden slot with the hidden slots that hang from it. Return the observed ones that lose a parent."""
        orphans, below = [], [slot]
        while below:
            if self.observed[descendant := below.pop()]:
                orphans.append(descendant)
            else:
                below += self.children[descendant]
        for orphan in [*orphans, slot]:
            self.detach(orphan)
        return orphans

    def attach(self, path: list[int]) -> list[int]:
        """Add a path, given bottom up, evicting its nodes from their other slots. Return the slots left to connect."""
        orphans = []
        for arc in path[1:]:
            if (node := self.node[self.head[arc]]) in self.slot_of:
                orphans += self.evict(self.slot_of[node])
        anchor = self.tail[path[-1]]
        # An eviction can cut away the very branch that the path hangs from.
        if not self.observed[anchor] and anchor not in self.arc_into:
            return [self.head[path[0]], *orphans]
        for arc in path:
            self._toggle(arc)
        return orphans

    def cheapest_path(self, end: int, budget: float, eviction_cost: Callable[[int], float] | None = None) -> list[int]:
        """Search upwards (A*) for a path from the tree to end that repeats no node and costs less than the budget.

        Nodes that hold other slots are barred, unless eviction_cost prices them.
        """
        best_cost, best_path = budget, []
        queue: list[tuple[float, float, int, tuple[int, ...], tuple[int, ...]]] = [(0, 0, end, (), (self.node[end],))]
        visits: Counter[int] = Counter()
        for _ in range(_SEARCH_LIMIT if budget < np.inf else _LONG_SEARCH_LIMIT):
            if not queue or queue[0][0] >= best_cost:
                break
            _, so_far, slot, path, nodes = heapq.heappop(queue)
            visits[slot] += 1
            for arc_cost, arc, tail, joining in self._options_into(slot) if visits[slot] <= _VISITS_PER_SLOT else ():
                if (cost := so_far + arc_cost) >= best_cost:
                    break
                if self.observed[tail] or tail in self.arc_into:
                    best_cost, best_path = cost, [*path, arc]
                    break
                if (node := self.node[tail]) in self.slot_of:
                    cost += eviction_cost(node) if eviction_cost else np.inf
                if node not in nodes and cost + joining < best_cost:
                    heapq.heappush(queue, (cost + joining, cost, tail, (*path, arc), (*nodes, node)))
        return best_path

    def refresh_joining(self) -> None:
        """Let the searches know that the tree's own slots are free to join."""
        cost = self.backbone.cost.copy()
        cost[self.arcs()] = 0
        self.joining = self.backbone.joining_cost(cost)
        self._options.clear()

    def _options_into(self, slot: int) -> list[tuple[float, int, int, float]]:
        if slot not in self._options:
            first, last = self.backbone.arc_start[slot : slot + 2]
            tails = self.backbone.tail[first:last]
            columns = self.cost[first:last], range(first, last), tails.tolist(), self.joining[tails].tolist()
            self._options[slot] = sorted(zip(*columns, strict=True))
        return self._options[slot]

    def _toggle(self, arc: int) -> None:
        self._edits.append(arc)
        tail, head = self.tail[arc], self.head[arc]
        if self.arc_into.get(head) == arc:
            del self.arc_into[head]
            self.children[tail].remove(head)
            self.total -= self.cost[arc]
        else:
            self.arc_into[head] = arc
            self.children[tail].add(head)
            self.total += self.cost[arc]
        for slot in (tail, head):
            if slot in self.arc_into or self.children[slot]:
                self.slot_of[self.node[slot]] = slot
            else:
                del self.slot_of[self.node[slot]]
