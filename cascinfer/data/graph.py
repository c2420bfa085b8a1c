"""The diffusion graph: immutable CSR arrays in both directions."""

from __future__ import annotations

import copy
import difflib
import math
import re
from bisect import bisect_left
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from cascinfer.data.contacts import Contacts
from cascinfer.data.graph_facts import Attributes, Guess, History, Ties
from cascinfer.errors import InputError
from cascinfer.support.arrays import Floats, Ints, Mask, ranges

if TYPE_CHECKING:
    import networkx as nx

# Text when read from a file; any hashable when taken from networkx.
Node: TypeAlias = Any


@dataclass(frozen=True, eq=False)
class Adjacency:
    """One direction of a graph. Node v's arcs are the positions start[v]:start[v + 1], sorted by neighbour."""

    start: Ints
    neighbour: Ints
    probability: Floats

    def __post_init__(self) -> None:
        for array in (self.start, self.neighbour, self.probability):
            array.setflags(write=False)

    @cached_property
    def degree(self) -> Ints:
        return np.diff(self.start)

    def arcs_of(self, nodes: Ints) -> tuple[Ints, Ints]:
        """Return the positions of all these nodes' arcs, and the node that owns each."""
        return ranges(self.start[nodes], self.start[nodes + 1]), np.repeat(nodes, self.degree[nodes])

    def neighbours_of(self, nodes: Ints) -> Mask:
        """Mark every node that one of these has an arc with."""
        marked = np.zeros(len(self.degree), dtype=bool)
        marked[self.neighbour[ranges(self.start[nodes], self.start[nodes + 1])]] = True
        return marked


def _plain_spelling(node: Node) -> str:
    return "".join(str(node).casefold().split()).removesuffix(".0").lstrip("0")


class Graph:
    """A directed graph whose arcs carry the probability that the tail passes the cascade to the head.

    Arcs are given as indices into names. They must be clean already: no loop, no repeat, probabilities in (0, 1].
    """

    attributes: Attributes
    ties: Ties | None = None
    history: History | None = None
    contacts: Contacts | None = None
    guess: Guess | None = None

    def __init__(self, names: Sequence[Node], tails: ArrayLike, heads: ArrayLike, probability: ArrayLike) -> None:
        # scipy's sparse constructors sort by counting, in linear time.
        from scipy.sparse import coo_array

        self.names, self.attributes = tuple(names), {}
        tails, heads = np.asarray(tails, dtype=np.int32), np.asarray(heads, dtype=np.int32)
        probability = np.asarray(probability, dtype=np.float64)
        if not np.all((probability > 0) & (probability <= 1)):
            raise InputError("Every edge probability must be above 0 and at most 1.")
        forward = coo_array((probability, (tails, heads)), shape=(len(self), len(self))).tocsr()
        if forward.nnz != len(tails) or np.any(tails == heads):
            raise InputError("A graph cannot hold self-loops or repeated edges.")
        self.out, self.into = (
            Adjacency(matrix.indptr.astype(np.int64), matrix.indices.astype(np.int32, copy=False), matrix.data)
            for matrix in (forward, forward.tocsc())
        )

    @classmethod
    def from_edges(cls, edges: Iterable[tuple[Node, Node, float]], nodes: Iterable[Node] = ()) -> Graph:
        """Build a small graph from clean (tail, head, probability) triples."""
        triples = list(edges)
        names = list(dict.fromkeys([*nodes, *(node for edge in triples for node in edge[:2])]))
        index = {name: position for position, name in enumerate(names)}
        return cls(names, [index[e[0]] for e in triples], [index[e[1]] for e in triples], [e[2] for e in triples])

    def knowing(
        self,
        *,
        attributes: Attributes | None = None,
        ties: Ties | None = None,
        history: History | None = None,
        contacts: Contacts | None = None,
        guess: Guess | None = None,
    ) -> Graph:
        """Return a graph with the same arcs and these facts. Those not given stay as they are."""
        graph = copy.copy(self)
        given = {"attributes": attributes, "ties": ties, "history": history, "contacts": contacts, "guess": guess}
        vars(graph).update({name: facts for name, facts in given.items() if facts is not None})
        return graph

    def __len__(self) -> int:
        return len(self.names)

    def __contains__(self, node: Node) -> bool:
        return node in self.index

    def __repr__(self) -> str:
        return f"<Graph: {len(self):,} nodes, {self.edge_count:,} edges>"

    @cached_property
    def index(self) -> dict[Node, int]:
        return {name: position for position, name in enumerate(self.names)}

    @cached_property
    def has_edge(self) -> Mask:
        """By node: whether any arc leaves or enters it."""
        return self.out.degree + self.into.degree > 0

    @property
    def edge_count(self) -> int:
        return len(self.out.neighbour)

    def edges(self) -> tuple[Ints, Ints, Floats]:
        """Return tails, heads and probabilities, sorted by tail and then head."""
        tails = np.repeat(np.arange(len(self), dtype=np.int32), self.out.degree)
        return tails, self.out.neighbour, self.out.probability

    def arc(self, tail: Node, head: Node) -> int | None:
        """Return the edge's position in edges(), or None where there is no such edge."""
        row, wanted = self.index.get(tail), self.index.get(head)
        if row is None or wanted is None:
            return None
        # A memoryview's items are plain numbers, which are several times quicker to reach than numpy's.
        start, heads = self.out.start.data, self.out.neighbour.data
        position = bisect_left(heads, wanted, start[row], start[row + 1])
        return position if position < start[row + 1] and heads[position] == wanted else None

    def probability(self, tail: Node, head: Node) -> float:
        """Return f(tail, head), which is 0 where there is no such edge."""
        arc = self.arc(tail, head)
        return 0.0 if arc is None else float(self.out.probability[arc])

    def weight_of(self, parents: Mapping[Node, Node]) -> float:
        """Return -Σ log f over the edges of a tree, given as child -> parent."""
        return 0.0 - math.fsum(math.log(self.probability(parent, child)) for child, parent in parents.items())

    def locate(self, nodes: Iterable[Node]) -> Ints:
        """Return the nodes' indices, or name the first stranger with its near matches."""
        nodes = list(nodes)
        if strangers := [node for node in nodes if node not in self.index]:
            others = f" Nor are {len(strangers) - 1:,} more of the nodes given." if strangers[1:] else ""
            raise InputError(f"Node {strangers[0]!r} is not in the graph.{self._near_matches(strangers[0])}{others}")
        return np.array([self.index[node] for node in nodes], dtype=np.int64)

    def look_alikes(self, nodes: Iterable[Node]) -> dict[Node, Node]:
        """For each stranger among these, the node that differs from it only in case, spaces, type or leading zeros."""
        if not (strangers := [node for node in nodes if node not in self]):
            return {}
        spellings = {_plain_spelling(name): name for name in self.names}
        return {node: spellings[plain] for node in strangers if (plain := _plain_spelling(node)) in spellings}

    def _near_matches(self, node: Node) -> str:
        wanted = str(node).strip().casefold()
        # Ids that differ in a digit are other people, not typing errors.
        digits = re.findall(r"[1-9]\d*", wanted)
        spellings = {
            text: name for name in self.names if re.findall(r"[1-9]\d*", text := str(name).casefold()) == digits
        }
        # Fuzzy matching is slow, so a big graph offers only names that begin alike.
        pool = [text for text in spellings if len(self) < 20_000 or text[:2] == wanted[:2]][:20_000]
        matches = [repr(spellings[text]) for text in difflib.get_close_matches(wanted, pool)]
        return f" Did you mean {' or '.join(matches)}?" if matches else ""

    def to_networkx(self) -> nx.DiGraph:
        """Return a DiGraph whose edges have the attribute "probability"."""
        import networkx as nx

        graph = nx.DiGraph()
        graph.add_nodes_from(self.names)
        arcs = zip(*(column.tolist() for column in self.edges()), strict=True)
        graph.add_weighted_edges_from(((self.names[u], self.names[v], f) for u, v, f in arcs), weight="probability")
        return graph
