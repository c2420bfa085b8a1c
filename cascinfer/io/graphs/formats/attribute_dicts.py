"""The edge lists that networkx writes by default: `Ann Bill {'weight': 0.7}`. Nothing in them is evaluated."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from cascinfer.errors import InputError
from cascinfer.io.graphs.graph_file import ENDS, GraphFile
from cascinfer.io.tables.delimited import first_lines
from cascinfer.io.tables.splitting import COMMENT_MARKS
from cascinfer.io.tables.table import Table, matches, quoted
from cascinfer.io.vocabulary import find_roles


def has_attribute_dicts(text: bytes) -> bool:
    if b"{" not in text[:100_000]:
        return False
    lines = [line for line in first_lines(text) if not line.startswith(COMMENT_MARKS)]
    return bool(lines) and all(re.search(r"[\s,;|]\{('.*)?\}\s*$", line) for line in lines)


def parse_attribute_dicts(text: bytes) -> GraphFile:
    lines = pc.utf8_trim_whitespace(pc.split_pattern(pa.array([text], pa.large_string()), "\n").flatten())
    kept = np.flatnonzero(~matches(lines, r"|#[^{]*"))
    lines = lines.take(kept)
    mark = re.search(r"([\s,;|])\{", lines[0].as_py())
    separator = mark[1] if mark and mark[1] in "\t,;|" else " "
    name = rf"[^{separator}]+" if separator != " " else r"\([^()]*\)|\S+"  # a node may be a tuple
    pattern = rf"(?P<source>{name})[{separator}]+(?P<target>{name})[{separator}]+(?P<data>\{{.*\}})"
    if (wrong := ~matches(lines, pattern)).any():
        row = int(wrong.argmax())
        raise InputError(
            f"Line {kept[row] + 1:,}, {quoted(lines[row].as_py())}, is not two names and their attributes. "
            "If names hold spaces, write the file with a tab as its delimiter."
        )
    parts = pc.extract_regex(lines, f"^{pattern}$")
    attributes = parts.field("data")
    keys = re.findall(r"[{ ]'([\w -]+)': ", " ".join(pc.unique(attributes)[:10_000].to_pylist()))
    columns = [parts.field("source"), parts.field("target")]
    for key in (names := list(dict.fromkeys(keys))[:20]):
        value = pc.extract_regex(attributes, rf"[{{ ]'{key}': (?:np\.\w+\()?'?(?P<value>[^,'(){{}}]*)")
        columns.append(pc.fill_null(pc.struct_field(value, "value"), ""))
    cells = [pa.chunked_array([pc.utf8_trim_whitespace(column).cast(pa.string())]) for column in columns]
    table = Table(["source", "target", *names], cells, lambda row: f"Line {kept[row] + 1:,}")
    roles = ENDS | {role: at + 2 for role, at in find_roles(names, ["weight"]).items()}
    return GraphFile("networkx edge list", table, roles, weights_optional=True, is_loose=True)
