"""What a graph learned from past cascades, as three more columns of its table of edges."""

import json
import math
from collections.abc import Sequence
from itertools import accumulate
from typing import Any

import numpy as np
import pyarrow.compute as pc

from cascinfer.data.graph import Graph, Node
from cascinfer.data.graph_facts import History
from cascinfer.errors import InputError
from cascinfer.io.json_text import parse_json
from cascinfer.io.names import encode
from cascinfer.io.tables.numbers import parse_numbers
from cascinfer.io.tables.table import Table
from cascinfer.support.arrays import Floats

HISTORY_COLUMNS = ("outside_of_source", "outside_of_target", "history")
# Excel cuts a cell at 32,767 characters.
_CELL_LENGTH, _NAMES_A_PIECE = 20_000, 100


def history_cells(history: History, names: Sequence[Node], row_count: int) -> list[str]:
    """Return the first cells of the column "history": JSON objects that mean the same in any order."""
    pieces: list[tuple[str, Any]] = [("learned_from", fingerprint) for fingerprint in sorted(history.learned_from)]
    for number, company in enumerate(history.companies):
        for start in range(0, max(1, len(company)), _NAMES_A_PIECE):
            piece = slice(start, start + _NAMES_A_PIECE)
            members = [str(names[at]) for at in company[piece]]
            pieces.append(("companies", [number, members]))
            if history.moments:
                pieces.append(("moments", [number, list(zip(members, history.moments[number][piece], strict=True))]))
    starts = [0, *accumulate(len(json.dumps(piece)) + 2 for _, piece in pieces)]
    length = max(_CELL_LENGTH, math.ceil(starts[-1] / max(1, row_count)))
    parts: dict[int, dict[str, Any]] = {
        0: {name: getattr(history, name) for name in ("interval", "unit", "outside_share")}
    }
    for (key, piece), start in zip(pieces, starts, strict=False):
        parts.setdefault(start // length, {}).setdefault(key, []).append(piece)
    return [json.dumps(part, default=float) for part in parts.values()]


def with_history(graph: Graph, table: Table, source_column: int, target_column: int, notices: list[str]) -> Graph:
    """Return the graph with the history that its table holds, if it holds one."""
    if not set(HISTORY_COLUMNS) <= set(table.names):
        return graph
    *of_ends, of_graph = map(table.names.index, HISTORY_COLUMNS)
    try:
        outside = _outside(graph, table, sorted((source_column, target_column)), of_ends)
        return graph.knowing(history=History(outside, **_facts(graph, table, of_graph)))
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


def _facts(graph: Graph, table: Table, column: int) -> dict[str, Any]:
    facts: dict[str, Any] = {"interval": None, "unit": None, "learned_from": frozenset()}
    index = {str(node): position for position, node in enumerate(graph.names)}
    companies: dict[int, set[int]] = {}
    moments: dict[tuple[int, int | None], float | None] = {}
    for cell in filter(None, pc.unique(table.columns[column]).to_pylist()):
        try:
            part = parse_json(cell.encode())
            facts["learned_from"] |= frozenset(map(str.strip, part.get("learned_from", ())))
            for number, names in part.get("companies", ()):
                companies.setdefault(int(_number(number)), set()).update(index[name] for name in names if name in index)
            for number, pairs in part.get("moments", ()):
                moments |= {(number, index.get(name)): None if time is None else _number(time) for name, time in pairs}
            if part.get("interval") is not None:
                mean, deviation = map(_number, part["interval"])
                facts["interval"] = mean, deviation
            if part.get("unit"):
                facts["unit"] = _number(part["unit"])
            if part.get("outside_share") is not None:
                facts["outside_share"] = _number(part["outside_share"], most=1)
        except (InputError, AttributeError, TypeError, ValueError):
            row = table.columns[column].index(cell).as_py()
            raise table.cell_error(row, column, ", which cannot be read.") from None
    members = {number: tuple(sorted(companies[number])) for number in sorted(companies)}
    if moments:
        facts["moments"] = tuple(tuple(moments.get((number, at)) for at in own) for number, own in members.items())
    return facts | {"companies": tuple(members.values())}


def _number(value: Any, most: float = 1e300) -> float:
    if not 0 <= value <= most:
        raise ValueError(value)
    return float(value)
