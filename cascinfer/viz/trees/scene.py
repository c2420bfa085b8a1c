"""What the linked view draws, as plain data. web/glyphs.js says how each kind of node and edge looks."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

from cascinfer.data.cascade import Cascade
from cascinfer.data.graph import Node
from cascinfer.data.node_table import unexplained, untimed
from cascinfer.data.result import Result
from cascinfer.preparing.groupings import groupings
from cascinfer.session.case import Case
from cascinfer.session.viewpoint import Viewpoint
from cascinfer.support.wording import counted
from cascinfer.viz.trees.contacts import describe_messages
from cascinfer.viz.trees.layout import Layout
from cascinfer.viz.trees.node_facts import node_facts
from cascinfer.viz.trees.other_trees import OtherTrees
from cascinfer.viz.trees.table import describe_table
from cascinfer.viz.trees.time_axis import TimeAxis, filled_in

Json: TypeAlias = dict[str, Any]
_SOLVING = "Solving…"
# The view's name for the parent of a node that came from outside.
_OUTSIDE = ""
# With more nodes than this, a rival's contacts are sent only once its child is selected.
_MOST_IN_FULL = 1_000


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
        return Panel(title, None, _SOLVING)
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


def build_scene(
    case: Case,
    panels: Sequence[Panel],
    ground: Layout | TimeAxis,
    viewpoint: Viewpoint,
    also: Iterable[Node],
    draws: bool,
) -> Json:
    """Describe the panels, by step or in time, with their draws if asked. also names more nodes that need a card."""
    # The cards and the table tell of one result: the last, unless only an earlier one weighs parents.
    result = max(reversed(results_in(panels)), key=lambda one: one.parent_probability is not None, default=None)
    nodes = [node for side, panel in enumerate(panels) for node in _nodes(case, panel, side, ground, result)]
    edges = [edge for side, panel in enumerate(panels) for edge in _edges(case, panel, side, result)]
    others = [_other_trees(panel) for panel in panels] if draws else []
    drawn = [node for panel in panels for node in nodes_in(case, panel)]
    known = list(dict.fromkeys([*drawn, *also, *(guest for trees in others if trees for guest in trees.guests)]))
    row_of = {node: row for row, node in enumerate(known)}
    axis = ground if isinstance(ground, TimeAxis) else None
    places = [node["at"] for node in nodes if node["at"] is not None]
    attributes = case.dataset.attributes
    return {
        "panels": [_heading(case, panel) for panel in panels],
        "axis": axis and axis.described(),
        "nodes": nodes,
        "edges": edges,
        "facts": _facts(case, panels, result, known, viewpoint),
        "attributes": list(attributes),
        "groupings": groupings(attributes, known, (case.truth or case.observation).reached),
        "told": next((side for side, panel in enumerate(panels) if result and panel.tree is result), len(panels) - 1),
        "table": describe_table(case, result) if result else [],
        "unreached": sorted(map(str, case.observation.unreached)),
        "guessed": case.dataset.graph.guess is not None,
        "corrections": _corrections(case),
        # The view says what a correction changed only if nothing else did.
        "basis": str(hash(replace(case.settings, known=(), ruled_out=()))),
        "solving": any(panel.message == _SOLVING for panel in panels),
        "hasDraws": any(one.draws for one in results_in(panels)),
        "draws": [trees and trees.described(row_of, axis) for trees in others],
        "messages": axis and describe_messages(case.dataset.graph, known, axis, places),
    }


def _other_trees(panel: Panel) -> OtherTrees | None:
    tree = panel.tree
    return OtherTrees(tree, tree.draws) if isinstance(tree, Result) and tree.draws else None


def _facts(
    case: Case, panels: Sequence[Panel], result: Result | None, nodes: Sequence[Node], viewpoint: Viewpoint
) -> list[Json]:
    """Every link that can be selected without asking the app is listed among its child's parents."""
    links = [link for panel in panels for link in parents_in(panel).items()]
    links += [*case.observation.facts.parents.items(), (viewpoint.selected, viewpoint.parent)]
    links += [(child, parent) for parent, child in case.settings.ruled_out]
    named: dict[Node, dict[Node, None]] = defaultdict(dict)
    for child, parent in links:
        if parent not in (None, _OUTSIDE):
            named[child][parent] = None
    brief = len(nodes) > _MOST_IN_FULL
    facts = {
        node: node_facts(case, result, node, named[node], brief=brief and node != viewpoint.selected) for node in nodes
    }
    for node in unexplained(result) if result else ():
        facts[node].pop("outside", None)
    return list(facts.values())


def _corrections(case: Case) -> list[Json]:
    links = [(parent, child, "confirmed") for child, parent in case.settings.known]
    barred = dict.fromkeys([*case.settings.ruled_out, *sorted(case.observation.facts.ruled_out, key=str)])
    links += [(parent, child, "ruledOut") for parent, child in barred]
    return [
        {"from": _OUTSIDE if parent is None else str(parent), "to": str(child), "standing": standing}
        for parent, child, standing in links
    ]


def _heading(case: Case, panel: Panel) -> Json:
    tree, note = panel.tree, ""
    if isinstance(tree, Cascade):
        note = counted(len(tree), "node") + (", parents not recorded" if tree.parents is None else "")
    elif tree is not None:
        left_out = len(nodes_in(case, panel)) - len(tree.steps)
        note = counted(len(tree.steps), "node") + (f", and {left_out:,} seen but left out" if left_out else "")
        if tree.timing and tree.timing.lag:
            note += ", dated when reached"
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
    # Nothing tells when a node with no date, no window and no link was reached.
    clues = {*parents, *parents.values(), *seen.facts.windows}
    adrift = seen.undated - clues | untimed(tree) if isinstance(tree, Result) else frozenset()
    placed = filled_in(times, steps_in(case, panel), parents)
    places: dict[Node, Json] = {node: {"at": axis.position(placed[node])} for node in placed.keys() - adrift}
    for node in times.keys() - adrift:
        places[node]["when"] = label(times[node])
    for node, (low, high) in tree.timing.ranges.items() if isinstance(tree, Result) and tree.timing else ():
        if node in places and label(low) != label(high):
            places[node] |= {"range": [axis.position(low), axis.position(high)], "between": [label(low), label(high)]}
    if tree and tree.parents is not None:
        for node in tree.steps.keys() - parents.keys() - (unexplained(tree) if isinstance(tree, Result) else set()):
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
    known, confirmed = case.observation.facts.parents, dict(case.settings.known)
    for child, parent in parents_in(panel).items():
        if isinstance(panel.tree, Cascade):
            kind = "true" if result is None else "right" if result.parents.get(child) == parent else "missed"
        else:
            kind = "inferred" if true_parents is None else "right" if true_parents.get(child) == parent else "wrong"
        described: Json = {"panel": side, "from": str(parent), "to": str(child), "kind": kind}
        described["probability"] = float(f"{case.dataset.graph.probability(parent, child):.3g}")
        if isinstance(panel.tree, Result) and (sure := panel.tree.edge_chance(parent, child)) is not None:
            described["sure"] = round(sure, 3)
        if isinstance(panel.tree, Result) and known.get(child) == parent:
            described["standing"] = "confirmed" if child in confirmed else "recorded"
        yield described
