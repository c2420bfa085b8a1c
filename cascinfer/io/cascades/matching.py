"""What a graph lacks for some cascades, and the ways to mend that."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from cascinfer.data.cascade import Cascade
from cascinfer.data.facts import Facts
from cascinfer.data.graph import Graph, Node
from cascinfer.data.graph_facts import MOST_KINDS, Ties
from cascinfer.data.observation import Observation
from cascinfer.errors import InputError
from cascinfer.io.cascades.cascade_file import CascadeFile
from cascinfer.io.cascades.columns.naming import column_that_names
from cascinfer.support.wording import counted

_ADDED = "added from the true trees"


@dataclass(frozen=True)
class Gaps:
    """The nodes and true edges that a graph lacks, out of how many."""

    nodes: list[Node]
    edges: list[tuple[Node, Node]]
    node_count: int
    edge_count: int

    def __bool__(self) -> bool:
        return bool(self.nodes or self.edges)

    @property
    def nothing_matches(self) -> bool:
        return len(self.nodes) == self.node_count

    def explain(self, graph: Graph) -> str:
        sentences = []
        try:
            graph.locate(self.nodes)
        except InputError as error:
            sentences.append(str(error))
        if self.edges:
            sentences.append(
                f"The network lacks {len(self.edges):,} of the {counted(self.edge_count, 'edge')} in the true trees, "
                f"such as {self.edges[0][0]!r} → {self.edges[0][1]!r}. A solver can only find edges that it has."
            )
            if 2 * (backward := sum(graph.probability(v, u) > 0 for u, v in self.edges)) > len(self.edges):
                sentences.append(f"It has {backward:,} of them the other way round: reverse it, or make it undirected.")
        return " ".join(sentences)


def matched_to(file: CascadeFile, graph: Graph) -> CascadeFile:
    """Take as the nodes the column that names the graph's, if the one that was guessed does so far less."""
    if file.wide or "node" not in file.roles or (column := column_that_names(graph, file.table, file.roles)) is None:
        return file
    names = file.table.names
    notice = (
        f"Took the nodes from {names[column]!r}, which matches the network, and not from {names[file.roles['node']]!r}."
    )
    roles = {**file.roles, "node": column}
    return replace(file, roles=roles, guesses={**file.guesses, "node": notice}, ids=file.roles["node"])


def find_gaps(graph: Graph, cascades: Sequence[Cascade], observation: Observation | None = None) -> Gaps:
    seen = [*observation.reached, *sorted(observation.unreached, key=str)] if observation is not None else []
    nodes = dict.fromkeys([*seen, *(node for cascade in cascades for node in cascade.reached)])
    edges = dict.fromkeys((u, v) for cascade in cascades for v, u in (cascade.parents or {}).items())
    return Gaps(
        [node for node in nodes if node not in graph],
        [edge for edge in edges if not graph.probability(*edge)],
        len(nodes),
        len(edges),
    )


def filling_probability(graph: Graph) -> float:
    """An added edge is as likely as the graph's middling one, so that it gives the true tree no advantage."""
    return float(np.median(graph.out.probability)) if graph.edge_count else 0.5


def with_gaps_filled(graph: Graph, gaps: Gaps) -> Graph:
    index = graph.index | {node: position for position, node in enumerate(gaps.nodes, len(graph))}
    tails, heads, probability = graph.edges()
    filled = Graph(
        list(index),
        np.append(tails, [index[u] for u, _ in gaps.edges]),
        np.append(heads, [index[v] for _, v in gaps.edges]),
        np.append(probability, np.full(len(gaps.edges), filling_probability(graph))),
    )
    history = graph.history
    if history:
        usual = float(np.median(history.outside))
        history = replace(history, outside=np.append(history.outside, np.full(len(gaps.nodes), usual)))
    return filled.knowing(attributes=dict(graph.attributes), ties=_ties_in(filled, graph), history=history)


def _ties_in(filled: Graph, graph: Graph) -> Ties | None:
    """Carry the kinds of tie over. The added arcs are a kind of their own, or of the last if there is no room."""
    if graph.ties is None or filled.edge_count == graph.edge_count:
        return graph.ties
    kinds = tuple(dict.fromkeys([*graph.ties.kinds, _ADDED]))[:MOST_KINDS]
    old, new = (tails.astype(np.int64) * len(filled) + heads for tails, heads, _ in (graph.edges(), filled.edges()))
    of_arc = np.full(len(new), 1 << (len(kinds) - 1), dtype=np.int32)
    of_arc[new.searchsorted(old)] = graph.ties.of_arc
    return Ties(kinds, of_arc)


def graph_of_trees(cascades: Sequence[Cascade]) -> Graph:
    """Return the network that has just the true trees' nodes and edges."""
    empty = Graph.from_edges([])
    return with_gaps_filled(empty, find_gaps(empty, cascades))


def observation_without(observation: Observation, nodes: Collection[Node]) -> Observation:
    gone = set(nodes)
    return observation.keeping((node for node in observation.reached if node not in gone), observation.unreached - gone)


def cascades_without(cascades: Iterable[Cascade], nodes: Collection[Node]) -> list[Cascade]:
    """Leave nodes out of cascades that have no tree. A cascade that loses its source starts at its next node."""
    gone = set(nodes)
    kept = (part_of(c, [v for v in c.reached if v not in gone]) if c.parents is None else c for c in cascades)
    return [from_step_0(cascade) for cascade in kept if cascade.steps]


def part_of(cascade: Cascade, nodes: Sequence[Node]) -> Cascade:
    """Return all that a cascade says of these nodes."""
    facts = cascade.facts

    def only(values: Mapping[Node, Any]) -> dict[Node, Any]:
        return {node: values[node] for node in nodes if node in values}

    return Cascade(
        cascade.name,
        only(cascade.steps),
        None if cascade.parents is None else only(cascade.parents),
        times=only(cascade.times) if cascade.clock else {},
        clock=cascade.clock,
        undated=cascade.undated.intersection(nodes),
        reported=None if cascade.reported is None else only(cascade.reported),
        attributes={name: kept for name, values in cascade.attributes.items() if (kept := only(values))},
        facts=Facts(only(facts.parents), windows=only(facts.windows), ends=only(facts.ends)) if facts else facts,
    )


def from_step_0(cascade: Cascade) -> Cascade:
    if not (first := min(cascade.steps.values())):
        return cascade
    facts = cascade.facts if cascade.clock else _earlier(cascade.facts, first)
    return replace(cascade, steps={node: step - first for node, step in cascade.steps.items()}, facts=facts)


def _earlier(facts: Facts, length: float) -> Facts:
    def moved(time: float | None) -> float | None:
        return None if time is None else time - length

    windows = {node: (moved(first), moved(last)) for node, (first, last) in facts.windows.items()}
    return replace(facts, windows=windows, ends={node: end - length for node, end in facts.ends.items()})
