"""Every try along an edge in past cascades: how long it ran, and which arrival it may have caused."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cascinfer.data.cascade import Cascade
from cascinfer.data.graph import Graph
from cascinfer.data.openings import Openings
from cascinfer.errors import InputError
from cascinfer.learning.arrivals import OUTSIDE, UNKNOWN, Arrivals, arrivals_in
from cascinfer.support.arrays import Floats, Ints, Mask

# Columns that hold positions in another, which shift as cascades are joined.
_POSITIONS_IN = {"cascade": "period", "link": "arc", "link_arrival": "node", "contact_try": "arc"}


@dataclass(frozen=True)
class Tries:
    # By arrival (a node in a cascade): the share of the cascade's period that had passed.
    node: Ints
    cascade: Ints
    passed: Floats
    # Its listed parent has an edge to it, so it did not come from outside.
    traced: Mask
    # Its listed parent has no edge to it.
    stray: Mask
    # Someone who came earlier has an edge to it, but none was open when it came.
    shut_out: Mask
    # By cascade.
    period: Floats
    # By try. It ran until its head arrived, its tail stopped spreading, or a record that was cut off ended.
    arc: Ints
    wait: Floats
    follows_contacts: Mask
    # A link is a try that may have caused an arrival. Its delay is NaN if the times do not tell.
    link: Ints
    link_arrival: Ints
    link_delay: Floats
    # How far it was open at the arrival.
    link_weight: Floats
    # The contacts during a try, as delays after its tail arrived.
    contact_try: Ints
    contact_opened: Floats
    contact_closed: Floats
    contact_weight: Floats
    # The arcs of the remaining tries, which were always open and failed whatever the interval.
    failed_arc: Ints
    # By arc: Openings.mean_strength, or 0 if it is taken as always open.
    mean_strength: Floats
    # The seconds in one unit of time.
    unit: float | None


def tries_in(graph: Graph, cascades: Sequence[Cascade], cut_off: bool) -> Tries:
    clocks = {cascade.clock for cascade in cascades if cascade.clock}
    units = {clock.unit for clock in clocks}
    if None in units and len(units) > 1:
        raise InputError("Some cascades have dates and others plain numbers. Learn from one kind at a time.")
    unit = min(filter(None, units), default=None)
    openings = {clock: Openings.of(graph.contacts, clock) for clock in clocks}
    if not all(openings.values()):
        openings = {}
    columns: dict[str, list[np.ndarray]] = {}
    lengths = dict.fromkeys(_POSITIONS_IN.values(), 0)
    for arrivals in arrivals_in(graph, cascades):
        scale = (arrivals.clock.unit or 1) / (unit or 1)
        own = _tries_of(graph, arrivals, openings.get(arrivals.clock), cut_off, scale)
        for name, values in own.items():
            columns.setdefault(name, []).append(
                values + lengths[_POSITIONS_IN[name]] if name in _POSITIONS_IN else values
            )
        lengths = {name: length + len(own[name]) for name, length in lengths.items()}
    mean_strength = next((one.mean_strength for one in openings.values() if one), np.zeros(graph.edge_count))
    joined = {name: np.concatenate(parts) for name, parts in columns.items()}
    return Tries(**joined, mean_strength=mean_strength, unit=unit)


def _tries_of(
    graph: Graph, arrivals: Arrivals, openings: Openings | None, cut_off: bool, scale: float
) -> dict[str, np.ndarray]:
    """One cascade's columns of Tries. scale turns its lengths of time into the common unit."""
    count, moment = len(arrivals.node), arrivals.moment
    first, last = np.fmin.reduce(moment, initial=np.inf), np.fmax.reduce(moment, initial=-np.inf)
    period = max(0.0, last - first)
    arcs, sender, receiver = _arcs_among(graph, arrivals.node)
    came = receiver >= 0
    delay = np.where(came, moment[receiver], last if cut_off else np.inf) - moment[sender]
    wait = np.minimum(delay, arrivals.end[sender] - moment[sender])
    listed = came & (arrivals.parent[receiver] == arrivals.node[sender])
    earlier = came & (delay > 0)

    dated = openings.are_dated(arcs) if openings else np.zeros(len(arcs), dtype=bool)
    weight = (earlier & (wait == delay)).astype(float)
    if openings:
        asked = dated & (weight > 0)
        weight[asked] = openings.mean_weight(arcs[asked], *arrivals.clock.stretch(arrivals.recorded[receiver[asked]]))
    unlisted = came & (arrivals.parent[receiver] == UNKNOWN)
    # A listed parent is certain, whatever the times and the contacts say. An undated child may have come at any time.
    regardless = (listed & (weight == 0)) | (unlisted & np.isnan(moment[receiver]) & ~np.isnan(moment[sender]))
    weight[regardless] = 1.0
    dated[regardless] = False
    wait[regardless] = np.where(earlier, delay, np.inf)[regardless]
    is_link = (listed | unlisted) & (weight > 0)

    failed = (wait == np.inf) & ~dated & ~is_link
    kept = is_link | ((wait > 0) & ~failed)
    traced = _among(count, receiver[listed])
    contact_try, opened, closed, contact_weight = _contacts_during(
        openings, arcs[kept], dated[kept], moment[sender[kept]], wait[kept]
    )
    return {
        "node": arrivals.node,
        "cascade": np.zeros(count, dtype=np.int64),
        "passed": np.nan_to_num((moment - first) / (period or 1), nan=0.5),
        "traced": traced,
        "stray": ~traced & (arrivals.parent != UNKNOWN) & (arrivals.parent != OUTSIDE),
        "shut_out": _among(count, receiver[earlier & dated]) & ~_among(count, receiver[weight > 0]),
        "period": np.array([period * scale]),
        "arc": arcs[kept],
        "wait": wait[kept] * scale,
        "follows_contacts": dated[kept],
        "link": np.flatnonzero(is_link[kept]),
        "link_arrival": receiver[is_link],
        "link_delay": np.where(earlier, delay, np.nan)[is_link] * scale,
        "link_weight": weight[is_link],
        "contact_try": contact_try,
        "contact_opened": opened * scale,
        "contact_closed": closed * scale,
        "contact_weight": contact_weight,
        "failed_arc": arcs[failed],
    }


def _arcs_among(graph: Graph, nodes: Ints) -> tuple[Ints, Ints, Ints]:
    """The arcs that leave these nodes, and the positions of their ends in nodes: -1 for a head that is not there."""
    arcs = graph.out.arcs_of(nodes)[0]
    heads, order = graph.out.neighbour[arcs], np.argsort(nodes)
    nearest = order[nodes[order].searchsorted(heads).clip(max=len(nodes) - 1)]
    return (
        arcs,
        np.repeat(np.arange(len(nodes)), graph.out.degree[nodes]),
        np.where(nodes[nearest] == heads, nearest, -1),
    )


def _among(count: int, positions: Ints) -> Mask:
    return np.bincount(positions, minlength=count) > 0


def _contacts_during(
    openings: Openings | None, arcs: Ints, dated: Mask, began: Floats, wait: Floats
) -> tuple[Ints, Floats, Floats, Floats]:
    if openings is None:
        return np.empty(0, dtype=np.int64), np.empty(0), np.empty(0), np.empty(0)
    contacts, owner = openings.of_arcs(arcs)
    opened = np.maximum(0, openings.opened[contacts] - began[owner])
    closed = np.minimum(wait[owner], openings.closed[contacts] - began[owner])
    during = dated[owner] & (closed > opened)
    return owner[during], opened[during], closed[during], openings.weight[contacts[during]]
