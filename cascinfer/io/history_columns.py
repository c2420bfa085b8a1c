"""What a graph learned from past cascades, as three more columns of its table of edges."""

import json
import math
from typing import Any

import numpy as np
import pyarrow.compute as pc

from cascinfer.arrays import Floats
from cascinfer.errors import InputError
from cascinfer.graph import Graph
from cascinfer.graph_facts import History
from cascinfer.io.json_text import parse_json
from cascinfer.io.names import encode
from cascinfer.io.tables.numbers import parse_numbers
from cascinfer.io.tables.table import Table

HISTORY_COLUMNS = ("outside_of_source", "outside_of_target", "history")
# Excel cuts a cell at 32,767 characters.
_FINGERPRINTS_A_CELL = 1_000


def history_cells(history: History, row_count: int) -> list[str]:
    """Return the first cells of the column "history": JSON objects that mean the same in any order."""
    fingerprints = sorted(history.learned_from)
    size = max(_FINGERPRINTS_A_CELL, math.ceil(len(fingerprints) / max(1, row_count)))
    parts: list[dict[str, Any]] = [
        {"learned_from": fingerprints[start : start + size]} for start in range(0, max(1, len(fingerprints)), size)
    ]
    parts[0] = {"interval": history.interval, "unit": history.unit, "outside_share": history.outside_share} | parts[0]
    return [json.dumps(part, default=float) for part in parts]


def with_history(graph: Graph, table: Table, source_column: int, target_column: int, notices: list[str]) -> Graph:
    """Return the graph with the history that its table holds, if it holds one."""
    if not set(HISTORY_COLUMNS) <= set(table.names):
        return graph
    *of_ends, of_graph = map(table.names.index, HISTORY_COLUMNS)
    try:
        outside = _outside(graph, table, sorted((source_column, target_column)), of_ends)
        return graph.knowing(history=History(outside, **_facts(table, of_graph)))
    except InputError as error:
        notices.append(f"Only the probabilities were kept of what this network learned. {error}")
        return graph


def _outside(graph: Graph, table: Table, ends: list[int], columns: list[int]) -> Floats:
    names, codes = encode([table.columns[end] for end in ends], guarded=True)
    by_code = np.full(len(names), np.nan)
    for code, column in zip(codes, columns, strict=True):
        chances = parse_numbers(table, column, None)
        if (wrong := (chances < 0) | (chances > 1)).any():
            raise table.cell_error(int(wrong.argmax()), column, ", which is not a probability.")
        by_code[code[~np.isnan(chances)]] = chances[~np.isnan(chances)]
    if not (known := ~np.isnan(by_code)).any():
        raise InputError(f"{HISTORY_COLUMNS[0]!r} is empty.")
    by_name = dict(zip(names.filter(known).to_pylist(), by_code[known].tolist(), strict=True))
    usual = float(np.median(by_code[known]))  # for a node that was added by hand
    return np.array([by_name.get(str(node), usual) for node in graph.names])


def _facts(table: Table, column: int) -> dict[str, Any]:
    facts: dict[str, Any] = {"interval": None, "unit": None, "learned_from": frozenset()}
    for cell in filter(None, pc.unique(table.columns[column]).to_pylist()):
        try:
            part = parse_json(cell.encode())
            facts["learned_from"] |= frozenset(map(str.strip, part["learned_from"]))
            if part.get("interval") is not None:
                mean, deviation = map(_number, part["interval"])
                facts["interval"] = mean, deviation
            if part.get("unit"):
                facts["unit"] = _number(part["unit"])
            if part.get("outside_share") is not None:
                facts["outside_share"] = _number(part["outside_share"], most=1)
        except (InputError, KeyError, TypeError, ValueError):
            row = table.columns[column].index(cell).as_py()
            raise table.cell_error(row, column, ", which cannot be read.") from None
    return facts


def _number(value: Any, most: float = 1e300) -> float:
    if not 0 <= value <= most:
        raise ValueError(value)
    return float(value)
