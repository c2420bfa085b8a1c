"""Of a table's columns, the one that holds a network's names."""

from collections.abc import Mapping

from cascinfer.data.graph import Graph
from cascinfer.io.cascades.columns.contents import MOST_COLUMNS, is_time, is_unique, mostly
from cascinfer.io.names import tidy
from cascinfer.io.tables.numbers import is_missing
from cascinfer.io.tables.table import Table
from cascinfer.io.text_guard import unguard
from cascinfer.io.vocabulary import is_key, names_a_person, rank

_ROWS = 2_000


def column_that_names(graph: Graph, table: Table, roles: Mapping[str, int]) -> int | None:
    """Return a column without a role of which at least twice as much is in the graph as of the nodes' column."""
    own = _share_in(graph, table, roles["node"])
    if own > 0.5:
        return None
    free = [at for at in range(len(table.columns[:MOST_COLUMNS])) if at not in roles.values()]
    shares = {at: _share_in(graph, table, at) for at in free if _may_name_nodes(table, at)}
    best = max(shares, key=lambda at: (shares[at], is_unique(table, at)), default=None)
    # Many cases may have no link, so a small share will do where nothing else matches at all.
    return best if best is not None and shares[best] > (max(0.5, 2 * own) if own else 0) else None


def _may_name_nodes(table: Table, column: int) -> bool:
    """Ages match a network of numbered nodes too, and a column of contacts matches any."""
    name = table.names[column]
    if rank(name, "node") is not None or names_a_person(name):
        return True
    return is_unique(table, column) and (is_key(name) or not mostly(table, column, is_time))


def _share_in(graph: Graph, table: Table, column: int) -> float:
    """Return the share of a column's values that are nodes, judged by rows from all through the table."""
    cells = table.columns[column][:: 1 + len(table) // _ROWS].unique().to_pylist()
    names = [unguard(tidy(cell)) for cell in cells if not is_missing(cell)]
    return sum(name in graph or (name.isdecimal() and int(name[:30]) in graph) for name in names) / max(1, len(names))
