"""Values that come with a type, as the text that a CSV file would hold, so that one set of rules reads both."""

import datetime
from numbers import Real
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

_LARGEST_WHOLE = 1e18


def text_of(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    if isinstance(value, datetime.timedelta):
        seconds = value.total_seconds()
        return f"{'-' * (seconds < 0)}PT{f'{abs(seconds):f}'.rstrip('0').rstrip('.')}S"
    if isinstance(value, bytes):
        return value.decode(errors="replace").strip()
    if is_whole(value):
        return str(int(value))
    return str(value).encode(errors="replace").decode().strip()


def is_whole(value: Any) -> bool:
    is_number = isinstance(value, Real) and not isinstance(value, bool)
    return is_number and abs(value) < _LARGEST_WHOLE and value % 1 == 0


def text_cells(values: pa.ChunkedArray) -> pa.ChunkedArray:
    """Do as text_of() does, without passing numbers and text through Python."""
    if pa.types.is_dictionary(values.type):
        values = values.cast(values.type.value_type)
    if values.type in (pa.float32(), pa.float64()):
        values = pc.if_else(pc.is_nan(values), None, values)
        wide = values.cast(pa.float64())
        whole = pc.and_(pc.equal(wide, pc.floor(wide)), pc.less(pc.abs(wide), _LARGEST_WHOLE))
        as_whole = pc.if_else(whole, wide, None).cast(pa.int64()).cast(pa.string())
        cells = pc.coalesce(as_whole, values.cast(pa.string()))
    elif pa.types.is_integer(values.type):
        cells = values.cast(pa.string())
    elif values.type in (pa.string(), pa.large_string()):
        cells = pc.utf8_trim_whitespace(values).cast(pa.string())
    else:
        cells = pa.chunked_array([[text_of(value) for value in values.to_pylist()]], pa.string())
    return cells.fill_null("")
