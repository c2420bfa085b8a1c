"""Edges as people type or print them: arrows, Python tuples and adjacency lists. As tables they would be misread."""

import re
from collections.abc import Iterator

from cascinfer.errors import InputError
from cascinfer.io.graphs.graph_file import DIRECTION, Collector, GraphFile
from cascinfer.io.tables.delimited import first_lines
from cascinfer.io.tables.numbers import looks_numeric
from cascinfer.io.tables.splitting import COMMENT_MARKS
from cascinfer.io.tables.table import quoted
from cascinfer.io.vocabulary import count_known

_ARROW = re.compile(r"(<-+>|↔|-+>|=>|→|<-+|←|(?<=\s)(?:--?|—)(?=\s))")
_WEIGHTED = re.compile(r"(.+?)(?:[,:;\t] *(\d[\d.,]*%?)| (\d*[.,]\d+|\d+%))")
_ITEM = r"""\s*(?:'([^']*)'|"([^"]*)"|([^\s,()'"]+))\s*"""
_TUPLE = re.compile(rf"\({_ITEM},{_ITEM}(?:,{_ITEM})?\)")
_USUAL_RELATIONS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp"}
# The nodes of a grid, as networkx writes them.
_TUPLES_AS_NAMES = re.compile(r"(\([^()]*\))[ \t,;]+(\([^()]*\))(?:[ \t,;]+([^\s(),]+))?")


def parse_typed(text: bytes) -> GraphFile | None:
    lines = [line.strip()[:1_000] for line in first_lines(text) if not line.lstrip().startswith(COMMENT_MARKS)]
    if not lines:
        return None
    if all(map(_is_arrow_line, lines)):
        return _arrows(text)
    if all(map(_TUPLES_AS_NAMES.fullmatch, lines)) and "), (" not in lines[0]:
        return _between_tuples(text)
    if _TUPLE.match(lines[0].lstrip("[")) and not re.search(r"\)\s+\(|\)[^\s,\]]", lines[0]):
        return _tuples(text)
    if _is_sif(lines):
        return _sif(text)
    rows = [line.replace(",", " ").split() for line in lines]
    has_colons = all(cells and cells[0].endswith(":") for cells in rows)
    is_ragged = len({len(cells) for cells in rows}) > 1 and len({tuple(cells[:1]) for cells in rows}) == len(rows)
    has_counts_on_top = len(rows[0]) == 3 and rows[0][0] == rows[0][1]
    return _adjacency_list(text, has_colons) if has_colons or (is_ragged and not has_counts_on_top) else None


def _lines(text: bytes) -> Iterator[tuple[int, str]]:
    lines = enumerate((line.strip() for line in text.decode().split("\n")), 1)
    return ((number, line) for number, line in lines if line and not line.startswith(COMMENT_MARKS))


def _is_arrow_line(line: str) -> bool:
    parts = _ARROW.split(line)
    return (
        len(parts) == 3
        and not re.search(r"[,;\t]", parts[0].strip())
        and not re.search(r"[,;\t]\s*[^\s\d]", parts[2].strip())
    )


def _arrows(text: bytes) -> GraphFile:
    collector = Collector()
    for number, line in _lines(text):
        if len(parts := _ARROW.split(line.rstrip(";"))) != 3:
            raise InputError(f"Line {number:,}, {quoted(line)}, is not one edge such as Ann -> Bill.")
        tail, arrow, head = parts
        forward, backward = arrow[-1] in ">→", arrow[0] in "<←"
        data = {DIRECTION: "directed" if forward != backward else "undirected"}
        if weighted := _WEIGHTED.fullmatch(head.strip()):
            head, data["weight"] = weighted[1], weighted[2] or weighted[3]
        if backward and not forward:
            tail, head = head, tail
        collector.add_edge(number, tail, head, data)
    return collector.finish("list of arrows", None)


def _between_tuples(text: bytes) -> GraphFile:
    collector = Collector()
    for number, line in _lines(text):
        if not (edge := _TUPLES_AS_NAMES.fullmatch(line)):
            raise InputError(f"Line {number:,}, {quoted(line)}, is not one edge such as (0, 0) (0, 1).")
        collector.add_edge(number, edge[1], edge[2], {"weight": edge[3]} if edge[3] else {})
    collector.notices.append("Each line was read as one edge between two nodes whose names are in brackets.")
    return collector.finish("edge list", None)


def _tuples(text: bytes) -> GraphFile:
    collector = Collector()
    for number, line in _lines(text):
        if rest := _TUPLE.sub("", line).strip("[], \t"):
            raise InputError(f"Line {number:,} has {quoted(rest)}, which is not an edge such as (1, 2) or (1, 2, 0.5).")
        for groups in _TUPLE.findall(line):
            tail, head, weight = ("".join(groups[first : first + 3]) for first in (0, 3, 6))
            collector.add_edge(number, tail, head, {"weight": weight} if weight else {})
    return collector.finish("list of tuples", None)


def _sif_cells(line: str) -> list[str]:
    return [cell.strip() for cell in line.split("\t") if cell.strip()] if "\t" in line else line.split()


def _is_sif(lines: list[str]) -> bool:
    """Cytoscape's "Ann knows Bill Cy". With one target on every line it is an ordinary table."""
    rows = [_sif_cells(line) for line in lines]
    widths = set(map(len, rows))
    if 2 in widths or widths <= {1} or widths == {3} or any(re.search('[,;"]', line) for line in lines):
        return False
    relations = [cells[1] for cells in rows if cells[1:]]
    sources, targets = {cells[0] for cells in rows}, {cell for cells in rows for cell in cells[2:]}
    if count_known(rows[0]) > 1 or any(map(looks_numeric, relations)) or not (sources | targets).isdisjoint(relations):
        return False
    if any(map(looks_numeric, targets)) and not all(cell.isdecimal() for cell in sources | targets):
        return False
    # In a table of even width, the last column may be a remark.
    is_remark = {name for cells in rows for name in cells[:3]}.isdisjoint(cells[-1] for cells in rows)
    if len(widths) == 1 and is_remark and not set(relations) <= _USUAL_RELATIONS:
        return False
    return len(set(relations)) < len(relations) or not sources.isdisjoint(targets)


def _sif(text: bytes) -> GraphFile:
    collector = Collector()
    for number, line in _lines(text):
        tail, *rest = _sif_cells(line)
        if len(rest) == 1:
            raise InputError(f"Line {number:,}, {quoted(line)}, is not a node, a relation and its targets, as in SIF.")
        collector.nodes |= dict.fromkeys([tail, *rest[1:]], "")
        for head in rest[1:]:
            collector.add_edge(number, tail, head, {})
    collector.notices.append("Read as SIF: each line is a node, a relation, and the nodes it points to.")
    return collector.finish("SIF", None)


def _adjacency_list(text: bytes, has_colons: bool) -> GraphFile | None:
    rows = [(number, cells) for number, line in _lines(text) if (cells := line.replace(",", " ").split())]
    collector = Collector()
    collector.nodes = {cells[0].removesuffix(":"): "" for _, cells in rows}
    # Without colons, only a line for every node tells it from an edge list that lacks some weights.
    if not has_colons and (
        len(collector.nodes) < len(rows) or any(v not in collector.nodes for _, cells in rows for v in cells)
    ):
        return None
    for number, (tail, *heads) in rows:
        for head in heads:
            collector.add_edge(number, tail.removesuffix(":"), head, {})
    collector.notices.append("Read as an adjacency list: each line is a node, followed by the nodes it points to.")
    return collector.finish("adjacency list", None)
