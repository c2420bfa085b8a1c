"""Numbers beside an edge that are not its strength: times, distances and labels."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from cascinfer.io.tables.layout import looks_like_moment
from cascinfer.io.tables.table import Table
from cascinfer.io.vocabulary import means

# Unix times, days such as 20240301, and years.
_STAMPS = (r"[1-9]\d{8,18}(\.\d*)?", r"(19|20)\d\d[01]\d[0-3]\d", r"(19|20)\d\d")
MAY_BE_DISTANCES = (
    "Nearly every pair has one value, and no node has any with itself: these may be distances. "
    "They were read as strengths, so the largest count most. If they are distances, set the option distances."
)
_JUDGED_ROWS = 5_000


def names_a_distance(name: str) -> bool:
    return means(name, "distance")


def names_no_strength(name: str) -> bool:
    return means(name, "no strength")


def are_moments(cells: list[str], *, short_too: bool = False) -> bool:
    """short_too takes in years and the like, which would pass for nodes."""
    if short_too and cells[1:] and any(all(re.fullmatch(stamp, cell) for cell in cells) for stamp in _STAMPS):
        return True
    return all(re.fullmatch(r"[1-9]\d{8,12}(\.0*)?", cell) or looks_like_moment(cell) for cell in cells)


def is_contact_clock(table: Table, ends: list[int], column: int) -> bool:
    """In a log of contacts the same pair comes again, each time with a greater number. Weights seldom rise so."""
    rows = table.columns[column][:_JUDGED_ROWS]
    try:
        times = rows.cast(pa.float64()).to_numpy()
    except pa.ArrowInvalid:
        return False
    if not times.max() > 1:
        return False
    pairs = pc.binary_join_element_wise(*(table.columns[end][:_JUDGED_ROWS] for end in ends), "\n").combine_chunks()
    codes = pc.dictionary_encode(pairs).indices.to_numpy()
    order = np.argsort(codes, kind="stable")
    later, earlier, again = times[order[1:]], times[order[:-1]], np.diff(codes[order]) == 0
    rises, falls = np.count_nonzero(again & (later > earlier)), np.count_nonzero(again & (later < earlier))
    is_long_count = times.max() >= 100 and len(np.unique(times)) > 5
    is_in_order = (is_long_count or rises > again.sum() / 2) and (times[1:] >= times[:-1]).all()
    return bool(is_in_order or max(rises, falls) >= max(8, 0.9 * again.sum()))
