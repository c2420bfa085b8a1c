"""Whether a network explains the data better than chance: than rewired copies, shuffled times, or its reverse."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from cascinfer.clocks.clock import Clock
from cascinfer.data.graph import Graph, Node
from cascinfer.data.observation import Observation
from cascinfer.data.openings import Openings
from cascinfer.support.arrays import Floats, Ints
from cascinfer.support.control import Control
from cascinfer.trust.gain import Edges, Sightings, gain

LEAST_CASES = 6
# Data that beats all of these random copies would do so by chance once in 40 times.
COPIES = 39
# The reverse must lead its rewired copies by so many times as much, and so much more.
CLEAR_RATIO, CLEAR_GAIN = 1.25, 4.0


@dataclass(frozen=True)
class Gains:
    """Log-likelihoods above that of no network at all."""

    own: float
    copies: tuple[float, ...]

    @property
    def lead(self) -> float:
        return self.own - max(self.copies, default=np.inf)

    @property
    def rivals(self) -> int:
        return sum(copy >= self.own - 1e-9 for copy in self.copies)

    @property
    def beats_all(self) -> bool:
        return self.lead > 1e-9


@dataclass(frozen=True)
class NetworkTest:
    rewired: Gains
    # The same network and cases, with their times dealt out anew. None if too few have a time.
    shuffled: Gains | None
    # A network whose links all go both ways has no reverse.
    reverse: Gains | None

    @property
    def explains_who(self) -> bool:
        return self.rewired.beats_all

    @property
    def explains_when(self) -> bool:
        return self.shuffled is not None and self.shuffled.beats_all

    @property
    def beats_chance(self) -> bool:
        return self.explains_who and self.explains_when

    @property
    def reverse_is_better(self) -> bool:
        """Each direction is set against its own rewirings, because reversing also changes who is easy to reach."""
        return self.reverse is not None and self.reverse.lead > CLEAR_RATIO * max(0, self.rewired.lead) + CLEAR_GAIN


def try_network(graph: Graph, seen: Observation, generator: np.random.Generator, control: Control) -> NetworkTest:
    """Rewiring deals the arcs' heads out anew, so every node keeps its degrees and a hub stays a hub."""
    clock = seen.clock or Clock(resolution=1)
    nodes, times, has_times = _recorded(graph, seen, generator)
    openings = Openings.of(graph.contacts, seen.clock) if has_times else None
    earliest, latest = clock.stretch(times)
    moments = generator.uniform(earliest, latest)
    tails, heads, probability = graph.edges()

    def dealt_to(owners: Ints) -> Sightings:
        columns = np.full((3, len(graph)), np.nan)
        columns[:, owners] = earliest, latest, moments
        return Sightings(*columns)

    def contest(task: str, own: float, of_a_copy: Callable[[], float]) -> Gains:
        copies: list[float] = []
        while len(copies) < COPIES and not control.cancelled.is_set():
            control.progress = f"{task}: {len(copies) + 1} of {COPIES}"
            copies.append(of_a_copy())
        return Gains(own, tuple(copies))

    def against_rewirings(edges: Edges, all_heads: Ints) -> Gains:
        def rewired() -> float:
            arcs = generator.choice(graph.edge_count, len(edges.arcs), replace=False)
            return gain(as_seen, Edges(edges.tails, all_heads[arcs], arcs), probability, openings)

        return contest("Rewiring the network", gain(as_seen, edges, probability, openings), rewired)

    def shuffled() -> float:
        return gain(dealt_to(generator.permutation(nodes)), forwards, probability, openings)

    as_seen, forwards = dealt_to(nodes), _leaving(nodes, tails, heads)
    as_given = against_rewirings(forwards, heads)
    return NetworkTest(
        as_given,
        contest("Shuffling the times", as_given.own, shuffled) if has_times else None,
        against_rewirings(_leaving(nodes, heads, tails), tails) if has_times and not _goes_both_ways(graph) else None,
    )


def linked_cases(graph: Graph, seen: Observation) -> list[Node]:
    return sorted((node for node in seen.reached if node in graph and graph.has_edge[graph.index[node]]), key=str)


def _recorded(graph: Graph, seen: Observation, generator: np.random.Generator) -> tuple[Ints, Floats, bool]:
    """The linked cases and their times. If too few have one, all get random times, which test only who was seen."""
    linked = linked_cases(graph, seen)
    dated = [node for node in linked if node in seen.times]
    times = np.array([seen.times[node] for node in dated], dtype=float)
    if len(dated) >= LEAST_CASES and np.ptp(times):
        return graph.locate(dated), times, True
    return graph.locate(linked), generator.uniform(0, 1, len(linked)), False


def _leaving(nodes: Ints, tails: Ints, heads: Ints) -> Edges:
    arcs = np.flatnonzero(np.isin(tails, nodes))
    return Edges(tails[arcs], heads[arcs], arcs)


def _goes_both_ways(graph: Graph) -> bool:
    out, into = graph.out, graph.into
    return np.array_equal(out.start, into.start) and np.array_equal(out.neighbour, into.neighbour)
