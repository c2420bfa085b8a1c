"""The slide on dated links: a link can pass a rumour on only if a message follows it at the right time."""

from dataclasses import replace
from typing import Any

from cascinfer.clocks.delays import Interval
from cascinfer.data.cascade import Cascade
from cascinfer.data.graph import Graph, Node
from cascinfer.data.observation import hide
from cascinfer.inference import solve
from cascinfer.support.control import Control
from cascinfer.viz.lessons.calendar import DateAxis
from cascinfer.viz.lessons.slides import EdgeKind, Figure, listed

_MOST_SUSPECTS = 4


def order_of_messages(graph: Graph, rumour: Cascade, interval: Interval, control: Control) -> dict[str, Any]:
    """The graph's contacts and the rumour's times are whole days. Returns the slide as slides.js draws it."""
    parents = rumour.parents or {}
    suspects = {child: _suspects(graph, rumour, child) for child in sorted(parents, key=str)}
    cleared = {
        child: [one for one in own if not _wrote_between(graph, rumour, one, child)] for child, own in suspects.items()
    }
    case = max(
        (child for child in suspects if len(suspects[child]) <= _MOST_SUSPECTS), key=lambda one: len(cleared[one])
    )
    undated = Graph(graph.names, *graph.edges()).knowing(guess=graph.guess)
    figures = [
        _score("The timed solver, told only who writes to whom", undated, graph, rumour, interval, control),
        _score("Told the messages' days too", graph, graph, rumour, interval, control),
    ]
    return {
        "headline": f"With dated links, order matters. Who told {case}?",
        "explanation": (
            f"In a simulated office, {listed(suspects[case])} all write to {case}, and all heard a rumour first. "
            f"But {listed(cleared[case])} sent nothing between hearing it and the day that {case} did."
        ),
        "caption": f"Their messages to {case}",
        "figures": [vars(figure) for figure in figures],
        "legend": {
            "nodes": {"observed": "Hears it", "fresh": f"{case} hears it"},
            "edges": {
                "chosen": "The message that told",
                "candidate": "One that could have",
                "failed": "Sent before its sender knew",
                "plain": f"Sent after {case} knew",
            },
        },
        "timeline": _picture(graph, rumour, case, suspects[case]),
    }


def _days_written(graph: Graph, sender: Node, recipient: Node) -> list[float]:
    arc = graph.arc(sender, recipient)
    return [] if arc is None or graph.contacts is None else graph.contacts.first[graph.contacts.of_arc(arc)].tolist()


def _suspects(graph: Graph, rumour: Cascade, child: Node) -> list[Node]:
    earlier = [node for node, day in rumour.times.items() if node != child and day <= rumour.times[child]]
    return [node for node in earlier if graph.arc(node, child) is not None]


def _wrote_between(graph: Graph, rumour: Cascade, sender: Node, recipient: Node) -> bool:
    return any(
        rumour.times[sender] <= day <= rumour.times[recipient] for day in _days_written(graph, sender, recipient)
    )


def _score(title: str, told: Graph, log: Graph, rumour: Cascade, interval: Interval, control: Control) -> Figure:
    """Every hearer is seen on the true day, so that the two runs differ only in the messages' days."""
    seen, parents = hide(replace(rumour, reported=None), 0), rumour.parents or {}
    found = solve(told, seen, "timed", sigma=0, interval=interval, time_limit=None, control=control).parents
    right = len(found.items() & parents.items())
    impossible = sum(not _wrote_between(log, rumour, parent, child) for child, parent in found.items())
    return Figure(
        title, f"{right} of {len(parents)} parents right, {impossible} impossible", "bad" if impossible else "good"
    )


def _picture(graph: Graph, rumour: Cascade, case: Node, suspects: list[Node]) -> dict[str, Any]:
    """Each person is a line along the days, with the case in the middle. A message runs from one line to another."""
    assert rumour.clock is not None
    middle, heard = len(suspects) // 2, rumour.times
    people = [*suspects[:middle], case, *suspects[middle:]]
    height = {person: round((row + 0.5) / len(people), 3) for row, person in enumerate(people)}
    messages = [(sender, day) for sender in suspects for day in _days_written(graph, sender, case)]
    axis = DateAxis.around([*(heard[person] for person in people), *(day for _, day in messages)])

    def mark(person: Node, day: float, kind: str) -> dict[str, Any]:
        return {
            "name": str(person),
            "x": axis.across(day),
            "y": height[person],
            "kind": kind,
            "nameless": kind == "point",
        }

    def kind_of(sender: Node, day: float) -> EdgeKind:
        if day < heard[sender]:
            return "failed"
        if day > heard[case]:
            return "plain"
        return "chosen" if day == heard[case] and sender == (rumour.parents or {})[case] else "candidate"

    nodes = [mark(person, heard[person], "fresh" if person == case else "observed") for person in people]
    lines, edges = [{"x": node["x"], "y": node["y"]} for node in nodes], []
    for sender, day in messages:
        edges.append({"from": len(nodes), "to": len(nodes) + 1, "kind": kind_of(sender, day)})
        nodes += [mark(sender, day, "point"), mark(case, day, "point")]
    return {"nodes": nodes, "edges": edges, "lines": lines, "steps": [], "dates": axis.ticks(rumour.clock)}
