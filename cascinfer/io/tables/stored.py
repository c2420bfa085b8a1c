"""Tables that are not text: workbooks and Parquet."""

from collections.abc import Sequence

import pyarrow as pa

from cascinfer.errors import InputError
from cascinfer.io import limits
from cascinfer.io.options import TableOptions
from cascinfer.io.source import ZIP
from cascinfer.io.tables.frame import frame_table
from cascinfer.io.tables.table import Table
from cascinfer.io.tables.workbook import read_workbook

_PARQUET = b"PAR1\x15"
# A row count that a small file may claim, however well its columns repeat.
_ROWS_A_BYTE, _ALWAYS_CELLS = 1_000, 10_000_000


def stored_table(data: bytes, options: TableOptions, roles: Sequence[str], notices: list[str]) -> Table | None:
    """Return None if the data is text. roles are the columns that the reader will look for."""
    if data.startswith(ZIP):
        return read_workbook(data, options, roles, notices)
    if data.startswith(_PARQUET):
        return _read_parquet(data, options, roles, notices)
    return None


def _read_parquet(data: bytes, options: TableOptions, roles: Sequence[str], notices: list[str]) -> Table:
    from pyarrow import parquet

    try:
        file = parquet.ParquetFile(pa.BufferReader(data))
        parts = [file.metadata.row_group(part) for part in range(file.num_row_groups)]
        rows = sum(part.num_rows for part in parts)
        limits.check_count(rows, limits.EDGES, "rows")
        most_cells = min(limits.CELLS, max(_ALWAYS_CELLS, _ROWS_A_BYTE * len(data)))
        limits.check_count(rows * file.metadata.num_columns, most_cells, "cells")
        limits.check_unpacked(sum(part.total_byte_size for part in parts), len(data))
        (content := file.read().flatten()).validate(full=True)
        # Through pandas, which alone knows the index and the periods that it stored.
        frame = content.to_pandas(integer_object_nulls=True)
        return frame_table(frame, options, roles, notices, place=lambda row: f"Row {row + 1:,}")
    except InputError:
        raise
    except Exception as error:  # pyarrow and pandas raise all kinds of things at damaged metadata
        raise InputError(f"The Parquet file is damaged or incomplete ({error}).") from error
