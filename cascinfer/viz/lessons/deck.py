"""A lesson as the data that slides.js draws: everything placed in the unit square."""

import json
import math
from collections import defaultdict
from hashlib import sha256
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np

from cascinfer.data.graph import Node
from cascinfer.viz.lessons.slides import Edge, Lesson, Place, Slide

WEB = Path(__file__).with_name("web")

# A step that holds no more places than this over a whole lesson keeps each of them still.
STILL_UP_TO = 8


def deck(lesson: Lesson) -> dict[str, Any]:
    graph, spots = lesson.graph, _network_spots(lesson)
    tails, heads, probabilities = (column.tolist() for column in graph.edges())
    edge_number = {(graph.names[u], graph.names[v]): n for n, (u, v) in enumerate(zip(tails, heads, strict=True))}
    columns = _columns(lesson, spots)
    return {
        "nodes": [{"name": str(name), "x": spots[name][0], "y": spots[name][1]} for name in graph.names],
        "edges": [
            {"from": u, "to": v, "label": f"{f:.2g}"} for u, v, f in zip(tails, heads, probabilities, strict=True)
        ],
        "steps": max(columns, default=0) + 1,
        "linkLabel": lesson.link_label,
        "legend": {"nodes": lesson.node_legend, "edges": lesson.edge_legend},
        "slides": [
            {
                "headline": slide.headline,
                "explanation": slide.explanation,
                "figures": [vars(figure) for figure in slide.figures],
                "nodeKinds": {graph.index[node]: kind for node, kind in slide.nodes.items()},
                "edgeKinds": {edge_number[edge]: kind for edge, kind in slide.edges.items()},
                "timeline": _timeline(lesson, slide, columns),
            }
            for slide in lesson.slides
        ],
    }


def as_json(shown: dict[str, Any]) -> str:
    """The id lets a tab find its place in the same deck again, without storing what the deck says."""
    return json.dumps({**shown, "id": sha256(json.dumps(shown).encode()).hexdigest()[:16]})


def _network_spots(lesson: Lesson) -> dict[Node, list[float]]:
    """Lay the network out by its distances, turned so that the cascade runs from left to right."""
    network = lesson.graph.to_networkx().to_undirected()
    hops = dict(nx.all_pairs_shortest_path_length(network))
    apart = 1 + max(max(row.values()) for row in hops.values())
    distances = {u: {v: hops[u].get(v, apart) for v in network} for u in network}
    start = nx.spring_layout(network, seed=0)
    points = np.array([complex(*point) for point in nx.kamada_kawai_layout(network, distances, start).values()])
    onwards = points.mean() - points[lesson.graph.index[lesson.sources[0]] if lesson.sources else 0]
    points *= np.exp(-1j * np.angle(onwards))
    xy = np.column_stack([points.real, points.imag])
    low, high = xy.min(axis=0), xy.max(axis=0)
    # A path is drawn straight, not stretched across the whole height.
    unit = 0.5 + (xy - (low + high) / 2) / np.maximum(high - low, 0.4 * (high - low).max() + 1e-9)
    return dict(zip(network, unit.round(3).tolist(), strict=True))


def _columns(lesson: Lesson, spots: dict[Node, list[float]]) -> dict[int, list[Place]]:
    """Order each step's places beside their relatives, the tree's links counting most, to keep crossings few."""
    places = dict.fromkeys(place for slide in lesson.slides for place in slide.places)
    relatives: dict[Place, dict[Place, float]] = defaultdict(dict)
    for slide in lesson.slides:
        for ((tail, head), step), kind in slide.links.items():
            above, below = (tail, step - 1), (head, step)
            pull = max(relatives[above].get(below, 0), 1 if kind in ("tree", "chosen") else 0.1)
            relatives[above][below] = relatives[below][above] = pull
        # A late sighting stays level with the node itself.
        for seen in (place for place, kind in slide.places.items() if kind == "sighting"):
            relatives[seen] |= {place: 1.0 for place in slide.places if place[0] == seen[0]}
    columns: dict[int, list[Place]] = defaultdict(list)
    for place in places:
        columns[place[1]].append(place)
    height = {place: spots[place[0]][1] for place in places}

    def wanted(place: Place) -> float:
        pulls = {place: 0.05, **relatives[place]}
        return sum(height[other] * pull for other, pull in pulls.items()) / sum(pulls.values())

    for step in [*sorted(columns), *sorted(columns, reverse=True)] * 2 + sorted(columns):
        columns[step].sort(key=wanted)
        height |= _spread(columns[step])
    return columns


def _spread(column: list[Place]) -> dict[Place, float]:
    return {place: round((rank + 0.5) / len(column), 3) for rank, place in enumerate(column)}


def _timeline(lesson: Lesson, slide: Slide, columns: dict[int, list[Place]]) -> dict[str, Any]:
    height: dict[Place, float] = {}
    for column in columns.values():
        height |= _spread(column if len(column) <= STILL_UP_TO else [p for p in column if p in slide.places])
    number = {place: position for position, place in enumerate(slide.places)}
    return {
        "nodes": [
            {
                "name": str(node),
                "step": step,
                "y": height[node, step],
                "kind": kind,
                "note": slide.notes.get((node, step)),
            }
            for (node, step), kind in slide.places.items()
        ],
        "edges": [
            {"from": number[u, step - 1], "to": number[v, step], "kind": kind, "label": _link_label(lesson, (u, v))}
            for ((u, v), step), kind in slide.links.items()
        ],
    }


def _link_label(lesson: Lesson, edge: Edge) -> str:
    probability = lesson.graph.probability(*edge)
    return {"probability": f"{probability:.2g}", "weight": f"{0 - math.log(probability):.2f}", "": ""}[
        lesson.link_label
    ]
