"""What the view shows of a graph's dated contacts and ties: on a link's card, and in playback."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from cascinfer.clocks.clock import Clock
from cascinfer.data.contacts import Contacts
from cascinfer.data.graph import Graph, Node
from cascinfer.support.arrays import ranges
from cascinfer.viz.trees.time_axis import TimeAxis

CONTACTS_LISTED = 5
MOST_MESSAGES = 5_000


def link_notes(graph: Graph, parent: Node, child: Node, time: float | None, clock: Clock | None) -> dict[str, Any]:
    """Return the link's kinds of tie, its number of contacts, and those nearest to the child's time, in words."""
    arc = graph.arc(parent, child)
    notes: dict[str, Any] = {}
    if arc is not None and graph.ties:
        notes["ties"] = [kind for bit, kind in enumerate(graph.ties.kinds) if graph.ties.of_arc[arc] >> bit & 1]
    if arc is not None and graph.contacts is not None:
        contacts = graph.contacts
        rows = np.arange(contacts.start[arc], contacts.start[arc + 1])
        notes["contacts"] = len(rows)
        moment = None if time is None or clock is None else clock.on(contacts.clock, np.array([time]))
        if moment is not None:
            distance = np.maximum(contacts.first[rows] - moment, moment - contacts.last[rows])
            rows = rows[np.argsort(distance, kind="stable")]
        notes["nearest"] = [_spelled(contacts, row) for row in sorted(rows[:CONTACTS_LISTED].tolist())]
    return notes


def _spelled(contacts: Contacts, row: int) -> str:
    ends = contacts.first[row], contacts.last[row]
    first, last = (contacts.clock.label(float(end)) if np.isfinite(end) else None for end in ends)
    if first and last:
        return first if first == last else f"{first} to {last}"
    return f"From {first}" if first else f"Until {last}" if last else "At any time"


def describe_messages(
    graph: Graph, nodes: Sequence[Node], axis: TimeAxis, span: Sequence[float]
) -> dict[str, Any] | None:
    """Return the contacts among these nodes within a span of the axis, or None if there are none.

    Each row is a sender's and a receiver's place in nodes, and where on the axis the contact opened and closed.
    """
    contacts = graph.contacts
    if contacts is None or not span or (stretches := contacts.stretches_on(axis.clock)) is None:
        return None
    listed = [row for row, node in enumerate(nodes) if node in graph]
    members = graph.locate(nodes[row] for row in listed)
    place = np.full(len(graph), -1)
    place[members] = listed
    arcs, tails = graph.out.arcs_of(members)
    starts, stops = contacts.start[arcs], contacts.start[arcs + 1]
    senders, receivers = (np.repeat(place[end], stops - starts) for end in (tails, graph.out.neighbour[arcs]))
    opened, closed = (axis.exact_positions(moments[ranges(starts, stops)]) for moments in stretches)
    first, last = min(span) - 1, max(span) + 1
    dated = np.isfinite(opened) | np.isfinite(closed)
    shown = np.flatnonzero(dated & (receivers >= 0) & (closed > first) & (opened < last))
    kept = shown[np.linspace(0, len(shown) - 1, min(len(shown), MOST_MESSAGES)).astype(int)]
    times = (moments[kept].clip(first, last).round(2).tolist() for moments in (opened, closed))
    rows = list(zip(senders[kept].tolist(), receivers[kept].tolist(), *times, strict=True))
    return {"rows": rows, "total": len(shown)} if rows else None
