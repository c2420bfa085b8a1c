"""What every graph format is parsed into: a table of edges, and whatever the file says beside it."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

import pyarrow as pa

from cascinfer.data.graph import Graph
from cascinfer.data.graph_facts import Attributes
from cascinfer.io import limits
from cascinfer.io.cascades.cascade_file import CascadeFile
from cascinfer.io.graphs.columns.measures import names_a_distance
from cascinfer.io.tables.numbers import mostly_numeric
from cascinfer.io.tables.table import Table, matches
from cascinfer.io.vocabulary import find_roles, rank

ENDS = {"source": 0, "target": 1}
# The roles by which a workbook's sheet and header are found.
SOUGHT = ("source", "target", "weight")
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
    # Only the shape of its lines told the format, so it may be another.
    is_loose: bool = False
    notices: Sequence[str] = ()
    # Notices about the roles, which stop being true once the user has chosen the columns.
    guesses: Mapping[str, str] = field(default_factory=dict)
    # Why source and target could not be guessed.
    problem: str | None = None
    # It has a row for each case, and may have groups or positions to build a network from.
    is_case_list: bool = False
    # The cascade reader found who got it from whom, and those links are the edges.
    trees: CascadeFile | None = None
    # The nodes' other values, by id; or a sheet that holds them.
    node_data: Attributes = field(default_factory=dict)
    node_table: Table | None = None
    # Its title or its shape shows that the weights are distances.
    holds_distances: bool = False
    # Reads a matrix again as distances, among which 0 is an edge.
    with_zeros: Callable[[], "GraphFile"] | None = None


@dataclass(frozen=True)
class GraphReading:
    graph: Graph
    # "directed", "undirected" or "mixed"
    direction: str
    notices: list[str]
    # The columns that were read, once the user's choices are taken in.
    roles: Mapping[str, int] = field(default_factory=dict)
    # Those read beside them: groups, positions, the parts of a date, and the columns of our own exports.
    also_read: frozenset[int] = frozenset()
    # The weights were read as distances.
    distances: bool = False


def text_column(cells: Iterable[str] | pa.Array) -> pa.ChunkedArray:
    return pa.chunked_array([cells if isinstance(cells, pa.Array) else pa.array(cells, pa.string())])


def rivals_notice(role: str, taken: str, others: Iterable[str]) -> str | None:
    """Name the other columns whose headings fit the role as well."""
    rivals = [repr(name) for name in others if name != taken and rank(name, role) is not None]
    return f"The {role} is {taken!r}, and not {', '.join(rivals[:4])}." if rivals else None


def numbered_nodes(count: int, prefix: str = "") -> dict[str, str]:
    return {f"{prefix}{number}": "" for number in range(1, count + 1)}


class Collector:
    """Gathers the nodes and edges of a format that describes them one at a time."""

    def __init__(self, unit: str = "Line") -> None:
        self.nodes: dict[str, str] = {}
        self.node_data: dict[str, dict[str, str]] = {}
        self.notices: list[str] = []
        self._unit = unit
        self._places: list[int] = []
        self._tails: list[str] = []
        self._heads: list[str] = []
        self._attributes: dict[str, list[str]] = {}

    def add_node(self, name: str, label: str, attributes: Mapping[str, str]) -> None:
        self.nodes[name] = label
        for column, value in attributes.items():
            if value.strip() and (column in self.node_data or len(self.node_data) < _MOST_ATTRIBUTES):
                self.node_data.setdefault(column, {})[name] = value.strip()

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
        roles = find_roles(
            [name if any(cells) else "" for name, cells in zip(names, attributes, strict=True)], ["weight"]
        )
        if one_means_unweighted and roles and names[at := roles["weight"]] == "weight":
            roles = {} if matches(columns[at + 2], r"(1([.,]0*)?(e\+?0+)?)?").all() else roles
        if not roles and (distances := [at for at, name in enumerate(names) if names_a_distance(name)]):
            roles = {"weight": distances[0]} if mostly_numeric(table.sample(distances[0] + 2)) else {}
        rivals = rivals_notice("weight", names[roles["weight"]], names) if roles else None
        if DIRECTION in names:
            roles["direction"] = names.index(DIRECTION)
        return GraphFile(
            format,
            table,
            ENDS | {role: column + 2 for role, column in roles.items()},
            undirected,
            self.nodes,
            weights_optional=True,
            notices=self.notices,
            guesses={"weight": rivals} if rivals else {},
            node_data=self.node_data,
        )
