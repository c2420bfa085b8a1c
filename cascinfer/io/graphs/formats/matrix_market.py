"""Matrix Market, through scipy. Nodes are numbered from 1, as the file numbers them."""

import io
import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from cascinfer.errors import InputError
from cascinfer.io import limits
from cascinfer.io.decoding import line_at
from cascinfer.io.graphs.graph_file import ENDS, GraphFile, numbered_nodes, text_column
from cascinfer.io.tables.table import Table

# Network Repository writes one % where the standard has two.
_HEAD = re.compile(
    rb"\s*%+MatrixMarket[ \t]+matrix[ \t]+(coordinate|array)[ \t]+(pattern|real|double|(?:unsigned-)?integer)"
    rb"[ \t]+(general|symmetric).*\n"
    rb"(?:[ \t]*(?:%.*)?\n)*+(?:[ \t]*(\d{1,15})[ \t]+(\d{1,15})(?:[ \t]+(\d{1,15}))?[ \t]*(?:\n|\Z))",
    re.IGNORECASE,
)


def parse_matrix_market(text: bytes) -> GraphFile:
    if not (head := _HEAD.match(text)) or (head[1].lower() == b"coordinate") != bool(head[6]):
        raise InputError(
            "A Matrix Market file must hold a general or symmetric matrix of real, integer or pattern entries, "
            "and give its size after the comments."
        )
    is_pattern, is_symmetric = head[2].lower() == b"pattern", head[3].lower() == b"symmetric"
    height, width = int(head[4]), int(head[5])
    limits.check_count(node_count := height if height == width else height + width, limits.NODES, "nodes")
    limits.check_count(int(head[6] or 0), limits.EDGES, "edges")
    if is_symmetric and height != width:
        raise InputError(f"The matrix is said to be symmetric, but is {height:,} by {width:,}.")
    body = text[head.end() :]
    if b"%" in body:
        body = re.sub(rb"(?m)^[ \t]*%.*", b"", body)
    if stray := re.search(rb"[^\d\s.eE+\-]", body):
        raise InputError(
            f"Line {line_at(text, head.end()) + line_at(body, stray.start()) - 1:,} holds something other than numbers."
        )
    tails, heads, values = _entries(body, height, width, head[6], is_pattern, is_symmetric)
    limits.check_claimed_nodes(node_count, len(text))

    prefixes, notices = ("", ""), []
    if height != width:
        prefixes = ("L", "R")
        notices.append("The matrix is not square, so its rows are the nodes L1, … and its columns R1, ….")
    cells = [
        pc.binary_join_element_wise(prefix, pa.array(ends + 1).cast(pa.string()), "")
        for prefix, ends in zip(prefixes, (tails, heads), strict=True)
    ]
    columns = [text_column(column) for column in (*cells, pa.array(values).cast(pa.string()))]
    table = Table(["source", "target", "weight"], columns, lambda entry: f"Entry {entry + 1:,}")
    roles = ENDS if (values == 1).all() else ENDS | {"weight": 2}
    nodes = numbered_nodes(height, prefixes[0]) | numbered_nodes(width * (height != width), prefixes[1])
    return GraphFile("Matrix Market", table, roles, is_symmetric, nodes, notices=notices)


def _entries(
    body: bytes, height: int, width: int, count: bytes | None, is_pattern: bool, is_symmetric: bool
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    from scipy.io import mmread

    # scipy reserves room for all that the header promises, so the promise is checked first.
    promised = int(count) if count else height * (height + 1) // 2 if is_symmetric else height * width
    if promised > (lines := body.count(b"\n") + 1):
        raise InputError(
            f"The header promises {promised:,} entries, but only {lines - 1:,} lines follow. Is the file cut short?"
        )
    if not promised:
        raise InputError("The matrix has no entries.")
    kind = f"coordinate {'pattern' if is_pattern else 'real'} general" if count else "array real general"
    size = f"{height} {width} {promised}" if count else f"{promised} 1"
    try:
        matrix = mmread(io.BytesIO(f"%%MatrixMarket matrix {kind}\n{size}\n".encode() + body + b"\n"), spmatrix=False)
    except (ValueError, OverflowError) as error:
        problem = re.sub(r"Line (\d+)", lambda line: f"Entry {int(line[1]) - 2:,}", str(error))
        raise InputError(f"The matrix is damaged. {problem}") from None
    if count:
        return matrix.row, matrix.col, matrix.data
    columns, rows = np.triu_indices(height) if is_symmetric else np.divmod(np.arange(promised), height)
    filled = matrix[:, 0] != 0
    return rows[filled], columns[filled], matrix[filled, 0]
