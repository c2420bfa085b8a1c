"""Adjacency matrices: a row is a source, a column a target."""

import re

import pyarrow as pa

from cascinfer.io import limits
from cascinfer.io.graphs.formats.matrix_edges import ONE, ZERO, matrix_edges
from cascinfer.io.graphs.graph_file import ENDS, GraphFile
from cascinfer.io.tables.numbers import is_missing, looks_numeric
from cascinfer.io.tables.table import Table, quoted
from cascinfer.io.vocabulary import find_roles


def parse_matrix(table: Table, notices: list[str]) -> GraphFile | None:
    """Return the table's edges if it is a matrix, and None if it is not."""
    if not 1 < len(table) + bool(table.header) <= limits.COLUMNS + 1 or len(table.columns) < 3:
        return None
    columns = list(table.columns)
    while not (table.header and table.header[len(columns) - 1]) and not table.sample(len(columns) - 1):
        columns.pop()  # left by a separator at the end of each row
    offset = 0 if table.header else 1
    top = list(table.header or table.row(0))[: len(columns)]
    body = [column[offset:] for column in columns]
    if len(columns) < 3:
        return None

    sources, targets = body[0].to_pylist(), top[1:]
    is_one_edge = len(top) == 3 and not table.header and looks_numeric(top[0])  # as in 1 2 3, 2 3 1, 3 1 2
    if len(sources) > 1 and not is_one_edge and (labels := _same_labels(sources, targets)):
        return matrix_edges(table, offset, sources, labels, body[1:], notices)
    if {"source", "target"} <= find_roles(top, ENDS).keys():
        return None
    if table.header and (among_others := _among_other_columns(table, notices)):
        return among_others
    if not all(map(_holds_values, body[1:10])):
        return None
    if table.header and _is_cross_table(top, sources):
        notices.append("Read as a matrix whose edges run from rows to columns, although their labels differ.")
        return matrix_edges(table, offset, sources, targets, body[1:], notices)
    if len(sources) == len(top) == len(set(top)) and _holds_values(body[0]) and _is_square_of_weights(table, offset):
        return matrix_edges(table, offset, top, top, body, notices)
    if table.header or len(table) != len(top) or not _holds_values(columns[0]) or not _is_square_of_weights(table, 0):
        return None
    notices.append("Read as an adjacency matrix without labels, so the nodes are numbered from 0.")
    numbers = [str(number) for number in range(len(table))]
    return matrix_edges(table, 0, numbers, numbers, columns, notices)


def _same_labels(sources: list[str], targets: list[str]) -> list[str] | None:
    """Return the column labels if they name the same nodes as the rows, undoing R's changes ("X7", "Mike.Ross")."""
    if len(sources) != len(targets) or not all(sources):
        return None
    if sorted(sources) == sorted(targets) and (len(set(sources)) == len(sources) or len(sources) > 3):
        return targets
    mangled = ({"V" + name, "X" * (not name[0].isalpha()) + re.sub(r"\W", ".", name)} for name in sources)
    return sources if all(target in forms for target, forms in zip(targets, mangled, strict=True)) else None


def _among_other_columns(table: Table, notices: list[str]) -> GraphFile | None:
    """Find a matrix whose row labels stand last, or that has columns of remarks or attributes beside it."""
    column_of = {name: at for at, name in enumerate(table.header or [])}
    for at in (0, len(table.columns) - 1):
        labels = table.columns[at].to_pylist()
        if (
            len(labels) > 2
            and column_of.keys() >= set(labels)
            and not any(not name or looks_numeric(name) for name in labels)
        ):
            unused = set(range(len(table.columns))) - {at, *map(column_of.__getitem__, labels)}
            if unused:
                notices.append(f"Skipped the columns that are not nodes, such as {quoted(table.names[min(unused)])}.")
            return matrix_edges(table, 0, labels, labels, [table.columns[column_of[name]] for name in labels], notices)
    return None


def _holds_values(column: pa.ChunkedArray) -> bool:
    cells = column[:50].to_pylist()
    return all(looks_numeric(cell) or is_missing(cell) or cell.casefold() in ("true", "false") for cell in cells)


def _is_cross_table(top: list[str], sources: list[str]) -> bool:
    """A pivot table leaves out the nodes that send or receive nothing."""
    if len(set(sources)) < len(sources) or not all(top[1:]):
        return False
    if all(map(looks_numeric, sources)):
        return len(top) > 5 and all(map(looks_numeric, top[1:]))
    return not top[0] or not set(sources).isdisjoint(top[1:])


def _is_square_of_weights(table: Table, offset: int) -> bool:
    """Tell a small matrix from an edge list that happens to have as many rows as columns."""
    if len(table) - offset > 5:
        return True
    rows = [table.row(row) for row in range(offset, len(table))]
    only_bits = all(re.fullmatch(f"{ZERO}|{ONE}", cell, re.IGNORECASE) for cells in rows for cell in cells)
    has_zero_diagonal = all(re.fullmatch(ZERO, cells[at], re.IGNORECASE) for at, cells in enumerate(rows))
    are_edges = len(rows) == 3 and all(u != v and (u + v).isdecimal() for u, v, *_ in rows)
    return (only_bits or has_zero_diagonal) and not are_edges
