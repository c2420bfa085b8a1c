"""Past cascades in real time as arrays: who was reached when, and every try along an edge."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cascinfer.data.cascade import Cascade
from cascinfer.data.graph import Graph
from cascinfer.errors import InputError
from cascinfer.support.arrays import Floats, Ints, Mask
from cascinfer.support.randomness import random_generator


@dataclass(frozen=True)
class Tries:
    # By arrival (a node in a cascade): the share of the cascade's period that had passed.
    node: Ints
    cascade: Ints
    passed: Floats
    # An arrival whose listed parent is one of its links did not come from outside.
    traced: Mask
    # By cascade.
    period: Floats
    # A link is a try along an arc whose head arrived later. It is ruled out if another parent is listed.
    link_arc: Ints
    link_arrival: Ints
    link_delay: Floats
    link_possible: Mask
    # The other tries: their head never arrived. Their wait ends with the record.
    miss_arc: Ints
    miss_wait: Floats
    # The seconds in one unit of time.
    unit: float | None


def tries_in(graph: Graph, cascades: Sequence[Cascade]) -> Tries:
    units = {cascade.clock.unit for cascade in cascades if cascade.clock}
    if None in units and len(units) > 1:
        raise InputError("Some cascades have dates and others plain numbers. Learn from one kind at a time.")
    unit = min(filter(None, units), default=None)
    columns: dict[str, list[np.ndarray]] = {}
    generator, arrival_of, arrivals = random_generator(0), np.full(len(graph), -1), 0
    for number, cascade in enumerate(cascades):
        assert cascade.clock
        names = [node for node in cascade.reached if node in graph]
        nodes, listed = graph.locate(names), cascade.parents or {}
        times = np.array([cascade.times.get(node, np.nan) for node in names], dtype=float)
        # Spreading equal dates over their day lets either be the parent, but not each of the other.
        times += cascade.clock.resolution * generator.uniform(0, 1, len(times))
        times = (times - np.fmin.reduce(times, initial=np.inf)) * (cascade.clock.unit or 1) / (unit or 1)
        period, undated = np.fmax.reduce(times, initial=0), np.isnan(times)
        parents = np.array([graph.index.get(listed.get(node), -1) for node in names], dtype=np.int64)

        arrival_of[nodes] = np.arange(len(nodes))
        arcs, tails = graph.out.arcs_of(nodes[~undated])
        senders, receivers = arrival_of[tails], arrival_of[graph.out.neighbour[arcs]]
        arrival_of[nodes] = -1
        missed = receivers < 0
        linked = ~missed & (times[receivers] > times[senders])
        is_listed = parents[receivers[linked]] == tails[linked]
        traced = np.isin(np.arange(len(nodes)), receivers[linked][is_listed])
        own = {
            "node": nodes,
            "cascade": np.full(len(nodes), number),
            "passed": np.nan_to_num(times / (period or 1)),
            "traced": traced,
            "period": np.array([period]),
            "link_arc": arcs[linked],
            "link_arrival": arrivals + receivers[linked],
            "link_delay": times[receivers[linked]] - times[senders[linked]],
            "link_possible": is_listed | ~traced[receivers[linked]],
            "miss_arc": arcs[missed],
            "miss_wait": period - times[senders[missed]],
        }
        arrivals += len(nodes)
        for name, values in own.items():
            columns.setdefault(name, []).append(values)
    joined = {name: np.concatenate(parts) for name, parts in columns.items()}
    return Tries(**joined, unit=unit)
