"""Tell the graph formats apart by their content, since file names so often mislead."""

import re
from dataclasses import replace

from cascinfer.errors import InputError
from cascinfer.io.cascades.formats.paths import parse_paths
from cascinfer.io.decoding import utf8_text
from cascinfer.io.graphs.building.node_table import node_sheet
from cascinfer.io.graphs.formats.attribute_dicts import has_attribute_dicts, parse_attribute_dicts
from cascinfer.io.graphs.formats.edge_table import parse_edge_table
from cascinfer.io.graphs.formats.gml import parse_gml
from cascinfer.io.graphs.formats.matrix import parse_matrix
from cascinfer.io.graphs.formats.matrix_market import parse_matrix_market
from cascinfer.io.graphs.formats.node_link import parse_node_link
from cascinfer.io.graphs.formats.pajek import parse_pajek
from cascinfer.io.graphs.formats.trees import as_graph_file, parse_trees
from cascinfer.io.graphs.formats.typed import parse_typed
from cascinfer.io.graphs.formats.xml_formats import parse_xml
from cascinfer.io.graphs.graph_file import SOUGHT, Collector, GraphFile
from cascinfer.io.json_text import looks_like_json
from cascinfer.io.netinf import split_netinf
from cascinfer.io.options import TableOptions
from cascinfer.io.signatures import looks_like_gml, looks_like_matrix_market, looks_like_pajek, looks_like_xml
from cascinfer.io.source import unpacked
from cascinfer.io.tables.delimited import first_lines, read_delimited
from cascinfer.io.tables.stored import stored_table
from cascinfer.io.tables.table import Table

# These would pass for edge lists and come out wrong.
_NOT_READ = {
    "Graphviz DOT": rb'(?im)^[ \t]*(strict\s+)?(di)?graph\b[ \t]*("[^"\n]*"|\w*)\s*\{',
    "UCINET DL": rb"(?i)\A\s*dl\b[\s,]*(n[rcm]?\s*=|n\s+\d|format)",
    "GDF": rb"(?i)\A\s*nodedef>",
    "DIMACS": rb"\A(c\b.*\n|\n)*+p (edge|sp|col|max) \d+ \d+",
    "Netdraw VNA": rb"(?i)\A\s*\*(node|tie) data",
    "Trivial Graph Format": rb"\A(\d+( [^\d\n].*)?\n)+#\n\d+ \d+",
    "Tulip": rb"\A\s*\(tlp ",
    "LEDA": rb"(?m)^LEDA\.GRAPH",
    # Lines "# node", each followed by that node's neighbours: one name a line, perhaps with a weight.
    "Large Graph Layout (LGL)": rb"\A(# \S+\n)+[^\s#,;]+( \d*\.\d\S*|(?<=\D) \d+)?\n"
    rb"([^\s#,;]+( [\d.e+-]+)?\n)*+# \S+\n",
    "Newick tree": rb"\A\s*(\[&[RU]\]\s*)?(\([^;]*\)[^()\n,;]*;\s*(\n|\Z)|\(+[^\s(),:]+:\d[^\s()]*[,)])",
    "PHYLIP": rb"\A\s*\d+[ \t]*\n[A-Za-z]\S*[ \t]+0[.0]*([ \t]+[\d.]+){2}",
    "NEXUS": rb"(?i)\A\s*#nexus",
    "Git LFS pointer": rb"\Aversion \S+git-lfs",
}


def parse_graph_file(data: bytes, options: TableOptions) -> GraphFile:
    notices: list[str] = []
    data = unpacked(data)
    if (table := stored_table(data, options, SOUGHT, notices)) is not None:
        return replace(graph_file_of(table, notices), node_table=node_sheet(data, table))
    text = utf8_text(data, options.encoding, notices)
    if options.separator is None and (file := _parse_structured(text)):
        return replace(file, notices=[*notices, *file.notices])
    return graph_file_of(read_delimited(text, options, notices), notices)


def graph_file_of(table: Table, notices: list[str]) -> GraphFile:
    return parse_matrix(table, notices) or parse_edge_table(table, notices)


def _parse_structured(text: bytes) -> GraphFile | None:
    for name, signature in _NOT_READ.items():
        if re.search(signature, text[:5_000]):
            raise InputError(f"This is a {name} file, which cannot be read. Export an edge list or GraphML instead.")
    if paths := parse_paths(text, first_lines(text), []):
        return as_graph_file(paths)
    parsers = (
        (looks_like_xml, parse_xml),
        (looks_like_json, _parse_json),
        (looks_like_matrix_market, parse_matrix_market),
        (looks_like_pajek, parse_pajek),
        (looks_like_gml, parse_gml),
        (has_attribute_dicts, parse_attribute_dicts),
    )
    if file := next((parse(text) for fits, parse in parsers if fits(text)), None) or _parse_netinf(text):
        return file
    return (file := parse_typed(text)) and replace(file, is_loose=True)


def _parse_json(text: bytes) -> GraphFile:
    try:
        return parse_node_link(text)
    except InputError:
        if thread := parse_trees(text):
            return thread
        raise


def _parse_netinf(text: bytes) -> GraphFile | None:
    if not (parts := split_netinf(text)):
        return None
    collector = Collector()
    collector.nodes, rows = parts
    for number, (line,) in rows:
        cells = re.split("[,;]", line.rstrip(",;"))
        if len(cells) not in (2, 3):
            raise InputError(f"Line {number:,} is not one edge. Is this a NetInf file of cascades, not of a network?")
        collector.add_edge(number, cells[0], cells[1], {"weight": cells[2]} if cells[2:] else {})
    return collector.finish("NetInf", None)
