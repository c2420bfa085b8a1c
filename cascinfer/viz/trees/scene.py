"""What the linked view draws, as plain data. web/glyphs.js says how each kind of node and edge looks."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

from cascinfer.data.cascade import Cascade
from cascinfer.data.graph import Node
from cascinfer.data.result import Result
from cascinfer.preparing.groupings import groupings
from cascinfer.session.case import Case
from cascinfer.support.wording import counted
from cascinfer.viz.trees.layout import Layout
from cascinfer.viz.trees.node_facts import node_facts
from cascinfer.viz.trees.table import describe_table
from cascinfer.viz.trees.time_axis import TimeAxis, filled_in

Json: TypeAlias = dict[str, Any]


@dataclass(frozen=True)
class Panel:
    """One side of the view. Without a tree it shows the observed nodes and the message."""

    title: str
    tree: Cascade | Result | None
    message: str = ""


def explore_panels(case: Case, result: Result | None) -> list[Panel]:
    inferred = inferred_panel("What the solver inferred", result)
    if result and not result.has_tree:
        inferred = replace(inferred, message="No tree: these are the observed nodes.")
    return [Panel("What really happened", case.truth), inferred] if case.truth else [inferred]


def inferred_panel(title: str, result: Result | None) -> Panel:
    """A result of None is one still being computed."""
    if result is None:
        return Panel(title, None, "Solving…")
    return Panel(title, result) if result.has_tree else Panel(title, None, result.reason or "No tree was found.")


def steps_in(case: Case, panel: Panel) -> Mapping[Node, int]:
    return case.observation if panel.tree is None else panel.tree.steps


def parents_in(panel: Panel) -> Mapping[Node, Node]:
    return (panel.tree and panel.tree.parents) or {}


def nodes_in(case: Case, panel: Panel) -> list[Node]:
    """A seen node that a solver left out of its tree is drawn all the same."""
    rest = panel.tree if isinstance(panel.tree, Cascade) else case.observation
    return list(dict.fromkeys([*steps_in(case, panel), *rest.reached]))


def results_in(panels: Sequence[Panel]) -> list[Result]:
    return [panel.tree for panel in panels if isinstance(panel.tree, Result)]


def build_scene(case: Case, panels: Sequence[Panel], ground: Layout | TimeAxis, also: Iterable[Node] = ()) -> Json:
    """Describe the panels, by step or in time. also names further nodes that the card must know."""
    # The cards and the table tell of one result: the last, unless only an earlier one weighs parents.
    result = max(reversed(results_in(panels)), key=lambda one: one.parent_probability is not None, default=None)
    nodes = [node for side, panel in enumerate(panels) for node in _nodes(case, panel, side, ground, result)]
    edges = [edge for side, panel in enumerate(panels) for edge in _edges(case, panel, side, result)]
    known = list(dict.fromkeys([*(node for panel in panels for node in nodes_in(case, panel)), *also]))
    attributes = case.dataset.attributes
    return {
        "panels": [_heading(case, panel) for panel in panels],
        "axis": ground.described() if isinstance(ground, TimeAxis) else None,
        "nodes": nodes,
        "edges": edges,
        "facts": [node_facts(case, result, node) for node in known],
        "attributes": list(attributes),
        "groupings": groupings(attributes, known, (case.truth or case.observation).reached),
        "told": next((side for side, panel in enumerate(panels) if result and panel.tree is result), len(panels) - 1),
        "table": describe_table(case, result) if result else [],
        "unreached": sorted(map(str, case.observation.unreached)),
    }


def _heading(case: Case, panel: Panel) -> Json:
    tree, note = panel.tree, ""
    if isinstance(tree, Cascade):
        note = counted(len(tree), "node") + (", parents not recorded" if tree.parents is None else "")
    elif tree is not None:
        left_out = len(nodes_in(case, panel)) - len(tree.steps)
        note = counted(len(tree.steps), "node") + (f", and {left_out:,} seen but left out" if left_out else "")
    return {"title": panel.title, "note": note, "message": panel.message, "isTruth": isinstance(tree, Cascade)}


def _nodes(case: Case, panel: Panel, side: int, ground: Layout | TimeAxis, result: Result | None) -> Iterable[Json]:
    own = panel.tree if isinstance(panel.tree, Result) else None
    sureness, steps = (own and own.node_probability) or {}, steps_in(case, panel)
    by_time = isinstance(ground, TimeAxis)
    places = _in_time(case, panel, ground) if isinstance(ground, TimeAxis) else _by_step(steps, ground)
    for node in nodes_in(case, panel):
        kind = node_kind(case, own or result, node, by_time=by_time)
        described = {"panel": side, "name": str(node), "step": steps.get(node), "kind": kind, "at": None, "fan": None}
        if node in sureness and node not in case.observation and kind != "undated":
            described["sure"] = round(sureness[node], 3)
        yield described | places.get(node, {})


def _by_step(steps: Mapping[Node, int], layout: Layout) -> dict[Node, Json]:
    spots = ((node, step, layout[node, step]) for node, step in steps.items())
    return {
        node: {"at": step, "height": round(spot.y, 6), "room": round(spot.room, 6), "rank": spot.rank, "fan": spot.fan}
        for node, step, spot in spots
    }


def _in_time(case: Case, panel: Panel, axis: TimeAxis) -> dict[Node, Json]:
    """Return each node's position, with its time in words unless that position is only a guess of ours."""
    tree, seen, parents, label = panel.tree, case.observation, parents_in(panel), axis.clock.label
    times = seen.times if tree is None or tree.times is None else tree.times
    if isinstance(tree, Result) and tree.times is None and seen.clock is None:
        times = tree.steps
    # Nothing tells when a node with neither a date nor a link was reached.
    adrift = seen.undated - parents.keys() - set(parents.values()) if isinstance(tree, Result) else frozenset()
    placed = filled_in(times, steps_in(case, panel), parents)
    places: dict[Node, Json] = {node: {"at": axis.position(placed[node])} for node in placed.keys() - adrift}
    for node in times.keys() - adrift:
        places[node]["when"] = label(times[node])
    for node, (low, high) in tree.timing.ranges.items() if isinstance(tree, Result) and tree.timing else ():
        if node in places and label(low) != label(high):
            places[node] |= {"range": [axis.position(low), axis.position(high)], "between": [label(low), label(high)]}
    if tree and tree.parents is not None:
        unlinked = tree.timing.unlinked if isinstance(tree, Result) and tree.timing else ()
        for node in tree.steps.keys() - parents.keys() - set(unlinked):
            places.setdefault(node, {})["introduction"] = True
    return places


def node_kind(case: Case, result: Result | None, node: Node, *, by_time: bool = False) -> str:
    seen, truth = case.observation, case.truth
    inferred_step = result.steps.get(node) if result else None
    true_step = truth.steps.get(node) if truth else None
    moved = not by_time and None not in (inferred_step, true_step) and inferred_step != true_step
    if node in seen.undated:
        return "undated"
    if node in seen:
        return "observedMoved" if moved else "observed"
    if node in seen.unreached:
        return "unreached"
    if truth is None:
        return "inferred"
    if inferred_step is None:
        return "missed" if result else "hidden"
    if true_step is None and node not in truth.undated:
        return "wrong"
    return "moved" if moved else "recovered"


def _edges(case: Case, panel: Panel, side: int, result: Result | None) -> Iterable[Json]:
    true_parents = case.truth.parents if case.truth else None
    for child, parent in parents_in(panel).items():
        if isinstance(panel.tree, Cascade):
            kind = "true" if result is None else "right" if result.parents.get(child) == parent else "missed"
        else:
            kind = "inferred" if true_parents is None else "right" if true_parents.get(child) == parent else "wrong"
        described: Json = {"panel": side, "from": str(parent), "to": str(child), "kind": kind}
        described["probability"] = float(f"{case.dataset.graph.probability(parent, child):.3g}")
        if isinstance(panel.tree, Result) and (sure := panel.tree.parent_chance(parent, child)) is not None:
            described["sure"] = round(sure, 3)
        yield described
