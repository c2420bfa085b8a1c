"""From a parsed graph file and the user's choices to a Graph."""

import re
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from cascinfer.arrays import Floats, Ints, Mask
from cascinfer.errors import InputError
from cascinfer.graph_building import EdgeList, build_graph, counted, uses_weights
from cascinfer.io import limits
from cascinfer.io.graphs.graph_file import GraphFile, GraphReading, text_column
from cascinfer.io.names import encode, in_natural_order, note_lookalikes, note_rounded, tidy
from cascinfer.io.options import GraphOptions
from cascinfer.io.tables.numbers import parse_numbers
from cascinfer.io.tables.table import Table, blank, matches, quoted
from cascinfer.io.vocabulary import is_probability

_UNDIRECTED = "undirected|mutual|false|0|no"
_NUMPY_FLOAT = r"\d\.\d{18}e\+\d\d"
_MACHINE_ID = re.compile(r"(n|v|node|n\d+::n)?_?\d+(\.0)?|[\da-f-]{16,}")


def read_graph_file(file: GraphFile, options: GraphOptions) -> GraphReading:
    roles = file.table.assign(file.roles, options.columns)
    if file.problem and not {"source", "target"} <= options.columns.keys():
        raise InputError(file.problem)
    if not {"source", "target"} <= roles.keys():
        raise InputError(f"Choose both the source and the target column among {file.table.listing()}.")
    notices = [*file.notices, *(text for role, text in file.guesses.items() if role not in options.columns)]
    table, lone_nodes = _split_off_lone_nodes(file, roles, notices)
    weight_column = roles.get("weight") if uses_weights(options.probabilities) else None
    # pyarrow works without the interpreter's lock, so the weights and the names are read side by side.
    with ThreadPoolExecutor(1) as aside:
        parsing = aside.submit(_weights, table, weight_column, options.decimal, file.weights_optional)
        names, tails, heads = _number_nodes(file, table, roles, lone_nodes, options.use_ids, notices)
        weights = parsing.result()
    weight_name = table.names[roles["weight"]] if "weight" in roles else "weight"
    undirected: bool | Mask = bool(options.undirected)
    if options.undirected is None:
        undirected = _declared_direction(table, roles.get("direction"), file.undirected)
    edges = EdgeList(names, tails, heads, weights, weight_name, is_probability(weight_name), undirected, table.place)
    graph, dropped = build_graph(
        edges,
        reverse=options.reverse,
        probabilities=options.probabilities,
        scale=options.scale,
        seed=options.seed,
    )
    both_ways = np.asarray(undirected)
    direction = "directed" if not both_ways.any() else "undirected" if both_ways.all() else "mixed"
    return GraphReading(graph, direction, notices + dropped)


def _split_off_lone_nodes(file: GraphFile, roles: dict[str, int], notices: list[str]) -> tuple[Table, list[str]]:
    """A row with one name and no weight is a node without edges. With a weight, it is an edge that lost an end."""
    table, ends = file.table, (roles["source"], roles["target"])
    no_tail, no_head = (blank(table.columns[end]) for end in ends)
    if not (partial := no_tail | no_head).any():
        return table, []
    broken = (no_tail & no_head) if file.is_tabular else partial
    if "weight" in roles:
        broken = broken | (partial & ~blank(table.columns[roles["weight"]]))
    if broken.any():
        row = int(broken.argmax())
        raise table.cell_error(row, ends[0] if no_tail[row] else ends[1], ", but an edge needs two ends.")
    lone = pc.binary_join_element_wise(*(table.columns[end].filter(partial) for end in ends), "").to_pylist()
    notices.append(
        f"{counted(len(lone), 'row')} named a node but no edge, such as {quoted(lone[0])} "
        f"({table.place(int(partial.argmax())).lower()}). Such nodes are kept."
    )
    return table.without(partial), lone


def _number_nodes(
    file: GraphFile, table: Table, roles: dict[str, int], lone_nodes: list[str], use_ids: bool, notices: list[str]
) -> tuple[list[str], Ints, Ints]:
    ends = [table.columns[roles["source"]], table.columns[roles["target"]]]
    if file.is_tabular:
        ends = _without_float_suffix(ends, notices)
    note_rounded(table, [roles["source"], roles["target"]], notices)
    names, (listed, tails, heads) = encode([text_column([*file.nodes, *lone_nodes]), *ends], guarded=file.is_tabular)
    if not len(names):
        raise InputError("The file has no nodes and no edges.")
    limits.check_count(len(names), limits.NODES, "nodes")
    if file.nodes and len(unlisted := np.setdiff1d(np.arange(len(names)), listed)):
        example = quoted(names[unlisted[0]].as_py())
        notices.append(f"Added {counted(len(unlisted), 'node')} that only the edges name, such as {example}.")
    if not use_ids and any(file.nodes.values()):
        names = _labelled(names, listed, file, notices)
    note_lookalikes(names, notices)
    names, (tails, heads) = in_natural_order(names, [tails, heads])
    return names.to_pylist(), tails, heads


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


def _weights(table: Table, column: int | None, decimal: str | None, optional: bool) -> Floats | None:
    if column is None:
        return None
    weights, name = parse_numbers(table, column, decimal), table.names[column]
    if (missing := np.isnan(weights)).all():
        return None
    if missing.any() and not optional:
        raise table.cell_error(
            int(missing.argmax()), column, ", though other edges have one. Fill it in or remove the row."
        )
    if re.search("%|percent|pct", name, re.IGNORECASE) and not matches(table.columns[column], ".*%").any():
        return weights / 100
    return weights


def _declared_direction(table: Table, column: int | None, default: bool | None) -> bool | Mask:
    if column is None:
        return bool(default)
    cells = table.columns[column]
    return np.where(blank(cells), bool(default), matches(cells, _UNDIRECTED))
