"""Choose one consistent tree from the probabilities. No sampling is needed, so a threshold slider is immediate."""

import heapq
import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import TypeAlias

import numpy as np

from cascinfer.data.facts import NO_FACTS
from cascinfer.data.graph import Graph, Node
from cascinfer.data.result import Result
from cascinfer.data.sampled import Posterior

Parents: TypeAlias = dict[Node, Node]
Steps: TypeAlias = dict[Node, int]

# Chosen on simulated cascades: counted equally, node F1 buys so many leaves that the edges are no better than WPCT's.
EDGE_F1_WEIGHT = 4


def at_threshold(graph: Graph, observation: Mapping[Node, int], result: Result, threshold: float) -> Result:
    """Return the result with the hidden nodes whose probability reaches the threshold, and those that join it up."""
    if result.posterior is None or threshold == result.posterior.threshold:
        return result
    facts = NO_FACTS if result.observed is None else result.observed.facts
    decoder = Decoder(observation, result.posterior, facts.reached)
    parents, steps = decoder.complete(result.parents, result.steps, threshold)
    # Known links are in both trees, and need not be in the graph.
    old, new = ({v: u for v, u in tree.items() if v not in facts.parents} for tree in (result.parents, parents))
    known_weight = (result.weight or 0.0) - graph.weight_of(old)
    return replace(
        result,
        parents=parents,
        steps=steps,
        weight=known_weight + graph.weight_of(new),
        posterior=replace(result.posterior, threshold=threshold),
    )


class Decoder:
    """A hidden node or an edge is worth its probability less the threshold, which is what maximises expected F1."""

    def __init__(self, observed: Mapping[Node, int], posterior: Posterior, known: Iterable[Node] = ()) -> None:
        self.observed = observed
        # Every tree holds the observed nodes, and the ends of the known links.
        self.certain = [*observed, *known]
        self.chance = {node: math.fsum(by_step.values()) for node, by_step in posterior.step_probability.items()}
        self.senders: dict[Node, dict[Node, float]] = defaultdict(dict)
        for (sender, node), chance in posterior.edge_probability.items():
            self.senders[node][sender] = chance

    def best_threshold(self) -> float:
        """The threshold with the best expected node F1 plus weighted edge F1, were each node given its best parent."""
        hidden = sorted((node for node in self.chance if node not in self.observed), key=self.chance.__getitem__)[::-1]
        children = [node for node, step in self.observed.items() if step]
        chances = np.array([self.chance[node] for node in hidden])
        if not hidden:
            return 0.5
        edge_hits = np.cumsum([self._best_edge(node) for node in hidden]) + sum(map(self._best_edge, children))
        sizes = np.arange(1, len(hidden) + 1) + chances.sum()
        last = np.argmax(chances.cumsum() / sizes + EDGE_F1_WEIGHT * edge_hits / (sizes + 2 * len(children)))
        # A round figure, as the slider shows it.
        return min(0.5, max(0.05, math.floor(chances[last] * 100) / 100))

    def _best_edge(self, node: Node) -> float:
        return max(self.senders[node].values(), default=0.0)

    def worth(self, parents: Parents, threshold: float) -> float:
        return sum(self._link_worth(parent, node, threshold) for node, parent in parents.items())

    def _link_worth(self, parent: Node, node: Node, threshold: float) -> float:
        return self.chance.get(node, 0.0) + self.senders[node].get(parent, 0.0) - 2 * threshold

    def complete(
        self, parents: Mapping[Node, Node], steps: Mapping[Node, int], threshold: float
    ) -> tuple[Parents, Steps]:
        """From any consistent tree, keep the paths to certain nodes, hang likely nodes on them, and improve."""
        wanted = [node for node, chance in self.chance.items() if chance >= threshold - 1e-9]
        receivers = defaultdict(list)
        for node in wanted:
            for sender, chance in self.senders[node].items():
                receivers[sender].append((node, chance))
        parents, steps = dict(parents), dict(steps)
        # Each round may free a link that the next one can drop or hang elsewhere.
        for _ in range(3):
            parents, steps = _paths_to(self.certain, parents, steps)
            _attach(receivers, parents, steps)
            if not self._reparent(parents, steps, threshold):
                break
        parents, steps = _paths_to([*self.certain, *(node for node in wanted if node in steps)], parents, steps)
        return parents, steps

    def _reparent(self, parents: Parents, steps: Steps, threshold: float) -> bool:
        """Give each node its likeliest parent one step before it. Return whether any changed."""
        children, changed = Counter(parents.values()), False
        for node, old in parents.items():
            senders = self.senders[node]
            options = [sender for sender in senders if steps.get(sender) == steps[node] - 1]
            # An unlikely parent that is there for this child alone has to pay its way.
            best = max(
                options,
                key=lambda u: senders[u] + (children[u] == (u == old)) * min(0.0, self.chance[u] - threshold),
                default=old,
            )
            if best != old:
                parents[node], changed = best, True
                children.update({old: -1, best: 1})
        return changed


def _paths_to(ends: Iterable[Node], parents: Parents, steps: Steps) -> tuple[Parents, Steps]:
    """The part of the tree that leads to these nodes, parents before children."""
    kept: set[Node] = set()
    for node in ends:
        while node not in kept:
            kept.add(node)
            node = parents.get(node, node)
    order = sorted((node for node in steps if node in kept), key=steps.__getitem__)
    return {node: parents[node] for node in order if node in parents}, {node: steps[node] for node in order}


def _attach(receivers: Mapping[Node, list[tuple[Node, float]]], parents: Parents, steps: Steps) -> None:
    """Grow the tree along the likeliest edge out of it, as Prim's algorithm does."""
    heap: list[tuple[float, int, Node, Node]] = []
    offers, joined = 0, list(steps)
    while joined or heap:
        if joined:
            sender = joined.pop()
            for node, chance in receivers.get(sender, ()):
                if node not in steps:
                    heapq.heappush(heap, (-chance, offers := offers + 1, sender, node))
            continue
        _, _, sender, node = heapq.heappop(heap)
        if node not in steps:
            parents[node], steps[node] = sender, steps[sender] + 1
            joined.append(node)
