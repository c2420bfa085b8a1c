"""Exports. Each is bytes, keeps names as text in a spreadsheet, and loads back unchanged."""

from __future__ import annotations

import io
import math
import re
from collections.abc import Collection, Iterable, Sequence
from itertools import chain, count, zip_longest
from typing import TYPE_CHECKING, Any

import numpy as np

from cascinfer.data.cascade import Cascade
from cascinfer.data.graph import Graph
from cascinfer.data.node_table import GIVEN, Columns, node_table
from cascinfer.data.observation import Observation
from cascinfer.data.result import Result
from cascinfer.io.cascades.writing import Plain, cascade_columns, observation_columns, tree_columns
from cascinfer.io.graphs.exported import ABOUT, exported_rows
from cascinfer.io.history_columns import HISTORY_COLUMNS, history_cells
from cascinfer.io.text_guard import guard, unguard

if TYPE_CHECKING:
    import pandas as pd

_NOT_IN_XML = re.compile(r"[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
# In many countries a spreadsheet splits at semicolons.
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]')


def graph_csv(graph: Graph) -> bytes:
    """Write source,target,probability, and columns for whatever else the graph knows of its edges or has learned.

    An edge with dated contacts has a row for each. A node with no edges gets a row of its own.
    """
    names = np.array(_cells(map(str, graph.names)), dtype=object)
    arcs, facts = exported_rows(graph)
    tails, heads, probability = graph.edges()
    heads, probability = heads[arcs], probability[arcs]
    firsts = np.append(tails[arcs], np.flatnonzero(~graph.has_edge))
    columns: dict[str, Iterable[str]] = {"source": names[firsts], "target": names[heads]}
    columns["probability"] = map(str, probability.tolist())
    columns |= {name: map(_json_cell, cells) if name == ABOUT else cells for name, cells in facts.items()}
    if history := graph.history:
        outside = [map(str, history.outside[ends].tolist()) for ends in (firsts, heads)]
        learned = map(_json_cell, history_cells(history, graph.names, len(firsts)))
        columns |= dict(zip(HISTORY_COLUMNS, [*outside, learned], strict=True))
    return _csv([list(columns)], zip_longest(*columns.values(), fillvalue=""))


def cascades_csv(cascades: Iterable[Cascade]) -> bytes:
    """Write cascade,node,parent,step and what else is known. With no true tree there is no parent column."""
    return _columns_csv(cascade_columns(list(cascades)))


def observation_csv(observation: Observation) -> bytes:
    """Write node,step and what else is known, with "not reached" as the step of a node known to have been missed."""
    return _columns_csv(observation_columns(observation))


def tree_csv(result: Result, graph: Graph) -> bytes:
    """Write an inferred tree as a cascade file, with each edge's probability and the table of nodes."""
    return _columns_csv(tree_columns(result, graph))


def tree_xlsx(result: Result, graph: Graph) -> bytes:
    """Write the rows of tree_csv() as a workbook, whose text cells need no apostrophe."""
    from openpyxl import Workbook

    workbook = Workbook()
    sheet = workbook.active
    sheet.title = "tree"
    for row_number, row in enumerate(_rows(tree_columns(result, graph)), 1):
        for column_number, value in enumerate(row, 1):
            cell = sheet.cell(row_number, column_number, None if isinstance(value, str) else value)
            if isinstance(value, str):
                # Readers take an apostrophe off, in case the cell came from one of our CSV files.
                cell.value = _xml(value if unguard(value) == value else guard(value))
                cell.data_type, cell.number_format = "s", "@"
            elif isinstance(value, float) and math.isfinite(value):  # openpyxl would drop the last digit
                cell.value, cell.data_type = repr(float(value)), "n"
    workbook.save(file := io.BytesIO())
    return file.getvalue()


def tree_graphml(result: Result, graph: Graph) -> bytes:
    """Write the forest with the table of nodes on its nodes, and the graph's probabilities on its edges."""
    import networkx as nx

    tree, columns = nx.DiGraph(), node_table(result, attributes=graph.attributes).spelled()
    nodes, parents = columns["node"], columns["parent"]
    # Programs take these for the node's name.
    renamed = {"node_probability": "confidence"} | {
        name: name + GIVEN for name in ("name", "label", "id", "confidence")
    }
    kept = {renamed.get(name, name): cells for name, cells in columns.items() if name not in ("node", "parent")}
    ids, keys = _xml_names(nodes), _xml_names(kept)
    for row, node in enumerate(nodes):
        tree.add_nodes_from(
            [(ids[node], {keys[name]: _xml(cells[row]) for name, cells in kept.items() if cells[row] is not None})]
        )
    for child, parent in zip(nodes, parents, strict=True):
        if parent is not None:
            tree.add_edge(ids[parent], ids[child], probability=graph.probability(parent, child))
    nx.write_graphml_xml(tree, file := io.BytesIO(), named_key_ids=True, infer_numeric_types=True)
    return file.getvalue()


def table_csv(table: pd.DataFrame) -> bytes:
    """Write any table, without its index. Missing values are empty cells."""
    cells = table.astype(object).where(table.notna(), None)
    return _csv([_cells(table.columns)], map(_cells, cells.itertuples(index=False)))


def _rows(columns: Columns) -> list[Sequence[Any]]:
    return [tuple(columns), *zip(*columns.values(), strict=True)]


def _columns_csv(columns: Columns) -> bytes:
    return _csv(map(_cells, _rows(columns)))


def _xml(cell: Any) -> Any:
    return _NOT_IN_XML.sub("\ufffd", cell) if isinstance(cell, str) else cell


def _xml_names(names: Collection[Any]) -> dict[Any, str]:
    """Spell names with only what XML can hold, and keep them apart all the same."""
    spelled = {name: str(name) for name in names}
    taken = set(spelled.values())
    for name, text in spelled.items():
        if (plain := _xml(text)) != text:
            choices = chain([plain], (f"{plain} ({number})" for number in count(2)))
            spelled[name] = next(choice for choice in choices if choice not in taken)
            taken.add(spelled[name])
    return spelled


def _cells(values: Iterable[Any]) -> list[str]:
    return ["" if value is None else _quoted(guard(value) if _is_users_text(value) else str(value)) for value in values]


def _is_users_text(value: Any) -> bool:
    return isinstance(value, str) and not isinstance(value, Plain)


def _json_cell(text: str) -> str:
    """JSON can spell a semicolon in another way, so the names in it need no apostrophe."""
    return _quoted(text.replace(";", r"\u003b"))


def _quoted(text: str) -> str:
    return '"{}"'.format(text.replace('"', '""')) if _NEEDS_QUOTES.search(text) else text


def _csv(*parts: Iterable[Iterable[str]]) -> bytes:
    text = "".join(",".join(row) + "\n" for rows in parts for row in rows)
    # Without a byte-order mark Excel takes UTF-8 for the local code page.
    return text.encode("ascii" if text.isascii() else "utf-8-sig", errors="replace")
