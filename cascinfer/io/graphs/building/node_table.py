"""A table that describes a graph's nodes: a file of its own, or another sheet of the graph's workbook."""

import re
from collections.abc import Collection, Mapping
from contextlib import suppress
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from cascinfer.data.graph_facts import Attributes
from cascinfer.errors import InputError
from cascinfer.io.decoding import utf8_text
from cascinfer.io.names import encode
from cascinfer.io.options import TableOptions
from cascinfer.io.source import file_bytes, is_frame, naming, unpacked
from cascinfer.io.tables.attributes import MOST_ATTRIBUTES, attributes_of
from cascinfer.io.tables.delimited import read_delimited
from cascinfer.io.tables.frame import frame_table
from cascinfer.io.tables.stored import stored_table
from cascinfer.io.tables.table import Table, quoted
from cascinfer.io.vocabulary import find_roles, rank
from cascinfer.support.wording import counted

_NODE_SHEET = re.compile(
    r"(?i)node|vertex|vertices|actor|attribute|people|person|element|member|user|student|pupil|case|patient|line ?list"
)


def read_node_table(source: Any, encoding: str | None, notices: list[str]) -> Table:
    """source is a path, a file's bytes or a DataFrame."""
    options = TableOptions(encoding=encoding, header=True)
    with naming("The table of nodes"):
        if is_frame(source):
            return frame_table(source, options, ("node",), notices)
        data = unpacked(source if isinstance(source, bytes) else file_bytes(source))
        stored = stored_table(data, options, ("node",), notices)
        return read_delimited(utf8_text(data, encoding, notices), options, notices) if stored is None else stored


def node_sheet(data: bytes, edges: Table) -> Table | None:
    """Return the first other sheet whose title says that it lists the nodes."""
    for title in filter(_NODE_SHEET.search, edges.sheets[1:]):
        with suppress(InputError):
            return stored_table(data, TableOptions(sheet=title, header=True), ("node",), [])
    return None


def key_column(table: Table, known: Collection[str]) -> int | None:
    """Return the column that holds the network's nodes, if any does."""
    wanted = pa.array(list(known), pa.string())
    distinct = (encode([cells], guarded=True)[0] for cells in table.columns[:MOST_ATTRIBUTES])
    counts = [pc.is_in(names, wanted).true_count for names in distinct]
    fitting = [at for at, count in enumerate(counts) if 2 * count > max(counts)]
    return max(fitting, key=lambda at: (rank(table.names[at], "node") is not None, counts[at]), default=None)


def node_attributes(table: Table, name_of: Mapping[str, str], notices: list[str]) -> Attributes:
    """name_of leads from each id and each name in the graph to the node's name."""
    what = f"the sheet {table.sheets[0]!r}" if table.sheets else "the table of nodes"
    if (key := key_column(table, name_of)) is None:
        notices.append(f"No column of {what} holds the network's nodes, so it was not used.")
        return {}
    names, (codes,) = encode([table.columns[key]], guarded=True)
    listed = names.take(codes).to_pylist()
    nodes = [name_of.get(name) for name in listed]
    # The true parents must not show on the cards of a tree that is being inferred.
    attributes = attributes_of(table, nodes, {key, *find_roles(table.names, ["parent"]).values()})
    said = f"Took the nodes' other columns from {what}, by its {table.names[key]!r}."
    if strangers := [name for name in listed if name and name not in name_of]:
        said += f" Left out {counted(len(strangers), 'row')} not in the network, such as {quoted(strangers[0])}."
    notices.append(said)
    return {
        column: kept
        for column, values in attributes.items()
        if (kept := {node: value for node, value in values.items() if node is not None})
    }
