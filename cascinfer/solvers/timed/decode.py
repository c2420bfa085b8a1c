"""Choose one forest from the probabilities: the nodes and edges that are worth their risk, in an order of time."""

import heapq
import math

import numpy as np

from cascinfer.data.cascade import depths
from cascinfer.solvers.timed.problem import OUTSIDE, Estimate, Forest, TimedProblem
from cascinfer.solvers.timed.schedule import Schedule

# A parent is drawn if it is at least this likely beside the outside.
BESIDE_OUTSIDE = 0.35
# So is one whose edge is this likely, which is about where an edge raises the expected edge F1.
WORTH_AN_EDGE = 0.3
MOST_OFFERS = 20


def decode(problem: TimedProblem, estimate: Estimate) -> Forest:
    seen, chance = set(problem.nodes.tolist()), estimate.node_probability
    threshold = best_threshold(estimate, seen)
    grower = _Grower(problem, estimate, threshold)
    parents = grower.grow([node for node in chance if node in seen or chance[node] >= threshold])
    return Forest(parents, grower.schedule.times({node: estimate.times[node][1] for node in parents}), estimate)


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
    """Takes edges in order of worth, as Kruskal's algorithm does, unless one closes a ring or breaks a fact."""

    def __init__(self, problem: TimedProblem, estimate: Estimate, threshold: float) -> None:
        self.estimate, self.threshold = estimate, threshold
        self.schedule = Schedule(problem)
        self.parents = self.schedule.parents
        self.seen, self.members = set(problem.nodes.tolist()), set[int]()
        self.offers: list[tuple[float, int, int]] = []

    def grow(self, nodes: list[int]) -> dict[int, int]:
        self.members.update(nodes)
        for node in nodes:
            self._offer(node)
        while self.offers:
            _, node, parent = heapq.heappop(self.offers)
            if node not in self.parents and self.schedule.attach(node, parent) and parent not in self.members:
                self.members.add(parent)
                self._offer(parent)
        self._prune()
        return {node: self.parents.get(node, OUTSIDE) for node in self.members}

    def _offer(self, node: int) -> None:
        """Offer the node its likeliest parents, unless it is an introduction."""
        senders = self.estimate.edge_probability[node]
        least = min(WORTH_AN_EDGE, BESIDE_OUTSIDE * senders[OUTSIDE])
        offers = [
            (-chance, node, parent) for parent, chance in senders.items() if parent != OUTSIDE and chance >= least
        ]
        for offer in sorted(offers)[:MOST_OFFERS]:
            heapq.heappush(self.offers, offer)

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
