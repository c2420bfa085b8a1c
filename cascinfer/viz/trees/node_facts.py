"""What the cards say about a node, and about the links into it, beyond their places in the trees."""

import heapq
from collections.abc import Collection
from typing import Any

from cascinfer.data.graph import Node
from cascinfer.data.result import Result
from cascinfer.session.case import Case
from cascinfer.viz.trees.contacts import link_notes
from cascinfer.viz.trees.layout import senders_to

PARENTS_LISTED = 6
# A parent less likely than this would be listed as 0%.
_FAINTEST = 0.005


def node_facts(
    case: Case, result: Result | None, node: Node, named: Collection[Node], *, brief: bool
) -> dict[str, Any]:
    """The named parents are listed however unlikely they are. If brief, only they have their contacts listed."""
    graph, seen = case.dataset.graph, case.observation
    facts: dict[str, Any] = {
        "name": str(node),
        "seen": _sighting(case, node),
        "senders": int(graph.into.degree[graph.index[node]]) if node in graph else 0,
        "parents": _possible_parents(case, result, node, named, brief=brief),
        "actions": case.actions_for(node),
        "values": [values.get(node) for values in case.dataset.attributes.values()],
    }
    if result and result.node_probability is not None and node not in seen and node not in seen.undated:
        facts["reached"] = round(result.node_probability.get(node, 0.0), 3)
        by_step = result.posterior.step_probability.get(node, {}) if result.posterior else {}
        facts["steps"] = [[step, round(chance, 3)] for step, chance in sorted(by_step.items())]
    if result and node in (result.parent_probability or {}):
        facts["outside"] = round(result.parent_chance(None, node) or 0.0, 3)
    if node in seen.facts.parents:
        parent = seen.facts.parents[node]
        facts["knownParent"] = "" if parent is None else str(parent)
    if node in seen.facts.ends:
        facts["end"] = f"It could pass it on until {_label(case, seen.facts.ends[node])}."
    return facts


def _label(case: Case, time: float) -> str:
    clock = case.observation.clock
    return clock.label(time) if clock else f"step {time:g}"


def _window(case: Case, node: Node) -> str:
    ends = case.observation.facts.windows.get(node, (None, None))
    first, last = (None if time is None else _label(case, time) for time in ends)
    if first and last:
        return f", but reached between {first} and {last}"
    return f", but not reached before {first}" if first else f", but reached by {last}" if last else ""


def _sighting(case: Case, node: Node) -> str | None:
    seen = case.observation
    if seen.clock and node in seen.times:
        return f"Observed {'on' if seen.clock.dated else 'at time'} {seen.clock.label(seen.times[node])}"
    if node in seen.undated:
        return f"Observed, with no date{_window(case, node)}"
    return f"Observed at step {seen[node]}" if node in seen else None


def _possible_parents(
    case: Case, result: Result | None, node: Node, named: Collection[Node], *, brief: bool
) -> list[list[Any]]:
    """Return [name, edge probability, its chance of being the parent or None], and the link's notes if it has any."""
    graph, seen = case.dataset.graph, case.observation
    steps = result.steps if result else seen
    step_before = steps.get(node, 0) - 1
    if result and (chances := (result.parent_probability or {}).get(node)):
        likely = (name for name, chance in chances.items() if chance >= _FAINTEST and name is not None)
        senders = {name: graph.probability(name, node) for name in likely}
    else:
        senders = dict(senders_to(graph, node))
    senders |= {name: graph.probability(name, node) for name in named if name not in senders}

    def chance_of(name: Node) -> float | None:
        return result.parent_chance(name, node) if result else None

    def merit(name: Node) -> tuple[bool, float, bool, float]:
        return name in named, chance_of(name) or 0.0, steps.get(name) == step_before, senders[name]

    listed = heapq.nlargest(max(PARENTS_LISTED, len(named)), senders, key=merit)
    listed.sort(key=lambda name: -(chance_of(name) or 0.0))
    time = seen.times.get(node, ((result and result.times) or {}).get(node))
    has_notes = graph.ties is not None or graph.contacts is not None
    rows = []
    for name in listed:
        chance = chance_of(name)
        notes = [link_notes(graph, name, node, time, seen.clock)] if has_notes and (name in named or not brief) else []
        rows.append([str(name), float(f"{senders[name]:.3g}"), chance and round(chance, 3), *notes])
    return rows
