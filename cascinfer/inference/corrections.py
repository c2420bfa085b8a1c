"""A user's known and ruled-out links, checked and joined to what the observation recorded."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any

from cascinfer.data.facts import NO_FACTS, Facts
from cascinfer.data.graph import Graph, Node
from cascinfer.data.observation import Observation
from cascinfer.data.result import Result
from cascinfer.errors import InputError
from cascinfer.preparing.renaming import spelled_as_in


def corrections_of(graph: Graph, observation: Observation, known: Any, ruled_out: Any) -> Facts:
    """Check infer()'s two arguments, and spell their nodes as the graph does."""
    facts = Facts(_parents(known), frozenset(_links(ruled_out)))
    facts = spelled_as_in(graph, Observation({}, facts=facts)).facts
    listed = {*observation.reached, *observation.unreached, *observation.facts.reached}
    barred = [node for link in sorted(facts.ruled_out, key=str) for node in link]
    for argument, nodes in (("known", facts.reached), ("ruled_out", barred)):
        try:
            graph.locate(node for node in nodes if node not in listed)
        except InputError as error:
            raise InputError(f"In {argument}: {error}") from None
    for child, parent in facts.parents.items():
        if child == parent:
            raise InputError(f"In known: node {child!r} cannot be its own parent.")
        if (parent, child) in facts.ruled_out:
            raise InputError(f"The link {parent} → {child} is both known and ruled out.")
    return facts


def solve_corrected(solve: Callable[[Observation], Result], observation: Observation, corrections: Facts) -> Result:
    """Solve with the corrections on top of what was recorded.

    Recorded parents were not asked for, and often cannot hold in whole steps. Where they leave no tree they are set
    aside, with a notice. The corrections never are.
    """

    def knowing(facts: Facts) -> Observation:
        return observation.knowing(facts=facts.corrected(corrections.parents, corrections.ruled_out))

    result = solve(knowing(observation.facts))
    if result.has_tree or not observation.facts.parents:
        return result
    plain = solve(knowing(replace(observation.facts, parents=NO_FACTS.parents)))
    if not plain.has_tree:
        return result
    notice = f"The recorded parents gave no tree, so they were set aside; 'timed' keeps them. {result.reason}"
    return replace(plain, notices=(notice, *plain.notices), seconds=result.seconds + plain.seconds)


def _parents(known: Any) -> dict[Node, Node | None]:
    if known is None:
        return {}
    if not isinstance(known, Mapping) or not _can_be_nodes(known.values()):
        raise InputError("known must map each child to one parent, or to None for \"from outside\": {'Joe': 'Ida'}.")
    return dict(known)


def _links(ruled_out: Any) -> list[tuple[Node, Node]]:
    advice = "ruled_out must be a list of (parent, child) pairs, such as [('Ida', 'Kit')]"
    if ruled_out is None:
        return []
    if isinstance(ruled_out, str | Mapping) or not isinstance(ruled_out, Iterable):
        raise InputError(f"{advice}, not a {type(ruled_out).__name__}.")
    links = []
    for link in ruled_out:
        pair = () if isinstance(link, str | set | frozenset) or not isinstance(link, Iterable) else tuple(link)
        if len(pair) != 2 or not _can_be_nodes(pair) or any(node is None for node in pair):
            raise InputError(f"{advice}, but it holds {link!r}.")
        links.append((pair[0], pair[1]))
    return links


def _can_be_nodes(values: Iterable[Any]) -> bool:
    try:
        hash(tuple(values))
    except TypeError:
        return False
    return True
