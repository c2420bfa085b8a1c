"""The same graph, observation or cascade with its nodes under other names, such as 7 for "7"."""

import copy
from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

from cascinfer.data.cascade import Cascade
from cascinfer.data.graph import Graph, Node
from cascinfer.data.graph_facts import Attributes
from cascinfer.data.observation import Observation

# Old name -> new name. A node that is not in it keeps its name.
Names = Mapping[Node, Node]


def renamed_graph(graph: Graph, names: Names) -> Graph:
    renamed = copy.copy(graph)
    renamed.names = tuple(names.get(node, node) for node in graph.names)
    vars(renamed).pop("index", None)
    return renamed.knowing(attributes=_attributes(graph.attributes, names))


def renamed_observation(seen: Observation, names: Names) -> Observation:
    return Observation(
        _keys(seen, names),
        _members(seen.unreached, names),
        times=_keys(seen.times, names) if seen.clock else None,
        undated=_members(seen.undated, names),
        clock=seen.clock,
        attributes=_attributes(seen.attributes, names),
        facts=seen.facts.renamed(lambda node: names.get(node, node)),
    )


def renamed_cascade(cascade: Cascade, names: Names) -> Cascade:
    parents = cascade.parents and {names.get(v, v): names.get(u, u) for v, u in cascade.parents.items()}
    return replace(
        cascade,
        steps=_keys(cascade.steps, names),
        parents=parents,
        times=_keys(cascade.times, names) if cascade.clock else {},
        undated=_members(cascade.undated, names),
        reported=cascade.reported and _keys(cascade.reported, names),
        attributes=_attributes(cascade.attributes, names),
        facts=cascade.facts.renamed(lambda node: names.get(node, node)),
    )


def spelled_as_in(graph: Graph, seen: Observation) -> Observation:
    """Give a node that the graph lacks the name of the one there that is written alike: 7, 7.0 and "7"."""
    barred = (node for link in seen.facts.ruled_out for node in link)
    names = _spellings(graph, {*seen.reached, *seen.unreached, *seen.facts.reached, *barred})
    return renamed_observation(seen, names) if names else seen


def cascade_spelled_as_in(graph: Graph, cascade: Cascade) -> Cascade:
    names = _spellings(graph, cascade.reached)
    return renamed_cascade(cascade, names) if names else cascade


def _spellings(graph: Graph, nodes: Collection[Node]) -> Names:
    if not (strangers := [node for node in nodes if node not in graph]):
        return {}
    written = {_written(node): node for node in strangers}
    return {
        written.pop(text): node for node in graph.names if (text := _written(node)) in written and node not in nodes
    }


def _written(node: Node) -> str:
    if isinstance(node, str):
        return node.strip()
    return str(int(node) if isinstance(node, float) and node % 1 == 0 else node)


def _keys(values: Mapping[Node, Any], names: Names) -> dict[Node, Any]:
    return {names.get(node, node): value for node, value in values.items()}


def _members(nodes: Collection[Node], names: Names) -> frozenset[Node]:
    return frozenset(names.get(node, node) for node in nodes)


def _attributes(attributes: Attributes, names: Names) -> Attributes:
    return {column: _keys(values, names) for column, values in attributes.items()}
