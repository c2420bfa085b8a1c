"""The independent cascade model in real time: an attempt that succeeds arrives after a gamma-distributed delay.

Along a dated link it can arrive only during a contact, as data/openings.py defines.
"""

import heapq
from collections.abc import Iterator

import numpy as np

from cascinfer.data.cascade import Cascade, depths
from cascinfer.data.graph import Graph, Node
from cascinfer.simulation.timetable import Timetable
from cascinfer.support.arrays import Ints

# Later introductions come within this many mean intervals of the first.
INTRODUCTION_WINDOW = 4
_OUTSIDE = -1
# A probability of 1 would be an infinite hazard.
_MOST_PROBABILITY = 1 - 1e-12


def spread_in_time(
    graph: Graph, source: int, size: int, timetable: Timetable, generator: np.random.Generator, name: str
) -> Cascade:
    """Times count from the timetable's origin."""
    first = _beginning(graph, source, timetable, generator)
    later = first + generator.uniform(0, INTRODUCTION_WINDOW * timetable.interval[0], timetable.introductions - 1)
    spreaders: Ints = np.flatnonzero(graph.out.degree) if len(later) else np.array([source])
    arrivals = [(first, source, _OUTSIDE), *((time, int(generator.choice(spreaders)), _OUTSIDE) for time in later)]
    heapq.heapify(arrivals)
    times: dict[Node, float] = {}
    parents: dict[Node, Node] = {}
    while arrivals and len(times) < size:
        time, node, sender = heapq.heappop(arrivals)
        if graph.names[node] in times:
            continue
        times[graph.names[node]] = float(time)
        if sender != _OUTSIDE:
            parents[graph.names[node]] = graph.names[sender]
        for receiver, delay in _successes(graph, node, time, timetable, generator):
            heapq.heappush(arrivals, (time + delay, receiver, node))

    reported = timetable.lag and {node: time + generator.exponential(timetable.lag) for node, time in times.items()}
    return Cascade(
        name,
        depths([node for node in times if node not in parents], parents),
        parents,
        times=timetable.recorded(times),
        reported=timetable.recorded(reported) if reported else None,
        clock=timetable.clock,
    )


def _beginning(graph: Graph, source: int, timetable: Timetable, generator: np.random.Generator) -> float:
    """In a log, one delay before a contact of the source. Taking it from the earlier half leaves time to spread."""
    openings = timetable.openings
    if openings is None or not timetable.begins_at_a_contact:
        return 0.0
    own = openings.of_arcs(np.arange(graph.out.start[source], graph.out.start[source + 1]))[0]
    moments = np.sort(openings.opened[own].clip(min=openings.period[0]))
    moment = generator.choice(moments[: (len(moments) + 1) // 2]) if len(moments) else openings.period[0]
    return float(moment - timetable.delays(1, generator)[0] - timetable.origin)


def _successes(
    graph: Graph, node: int, time: float, timetable: Timetable, generator: np.random.Generator
) -> Iterator[tuple[int, float]]:
    """The receiver and the delay of each attempt that succeeds."""
    arcs, openings = np.arange(graph.out.start[node], graph.out.start[node + 1]), timetable.openings
    always_open = arcs if openings is None else arcs[~openings.are_dated(arcs)]
    passing = always_open[generator.random(len(always_open)) < graph.out.probability[always_open]]
    yield from zip(graph.out.neighbour[passing].tolist(), timetable.delays(len(passing), generator), strict=True)
    if openings is None:
        return
    contacts, owner = openings.of_arcs(arcs)
    before = timetable.share_within(openings.opened[contacts] - timetable.origin - time)
    during = timetable.share_within(openings.closed[contacts] - timetable.origin - time) - before
    rate = -np.log1p(-graph.out.probability[arcs].clip(max=_MOST_PROBABILITY))[owner] * openings.weight[contacts]
    # Each contact passes it on once its hazard has added up to this.
    needed = generator.exponential(size=len(contacts))
    passes = needed < rate * during
    delays = timetable.delays_at(before[passes] + needed[passes] / rate[passes])
    yield from zip(graph.out.neighbour[arcs[owner[passes]]].tolist(), delays.tolist(), strict=True)
