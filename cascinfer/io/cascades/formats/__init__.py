"""Tell the cascade formats apart by their content."""

import re

from cascinfer.errors import InputError
from cascinfer.io.cascades.cascade_file import CascadeFile, from_table
from cascinfer.io.cascades.formats.paths import parse_paths
from cascinfer.io.cascades.formats.records import NETWORK, parse_records
from cascinfer.io.cascades.formats.sequences import parse_sequences
from cascinfer.io.decoding import utf8_text
from cascinfer.io.json_text import looks_like_json
from cascinfer.io.options import TableOptions
from cascinfer.io.signatures import looks_like_gml, looks_like_matrix_market, looks_like_pajek, looks_like_xml
from cascinfer.io.source import unpacked
from cascinfer.io.tables.delimited import first_lines, read_delimited
from cascinfer.io.tables.stored import stored_table

# `Ann: 0` on each line, or a Python dict.
_PAIR = rb"""('?)([^\s\d'{},:][^\n\t'{},:]*|\d+)\1:[ ]+(\d+)"""
_MAPPING = re.compile(rb"\s*\{?(?:\s*%b,?)++\s*\}?\s*" % _PAIR)
_GRAPH_FORMATS = (looks_like_xml, looks_like_gml, looks_like_pajek, looks_like_matrix_market)
_PHYLOGENY = re.compile(rb"\s*(#NEXUS|(\[[^\]]*\]\s*)?\([^;]*\)[^;()]*;(\s*\Z|\s*\())", re.IGNORECASE)
# The roles by which a workbook's sheet and header are found.
_SOUGHT = ("node", "step", "parent", "cascade", "reached")


def parse_cascade_file(data: bytes, options: TableOptions) -> CascadeFile:
    notices: list[str] = []
    data = unpacked(data)
    if (table := stored_table(data, options, _SOUGHT, notices)) is not None:
        return from_table(table, notices)
    text = utf8_text(data, options.encoding, notices)
    if any(fits(text) for fits in _GRAPH_FORMATS):
        raise InputError(NETWORK)
    if _PHYLOGENY.match(text):
        raise InputError(
            "This is a phylogeny in Newick or NEXUS, whose inner nodes are ancestors and not cases. "
            "Export who infected whom as a table with the columns node, parent and date."
        )
    if looks_like_json(text):
        return parse_records(text, notices)
    if _MAPPING.fullmatch(text):
        text = b"\n".join(b"\t".join(pair[1:]) for pair in re.findall(_PAIR, text))
    if not options.separator and (
        file := parse_paths(text, first_lines(text), notices) or parse_sequences(text, notices)
    ):
        return file
    return from_table(read_delimited(text, options, notices), notices)
