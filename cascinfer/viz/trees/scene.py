"""What the linked view draws, as plain data. web/glyphs.js says how each kind of node and edge looks."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

from cascinfer.cascade import Cascade
from cascinfer.graph import Node
from cascinfer.graph_building import counted
from cascinfer.result import Result
from cascinfer.session.case import Case
from cascinfer.viz.trees.layout import Layout
from cascinfer.viz.trees.node_facts import node_facts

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


def build_scene(case: Case, panels: Sequence[Panel], layout: Layout, also: Iterable[Node] = ()) -> Json:
    """Describe the panels. also names further nodes that the inspector must know."""
    results = [panel.tree for panel in panels if isinstance(panel.tree, Result)]
    result = results[-1] if results else None
    nodes = [node for side, panel in enumerate(panels) for node in _nodes(case, panel, side, layout, result)]
    edges = [edge for side, panel in enumerate(panels) for edge in _edges(case, panel, side, result)]
    known = dict.fromkeys([*(node for panel in panels for node in steps_in(case, panel)), *also])
    return {
        "panels": [_heading(panel) for panel in panels],
        "nodes": nodes,
        "edges": edges,
        "facts": [node_facts(case, result, node) for node in known],
        "unreached": sorted(map(str, case.observation.unreached)),
    }


def _heading(panel: Panel) -> Json:
    tree, note = panel.tree, ""
    if isinstance(tree, Cascade):
        note = counted(len(tree), "node") + (", parents not recorded" if tree.parents is None else "")
    elif tree is not None:
        note = counted(len(tree.steps), "node")
    return {"title": panel.title, "note": note, "message": panel.message, "isTruth": isinstance(tree, Cascade)}


def _nodes(case: Case, panel: Panel, side: int, layout: Layout, result: Result | None) -> Iterable[Json]:
    judged = panel.tree if isinstance(panel.tree, Result) else result
    sureness = (panel.tree.node_probability if isinstance(panel.tree, Result) else None) or {}
    for node, step in steps_in(case, panel).items():
        spot = layout[node, step]
        described = {"panel": side, "name": str(node), "step": step, "kind": node_kind(case, judged, node)}
        described |= {"height": round(spot.y, 6), "room": round(spot.room, 6), "rank": spot.rank, "fan": spot.fan}
        if node in sureness and node not in case.observation:
            described["sure"] = round(sureness[node], 3)
        yield described


def node_kind(case: Case, result: Result | None, node: Node) -> str:
    inferred_step = result.steps.get(node) if result else None
    true_step = case.truth.steps.get(node) if case.truth else None
    moved = None not in (inferred_step, true_step) and inferred_step != true_step
    if node in case.observation:
        return "observedMoved" if moved else "observed"
    if node in case.observation.unreached:
        return "unreached"
    if case.truth is None:
        return "inferred"
    if inferred_step is None:
        return "missed" if result else "hidden"
    if true_step is None:
        return "wrong"
    return "moved" if moved else "recovered"


def _edges(case: Case, panel: Panel, side: int, result: Result | None) -> Iterable[Json]:
    true_parents = case.truth.parents if case.truth else None
    posterior = panel.tree.posterior if isinstance(panel.tree, Result) else None
    for child, parent in parents_in(panel).items():
        if isinstance(panel.tree, Cascade):
            kind = "true" if result is None else "right" if result.parents.get(child) == parent else "missed"
        else:
            kind = "inferred" if true_parents is None else "right" if true_parents.get(child) == parent else "wrong"
        described: Json = {"panel": side, "from": str(parent), "to": str(child), "kind": kind}
        described["probability"] = float(f"{case.dataset.graph.probability(parent, child):.3g}")
        if posterior:
            described["sure"] = round(posterior.edge_probability.get((parent, child), 0.0), 3)
        yield described
