"""What the inspector says about a node beyond its place in the trees."""

import heapq
from typing import Any

from cascinfer.graph import Node
from cascinfer.result import Result
from cascinfer.session.case import Case
from cascinfer.viz.trees.layout import senders_to

PARENTS_LISTED = 6


def node_facts(case: Case, result: Result | None, node: Node) -> dict[str, Any]:
    senders = senders_to(case.dataset.graph, node)
    facts: dict[str, Any] = {
        "name": str(node),
        "seenAt": case.observation.get(node),
        "senders": len(senders),
        "parents": _possible_parents(case, result, node, senders),
        "actions": case.actions_for(node),
    }
    if result and result.posterior and node not in case.observation:
        by_step = result.posterior.step_probability.get(node, {})
        facts["steps"] = [[step, round(chance, 3)] for step, chance in sorted(by_step.items())]
    return facts


def _possible_parents(
    case: Case, result: Result | None, node: Node, senders: list[tuple[Node, float]]
) -> list[list[Any]]:
    """Return [name, edge probability, posterior probability or None]: the trees' choices, then the likeliest."""
    steps = result.steps if result else case.observation
    chances = result.posterior.edge_probability if result and result.posterior else None
    chosen = [(tree.parents or {}).get(node) for tree in (result, case.truth) if tree]
    step_before = steps.get(node, 0) - 1

    def merit(sender: tuple[Node, float]) -> tuple[bool, float, bool, float]:
        name, f = sender
        return name in chosen, chances.get((name, node), 0.0) if chances else 0.0, steps.get(name) == step_before, f

    return [
        [str(name), float(f"{f:.3g}"), None if chances is None else round(chances.get((name, node), 0.0), 3)]
        for name, f in heapq.nlargest(PARENTS_LISTED, senders, key=merit)
    ]
