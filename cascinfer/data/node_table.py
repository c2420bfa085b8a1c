"""A result as one row for each node: what to_frame(), the exports and the table under the trees show."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeAlias

from cascinfer.clocks.clock import Clock
from cascinfer.data.answer import Answer
from cascinfer.data.facts import Facts
from cascinfer.data.graph import Node
from cascinfer.data.graph_facts import Attributes
from cascinfer.data.observation import Observation

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd

# A column's name -> its cells, with None for an empty one.
Columns: TypeAlias = dict[str, list[Any]]
# Marks an attribute whose name one of our own columns has.
GIVEN = " (given)"


@dataclass(frozen=True)
class NodeTable:
    columns: Columns
    # The columns that hold times on this clock's scale, and those that came from the user's files.
    clock: Clock | None
    time_columns: tuple[str, ...]
    attribute_columns: tuple[str, ...]

    def spelled(self) -> Columns:
        """Return the columns with dates as text."""
        clock = self.clock
        if not (clock and clock.dated):
            return self.columns
        return self.columns | {
            name: [None if time is None else clock.label(time) for time in self.columns[name]]
            for name in self.time_columns
        }

    def rows(self) -> list[tuple[Any, ...]]:
        """Return the header and the rows for a file."""
        return [tuple(self.columns), *zip(*self.spelled().values(), strict=True)]

    def to_frame(self) -> pd.DataFrame:
        import pandas as pd

        columns: dict[str, Any] = self.spelled()
        # pandas would make floats of whole-numbered names, to hold the roots' missing parents.
        frame = pd.DataFrame(columns | {"parent": pd.Series(columns["parent"], dtype=object)})
        if None in columns["cluster"]:
            frame["cluster"] = frame["cluster"].astype("Int64")
        if self.clock and self.clock.dated:
            for name in self.time_columns:
                frame[name] = pd.to_datetime(frame[name], errors="coerce")
        return frame

    def to_networkx(self) -> nx.DiGraph:
        import networkx as nx

        tree, columns = nx.DiGraph(), self.spelled()
        for cells in zip(*columns.values(), strict=True):
            row = {name: cell for name, cell in zip(columns, cells, strict=True) if cell is not None}
            node = row.pop("node")
            if "parent" in row:
                sure = {"probability": row["parent_probability"]} if "parent_probability" in row else {}
                tree.add_edge(row.pop("parent"), node, **sure)
            tree.add_nodes_from([(node, row)])
        return tree


def node_table(result: Answer, observed: Observation | None = None, attributes: Attributes | None = None) -> NodeTable:
    """Tabulate a result. observed stands in where it does not hold its observation. attributes adds columns."""
    seen = next((one for one in (result.observed, observed) if one is not None), Observation({}))
    nodes, reached = list(result.steps), seen.reached
    clock = result.timing.clock if result.timing else seen.clock
    times = _time_columns(result, seen, nodes, "date" if clock and clock.dated else "time")
    cluster = clusters(nodes, result.parents)
    children = Counter(result.parents.values())
    columns: Columns = {
        "node": nodes,
        "status": [("seen" if node in reached else "inferred") if reached else None for node in nodes],
        "step": list(result.steps.values()),
        **times,
        "parent": [result.parents.get(node) for node in nodes],
        **_fact_columns(result, seen.facts, nodes),
        **_probability_columns(result, nodes),
        "cluster": [cluster[node] if node in result.parents or children[node] else None for node in nodes],
        "children": [children[node] for node in nodes],
    }
    own = len(columns)
    for name in {**(attributes or {}), **seen.attributes}:
        given, heading = seen.attributes.get(name, {}), name
        others = (attributes or {}).get(name, {})
        while heading in columns:
            heading += GIVEN
        columns[heading] = [given.get(node, others.get(node)) for node in nodes]
    return NodeTable(columns, clock, tuple(times), tuple(columns)[own:])


def untimed(result: Answer) -> set[Node]:
    """Return the cases that have neither a time nor a link. Their place in result.times is no estimate."""
    if result.timing is None or result.observed is None:
        return set()
    return set(result.timing.unlinked).difference(result.observed.times)


def unexplained(result: Answer) -> set[Node]:
    """Return the cases of whose origin nothing is known. They are roots, but need not have come from outside."""
    known = result.observed.facts.parents if result.observed is not None else {}
    return set(result.timing.unlinked).difference(known) if result.timing else set()


def _time_columns(result: Answer, seen: Observation, nodes: list[Node], word: str) -> Columns:
    columns: Columns = {}
    unknown = untimed(result)
    if result.times is not None:
        columns[word] = [None if node in unknown else result.times.get(node) for node in nodes]
    if result.timing:
        estimated, recorded = result.timing.ranges, seen.facts.windows
        ranges = [(recorded if node in unknown else estimated).get(node, (None, None)) for node in nodes]
        columns |= {"earliest": [low for low, _ in ranges], "latest": [high for _, high in ranges]}
    if seen.clock or result.times is not None:
        columns[f"seen_{word}"] = [seen.times.get(node) for node in nodes]
    return columns


def _fact_columns(result: Answer, facts: Facts, nodes: list[Node]) -> Columns:
    """Tell the parents that were recorded or confirmed from the inferred, and list the links that were ruled out."""
    columns: Columns = {}
    if facts.parents:
        columns["parent_status"] = [_parent_status(result, facts, node) for node in nodes]
    if facts.ruled_out and nodes:
        barred: dict[Node, list[str]] = {}
        for parent, child in sorted(facts.ruled_out, key=str):
            # Ruling a link out may take both its ends out of the tree.
            row = next((node for node in (child, parent) if node in result.steps), nodes[0])
            barred.setdefault(row, []).append(f"{parent} → {child}")
        columns["ruled_out"] = ["; ".join(barred.get(node, ())) or None for node in nodes]
    return columns


def _parent_status(result: Answer, facts: Facts, node: Node) -> str | None:
    parent = result.parents.get(node)
    if node in facts.parents and facts.parents[node] == parent:
        return "known import" if parent is None else "known"
    return None if parent is None else "inferred"


def _probability_columns(result: Answer, nodes: list[Node]) -> Columns:
    columns: Columns = {}
    if result.parent_chances is not None:
        columns["parent_probability"] = [
            result.parent_chance(result.parents[node], node) if node in result.parents else None for node in nodes
        ]
    if result.parent_probability is not None:
        unknown = unexplained(result)
        columns["outside_probability"] = [
            None if node in unknown else result.parent_chance(None, node) for node in nodes
        ]
    if result.node_probability is not None:
        columns["node_probability"] = [result.node_probability.get(node) for node in nodes]
    return columns


def clusters(nodes: Iterable[Node], parents: Mapping[Node, Node]) -> dict[Node, int]:
    """Number the trees of a forest from 1, the biggest first. Returns node -> its tree's number."""
    root: dict[Node, Node] = {}
    for node in nodes:
        climb = []
        while node not in root and node in parents:
            climb.append(node)
            node = parents[node]
        root |= dict.fromkeys(climb, root.setdefault(node, node))
    sizes = Counter(root.values())
    number = {top: place for place, top in enumerate(sorted(sizes, key=lambda top: (-sizes[top], str(top))), 1)}
    return {node: number[top] for node, top in root.items()}
