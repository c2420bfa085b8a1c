"""The independent cascade model, run forwards."""

from collections.abc import Iterator
from datetime import date

import numpy as np

from cascinfer.clocks.delays import Interval, checked_interval, checked_lag
from cascinfer.data.cascade import Cascade
from cascinfer.data.graph import Graph, Node
from cascinfer.errors import InputError, warn_all
from cascinfer.simulation.delayed_spread import INTRODUCTION_WINDOW, spread_in_time
from cascinfer.simulation.timetable import Timetable
from cascinfer.support.randomness import random_generator

ATTEMPTS = 2_000


def simulate(
    graph: Graph,
    *,
    source: Node | None = None,
    size: int | None = None,
    min_size: int = 1,
    min_depth: int = 0,
    seed: int = 0,
    name: str = "simulated",
    interval: Interval | None = None,
    introductions: int = 1,
    lag: float | None = None,
    start: date | None = None,
) -> Cascade:
    """Run one independent cascade on a graph, in steps or in real time.

    Args:
        graph: The network. Each reached node tries each of its edges, and succeeds with the edge's probability.
        source: Where it starts. The default is a random node that has an outgoing edge.
        size: Stop at this many nodes. By default it runs to its end.
        min_size: Draw a smaller cascade again.
        min_depth: Draw a cascade of fewer generations again.
        seed: The same seed gives the same cascade.
        name: The cascade's name.
        interval: The mean and standard deviation of the time from parent to child. With it the cascade runs in real
            time, and passes along a dated link only during a contact. With dates, it is in days.
        introductions: How many nodes it reaches from outside, the source among them. Needs an interval.
        lag: The mean lateness of a report, which `hide` then shows in place of the true time. Needs an interval.
        start: The source's date. Without it, time counts from 0, or on dated links it begins shortly before one of
            the source's contacts. Needs an interval.

    Returns:
        A Cascade with its true parents and steps, and with an interval its times.

    Raises:
        InputError: If an option is wrong, or if the cascades keep dying out. The message says why.

    Example:
        >>> import cascinfer
        >>> graph = cascinfer.Graph.from_edges([("Ann", "Bill", 1.0), ("Bill", "Mary", 1.0)])
        >>> cascinfer.simulate(graph, source="Ann").parents
        {'Bill': 'Ann', 'Mary': 'Bill'}
        >>> cascinfer.simulate(graph, source="Ann", interval=(3, 0)).times
        {'Ann': 0.0, 'Bill': 3.0, 'Mary': 6.0}
    """
    generator = random_generator(seed)
    timetable = _timetable(graph, interval, introductions, lag, start, min(size or len(graph), len(graph)))
    warn_all(_on_the_contacts(graph, timetable, start))
    if size is not None and size < max(min_size, min_depth + 1):
        raise InputError(f"A cascade stopped at {size} nodes cannot have {min_size} nodes and depth {min_depth}.")
    starts = np.flatnonzero(graph.out.degree) if source is None else graph.locate([source])
    if not len(starts):
        raise InputError("The graph has no edges, so nothing can spread.")
    largest = deepest = 0
    for _ in range(ATTEMPTS):
        first, most = int(generator.choice(starts)), size or len(graph)
        if timetable:
            cascade = spread_in_time(graph, first, most, timetable, generator, name)
        else:
            cascade = _spread(graph, first, most, generator, name)
        if len(cascade) >= min_size and cascade.depth >= min_depth and len(cascade.sources) == introductions:
            return cascade
        largest, deepest = max(largest, len(cascade)), max(deepest, cascade.depth)
    if largest >= min_size and deepest >= min_depth and introductions > 1:
        raise InputError(
            f"None of {ATTEMPTS:,} cascades had room for {introductions:,} introductions. Ask for fewer, or more nodes."
        )
    raise InputError(
        f"None of {ATTEMPTS:,} cascades reached {min_size:,} nodes and depth {min_depth}: the largest had {largest:,} "
        f"and the deepest {deepest} steps. {_why_they_die(graph, source, timetable)}"
    )


def _timetable(
    graph: Graph, interval: Interval | None, introductions: int, lag: float | None, start: date | None, room: int
) -> Timetable | None:
    if isinstance(introductions, bool) or introductions not in range(1, max(1, room) + 1):
        raise InputError(f"introductions is {introductions!r}; it must be a whole number from 1 to {room:,}.")
    if start is not None and not isinstance(start, date):
        raise InputError(f"start is {start!r}; it must be a date.")
    if interval := checked_interval(interval):
        usable_start = None if graph.contacts and not graph.contacts.clock.dated else start
        return Timetable.of(interval, int(introductions), checked_lag(lag), usable_start, graph.contacts)
    if introductions > 1 or lag or start:
        raise InputError("Introductions, a lag and a start need real times, so give an interval too.")
    return None


def _on_the_contacts(graph: Graph, timetable: Timetable | None, start: date | None) -> Iterator[str]:
    if not graph.contacts:
        return
    if timetable is None:
        yield "The cascade runs in steps, so every link is always open. Give an interval to follow the contacts' times."
    elif start and not timetable.clock.dated:
        yield "The contacts' times are not dates, so the start is not used. The cascade runs on their clock."
    elif start and timetable.openings:
        first, last = timetable.openings.period
        if not first - INTRODUCTION_WINDOW * timetable.interval[0] <= timetable.origin <= last:
            yield f"The start, {start}, is outside the period of the contacts. Leave it out to begin among them."


def _spread(graph: Graph, source: int, size: int, generator: np.random.Generator, name: str) -> Cascade:
    reached = np.zeros(len(graph), dtype=bool)
    reached[source] = True
    parents: dict[Node, Node] = {}
    newly_active = np.array([source])
    while len(newly_active) and len(parents) + 1 < size:
        arcs, senders = graph.out.arcs_of(newly_active)
        receivers = graph.out.neighbour[arcs]
        succeeded = (generator.random(len(arcs)) < graph.out.probability[arcs]) & ~reached[receivers]
        # Attempts come in arbitrary order, and the first to succeed makes the parent.
        attempts = generator.permutation(np.flatnonzero(succeeded))
        firsts = np.sort(np.unique(receivers[attempts], return_index=True)[1])
        winners = attempts[firsts][: size - len(parents) - 1]
        newly_active = receivers[winners]
        reached[newly_active] = True
        for child, parent in zip(newly_active.tolist(), senders[winners].tolist(), strict=True):
            parents[graph.names[child]] = graph.names[parent]
    return Cascade.from_parents(name, [graph.names[source]], parents)


def _why_they_die(graph: Graph, source: Node | None, timetable: Timetable | None) -> str:
    if source is not None and graph.out.degree[graph.index[source]] == 0:
        return f"{source} has no outgoing edge. Choose another source, or reverse the edges or make them undirected."
    if timetable and timetable.openings:
        first, last = timetable.openings.period
        return (
            f"It passes only during a contact, and the contacts cover {timetable.clock.span(last - first)}. "
            "Begin early among them, shorten the interval, scale the probabilities up, or ask for a smaller cascade."
        )
    offspring = graph.out.probability.sum() / len(graph)
    if offspring < 1:
        return (
            f"A node passes it on to {offspring:.2g} others on average, and below 1 cascades die out. "
            "Scale the probabilities up, or ask for a smaller cascade."
        )
    return (
        f"A node passes it on to {offspring:.2g} others on average, but the graph has only {len(graph):,} nodes and "
        "a source may reach few of them. Ask for a smaller or shallower cascade, or choose a better-connected source."
    )
