"""Checks that what was read as nodes can be nodes."""

import numpy as np
import pyarrow.compute as pc

from cascinfer.errors import InputError
from cascinfer.io.graphs.building.node_names import Nodes
from cascinfer.io.tables.layout import numbered_pair
from cascinfer.io.tables.table import Table, matches, quoted
from cascinfer.io.vocabulary import SYNONYMS, find_roles
from cascinfer.support.arrays import Ints, Mask

# A bracket that is never closed or never opened, a list or a record, a row that another mark divides, or a weight.
_PIECE_OF_A_RECORD = (
    r"""[(\[{][^)\]}]*|[^(\[{]*[\]}].*|[\d\s.'"-]*\)+,?|[\[{].*[,:].*|.*(\t|;.*;|\|.*\||->|": ).*|0\.\d*[1-9]0*"""
)
_SOURCE_HEADING = rf"(?i)^(({'|'.join(SYNONYMS['source'])})([ _.]?(id|name|node))*|(vertex|node) ?_?1)$"
_JUDGED_NAMES = 2_000
_MOST_STRAY_HEADERS = 200


def check_names(nodes: Nodes, table: Table, notices: list[str], *, may_refuse: bool) -> None:
    """Refuse a table that was cut in the wrong places, and name a single odd node."""
    judged = nodes.ids[:_JUDGED_NAMES]
    if not (words := ~pc.ascii_is_decimal(judged).to_numpy(zero_copy_only=False)).any():
        return
    odd = matches(judged, _PIECE_OF_A_RECORD)
    if fault := _first_use(nodes, table, np.flatnonzero(odd)):
        fault += " looks like a piece of a record, not like a name."
        if may_refuse and odd.mean() >= 0.4:
            raise InputError(f"{fault} Is this another format? Export a list of edges with the header source,target.")
        notices.append(fault)
    gaps = np.flatnonzero(matches(judged, "na|n/a|nan|null|none|unknown"))
    if len(gaps) and words.sum() > 1:  # among other names, it is suspect only if nothing leads to it
        gaps = gaps[~np.isin(gaps, nodes.heads)]
    if fault := _first_use(nodes, table, gaps):
        notices.append(f"{fault} may stand for a missing value, but was read as a node. If so, leave such cells empty.")


def _first_use(nodes: Nodes, table: Table, wanted: Ints) -> str | None:
    if not len(wanted) or not (rows := np.isin(nodes.tails, wanted) | np.isin(nodes.heads, wanted)).any():
        return None
    row = int(rows.argmax())
    node = nodes.tails[row] if nodes.tails[row] in wanted else nodes.heads[row]
    return f"{table.place(row)}: {quoted(nodes.ids[node].as_py())}"


def header_rows(nodes: Nodes) -> Mask | None:
    """Mark the rows that are headers, as where two files were joined. Their names occur only beside each other."""
    names, tails, heads = nodes.ids, nodes.tails, nodes.heads
    if len(names) < 4 or pc.all(pc.ascii_is_decimal(names)).as_py():
        return None
    if not (begins := pc.match_substring_regex(names, _SOURCE_HEADING)).true_count:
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
