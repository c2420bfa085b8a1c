"""Tell the cascade formats apart by their content."""

import re
from typing import Any

from cascinfer.errors import InputError
from cascinfer.io.cascades.cascade_file import CascadeFile, from_table
from cascinfer.io.cascades.sequences import parse_sequences
from cascinfer.io.decoding import utf8_text
from cascinfer.io.graphs.gml import looks_like_gml
from cascinfer.io.graphs.matrix_market import looks_like_matrix_market
from cascinfer.io.graphs.pajek import looks_like_pajek
from cascinfer.io.graphs.xml_formats import looks_like_xml
from cascinfer.io.json_text import cell_text, looks_like_json, parse_json
from cascinfer.io.options import CascadeOptions, TableOptions
from cascinfer.io.source import ZIP, unpacked
from cascinfer.io.tables.delimited import read_delimited
from cascinfer.io.tables.table import Row, Table
from cascinfer.io.tables.workbook import read_workbook

# `Ann: 0` on each line, or a Python dict.
_PAIR = rb"""('?)([^\s\d'{},:][^\n\t'{},:]*|\d+)\1:[ ]+(\d+)"""
_MAPPING = re.compile(rb"\s*\{?(?:\s*%b,?)++\s*\}?\s*" % _PAIR)
_GRAPH_FORMATS = (looks_like_xml, looks_like_gml, looks_like_pajek, looks_like_matrix_market)


def parse_cascade_file(data: bytes, options: TableOptions) -> CascadeFile:
    notices: list[str] = []
    data = unpacked(data)
    if data.startswith(ZIP):
        return from_table(read_workbook(data, options, CascadeOptions.ROLES, notices), notices)
    text = utf8_text(data, options.encoding, notices)
    if any(fits(text) for fits in _GRAPH_FORMATS):
        raise InputError("This looks like a network. Cascades come as a table with the columns node and step.")
    if looks_like_json(text):
        return from_table(_json_table(parse_json(text, numbers_as_written=True)), notices)
    if _MAPPING.fullmatch(text):
        text = b"\n".join(b"\t".join(pair[1:]) for pair in re.findall(_PAIR, text))
    sequences = None if options.separator else parse_sequences(text, notices)
    return sequences or from_table(read_delimited(text, options, notices), notices)


def _json_table(document: Any) -> Table:
    """Take a list of records, a mapping of node to step, or the tree that `cascinfer infer` prints."""
    records = document
    if isinstance(document, dict) and isinstance(parents := document.get("parents"), dict):
        sources = document["sources"] if isinstance(document.get("sources"), list) else []
        name = document.get("solver") or "tree"
        links = [*((source, None) for source in sources), *parents.items()]
        records = [{"cascade": name, "node": node, "parent": parent} for node, parent in links]
    elif isinstance(document, dict) and not any(isinstance(step, dict | list) for step in document.values()):
        records = [{"node": node, "step": step} for node, step in document.items()]
    if not (isinstance(records, list) and records and all(isinstance(record, dict) and record for record in records)):
        raise InputError('Cascades in JSON must be a list of records or a mapping such as {"Ann": 0, "Bill": 1}.')
    keys = list(dict.fromkeys(key for record in records for key in record))
    rows = (Row(number, [cell_text(record.get(key)) for key in keys]) for number, record in enumerate(records, 1))
    return Table.from_rows(list(map(cell_text, keys)), rows, len(keys), "Record")
