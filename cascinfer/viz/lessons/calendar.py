"""A lesson whose picture is one outbreak along its dates, as the data that slides.js draws."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from cascinfer.clocks.clock import Clock
from cascinfer.data.cascade import Cascade
from cascinfer.data.graph import Node
from cascinfer.viz.lessons.slides import Edge, EdgeKind, Figure, NodeKind

_DAYS_BETWEEN_DATES, _MARGIN_DAYS = 7, 2


@dataclass
class DatedSlide:
    headline: str
    explanation: str
    caption: str
    # Each node that is drawn, and the day on which it stands.
    days: Mapping[Node, float]
    # A node that is not named here is drawn as observed.
    kinds: Mapping[Node, NodeKind]
    edges: Mapping[Edge, EdgeKind]
    figures: list[Figure] = field(default_factory=list)
    named: Sequence[Node] = ()
    edge_labels: Mapping[Edge, str] = field(default_factory=dict)
    # The legend's words for the marks, which mean something else from slide to slide.
    node_legend: Mapping[NodeKind, str] = field(default_factory=dict)
    edge_legend: Mapping[EdgeKind, str] = field(default_factory=dict)
    # The days on which each step begins, and the last one ends.
    step_borders: Sequence[float] = ()
    # Other sets of edges among the same nodes, to step or play through.
    draws: Sequence[Mapping[Edge, EdgeKind]] = ()


@dataclass(frozen=True)
class DateAxis:
    first: int
    last: int

    @classmethod
    def around(cls, days: Sequence[float]) -> "DateAxis":
        return cls(math.floor(min(days)) - _MARGIN_DAYS, math.ceil(max(days)) + _MARGIN_DAYS)

    def across(self, day: float) -> float:
        return round(min(1, max(0, (day - self.first) / (self.last - self.first))), 4)

    def ticks(self, clock: Clock) -> list[dict[str, Any]]:
        days = range(self.first + _MARGIN_DAYS, self.last, _DAYS_BETWEEN_DATES)
        return [{"x": self.across(day), "label": day_name(clock, day)} for day in days]


def dated_deck(truth: Cascade, clock: Clock, slides: list[DatedSlide]) -> dict[str, Any]:
    """Every node keeps its height from slide to slide, so that only what a slide is about moves."""
    heights = _heights(truth)
    axis = DateAxis.around([day for slide in slides for day in slide.days.values()])

    def drawn(slide: DatedSlide) -> dict[str, Any]:
        number = {node: position for position, node in enumerate(slide.days)}
        height = _with_strangers(heights, slide)
        nodes = [
            {"name": str(node), "x": axis.across(day), "y": height[node], "kind": slide.kinds.get(node, "observed")}
            | {"nameless": node not in slide.named}
            for node, day in slide.days.items()
        ]
        edges, *draws = (
            [
                {"from": number[u], "to": number[v], "kind": kind, "label": slide.edge_labels.get((u, v))}
                for (u, v), kind in marked.items()
            ]
            for marked in (slide.edges, *slide.draws)
        )
        borders = list(map(axis.across, slide.step_borders))
        return {
            "headline": slide.headline,
            "explanation": slide.explanation,
            "caption": slide.caption,
            "figures": [vars(figure) for figure in slide.figures],
            "legend": {"nodes": slide.node_legend, "edges": slide.edge_legend},
            "timeline": {"nodes": nodes, "edges": edges, "steps": list(pairwise(borders)), "dates": axis.ticks(clock)},
            "draws": draws,
        }

    return {"dated": True, "slides": list(map(drawn, slides))}


def day_name(clock: Clock, day: float) -> str:
    moment = clock.moment(round(day))
    return f"{moment.day} {moment:%b}" if moment else clock.label(day)


def _heights(truth: Cascade) -> dict[Node, float]:
    """Give each leaf a row, and put a parent in the middle of its children."""
    children: dict[Node | None, list[Node]] = defaultdict(list)
    for node in sorted(truth.times, key=lambda node: (truth.times[node], str(node))):
        children[(truth.parents or {}).get(node)].append(node)
    rows: dict[Node, float] = {}
    used = 0

    def place(node: Node) -> float:
        nonlocal used
        below = [place(child) for child in children[node]]
        used += not below
        rows[node] = (below[0] + below[-1]) / 2 if below else used - 0.5
        return rows[node]

    for source in children[None]:
        place(source)
    return {node: round(row / used, 4) for node, row in rows.items()}


def _with_strangers(heights: Mapping[Node, float], slide: DatedSlide) -> dict[Node, float]:
    """A node that the outbreak never reached stands just below one that it is linked to."""
    placed = dict(heights)
    links = [*slide.edges, *((head, tail) for tail, head in slide.edges)]
    while fresh := {v: min(1.0, placed[u] + 0.025) for u, v in links if u in placed and v not in placed}:
        placed |= fresh
    return {node: placed.get(node, 0.0) for node in slide.days}
