"""Number a graph file's nodes, and settle what each is called."""

import re
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from cascinfer.errors import InputError
from cascinfer.io import limits
from cascinfer.io.graphs.graph_file import GraphFile, text_column
from cascinfer.io.names import encode, in_natural_order, may_be_rounded, note_lookalikes, note_rounded, tidy
from cascinfer.io.tables.table import Table, matches, quoted
from cascinfer.support.arrays import Ints
from cascinfer.support.wording import counted

_NUMPY_FLOAT = r"\d\.\d{18}e\+\d\d"
_MACHINE_ID = re.compile(r"(n|v|node|n\d+::n)?_?\d+(\.0)?|[\da-f-]{16,}")


@dataclass(frozen=True, eq=False)
class Nodes:
    names: list[str]
    # What the edges call each of them, which differs where labels became the names.
    ids: pa.Array
    tails: Ints
    heads: Ints

    def name_of(self) -> dict[str, str]:
        """Lead from each id and each name to the node's name."""
        return {name: name for name in self.names} | dict(zip(self.ids.to_pylist(), self.names, strict=True))


def number_nodes(
    file: GraphFile, table: Table, roles: dict[str, int], lone_nodes: list[str], use_ids: bool, notices: list[str]
) -> Nodes:
    ends = [table.columns[roles["source"]], table.columns[roles["target"]]]
    if file.is_tabular:
        ends = _without_float_suffix(ends, notices)
    ids, (listed, tails, heads) = encode([text_column([*file.nodes, *lone_nodes]), *ends], guarded=file.is_tabular)
    if not len(ids):
        raise InputError("The file has no nodes and no edges.")
    limits.check_count(len(ids), limits.NODES, "nodes")
    if may_be_rounded(ids):
        note_rounded(table, [roles["source"], roles["target"]], notices)
    if file.nodes and len(unlisted := np.flatnonzero(np.bincount(listed, minlength=len(ids)) == 0)):
        example = quoted(ids[unlisted[0]].as_py())
        notices.append(f"Added {counted(len(unlisted), 'node')} that only the edges name, such as {example}.")
    names = ids if use_ids or not any(file.nodes.values()) else _labelled(ids, listed, file, notices)
    note_lookalikes(names, notices)
    ordered, (tails, heads, places) = in_natural_order(names, [tails, heads, np.arange(len(ids))])
    return Nodes(ordered.to_pylist(), ordered if names is ids else ids.take(np.argsort(places)), tails, heads)


def _without_float_suffix(ends: list[pa.ChunkedArray], notices: list[str]) -> list[pa.ChunkedArray]:
    """pandas writes 7.0 for 7 in a column that once had a gap, which would split every node in two."""
    if all(matches(cells[:1], _NUMPY_FLOAT).all() and matches(cells, _NUMPY_FLOAT).all() for cells in ends):
        with suppress(pa.ArrowInvalid):  # numpy.savetxt writes 7 as 7.000000000000000000e+00
            return [cells.cast(pa.float64()).cast(pa.int64()).cast(pa.string()) for cells in ends]
    for floats, whole in (ends, ends[::-1]):
        tests = ((floats[:1], r"\d+\.0"), (whole, r"\d+"), (floats, r"\d+\.0"))
        if len(floats) > 1 and all(matches(cells, pattern).all() for cells, pattern in tests):
            notices.append("One column writes its nodes as 7.0 and the other as 7. They were taken to be the same.")
            return [pc.replace_substring(cells, ".0", "") for cells in ends]
    return ends


def _labelled(ids: pa.Array, listed: Ints, file: GraphFile, notices: list[str]) -> pa.Array:
    """Name the nodes by their labels where the ids are mere serial numbers."""
    plain = ids.to_pylist()
    labels = plain.copy()
    for node, label in zip(listed.tolist(), file.nodes.values(), strict=False):
        labels[node] = tidy(label) or plain[node]
    if labels == plain or not all(map(_MACHINE_ID.fullmatch, file.nodes)):
        return ids
    uses = Counter(labels)
    names = [label if uses[label] == 1 else f"{label} ({name})" for label, name in zip(labels, plain, strict=True)]
    # A label that most nodes share is a category, not a name.
    if 2 * len(uses) < len(labels) or len(set(names)) < len(names):
        return ids
    example = max(range(len(names)), key=lambda node: (uses[labels[node]], names[node] != plain[node]))
    shared = ", with the id added where a label is shared" if len(uses) < len(labels) else ""
    notices.append(f"Nodes are named by their labels{shared}: id {quoted(plain[example])} is {quoted(names[example])}.")
    return pa.array(names, pa.string())
