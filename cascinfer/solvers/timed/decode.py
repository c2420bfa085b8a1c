"""Choose one forest from the probabilities: the nodes and edges that are worth their risk, in an order of time."""

import heapq
import math

import numpy as np

from cascinfer.data.cascade import depths
from cascinfer.solvers.timed.problem import OUTSIDE, Estimate, Forest, TimedProblem

# A seen node is shown as an introduction only if that is this likely. Where an edge needs one more hidden node, half.
INTRODUCTION = 2 / 3
# Even then it gets an edge this likely, which is about where an edge raises the expected edge F1.
WORTH_AN_EDGE = 0.3
MOST_OFFERS = 20


def decode(problem: TimedProblem, estimate: Estimate) -> Forest:
    seen, chance = set(problem.nodes.tolist()), estimate.node_probability
    threshold = best_threshold(estimate, seen)
    grower = _Grower(problem, estimate, threshold)
    parents = grower.grow([node for node in chance if node in seen or chance[node] >= threshold])
    return Forest(parents, grower.times(), estimate)


def best_threshold(estimate: Estimate, seen: set[int]) -> float:
    """The threshold with the best expected node F1 plus edge F1, were each node given its likeliest parent."""
    hidden = sorted(estimate.node_probability.keys() - seen, key=lambda node: -estimate.node_probability[node])
    if not hidden:
        return 1.0

    def best_edge(node: int) -> float:
        return max((p for parent, p in estimate.edge_probability[node].items() if parent != OUTSIDE), default=0.0)

    chances = np.array([estimate.node_probability[node] for node in hidden])
    edge_hits = np.cumsum([best_edge(node) for node in hidden]) + sum(map(best_edge, seen))
    sizes = np.arange(1, len(hidden) + 1) + chances.sum()
    best = chances[np.argmax(chances.cumsum() / sizes + edge_hits / (sizes + 2 * len(seen)))]
    # With next to nothing hidden, F1 would still have us guess. The likeliest node must then be more than a long shot.
    return float(min(0.5, max(best, 0.5 / (1 + chances.sum()))))


class _Grower:
    """Takes edges in order of worth, as Kruskal's algorithm does, unless one closes a ring or runs against a date."""

    def __init__(self, problem: TimedProblem, estimate: Estimate, threshold: float) -> None:
        self.estimate, self.threshold = estimate, threshold
        self.parents: dict[int, int] = {}
        self.seen, self.members = set(problem.nodes.tolist()), set[int]()
        self.offers: list[tuple[float, int, int]] = []
        dated = ~np.isnan(problem.times)
        recorded = dict(zip(problem.nodes[dated].tolist(), problem.times[dated].tolist(), strict=True))
        # A late report says only that the node was reached before it.
        self.fixed = {} if problem.lag else recorded
        # The earliest recorded time at or below each node.
        self.latest = dict(recorded)

    def grow(self, nodes: list[int]) -> dict[int, int]:
        self.members.update(nodes)
        for node in nodes:
            self._offer(node)
        while self.offers:
            _, node, parent = heapq.heappop(self.offers)
            if node not in self.parents and self._attach(node, parent) and parent not in self.members:
                self.members.add(parent)
                self._offer(parent)
        self._prune()
        return {node: self.parents.get(node, OUTSIDE) for node in self.members}

    def _offer(self, node: int) -> None:
        """Offer the node its likeliest parents, unless it is an introduction."""
        senders = self.estimate.edge_probability[node]
        outside = senders[OUTSIDE] / self.estimate.node_probability[node]
        for parent in heapq.nlargest(MOST_OFFERS, senders.keys() - {OUTSIDE}, key=senders.__getitem__):
            costs_no_node = node in self.seen and parent in self.members
            if senders[parent] >= WORTH_AN_EDGE or outside <= (INTRODUCTION if costs_no_node else 0.5):
                heapq.heappush(self.offers, (-senders[parent], node, parent))

    def _prune(self) -> None:
        """Drop each branch of hidden nodes that is worth less, in all, than the threshold asks."""
        chance, order = self.estimate.node_probability, self._parents_first()
        worth = {node: math.inf if node in self.seen else chance[node] - self.threshold + 1e-12 for node in order}
        for node in reversed(order):
            if node in self.parents and worth[node] > 0:
                worth[self.parents[node]] += worth[node]
        for node in order:
            if worth[node] <= 0 or self.parents.get(node, node) not in self.members:
                self.members.remove(node)

    def _parents_first(self) -> list[int]:
        return list(
            depths(self.members - self.parents.keys(), {v: u for v, u in self.parents.items() if v in self.members})
        )

    def _attach(self, node: int, parent: int) -> bool:
        latest, ancestors = self.latest.get(node, math.inf), [parent]
        while ancestors[-1] in self.parents:
            ancestors.append(self.parents[ancestors[-1]])
        if ancestors[-1] == node or any(self.fixed.get(other, -math.inf) > latest for other in ancestors):
            return False
        self.parents[node] = parent
        for other in ancestors:
            self.latest[other] = min(latest, self.latest.get(other, math.inf))
        return True

    def times(self) -> dict[int, float]:
        """Each node's recorded or median time, moved as little as keeps children from coming before parents."""
        times: dict[int, float] = {}
        for node in self._parents_first():
            wanted = min(self.fixed.get(node, self.estimate.times[node][1]), self.latest.get(node, math.inf))
            times[node] = max(wanted, times[self.parents[node]]) if node in self.parents else wanted
        return times
