"""A pandas DataFrame as a table of text."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING

import pyarrow as pa
import pyarrow.compute as pc

from cascinfer.data.observation import MAX_STEP
from cascinfer.errors import InputError
from cascinfer.io import limits
from cascinfer.io.options import TableOptions
from cascinfer.io.tables.layout import Layout
from cascinfer.io.tables.table import Table
from cascinfer.io.tables.trimming import finished
from cascinfer.io.tables.typed_cells import text_cells, text_of
from cascinfer.io.vocabulary import find_roles

if TYPE_CHECKING:
    import pandas as pd


def frame_table(
    frame: pd.DataFrame | pd.Series,
    options: TableOptions,
    roles: Sequence[str],
    notices: list[str],
    place: Callable[[int], str] | None = None,
) -> Table:
    """An index that means something comes first among the columns, as DataFrame.to_csv would write it."""
    frame = as_frame(frame)
    if frame.empty:
        raise InputError("The table is empty.")
    limits.check_count(frame.shape[1], limits.COLUMNS, "columns")
    header = [" ".join(map(text_of, name)).strip() if isinstance(name, tuple) else text_of(name) for name in frame]
    columns = [column_text(values) for _, values in frame.items()]
    needs_nodes = "node" in roles and "node" not in getattr(options, "columns", ())
    # The columns that the user chose for something else cannot hold the nodes.
    free = {
        name: cells for name, cells in zip(header, columns, strict=True) if name.casefold() not in options.named_columns
    }
    is_unnamed = header == [str(number) for number in range(len(header))]
    index = _index_columns(frame, header, free, needs_nodes, notices)
    if len(index) + len(columns) < 2:
        raise InputError(f"The table has only the column {header[0]!r}, and needs two or more.")
    table = Table(
        None if is_unnamed and not index else [*(name for name, _ in index), *header],
        [*(cells for _, cells in index), *columns],
        place or (lambda row: f"Row {text_of(frame.index[row])}"),
    )
    table = table.without(table.rows_equal_to([""] * len(table.columns)))
    return finished(table, Layout((), None, 0, len(table.columns)), notices)


def as_frame(data: pd.DataFrame | pd.Series) -> pd.DataFrame:
    """A Series maps each node to its step or time."""
    if data.ndim == 2:
        return data
    is_count = data.dtype.kind in "iu" and data.min() >= 0 and data.max() <= MAX_STEP
    return data.to_frame(data.name if data.name is not None else "step" if is_count else "time")


def column_text(values: pd.Series | pd.Index) -> pa.ChunkedArray:
    import pandas as pd

    if isinstance(values.dtype, pd.PeriodDtype):
        periods = pd.PeriodIndex(values)
        values = periods.strftime("%Y-%m") if periods.freqstr == "M" else periods.start_time
    if values.dtype != object or pd.api.types.infer_dtype(values) == "string":
        with suppress(pa.ArrowException, UnicodeError, TypeError, ValueError):
            converted = pa.chunked_array(pa.array(values, from_pandas=True))
            if not isinstance(getattr(converted.type, "value_type", converted.type), pa.BaseExtensionType):
                return text_cells(converted)
    cells = ["" if missing else text_of(value) for value, missing in zip(values, values.isna(), strict=True)]
    return pa.chunked_array([cells], pa.string())


def _index_columns(
    frame: pd.DataFrame, header: list[str], free: dict[str, pa.ChunkedArray], needs_nodes: bool, notices: list[str]
) -> list[tuple[str, pa.ChunkedArray]]:
    index = frame.index
    if index.nlevels > 1 or index.name is not None:
        levels = [(text_of(name), column_text(index.get_level_values(at))) for at, name in enumerate(index.names)]
        # set_index(drop=False) leaves the column in place.
        return [(name, cells) for name, cells in levels if not name or name not in header]
    if index.dtype.kind in "Mm":
        return [("time", column_text(index))]
    is_numbered = index.dtype.kind in "iu"
    if needs_nodes and not _has_nodes(free, by_name_only=not is_numbered or len(header) == 1):
        if is_numbered and header[1:]:
            notices.append("No column names the nodes, so they were taken from the index.")
        return [("node", column_text(index))]
    is_matrix = len(index) == len(header) and set(index) == set(frame.columns) and header[0] != "0"
    is_matrix |= len(index) == len(header) != 3 and list(index) == list(frame.columns)
    return [("", column_text(index))] if is_matrix or not is_numbered else []


def _has_nodes(columns: dict[str, pa.ChunkedArray], *, by_name_only: bool) -> bool:
    roles = find_roles(list(columns), ("parent", "cascade", "node", "step", "reached", "target"))
    if roles.keys() & {"node", "target"}:
        return True
    if by_name_only:
        return False
    others = [cells for at, cells in enumerate(columns.values()) if at not in roles.values()]
    return bool(others) and ("cascade" in roles or any(2 * len(pc.unique(cells)) > len(cells) for cells in others))
