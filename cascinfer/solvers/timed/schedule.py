"""A forest whose nodes can all be given times that agree with the dates, windows, contacts and ends of spreading."""

import math
from collections.abc import Mapping
from operator import itemgetter

from cascinfer.data.cascade import depths
from cascinfer.solvers.timed.model.scale import Scale, bounds_of
from cascinfer.solvers.timed.problem import OUTSIDE, TimedProblem


class Schedule:
    """It starts with the known links, and takes another only if some times still fit all."""

    def __init__(self, problem: TimedProblem, *, loose: bool = False) -> None:
        """If loose, known links heed contacts and ends of spreading only once they are held to them."""
        self.problem, self.tick = problem, problem.tick
        nodes, (earliest, latest) = problem.nodes.tolist(), bounds_of(problem, Scale.of(problem))
        self.earliest = dict(zip(nodes, earliest.tolist(), strict=True))
        # The last moment at which a node leaves room for all below it.
        self.latest = dict(zip(nodes, latest.tolist(), strict=True))
        self.stops = {node: float(problem.stops[node]) for node in problem.ends}
        self.unbound = set(problem.parents if loose else problem.unbound)
        self.endless = set(problem.parents if loose else ())
        self.parents: dict[int, int] = {}
        # Leads from a node towards its root, by ever longer strides.
        self._above: dict[int, int] = {}
        for child, parent in problem.parents.items():
            if parent != OUTSIDE:
                self.attach(child, parent)

    def attach(self, root: int, parent: int) -> bool:
        """Give a root this parent, unless that closes a ring or leaves no time."""
        top = self._root_of(parent)
        if top == root or not self._make_room(root, parent):
            return False
        self.parents[root], self._above[root] = parent, top
        return True

    def hold_to_end(self, child: int) -> bool:
        return self._tighten(child, self.endless)

    def hold_to_contacts(self, child: int) -> bool:
        return self._tighten(child, self.unbound)

    def _tighten(self, child: int, excused: set[int]) -> bool:
        excused.remove(child)
        if not self._make_room(child, self.parents[child]):
            excused.add(child)
        return child not in excused

    def _root_of(self, node: int) -> int:
        climbed = []
        while node in self._above:
            climbed.append(node)
            node = self._above[node]
        self._above.update(dict.fromkeys(climbed, node))
        return node

    def _make_room(self, child: int, parent: int) -> bool:
        """Move the latest times of the parent and its ancestors before this link's last chance, if all allow it."""
        lowered, limit = {}, self.latest.get(child, math.inf)
        while parent != OUTSIDE:
            chances = self._chances(parent, child, self.earliest.get(child, -math.inf), limit)
            if not chances:
                return False
            limit = max(map(itemgetter(1), chances)) - self.tick
            if limit >= self.latest.get(parent, math.inf):
                break
            if limit < self.earliest.get(parent, -math.inf):
                return False
            lowered[parent] = limit
            child, parent = parent, self.parents.get(parent, OUTSIDE)
        self.latest.update(lowered)
        return True

    def _chances(self, parent: int, child: int, after: float, before: float) -> list[tuple[float, float]]:
        """The stretches between two moments in which it could pass along this edge."""
        if child not in self.endless:
            before = min(before, self.stops.get(parent, math.inf))
        if not (self.problem.contacts and (contacts := self._contacts(parent, child))):
            return [(after, before)] if after <= before else []
        cut = ((max(opened, after), min(closed, before)) for opened, closed in contacts)
        return [(opened, closed) for opened, closed in cut if opened <= closed]

    def _contacts(self, parent: int, child: int) -> list[tuple[float, float]]:
        """None at all means that the edge is always open."""
        graph, stretches = self.problem.graph, self.problem.contacts
        arc = graph.arc(graph.names[parent], graph.names[child])
        assert stretches and graph.contacts and arc is not None
        own = slice(0) if child in self.unbound else graph.contacts.of_arc(arc)
        return list(zip(stretches[0][own].tolist(), stretches[1][own].tolist(), strict=True))

    def times(self, wanted: Mapping[int, float]) -> dict[int, float]:
        """Give each of these nodes the time nearest to the wanted one that fits. They must hold their ancestors."""
        links = {node: self.parents[node] for node in wanted if node in self.parents}
        times: dict[int, float] = {}
        for node in depths(wanted.keys() - links.keys(), links):
            wish = wanted[node]
            after, before = self.earliest.get(node, -math.inf), self.latest.get(node, math.inf)
            chances = [(after, before)]
            if node in links:
                # Half a tick, since rounding may have eaten a little of the whole one that was left.
                chances = self._chances(links[node], node, max(after, times[links[node]] + self.tick / 2), before)
            times[node] = _nearest(wish, chances)
        return times


def _nearest(wish: float, stretches: list[tuple[float, float]]) -> float:
    best = math.inf
    for opened, closed in stretches:
        time = opened if wish < opened else min(wish, closed)
        if abs(time - wish) < abs(best - wish):
            best = time
    return best
