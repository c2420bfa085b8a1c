"""The part of the network around a cascade, laid out in the unit square."""

import math
import zlib
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from cascinfer.data.graph import Graph, Node
from cascinfer.support.arrays import Floats, Ints
from cascinfer.viz.trees.layout import Layout, senders_to

MOST_NEIGHBOURS = 200
MOST_EDGES = 1_500
# Above this, a force layout takes seconds, and the tree is drawn in rings instead.
_MOST_FOR_FORCES = 480
# The usual shape of the panel, width by height.
_PANEL = np.array([2.0, 1.0])

Point = tuple[float, float]


def place_network(graph: Graph, reference: Layout) -> dict[Node, Point]:
    """Place the reference tree and the neighbours it came closest to reaching. No solver's result moves them."""
    import networkx as nx

    last_step = max([1, *(step for _, step in reference)])
    points = {
        node: _polar(step / last_step, math.tau * spot.y)
        for (node, step), spot in reference.items()
        if _has_edges(graph, node)
    }
    neighbours = _neighbours(graph, graph.locate(points))
    _place_beside(graph, (node for node in neighbours if _has_edges(graph, node)), points)
    if not points:
        return {}
    if len(points) <= _MOST_FOR_FORCES:
        springs = nx.Graph(_edges_among(graph, points)[:MOST_EDGES])
        springs.add_nodes_from(points)
        points = nx.spring_layout(springs, pos=points, k=3 / math.sqrt(len(points)), iterations=80, seed=0)
    members = {node for node, _ in reference}
    spread = _evened_out(
        np.array(list(points.values())), np.array([1.0 if node in members else 0.4 for node in points])
    )
    return {node: (x, y) for node, (x, y) in zip(points, spread.tolist(), strict=True)}


def _evened_out(points: Floats, size: Floats) -> Floats:
    """Open up the knots that a force layout leaves, giving each point room by its size."""
    from scipy.spatial import KDTree

    ranks = points.argsort(axis=0).argsort(axis=0) / max(1, len(points) - 1)
    points = _PANEL * (0.6 * ranks + 0.4 * (points - points.min(axis=0)) / np.maximum(np.ptp(points, axis=0), 1e-9))
    radius = size * 0.36 * math.sqrt(_PANEL.prod() / np.square(size).sum())
    for _ in range(40):
        one, other = KDTree(points).query_pairs(2 * radius.max(), output_type="ndarray").T
        apart = points[one] - points[other]
        distance = np.maximum(np.hypot(*apart.T), 1e-9)
        push = apart * (0.3 * np.maximum(0, radius[one] + radius[other] - distance) / distance)[:, None]
        np.add.at(points, one, push)
        np.subtract.at(points, other, push)
        points = points.clip(0, _PANEL)
    return points / _PANEL


def describe_network(graph: Graph, placed: Mapping[Node, Point], drawn: Iterable[Node]) -> dict[str, Any]:
    """Return the view's data for these places, with room made for any other drawn node."""
    points = dict(placed)
    _place_beside(graph, (node for node in drawn if _has_edges(graph, node)), points, distance=0.04)
    edges = _edges_among(graph, points)
    return {
        "points": [[str(node), round(x, 4), round(y, 4)] for node, (x, y) in points.items()],
        "edges": [[str(tail), str(head)] for tail, head in edges[:MOST_EDGES]],
        "nodesLeftOut": len(graph) - sum(node in graph for node in points),
        "edgesLeftOut": max(0, len(edges) - MOST_EDGES),
    }


def _has_edges(graph: Graph, node: Node) -> bool:
    return node in graph and bool(graph.has_edge[graph.index[node]])


def _polar(radius: float, angle: float) -> Point:
    return radius * math.cos(angle), radius * math.sin(angle)


def _neighbours(graph: Graph, members: Ints) -> list[Node]:
    arcs, _ = graph.out.arcs_of(members)
    exposure = np.bincount(graph.out.neighbour[arcs], graph.out.probability[arcs], len(graph))
    exposure[members] = 0
    # A small graph is shown whole.
    candidates = np.arange(len(graph)) if len(graph) <= MOST_NEIGHBOURS else np.flatnonzero(exposure)
    closest = candidates[np.argsort(-exposure[candidates], kind="stable")[:MOST_NEIGHBOURS]]
    return [graph.names[node] for node in closest.tolist()]


def _place_beside(graph: Graph, nodes: Iterable[Node], points: dict[Node, Point], distance: float = 0.1) -> None:
    """Put each new node near its likeliest placed sender, in a direction that depends on its name alone."""
    anchors = dict(points)
    for node in nodes:
        if node not in points:
            placed = [(f, anchors[sender]) for sender, f in senders_to(graph, node) if sender in anchors]
            x, y = max(placed)[1] if placed else (0.5, 0.5)
            across, down = _polar(distance, zlib.crc32(str(node).encode()))
            points[node] = (x + across, y + down)


def _edges_among(graph: Graph, nodes: Iterable[Node]) -> list[tuple[Node, Node]]:
    """Return the linked pairs, once each, likeliest first."""
    members = graph.locate(node for node in nodes if node in graph)
    arcs, tails = graph.out.arcs_of(members)
    inside = np.flatnonzero(np.isin(graph.out.neighbour[arcs], members))
    inside = inside[np.argsort(-graph.out.probability[arcs[inside]], kind="stable")]
    ends = np.sort([tails[inside], graph.out.neighbour[arcs[inside]]], axis=0).tolist()
    return [(graph.names[tail], graph.names[head]) for tail, head in dict.fromkeys(zip(*ends, strict=True))]
