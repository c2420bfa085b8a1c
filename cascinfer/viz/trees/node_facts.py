"""What the card says about a node beyond its place in the trees."""

import heapq
from typing import Any

from cascinfer.data.graph import Node
from cascinfer.data.result import Result
from cascinfer.session.case import Case
from cascinfer.viz.trees.layout import senders_to

PARENTS_LISTED = 6
# A parent less likely than this would be listed as 0%.
_FAINTEST = 0.005


def node_facts(case: Case, result: Result | None, node: Node) -> dict[str, Any]:
    graph, seen = case.dataset.graph, case.observation
    facts: dict[str, Any] = {
        "name": str(node),
        "seen": _sighting(case, node),
        "senders": int(graph.into.degree[graph.index[node]]) if node in graph else 0,
        "parents": _possible_parents(case, result, node),
        "actions": case.actions_for(node),
        "values": [values.get(node) for values in case.dataset.attributes.values()],
    }
    if result and result.node_probability is not None and node not in seen and node not in seen.undated:
        facts["reached"] = round(result.node_probability.get(node, 0.0), 3)
        by_step = result.posterior.step_probability.get(node, {}) if result.posterior else {}
        facts["steps"] = [[step, round(chance, 3)] for step, chance in sorted(by_step.items())]
    if result and node in (result.parent_probability or {}):
        facts["outside"] = round(result.parent_chance(None, node) or 0.0, 3)
    return facts


def _sighting(case: Case, node: Node) -> str | None:
    seen = case.observation
    if seen.clock and node in seen.times:
        return f"Observed {'on' if seen.clock.dated else 'at time'} {seen.clock.label(seen.times[node])}"
    if node in seen.undated:
        return "Observed, with no date"
    return f"Observed at step {seen[node]}" if node in seen else None


def _possible_parents(case: Case, result: Result | None, node: Node) -> list[list[Any]]:
    """Return [name, edge probability, its chance of being the parent or None], the trees' choices among them."""
    graph = case.dataset.graph
    steps = result.steps if result else case.observation
    chosen = [(tree.parents or {}).get(node) for tree in (result, case.truth) if tree]
    step_before = steps.get(node, 0) - 1
    if result and (chances := (result.parent_probability or {}).get(node)):
        likely = [name for name, chance in chances.items() if chance >= _FAINTEST]
        senders = [(name, graph.probability(name, node)) for name in dict.fromkeys(chosen + likely) if name is not None]
    else:
        senders = senders_to(graph, node)

    def chance_of(name: Node) -> float | None:
        return result.parent_chance(name, node) if result else None

    def merit(sender: tuple[Node, float]) -> tuple[bool, float, bool, float]:
        name, f = sender
        return name in chosen, chance_of(name) or 0.0, steps.get(name) == step_before, f

    listed = [(name, f, chance_of(name)) for name, f in heapq.nlargest(PARENTS_LISTED, senders, key=merit)]
    listed.sort(key=lambda parent: -(parent[2] or 0.0))
    return [[str(name), float(f"{f:.3g}"), chance and round(chance, 3)] for name, f, chance in listed]
