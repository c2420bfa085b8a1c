"""Cascades in JSON and JSON Lines, as a table."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from cascinfer.errors import InputError
from cascinfer.io.cascades.cascade_file import CascadeFile, from_table
from cascinfer.io.cascades.columns.contents import is_time
from cascinfer.io.cascades.formats.nesting import Record, all_rows, lists_in, records_in
from cascinfer.io.cascades.rows import note_skipped, text_lines
from cascinfer.io.json_text import cell_text, parse_json
from cascinfer.io.tables.table import Row, Table
from cascinfer.io.vocabulary import count_known, rank

NETWORK = "This looks like a network. Cascades come as a table with the columns node and step."


def parse_records(text: bytes, notices: list[str]) -> CascadeFile:
    try:
        document = parse_json(text, numbers_as_written=True)
    except InputError:
        if not re.match(rb"\s*(?://.*\n\s*)*+\{.*\},?[ \t]*\n\s*\{", text):
            raise
        return from_table(_table(_json_lines(text, notices), "Line"), notices)
    is_answer = isinstance(document, dict) and isinstance(document.get("parents"), dict)
    records = _of_answer(document) if is_answer else _records(document, notices)
    if not (isinstance(records, list) and records and all(isinstance(record, dict) and record for record in records)):
        raise InputError('Cascades in JSON must be a list of records or a mapping such as {"Ann": 0, "Bill": 1}.')
    file = from_table(_table(list(enumerate(records, 1)), "Record"), notices)
    return replace(file, is_inferred=True) if is_answer and "solver" in document else file


def _json_lines(text: bytes, notices: list[str]) -> list[tuple[int, Record]]:
    lines = text_lines(text)
    try:  # all at once is many times quicker
        values = parse_json(
            f"[{','.join(row.cells[0].rstrip(',') for row in lines)}]".encode(), numbers_as_written=True
        )
    except InputError:
        values = []
    if len(values) != len(lines):
        values = [_json_or_none(row.cells[0]) for row in lines]
    records = [(row.line, value) for row, value in zip(lines, values, strict=True) if isinstance(value, dict)]
    skipped = [row for row, value in zip(lines, values, strict=True) if not isinstance(value, dict)]
    note_skipped(skipped, len(records), "a JSON record", notices)
    return records


def _json_or_none(line: str) -> Any:
    try:
        return parse_json(line.rstrip(",").encode(), numbers_as_written=True)
    except InputError:
        return None


def _of_answer(document: Record) -> list[Record]:
    """Read the tree that `cascinfer infer` prints."""
    sources = document["sources"] if isinstance(document.get("sources"), list) else []
    times = document["times"] if isinstance(document.get("times"), dict) else {}
    links = [*((cell_text(source), None) for source in sources), *document["parents"].items()]
    name = document.get("solver") or "tree"
    return [{"cascade": name, "node": v, "parent": u} | ({"time": times.get(v)} if times else {}) for v, u in links]


def _records(document: Any, notices: list[str]) -> Any:
    """Find the records in a document, or make them from one of the mappings that stand for a table."""
    if not isinstance(document, dict) or not document:
        return document
    values = list(document.values())
    if "elements" in document or ("nodes" in document and document.keys() & {"links", "edges", "adjacency"}):
        raise InputError(NETWORK)
    if all(map(_is_plain, values)):
        if count_known(list(document)) > 1 and not all(is_time(cell_text(value)) for value in values if value):
            return [document]
        heading = "time" if any(re.search(r"\.\d*[1-9]", cell_text(value)) for value in values) else "step"
        return [{"node": node, heading: step} for node, step in document.items()]
    if _is_tree_of_names(document):
        return list(_links(document, None))
    if all(isinstance(value, dict) for value in values) and _is_keyed_table(values):
        return _from_mappings(document)
    if found := records_in(document, notices):
        return found
    lists = [value for value in values if isinstance(value, list) and value]
    if len(lists) == len(values) and len(set(map(len, lists))) == 1 and count_known(list(document)):
        return [dict(zip(document, cells, strict=True)) for cells in zip(*lists, strict=True)]
    return None


def _is_keyed_table(values: list[Record]) -> bool:
    """Tell rows or columns under their names from the parts of a document, of which some hold its records."""
    holding = [any(lists_in(value)) for value in values]
    return not any(holding) or (len(values) > 2 and all(value.keys() == values[0].keys() for value in values))


def _from_mappings(document: dict[str, Record]) -> list[Record]:
    inner = list(dict.fromkeys(key for value in document.values() for key in value))
    if count_known(list(document)) > max(1, count_known(inner)):  # pandas' default: column -> row -> cell
        return [{column: cells.get(row) for column, cells in document.items()} for row in inner]
    if any(rank(key, role) is not None for key in inner[:200] for role in ("step", "parent") if len(key) > 1):
        return [{"id": name} | record for name, record in document.items()]
    return [{"cascade": name, "node": v, "time": t} for name, times in document.items() for v, t in times.items()]


def _is_plain(value: Any) -> bool:
    return not isinstance(value, dict | list)


def _is_tree_of_names(value: Any) -> bool:
    """PHEME's structure.json: {"a": {"b": [], "c": {"d": []}}}."""
    return value == [] or (isinstance(value, dict) and all(map(_is_tree_of_names, value.values())))


def _links(tree: Any, parent: str | None) -> Iterator[Record]:
    for node in tree:
        yield {"node": node, "parent": parent}
        yield from _links(tree[node], node)


def _table(records: list[tuple[int, Record]], unit: str) -> Table:
    if {"iteration", "status"} <= records[0][1].keys() and isinstance(records[0][1]["status"], dict):
        raise InputError(
            "These are NDlib's iterations, whose statuses mean different things in each model. Export a table with "
            "the columns node and step: the first iteration in which each node was infected."
        )
    flat = all_rows(records)
    if not (keys := list(dict.fromkeys(key for _, cells in flat for key in cells))):
        raise InputError("The records have no fields.")
    rows = (Row(number, [cells.get(key, "") for key in keys]) for number, cells in flat)
    return Table.from_rows(keys, rows, len(keys), unit)
