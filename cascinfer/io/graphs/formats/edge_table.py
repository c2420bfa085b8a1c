"""Edge lists, with the count lines and the comments of SNAP and KONECT."""

import re
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from cascinfer.io.cascades.cascade_file import from_table
from cascinfer.io.graphs.columns.edge_columns import EdgeColumns
from cascinfer.io.graphs.formats.trees import as_graph_file
from cascinfer.io.graphs.graph_file import GraphFile
from cascinfer.io.tables.table import Table, matches, quoted

_KONECT = re.compile(r"%\s*(sym|asym|bip)\b\s*(\w*)")


def parse_edge_table(table: Table, notices: list[str]) -> GraphFile:
    table = _without_count_line(table, notices)
    found = EdgeColumns(table)
    if (
        found.may_be_trees
        and (trees := as_graph_file(from_table(table, notices.copy())))
        and found.yields_to(trees.roles)
    ):
        return trees
    file = GraphFile(
        "edge list",
        table,
        found.roles,
        is_tabular=True,
        notices=notices,
        guesses=found.guesses,
        problem=found.problem,
        is_case_list=found.is_case_list,
    )
    if konect := next(filter(None, map(_KONECT.match, table.comments)), None):
        return _as_konect(file, *konect.groups())
    said = re.search(r"\b(un|non-?|not )?directed\b(\W+(?:false|no|0)\b)?", " ".join(table.comments), re.IGNORECASE)
    return replace(file, undirected=bool(said[1]) != bool(said[2])) if said else file


def _without_count_line(table: Table, notices: list[str]) -> Table:
    """Drop a first line "nodes edges" or "nodes nodes edges", which looks just like an edge."""
    first = table.row(0)
    if table.header or len(table) < 5 or len(first) > 3 or not all(re.fullmatch("[0-9]{1,9}", c) for c in first):
        return table
    *nodes, edges = map(int, first)
    if edges != len(table) - 1 or len(set(nodes)) > 1:
        return table
    ids = pc.unique(pa.chunked_array([*table.columns[0][1:].chunks, *table.columns[1][1:].chunks]))
    if nodes[0] < len(ids):
        return table
    notices.append(f"Skipped the first row, {quoted(' '.join(first))}, which counts the nodes and edges.")
    return table.without(np.arange(len(table)) == 0)


def _as_konect(file: GraphFile, structure: str, weights: str) -> GraphFile:
    roles, table, notices = dict(file.roles), file.table, list(file.notices)
    if (
        weights in ("unweighted", "positive")
        and "weight" in roles
        and matches(table.columns[roles["weight"]], "1").all()
    ):
        del roles["weight"]
    if structure == "bip":
        sides = [pc.binary_join_element_wise(side, ids, "") for side, ids in zip("LR", table.columns, strict=False)]
        table = replace(table, columns=[*sides, *table.columns[2:]])
        notices.append("The network is bipartite and numbers each side from 1, so the nodes are named L1, … and R1, ….")
    return replace(file, format="KONECT", table=table, roles=roles, undirected=structure != "asym", notices=notices)
