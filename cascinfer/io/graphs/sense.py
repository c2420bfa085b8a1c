"""Checks that what was read as nodes can be nodes."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from cascinfer.arrays import Ints, Mask
from cascinfer.errors import InputError
from cascinfer.io.tables.layout import numbered_pair
from cascinfer.io.tables.table import Table, matches, quoted
from cascinfer.io.vocabulary import find_roles

# A bracket that is never closed or never opened, a list or a record, or a row that another separator divides.
_PIECE_OF_A_RECORD = r"""[(\[{][^)\]}]*|[^(\[{]*[\]}]|[\d\s.'"-]*\)+,?|[\[{].*[,:].*|.*(\t|;.*;|\|.*\||->|": ).*"""
_JUDGED_NAMES = 2_000
_MOST_STRAY_HEADERS = 200


def check_names(names: pa.Array, tails: Ints, heads: Ints, table: Table, notices: list[str]) -> None:
    """Refuse a table that was cut in the wrong places, and name a single odd node."""
    judged = names[:_JUDGED_NAMES]
    if not (words := ~pc.ascii_is_decimal(judged).to_numpy(zero_copy_only=False)).any():
        return
    odd = matches(judged, _PIECE_OF_A_RECORD)
    if words.sum() == 1 < len(names) / 2 and matches(judged.filter(words), "na|nan|null|none").all():
        odd, what = words, "may stand for a missing value, but was read as a node"
    else:
        what = "looks like a piece of a record, not like a name"
    if not odd.any():
        return
    marked = np.append(odd, np.zeros(len(names) - len(odd), dtype=bool))
    if not (rows := marked[tails] | marked[heads]).any():
        return
    row = int(rows.argmax())
    name = names[tails[row] if marked[tails[row]] else heads[row]].as_py()
    fault = f"{table.place(row)}: {quoted(name)} {what}."
    if table.header is None and odd.mean() >= 0.4:
        raise InputError(f"{fault} Is this another format? Export a list of edges with the header source,target.")
    notices.append(fault)


def header_rows(names: pa.Array, tails: Ints, heads: Ints) -> Mask | None:
    """Mark the rows that are headers, as where two files were joined. Their names occur only beside each other."""
    if len(names) < 4 or pc.all(pc.ascii_is_decimal(names)).as_py():
        return None
    begins = pc.match_substring_regex(names, "(?i)^(source|src|from|sender|infector|parent|(vertex|node) ?_?1$)")
    if not 0 < begins.true_count <= _MOST_STRAY_HEADERS:
        return None
    suspects = np.flatnonzero(begins.to_numpy(zero_copy_only=False)[tails])[:_MOST_STRAY_HEADERS]
    found = np.zeros(len(tails), dtype=bool)
    for tail, head in set(zip(tails[suspects].tolist(), heads[suspects].tolist(), strict=True)):
        pair = [names[tail].as_py(), names[head].as_py()]
        is_numbered = numbered_pair(pair) == 0 and pc.starts_with(names, pair[0][:-1]).true_count == 2
        if is_numbered or find_roles(pair, ("source", "target")) == {"source": 0, "target": 1}:
            rows = (tails == tail) & (heads == head)
            if np.array_equal(rows, np.isin(tails, (tail, head)) | np.isin(heads, (tail, head))):
                found |= rows
    return found if found.any() and not found.all() else None
