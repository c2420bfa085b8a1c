"""Node names: tidied the same way in every format, and otherwise as written."""

import unicodedata
from collections.abc import Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from cascinfer.arrays import Ints
from cascinfer.io.tables.table import mask, quoted
from cascinfer.io.text_guard import unguard

_INVISIBLE = str.maketrans("\xa0\u202f", "  ", "\ufeff\u200b")


def tidy(name: str) -> str:
    """Trim a name and even out what cannot be seen: no-break spaces, and accents stored apart as macOS does."""
    return name.strip() if name.isascii() else unicodedata.normalize("NFC", name.translate(_INVISIBLE)).strip()


def encode(columns: Sequence[pa.ChunkedArray], *, guarded: bool) -> tuple[pa.Array, list[Ints]]:
    """Return the distinct tidied names, and each column as positions among them.

    guarded says that the names come from a table, where an apostrophe may protect them from a spreadsheet.
    """
    chunks = [chunk for column in columns for chunk in column.chunks if len(chunk)]
    if not chunks:
        return pa.array([], pa.string()), [np.empty(0, dtype=np.int32) for _ in columns]
    encoded = pc.dictionary_encode(pa.chunked_array(chunks))
    names = encoded.chunk(0).dictionary
    codes = np.concatenate([chunk.indices.to_numpy() for chunk in encoded.chunks])
    # Only the distinct names, and only the unusual among them, pass through Python.
    unusual = pc.or_(pc.invert(pc.string_is_ascii(names)), pc.starts_with(names, "'"))
    if mask(unusual).any():
        tidied = [tidy(name) for name in names.filter(unusual).to_pylist()]
        tidied = [unguard(name) for name in tidied] if guarded else tidied
        merged = pc.dictionary_encode(pc.replace_with_mask(names, unusual, pa.array(tidied, pa.string())))
        names, codes = merged.dictionary, merged.indices.to_numpy()[codes]
    return names, np.split(codes, np.cumsum([len(column) for column in columns])[:-1])


def natural_order(names: pa.Array) -> Ints:
    """Sort whole numbers by value and then the rest by text, so that the order of a file's rows does not matter."""
    digits = pc.ascii_is_decimal(names)
    lengths = pc.if_else(digits, pc.binary_length(names), np.iinfo(np.int32).max)
    if pc.max(lengths).as_py() <= 18:
        return np.lexsort((lengths.to_numpy(), pc.cast(names, pa.int64()).to_numpy()))
    keys = pa.table({"length": lengths, "name": names})
    return pc.sort_indices(keys, [("length", "ascending"), ("name", "ascending")]).to_numpy()


def note_lookalikes(names: pa.Array, notices: list[str]) -> None:
    """Point out names that differ only in letter case or a final full stop, which is often a slip."""
    if pc.all(pc.ascii_is_decimal(names)).as_py():
        return
    folded = pc.dictionary_encode(pc.utf8_rtrim(pc.utf8_lower(pc.utf8_normalize(names, "NFKC")), "."))
    if len(folded.dictionary) < len(names):
        groups = folded.indices.to_numpy()
        first, second = np.flatnonzero(groups == np.bincount(groups).argmax())[:2].tolist()
        more = len(names) - len(folded.dictionary) - 1
        notices.append(
            f"{quoted(names[first].as_py())} and {quoted(names[second].as_py())} look alike but are two nodes"
            + (f", as are {more:,} more such pairs." if more else ".")
        )
