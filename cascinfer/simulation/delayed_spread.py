"""The independent cascade model in real time: an attempt that succeeds arrives after a gamma-distributed delay."""

import heapq
import math
from dataclasses import dataclass
from datetime import date

import numpy as np

from cascinfer.clocks.clock import DAY, Clock
from cascinfer.clocks.delays import Interval
from cascinfer.clocks.moments import as_numbers
from cascinfer.data.cascade import Cascade, depths
from cascinfer.data.graph import Graph, Node
from cascinfer.support.arrays import Floats, Ints

# Later introductions come within this many mean intervals of the first.
INTRODUCTION_WINDOW = 4
_OUTSIDE = -1


@dataclass(frozen=True)
class Timetable:
    interval: Interval
    introductions: int
    lag: float | None
    # With a start, lengths are in days and times are recorded as whole dates.
    start: date | None

    def delays(self, count: int, generator: np.random.Generator) -> Floats:
        mean, deviation = self.interval
        return (
            generator.gamma((mean / deviation) ** 2, deviation**2 / mean, count) if deviation else np.full(count, mean)
        )


def spread_in_time(
    graph: Graph, source: int, size: int, timetable: Timetable, generator: np.random.Generator, name: str
) -> Cascade:
    later = generator.uniform(0, INTRODUCTION_WINDOW * timetable.interval[0], timetable.introductions - 1)
    spreaders: Ints = np.flatnonzero(graph.out.degree) if len(later) else np.array([source])
    arrivals = [(0.0, source, _OUTSIDE), *((time, int(generator.choice(spreaders)), _OUTSIDE) for time in later)]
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
        arcs = slice(graph.out.start[node], graph.out.start[node + 1])
        receivers = graph.out.neighbour[arcs][generator.random(graph.out.degree[node]) < graph.out.probability[arcs]]
        for receiver, delay in zip(receivers.tolist(), timetable.delays(len(receivers), generator), strict=True):
            heapq.heappush(arrivals, (time + delay, receiver, node))

    reported = timetable.lag and {node: time + generator.exponential(timetable.lag) for node, time in times.items()}
    return Cascade(
        name,
        depths([node for node in times if node not in parents], parents),
        parents,
        times=_recorded(times, timetable.start),
        reported=_recorded(reported, timetable.start) if reported else None,
        clock=Clock(DAY, dated=True, resolution=1) if timetable.start else Clock(),
    )


def _recorded(times: dict[Node, float], start: date | None) -> dict[Node, float]:
    if start is None:
        return times
    first_day = math.floor(as_numbers({"start": start})[0]["start"])
    return {node: float(first_day + round(time)) for node, time in times.items()}
