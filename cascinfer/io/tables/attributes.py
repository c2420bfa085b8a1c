"""The columns of a table of nodes that no reader needs, kept for people to look at."""

from collections.abc import Collection, Sequence

from cascinfer.data.graph import Node
from cascinfer.data.graph_facts import Attributes
from cascinfer.io.tables.numbers import MISSING
from cascinfer.io.tables.table import Table, matches
from cascinfer.io.text_guard import unguard

MOST_ATTRIBUTES = 200


def attributes_of(table: Table, nodes: Sequence[Node], skipped: Collection[int]) -> Attributes:
    """nodes names each row's node, and the first value of a node counts. A column with no heading is a row index."""
    attributes: dict[str, dict[Node, str]] = {}
    for at, name in enumerate((table.header or ())[:MOST_ATTRIBUTES]):
        if at in skipped or not name or name.startswith("Unnamed: "):
            continue
        values: dict[Node, str] = {}
        cells = table.columns[at]
        for node, cell, missing in zip(nodes, cells.to_pylist(), matches(cells, MISSING).tolist(), strict=True):
            if not missing:
                values.setdefault(node, unguard(cell))
        if values:
            attributes[f"{name} ({at + 1})" if name in attributes else name] = values
    return attributes
