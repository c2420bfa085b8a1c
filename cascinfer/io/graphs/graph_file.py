"""What every graph format is parsed into: a table of edges, and whatever the file says beside it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

import pyarrow as pa

from cascinfer.graph import Graph
from cascinfer.io import limits
from cascinfer.io.tables.table import Table
from cascinfer.io.vocabulary import find_roles

ENDS = {"source": 0, "target": 1}
DIRECTION = "edge direction"
_MOST_ATTRIBUTES = 50


@dataclass(frozen=True, eq=False)
class GraphFile:
    format: str
    table: Table
    # The columns taken for source, target, weight and direction, unless the user chooses others.
    roles: Mapping[str, int]
    undirected: bool | None = None
    # Nodes that the file lists apart from its edges: id -> label, which may be "".
    nodes: Mapping[str, str] = field(default_factory=dict)
    # The format defines a missing weight as 1.
    weights_optional: bool = False
    # The cells may have been through a spreadsheet.
    is_tabular: bool = False
    notices: Sequence[str] = ()
    # Notices about the roles, which stop being true once the user has chosen the columns.
    guesses: Mapping[str, str] = field(default_factory=dict)
    # Why source and target could not be guessed.
    problem: str | None = None


@dataclass(frozen=True)
class GraphReading:
    graph: Graph
    # "directed", "undirected" or "mixed"
    direction: str
    notices: list[str]


def text_column(cells: Iterable[str] | pa.Array) -> pa.ChunkedArray:
    return pa.chunked_array([cells if isinstance(cells, pa.Array) else pa.array(cells, pa.string())])


def numbered_nodes(count: int, prefix: str = "") -> dict[str, str]:
    limits.check_count(count, limits.NODES, "nodes")
    return {f"{prefix}{number}": "" for number in range(1, count + 1)}


class Collector:
    """Gathers the nodes and edges of a format that describes them one at a time."""

    def __init__(self, unit: str = "Line") -> None:
        self.nodes: dict[str, str] = {}
        self.notices: list[str] = []
        self._unit = unit
        self._places: list[int] = []
        self._tails: list[str] = []
        self._heads: list[str] = []
        self._attributes: dict[str, list[str]] = {}

    def add_edge(self, place: int, tail: str, head: str, attributes: Mapping[str, str]) -> None:
        row = len(self._places)
        limits.check_count(row + 1, limits.EDGES, "or more edges")
        self._places.append(place)
        self._tails.append(tail.strip())
        self._heads.append(head.strip())
        for name, value in attributes.items():
            if name in self._attributes or len(self._attributes) < _MOST_ATTRIBUTES:
                cells = self._attributes.setdefault(name, [])
                cells += [""] * (row - len(cells)) + [value.strip()]

    def finish(self, format: str, undirected: bool | None, *, one_means_unweighted: bool = False) -> GraphFile:
        """one_means_unweighted is for formats whose writers put weight 1 on the edges of an unweighted graph."""
        names, places, unit = list(self._attributes), self._places, self._unit
        attributes = [cells + [""] * (len(places) - len(cells)) for cells in self._attributes.values()]
        columns = [text_column(cells) for cells in (self._tails, self._heads, *attributes)]
        table = Table(["source", "target", *names], columns, lambda row: f"{unit} {places[row]:,}")
        roles = find_roles(names, ["weight"])
        if one_means_unweighted and roles and names[roles["weight"]] == "weight":
            roles = {} if set(attributes[roles["weight"]]) <= {"", "1", "1.0"} else roles
        if DIRECTION in names:
            roles["direction"] = names.index(DIRECTION)
        roles = ENDS | {role: column + 2 for role, column in roles.items()}
        return GraphFile(format, table, roles, undirected, self.nodes, weights_optional=True, notices=self.notices)
