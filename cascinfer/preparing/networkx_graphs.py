"""A networkx graph, read by the same rules as a file."""

from __future__ import annotations

import math
from datetime import date
from numbers import Number
from typing import TYPE_CHECKING, Any

import numpy as np

from cascinfer.clocks.moments import as_numbers
from cascinfer.data.graph import Graph, Node
from cascinfer.errors import InputError
from cascinfer.preparing.graph_building import EdgeList, Spans, build_graph

if TYPE_CHECKING:
    import networkx as nx

_WHEN = ("time", "date", "timestamp")


def from_networkx(graph: nx.Graph) -> tuple[Graph, list[str]]:
    """Convert any networkx graph, keeping its node objects.

    An edge has a "probability" or else a "weight", and may have a "time" or a "start" and an "end".
    """
    import networkx as nx

    if not isinstance(graph, nx.Graph):
        raise InputError(
            f"The graph must come from cascinfer.read_graph or be a networkx graph, not a {type(graph).__name__}."
        )
    index = {node: position for position, node in enumerate(graph)}
    triples = list(graph.edges(data=True))
    name = next((key for key in ("probability", "weight") if any(key in data for _, _, data in triples)), None)
    notices: list[str] = []
    edges = EdgeList(
        names=list(index),
        tails=np.array([index[tail] for tail, _, _ in triples], dtype=np.int32),
        heads=np.array([index[head] for _, head, _ in triples], dtype=np.int32),
        weights=np.array([_attribute(edge, name) for edge in triples]) if name else None,
        weight_name=name or "weight",
        are_probabilities=name == "probability",
        undirected=not graph.is_directed(),
        spans=_spans([data for _, _, data in triples], notices),
    )
    built, said = build_graph(edges)
    attributes: dict[str, dict[Node, str]] = {}
    for node, data in graph.nodes(data=True):
        for column, value in data.items():
            if isinstance(value, str | Number | np.bool_ | date) and value == value and value != "":  # NaN is no value
                attributes.setdefault(str(column), {})[node] = str(value)
    return built.knowing(attributes=attributes), notices + said


def _attribute(edge: tuple[Node, Node, dict[str, Any]], name: str) -> float:
    tail, head, data = edge
    if name not in data:
        return math.nan
    try:
        value = float(data[name])
    except (TypeError, ValueError, OverflowError):
        value = math.nan
    if math.isnan(value):
        raise InputError(f"Edge {tail!r} → {head!r}: {name!r} is {data[name]!r}, which is not a number.")
    return value


def _spans(edges: list[dict[str, Any]], notices: list[str]) -> Spans | None:
    keys = {key for data in edges for key in data}
    when = next((key for key in _WHEN if key in keys), None)
    start, end = ("start", "end") if keys & {"start", "end"} else (when, when)
    if start is None or end is None:
        return None
    spoken = repr(start) if start == end else "'start' and 'end'"
    try:
        times, clock = as_numbers({(key, at): data.get(key) for at, data in enumerate(edges) for key in (start, end)})
    except InputError:
        notices.append(f"The edges' {spoken} went unused: give all as numbers, or all as datetime objects.")
        return None
    first = np.array([times.get((start, at), -math.inf) for at in range(len(edges))])
    last = np.array([times.get((end, at), math.inf) for at in range(len(edges))])
    notices.append(f"Each edge is a contact, dated by {spoken}. The timed solver passes things on only then.")
    return Spans(np.minimum(first, last), np.maximum(first, last), clock)
