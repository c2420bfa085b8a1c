"""Files with one cascade a line: NetInf's, and the `node time,node time` of diffusion data sets."""

import re
from collections.abc import Iterable, Iterator, Mapping

from cascinfer.errors import InputError
from cascinfer.io.cascades.cascade_file import CascadeFile
from cascinfer.io.cascades.rows import note_skipped, text_lines
from cascinfer.io.netinf import split_netinf
from cascinfer.io.tables.delimited import first_lines
from cascinfer.io.tables.splitting import COMMENT_MARKS
from cascinfer.io.tables.table import Row, Table, blank
from cascinfer.support.wording import counted

TIME = r"[+-]?\d+(?:\.\d*)?(?:[eE][+-]?\d+)?"
_NAME = r"[^\s,;]+"
# Each is a whole line of two or more pairs.
_SHAPES = [
    re.compile(shape)
    for shape in (
        rf"(?:{_NAME}\s+)?{_NAME}\s+{TIME}(?:\s*,\s*{_NAME}\s+{TIME})+",
        rf"{_NAME},{TIME}(?:[\s;]+{_NAME},{TIME})+",
        rf"{_NAME}\s+{_NAME}\s+{TIME}(?:\s+{_NAME}\s+{TIME}){{2,}}",
        rf"(?:{_NAME};)?{_NAME},{TIME}(?:,{_NAME},{TIME}){{2,}}",
    )
]
_ROLES = {"cascade": 0, "node": 1, "step": 2}


def parse_sequences(text: bytes, notices: list[str]) -> CascadeFile | None:
    names: Mapping[str, str] = {}
    if netinf := split_netinf(text):
        names, rows = netinf
        names = names if len(set(names.values())) == len(names) else {}
    elif _has_a_cascade_a_line(text):
        rows = iter(text_lines(text))
    else:
        return None
    table = Table.from_rows(["cascade", "node", "time"], _pairs(rows, names, notices), len(_ROLES))
    if not len(table):
        raise InputError("The file has no cascades.")
    name = "NetInf cascades" if netinf else "one cascade a line"
    return CascadeFile(name, table, _ROLES, notices, untimed_sources=bool(blank(table.columns[-1]).any()))


def _has_a_cascade_a_line(text: bytes) -> bool:
    lines = [line.strip(" \t,;") for line in first_lines(text) if not line.startswith(COMMENT_MARKS)]
    if not lines or not lines[0][-1:].isdigit():
        return False
    # Rows of a table are all as long as each other; cascades seldom are.
    shapes = _SHAPES if len({len(_tokens(line)) for line in lines}) > 1 else _SHAPES[:2]
    longer = [line for line in lines if len(_tokens(line)) > 3]
    return 2 * sum(any(shape.fullmatch(line) for shape in shapes) for line in longer) > len(longer)


def _tokens(line: str) -> list[str]:
    return re.findall(_NAME, line)


def _pairs(lines: Iterable[Row], names: Mapping[str, str], notices: list[str]) -> Iterator[Row]:
    lines, skipped, untimed_sources = list(lines), [], 0
    leads = [row.cells[0].split()[0] for row in lines]
    are_numbered = len(leads) > 2 and leads in ([str(n + first) for n in range(len(leads))] for first in (0, 1))
    for count, (number, (line,)) in enumerate(lines, 1):
        cascade, tokens = str(count), _tokens(line)
        if re.match(rf"{_NAME}\s*;", line) or (are_numbered and len(tokens) % 2):
            cascade = tokens.pop(0)
        source = tokens.pop(0) if len(tokens) % 2 and re.match(rf"{_NAME}\s", line + " ") else None
        if len(tokens) % 2 or not all(re.fullmatch(TIME, time) for time in tokens[1::2]):
            skipped.append(Row(number, [line]))
            continue
        if source is not None:
            untimed_sources += 1
            tokens = [source, "", *tokens]
        for node, time in zip(tokens[::2], tokens[1::2], strict=True):
            yield Row(number, [cascade, names.get(node, node), time])
    note_skipped(skipped, len(lines) - len(skipped), "a list of nodes and their times", notices)
    if untimed_sources:
        notices.append(f"On {counted(untimed_sources, 'line')} the first node has no time. It is the source, undated.")
