"""Exports. Each is bytes, keeps names as text in a spreadsheet, and loads back unchanged."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterable, Sequence
from itertools import zip_longest
from typing import TYPE_CHECKING, Any

import numpy as np

from cascinfer.cascade import Cascade
from cascinfer.graph import Graph, Node
from cascinfer.io.text_guard import guard
from cascinfer.observation import Observation
from cascinfer.result import Result

if TYPE_CHECKING:
    import pandas as pd

NOT_REACHED = "not reached"


def graph_csv(graph: Graph) -> bytes:
    """Write source,target,probability. A node with no edges gets a row of its own.

    A learned graph has three more columns, which hold its history.
    """
    from cascinfer.io.history_columns import HISTORY_COLUMNS, history_cells

    names = np.array([_name(node) for node in graph.names], dtype=object)
    tails, heads, probability = graph.edges()
    firsts = np.append(tails, np.flatnonzero(graph.out.degree + graph.into.degree == 0))
    header, columns = ["source", "target", "probability"], [names[firsts], names[heads], probability.tolist()]
    if history := graph.history:
        header += HISTORY_COLUMNS
        columns += [history.outside[ends].tolist() for ends in (firsts, heads)] + [history_cells(history, len(firsts))]
    return _csv([header], zip_longest(*columns))


def cascades_csv(cascades: Iterable[Cascade]) -> bytes:
    """Write cascade,node,parent,step, leaving out the parent column if no cascade has a true tree."""
    cascades = list(cascades)
    rows = [("cascade", "node", "parent", "step")] + [
        (_name(cascade.name), _name(node), _name((cascade.parents or {}).get(node)), str(step))
        for cascade in cascades
        for node, step in cascade.steps.items()
    ]
    has_trees = any(cascade.parents is not None for cascade in cascades)
    return _csv(row if has_trees else (*row[:2], row[3]) for row in rows)


def observation_csv(observation: Observation) -> bytes:
    """Write node,step, with "not reached" as the step of a node known to have been missed."""
    return _csv(
        [("node", "step")],
        ((_name(node), step) for node, step in observation.items()),
        ((_name(node), NOT_REACHED) for node in sorted(observation.unreached, key=str)),
    )


def tree_csv(result: Result, graph: Graph) -> bytes:
    """Write an inferred tree as a cascade file, with each edge's probability and the posterior's confidence."""
    return _csv([_guarded(row) for row in _tree_rows(result, graph)])


def tree_xlsx(result: Result, graph: Graph) -> bytes:
    """Write the rows of tree_csv() as a workbook, whose text cells need no apostrophe."""
    from openpyxl import Workbook
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE

    workbook = Workbook()
    sheet = workbook.active
    sheet.title = "tree"
    for row_number, row in enumerate(_tree_rows(result, graph), 1):
        for column_number, value in enumerate(row, 1):
            cell = sheet.cell(row_number, column_number, None if isinstance(value, str) else value)
            if isinstance(value, str):
                # Readers take an apostrophe off, in case the cell came from one of our CSV files.
                cell.value = ILLEGAL_CHARACTERS_RE.sub("\ufffd", guard(value) if value.startswith("'") else value)
                cell.data_type, cell.number_format = "s", "@"
    workbook.save(file := io.BytesIO())
    return file.getvalue()


def tree_graphml(result: Result, graph: Graph) -> bytes:
    import networkx as nx

    tree = nx.DiGraph()
    for node, step in result.steps.items():
        tree.add_node(str(node), step=step)
        if result.node_probability is not None:
            tree.nodes[str(node)]["confidence"] = float(result.node_probability.get(node, 0))
    for child, parent in result.parents.items():
        tree.add_edge(str(parent), str(child), probability=graph.probability(parent, child))
    nx.write_graphml_xml(tree, file := io.BytesIO(), named_key_ids=True)
    return file.getvalue()


def table_csv(table: pd.DataFrame) -> bytes:
    """Write any table, without its index. Missing values are empty cells."""
    cells = table.astype(object).where(table.notna(), None)
    return _csv([_guarded(table.columns)], map(_guarded, cells.itertuples(index=False)))


def _tree_rows(result: Result, graph: Graph) -> list[Sequence[Any]]:
    header = ("cascade", "node", "parent", "step", "edge_probability", "node_confidence", "edge_confidence")
    rows: list[Sequence[Any]] = [header if result.posterior else header[:5]]
    for node, step in result.steps.items():
        parent = result.parents.get(node)
        row: list[Any] = [result.solver, str(node), None, step, None]
        if parent is not None:
            row[2], row[4] = str(parent), graph.probability(parent, node)
        if result.posterior:
            row += [(result.node_probability or {}).get(node), result.posterior.edge_probability.get((parent, node))]
        rows.append(row)
    return rows


def _name(node: Node) -> str:
    return "" if node is None else guard(str(node))


def _guarded(row: Iterable[Any]) -> list[Any]:
    return [guard(cell) if isinstance(cell, str) else cell for cell in row]


def _csv(*parts: Iterable[Iterable[Any]]) -> bytes:
    writer = csv.writer(file := io.StringIO(), lineterminator="\n")
    for rows in parts:
        writer.writerows(rows)
    text = file.getvalue()
    # Without a byte-order mark Excel takes UTF-8 for the local code page.
    return text.encode("ascii" if text.isascii() else "utf-8-sig")
