"""NetInf's files: a list of nodes as `id,name`, a blank line, and then edges or cascades."""

import re
from collections.abc import Iterator

from cascinfer.io.tables.numbers import looks_numeric
from cascinfer.io.tables.table import Row

_NODE = re.compile(r"\s*(\d+)\s*,(.+)")


def split_netinf(text: bytes) -> tuple[dict[str, str], Iterator[Row]] | None:
    """Return the names by id and the rows that follow, or None if the text is not laid out so."""
    if not _is_node_line(text[:1000].partition(b"\n")[0].decode(errors="ignore")):
        return None
    if not (gap := re.search(rb"\n[ \t]*\n\s*(?=\S)", text)):
        return None
    lines = text[: gap.start()].decode().split("\n")
    if not all(map(_is_node_line, lines)):
        return None
    names = {node.strip(): name.strip() for node, name in (line.split(",", 1) for line in lines)}
    rest = text[gap.end() :].decode().split("\n")
    # An ordinary table with a blank row goes on as it began.
    if len(names) < max(2, len(lines)) or not all(
        map(looks_numeric, re.split(r"\s*[,;]\s*", rest[0].strip(",; "))[1:])
    ):
        return None
    first_line = text.count(b"\n", 0, gap.end()) + 1
    return names, (Row(number, [line.strip()]) for number, line in enumerate(rest, first_line) if line.strip())


def _is_node_line(line: str) -> bool:
    if not (match := _NODE.fullmatch(line)):
        return False
    name = match[2].strip()
    return name == match[1] or not looks_numeric(name.replace(" ", ""))
