"""Hiding the parents that the data records, and counting how many each solver names by itself."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from cascinfer.data.graph import Graph, Node
from cascinfer.data.observation import Observation
from cascinfer.support.arrays import Ints, Mask
from cascinfer.trust.asking import Panel


@dataclass(frozen=True)
class RecordedLinks:
    # Seen child -> its recorded parent.
    parents: Mapping[Node, Node]
    # How many of them the network has no edge for, and how many it gives away.
    lacking: int
    given_away: int

    @classmethod
    def of(cls, graph: Graph, observation: Observation) -> "RecordedLinks":
        listed, seen = observation.facts.parents.items(), observation.reached
        parents = {child: parent for child, parent in listed if parent is not None and child in seen}
        found = (graph.arc(parent, child) for child, parent in parents.items())
        arcs = np.array([arc for arc in found if arc is not None], dtype=np.int64)
        return cls(parents, len(parents) - len(arcs), int(_are_given_away(graph, arcs).sum()))

    def shares_named(self, panel: Panel, observation: Observation, sigma: float | None) -> list[float | None]:
        """Return the share that each solver names, and last that of the naive guess."""
        blind = _without_links(observation)
        answers = [None if tree is None else tree.parents for tree in panel.ask(blind, sigma, "Recorded links")]
        answers.append(naive_parents(panel.graph, blind, list(self.parents)))
        return [None if one is None else len(one.items() & self.parents.items()) / len(self.parents) for one in answers]


def _are_given_away(graph: Graph, arcs: Ints) -> Mask:
    """Such an arc is its head's only one, or of a kind of tie that holds little but the recorded links."""
    given = graph.into.degree[graph.out.neighbour[arcs]] == 1
    if graph.ties is None:
        return given
    for bit in range(len(graph.ties.kinds)):
        of_kind = (graph.ties.of_arc >> bit) & 1 > 0
        if of_kind[arcs].sum() > 0.9 * of_kind.sum():
            given |= of_kind[arcs]
    return given


def _without_links(observation: Observation) -> Observation:
    """Steps that count the recorded generations would give the links away, so they are made anew from the times."""
    blind, clock = observation.knowing(facts=observation.facts.without_parents()), observation.clock
    if clock is None or clock.step_length is not None or not blind.times:
        return blind
    times = np.array(list(blind.times.values()))
    return blind.with_step_length(clock.with_default_step_length(times - times.min()).step_length or 1)


def naive_parents(graph: Graph, seen: Observation, children: list[Node]) -> dict[Node, Node]:
    """Give each child its likeliest seen neighbour that came no later, and the latest of equals."""
    parents, reached, into = {}, seen.reached, graph.into
    for child in (child for child in children if child in graph):
        arcs, own = into.arcs_of(graph.locate([child]))[0], seen.times.get(child, np.inf)
        senders = [graph.names[node] for node in into.neighbour[arcs].tolist()]
        ranks = {
            sender: (chance, seen.times.get(sender, -np.inf), str(sender))
            for sender, chance in zip(senders, into.probability[arcs].tolist(), strict=True)
            if sender in reached and seen.times.get(sender, -np.inf) <= own
        }
        if ranks:
            parents[child] = max(ranks, key=ranks.__getitem__)
    return parents
