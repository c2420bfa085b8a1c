"""Node names: tidied the same way in every format, and otherwise as written."""

import unicodedata
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from cascinfer.io.tables.table import Table, matches, quoted
from cascinfer.io.text_guard import unguard
from cascinfer.support.arrays import Ints

_FEW_ROWS = 1_000
_SHORTENED = r"\d([.,]\d{1,16})?e\+[1-9]\d"
_INVISIBLE = str.maketrans("\xa0\u202f", "  ", "\ufeff\u200b")


def tidy(name: str) -> str:
    """Trim a name and even out what cannot be seen: no-break spaces, and accents stored apart as macOS does."""
    return name.strip() if name.isascii() else unicodedata.normalize("NFC", name.translate(_INVISIBLE)).strip()


def encode(columns: Sequence[pa.ChunkedArray], *, guarded: bool) -> tuple[pa.Array, list[Ints]]:
    """Return the distinct tidied names, and each column as positions among them.

    guarded says that the names come from a table, where an apostrophe may protect them from a spreadsheet.
    """
    with ThreadPoolExecutor() as threads:
        numbers = [cells for cells in threads.map(_serial_numbers, columns) if cells is not None]
    if len(numbers) == len(columns) and (numbered := _encode_numbers(numbers)):
        return numbered
    names, codes = _encode_text(columns)
    # Only the distinct names, and only the unusual among them, pass through Python.
    unusual = pc.or_(pc.invert(pc.string_is_ascii(names)), pc.match_substring(names, "'"))
    if not unusual.true_count:
        return names, codes
    tidied = [unguard(tidy(name)) if guarded else tidy(name) for name in names.filter(unusual).to_pylist()]
    merged = pc.dictionary_encode(pc.replace_with_mask(names, unusual, pa.array(tidied, pa.string())))
    return merged.dictionary, [merged.indices.to_numpy().take(column) for column in codes]


def _serial_numbers(column: pa.ChunkedArray) -> Ints | None:
    """Return the column as numbers if each cell is the one plain spelling of its number: 7, but not 007 or 0x7."""
    texts = (np.frombuffer(chunk.buffers()[2] or b"", np.uint8) for chunk in column.chunks)
    if any(text.max(initial=0) > ord("9") for text in texts):
        return None
    try:
        numbers = pc.cast(column, pa.uint32()).to_numpy()
    except pa.ArrowInvalid:
        return None
    digits = len(numbers) + sum(
        np.count_nonzero(numbers >= 10**power) for power in range(1, len(str(numbers.max(initial=0))))
    )
    return numbers if digits == (pc.sum(pc.binary_length(column)).as_py() or 0) else None


def _encode_numbers(columns: list[Ints]) -> tuple[pa.Array, list[Ints]] | None:
    """Look numbers up in a plain array, which is several times quicker than hashing, unless they are too sparse."""
    size = 1 + max(int(numbers.max(initial=0)) for numbers in columns)
    if size > 4 * sum(map(len, columns)):
        return None
    present = np.zeros(size, dtype=bool)
    for numbers in columns:
        present[numbers] = True
    position = np.cumsum(present, dtype=np.int32) - 1
    codes: list[Ints] = [numbers.view(np.int32) if present.all() else position.take(numbers) for numbers in columns]
    return pa.array(np.flatnonzero(present)).cast(pa.string()), codes


def _encode_text(columns: Sequence[pa.ChunkedArray]) -> tuple[pa.Array, list[Ints]]:
    runs = [_runs(column) for column in columns]
    chunks = [chunk for cells, _ in runs for chunk in cells.chunks if len(chunk)]
    if not chunks:
        return pa.array([], pa.string()), [np.empty(0, dtype=np.int32) for _ in columns]
    encoded = pc.dictionary_encode(pa.chunked_array(chunks)).chunks
    codes = np.concatenate([chunk.indices.to_numpy() for chunk in encoded])
    parts = zip(np.split(codes, np.cumsum([len(cells) for cells, _ in runs])), runs, strict=False)
    return encoded[-1].dictionary, [part if lengths is None else part.repeat(lengths) for part, (_, lengths) in parts]


def _runs(column: pa.ChunkedArray) -> tuple[pa.ChunkedArray, Ints | None]:
    """Edges usually come grouped by source, and then one name a run is enough to hash."""
    if len(column) < _FEW_ROWS or len(pc.run_end_encode(column[:_FEW_ROWS].combine_chunks()).values) > _FEW_ROWS / 2:
        return column, None
    chunks = pc.run_end_encode(column).chunks
    lengths = np.concatenate([np.diff(chunk.run_ends.to_numpy(), prepend=0) for chunk in chunks])
    return pa.chunked_array([chunk.values for chunk in chunks]), lengths


def in_natural_order(names: pa.Array, columns: list[Ints]) -> tuple[pa.Array, list[Ints]]:
    """Sort what encode() returned."""
    order = natural_order(names)
    if (order[1:] > order[:-1]).all():
        return names, columns
    position = np.empty(len(order), dtype=np.int32)
    position[order] = np.arange(len(order), dtype=np.int32)
    return names.take(order), [position.take(column) for column in columns]


def natural_order(names: pa.Array) -> Ints:
    """Sort whole numbers by size and then the rest by text, so that the order of a file's rows does not matter."""
    digits = pc.ascii_is_decimal(names)
    lengths = pc.if_else(digits, pc.binary_length(names), np.iinfo(np.int32).max)
    if pc.max(lengths).as_py() <= 17:
        return np.argsort(
            pc.cast(names, pa.int64()).to_numpy() + 10**17 * lengths.to_numpy().astype(np.int64), kind="stable"
        )
    if not digits.true_count:
        return pc.sort_indices(names).to_numpy()
    keys = pa.table({"length": lengths, "name": names})
    return pc.sort_indices(keys, [("length", "ascending"), ("name", "ascending")]).to_numpy()


def note_lookalikes(names: pa.Array, notices: list[str], what: str = "nodes") -> None:
    """Point out names that differ only in letter case or a final full stop, which is often a slip."""
    if pc.all(pc.ascii_is_decimal(names)).as_py():
        return
    is_ascii = pc.all(pc.string_is_ascii(names)).as_py()
    plain = pc.ascii_lower(names) if is_ascii else pc.utf8_lower(pc.utf8_normalize(names, "NFKC"))
    if (plain := pc.ascii_rtrim(plain, ".")).equals(names):
        return
    folded = pc.dictionary_encode(plain)
    if len(folded.dictionary) < len(names):
        groups = folded.indices.to_numpy()
        first, second = np.flatnonzero(groups == np.bincount(groups).argmax())[:2].tolist()
        more = len(names) - len(folded.dictionary) - 1
        notices.append(
            f"{quoted(names[first].as_py())} and {quoted(names[second].as_py())} look alike but are two {what}"
            + (f", as are {more:,} more such pairs." if more else ".")
        )


def may_be_rounded(names: pa.Array | pa.ChunkedArray) -> bool:
    """A quick test that spares most files the patterns of note_rounded()."""
    return (pc.max(pc.binary_length(names)).as_py() or 0) > 16 or bool(pc.any(pc.match_substring(names, "+")).as_py())


def note_rounded(table: Table, columns: Sequence[int], notices: list[str]) -> None:
    """Point out long ids that a spreadsheet took for numbers: it shows 6 digits of them, and keeps 15."""
    for cells in filter(may_be_rounded, (table.columns[column] for column in columns)):
        rounded = matches(cells, _SHORTENED) if pc.any(pc.match_substring(cells, "+")).as_py() else np.zeros(0, bool)
        if not rounded.any() and (long := matches(cells[:_FEW_ROWS], r"\d{17,}")).sum() > 1:
            rounded = long & np.array_equal(long, matches(cells[:_FEW_ROWS], r"\d{15}00+"))
        if rounded.any():
            row = int(rounded.argmax())
            notices.append(
                f"{table.place(row)} has the id {quoted(cells[row].as_py())}. A spreadsheet seems to have rounded such "
                "long ids, so different nodes may have become one. Export them again as text."
            )
            return
