"""What known links mean for a solver in steps: other edges, and steps for some of the nodes that were not seen."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace

from cascinfer.data.facts import Facts
from cascinfer.data.graph import Graph, Node
from cascinfer.data.observation import Observation
from cascinfer.inference.edges import Edge, with_edges
from cascinfer.solvers.problem import OUTSIDE, Problem
from cascinfer.support.wording import named

_MOST_LINKS_NAMED = 8


class Contradiction(Exception):
    """The facts and the steps cannot all hold. The message names them."""


def graph_knowing(graph: Graph, facts: Facts) -> Graph:
    """Remove the ruled-out edges and each known child's other parents, and add the known links that are missing."""
    links = [(parent, child) for child, parent in facts.parents.items() if parent is not None and parent != child]
    return with_edges(graph, links, [*facts.ruled_out, *_rivals(graph, facts)])


def _rivals(graph: Graph, facts: Facts) -> Iterator[Edge]:
    for child, parent in facts.parents.items():
        if child in graph:
            first, last = graph.into.start[graph.index[child] : graph.index[child] + 2]
            senders = (graph.names[sender] for sender in graph.into.neighbour[first:last].tolist())
            yield from ((sender, child) for sender in senders if sender != parent)


def problem_knowing(graph: Graph, observation: Observation, *, bounded: bool) -> Problem:
    """Return the problem on a graph from graph_knowing(), or raise a Contradiction."""
    parents = observation.facts.parents
    _check_links(observation)
    steps = dict(observation)
    for top, depth in _trees(parents).items():
        steps |= _bounded_steps(observation, top, depth) if bounded else _exact_steps(observation, top, depth)
    _check_sources(observation, steps)
    index = graph.index
    return replace(
        Problem.of(graph, Observation(steps, observation.unreached) if parents else observation),
        known={index[child]: OUTSIDE if parent is None else index[parent] for child, parent in parents.items()},
        implied=frozenset(index[node] for node in steps if node not in observation),
    )


def assumed_sources(observation: Observation, *, bounded: bool) -> list[Node]:
    """Unseen nodes from outside that were taken to be sources, where something else might have given a tree.

    One could have come later, if no sighting shows its step. And with none seen at step 0, there could be another.
    """
    parents = observation.facts.parents
    unseen = {top: depth for top, depth in _trees(parents).items() if top in parents and top not in observation}
    if 0 not in observation.values():
        return list(unseen)
    return [] if bounded else [top for top, depth in unseen.items() if observation.keys().isdisjoint(depth)]


def described(facts: Facts) -> str:
    """Such as "the known Ida → Joe, outside → Max and the ruled-out Ida → Kit"."""
    known = [_link(facts.parents, child) for child in facts.parents]
    barred = [f"{parent} → {child}" for parent, child in sorted(facts.ruled_out, key=str)]
    kinds = (("known", known), ("ruled-out", barred))
    return " and ".join(f"the {kind} {named(links, _MOST_LINKS_NAMED)}" for kind, links in kinds if links)


def _link(parents: Mapping[Node, Node | None], child: Node) -> str:
    return f"{'outside' if parents[child] is None else parents[child]} → {child}"


def _links_above(parents: Mapping[Node, Node | None], *nodes: Node) -> str:
    """Name the known links on the way from the top down to these nodes."""
    above: dict[Node, None] = {}
    for node in nodes:
        while node in parents and node not in above:
            above[node] = None
            node = parents[node]
    links = [_link(parents, child) for child in reversed(above)]
    return f"the known link{'s' * (len(links) > 1)} {named(links, _MOST_LINKS_NAMED)}"


def _check_links(observation: Observation) -> None:
    facts = observation.facts
    for child, parent in facts.parents.items():
        if (parent, child) in facts.ruled_out:
            raise Contradiction(f"The link {parent} → {child} is both known and ruled out.")
        for node in observation.unreached.intersection((child, parent)):
            link = _link(facts.parents, child)
            raise Contradiction(f"{node} is marked as not reached, which contradicts the known link {link}.")


def _trees(parents: Mapping[Node, Node | None]) -> dict[Node, dict[Node, int]]:
    """For the top of each tree of known links: its nodes from the top down, each with its hops from there."""
    children = defaultdict(list)
    for child, parent in parents.items():
        children[parent].append(child)
    tops = [*children.pop(None, []), *(parent for parent in children if parent not in parents)]
    trees = {}
    for top in tops:
        order, depth = [top], {top: 0}
        for node in order:
            order += children[node]
            depth |= dict.fromkeys(children[node], depth[node] + 1)
        trees[top] = depth
    placed = {node for depth in trees.values() for node in depth}
    if circling := [child for child in parents if child not in placed]:
        raise Contradiction(f"Someone would be their own ancestor, by {_links_above(parents, circling[0])}.")
    return trees


def _exact_steps(observation: Observation, top: Node, depth: Mapping[Node, int]) -> dict[Node, int]:
    """In a perfect tree each link takes one step, so one sighting gives the steps of a whole tree of known links."""
    parents = observation.facts.parents
    seen = [node for node in depth if node in observation]
    if not seen:
        return dict(depth) if top in parents else {}
    first = seen[0]
    start = observation[first] - depth[first]
    _check_room_above(observation, first, depth[first])
    for node in seen:
        if observation[node] != start + depth[node]:
            raise Contradiction(
                f"{first} is seen at step {observation[first]} and {node} at step {observation[node]}, which "
                f"contradicts {_links_above(parents, first, node)}: each link takes exactly one step."
            )
    return {node: start + hops for node, hops in depth.items()}


def _bounded_steps(observation: Observation, top: Node, depth: Mapping[Node, int]) -> dict[Node, int]:
    """In a bounded tree a sighting may be late, so it gives no other node's step."""
    for node, hops in depth.items():
        if node in observation:
            _check_room_above(observation, node, hops)
    return {top: 0} if top in observation.facts.parents and top not in observation else {}


def _check_room_above(observation: Observation, node: Node, hops: int) -> None:
    if observation[node] < hops:
        links = _links_above(observation.facts.parents, node)
        raise Contradiction(f"{node} is seen at step {observation[node]}, which is too early for {links}.")


def _check_sources(observation: Observation, steps: Mapping[Node, int]) -> None:
    """Known links may lead back to an unseen source, but there is such a source only if none was seen."""
    parents = observation.facts.parents
    sources = [node for node, step in steps.items() if step == 0 and (node in observation or node not in parents)]
    unseen = [node for node in sources if node not in observation]
    if unseen and len(sources) > 1:
        source, other = unseen[0], next(node for node in sources if node != unseen[0])
        child = next(child for child, parent in parents.items() if parent == source)
        raise Contradiction(
            f"{source} was not seen, and {_links_above(parents, child)} would make it a source at step 0 beside "
            f"{other}. If that is so, give {source} as known to have come from outside."
        )
