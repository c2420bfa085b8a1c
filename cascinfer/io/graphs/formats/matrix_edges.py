"""A matrix's cells as a table of edges."""

import math
from collections.abc import Sequence
from functools import partial

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from cascinfer.errors import InputError
from cascinfer.io import limits
from cascinfer.io.graphs.columns.measures import MAY_BE_DISTANCES, names_a_distance
from cascinfer.io.graphs.graph_file import ENDS, GraphFile, text_column
from cascinfer.io.tables.numbers import MISSING
from cascinfer.io.tables.table import Table, matches, quoted
from cascinfer.io.tables.trimming import TOTAL
from cascinfer.support.arrays import Ints, Mask

ZERO = rf"[+\-]?0*[.,]?0*(e[+\-]?\d+)? ?%?|false|{MISSING}"
ONE = r"1([.,]0*(e\+?0+)?)?|true|x"


def _is_total(label: str) -> bool:
    return label == "All" or TOTAL.fullmatch(label) is not None  # pandas calls its margins All


def matrix_edges(
    table: Table,
    offset: int,
    sources: list[str],
    targets: list[str],
    cells: Sequence[pa.ChunkedArray],
    notices: list[str],
    *,
    as_distances: bool = False,
) -> GraphFile:
    again = partial(matrix_edges, table, offset, sources, targets, cells, notices.copy(), as_distances=True)
    for labels in (sources, targets):
        if len(set(labels)) < len(labels):
            twice = next(label for position, label in enumerate(labels) if label in labels[:position])
            raise InputError(f"The matrix has two rows or columns labelled {quoted(twice)}.")
    height, width = (len(labels) - _is_total(labels[-1]) for labels in (sources, targets))
    if (height, width) != (len(sources), len(targets)):
        notices.append("Skipped the totals at the matrix's edge.")
        sources, targets, cells = sources[:height], targets[:width], [column[:height] for column in cells[:width]]
    values = pa.chunked_array([chunk for column in cells for chunk in column.chunks], pa.string())
    distinct = pc.unique(values)
    filled = _other_than(values, distinct, ZERO)
    heads, tails = np.divmod(np.flatnonzero(filled), max(1, len(sources)))
    is_square = sources == targets
    is_triangle = is_square and len(tails) > 0 and bool((tails <= heads).all() or (tails >= heads).all())
    guesses = {}
    if as_distances:
        side = np.sign((heads - tails).sum())
        all_heads, all_tails = np.divmod(np.arange(len(values)), max(1, len(sources)))
        filled = _other_than(values, distinct, MISSING)
        if is_square:
            filled &= np.sign(all_heads - all_tails) == side if is_triangle else all_heads != all_tails
        heads, tails = all_heads[filled], all_tails[filled]
    elif is_square and _may_be_distances(values, distinct, tails, heads, is_triangle):
        guesses["distances"] = MAY_BE_DISTANCES
    limits.check_count(len(tails), limits.EDGES, "edges")
    columns = [
        text_column(pa.array(sources, pa.string()).take(tails)),
        text_column(pa.array(targets, pa.string()).take(heads)),
        values.filter(filled),
    ]
    if is_triangle and len(tails) > len(sources) and not as_distances:
        notices.append("Only one triangle of the matrix is filled. If its edges go both ways, make it undirected.")
    edges = Table(
        ["source", "target", "weight"],
        columns,
        lambda edge: f"{table.place(int(tails[edge]) + offset)}, column {quoted(targets[heads[edge]])}",
        sheets=table.sheets,
    )
    roles = ENDS if matches(distinct, f"{ZERO}|{ONE}").all() and not as_distances else ENDS | {"weight": 2}
    nodes = dict.fromkeys(filter(None, [*sources, *targets]), "")
    corner = table.names[0] if table.header else table.row(0)[0]
    return GraphFile(
        "adjacency matrix",
        edges,
        roles,
        undirected=True if as_distances and is_triangle else None,
        nodes=nodes,
        is_tabular=True,
        notices=notices,
        guesses=guesses,
        holds_distances=names_a_distance(corner) and corner not in sources,
        with_zeros=None if as_distances else again,
    )


def _other_than(values: pa.ChunkedArray, distinct: pa.Array, pattern: str) -> Mask:
    return pc.is_in(values, distinct.filter(pa.array(~matches(distinct, pattern)))).to_numpy().copy()


def _may_be_distances(values: pa.ChunkedArray, distinct: pa.Array, tails: Ints, heads: Ints, is_triangle: bool) -> bool:
    size = math.isqrt(len(values))
    if size < 3 or len(tails) < 0.6 * size * (size - 1) / (1 + is_triangle) or (tails == heads).any():
        return False
    if np.count_nonzero(~matches(distinct, ZERO)) < 2:
        return False
    return is_triangle or values.take(heads * size + tails).equals(values.take(tails * size + heads))
