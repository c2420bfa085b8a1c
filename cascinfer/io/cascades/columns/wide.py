"""Tables with a row for each node and a column for each cascade, or the other way round."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import dropwhile

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from cascinfer.io.cascades.columns.contents import MOST_COLUMNS, NOT_REACHED, is_time, mostly, sample_of
from cascinfer.io.cascades.columns.statuses import not_understood
from cascinfer.io.cascades.times.spellings import looks_like_date
from cascinfer.io.tables.numbers import MISSING
from cascinfer.io.tables.table import Table, matches
from cascinfer.io.vocabulary import names_other_event, rank

_YEAR = r"(1[5-9]|20)\d\d(\.0)?"
# The dates of one case's course are no cascades.
_EVENT = re.compile(r"^(start|end)|confirm|admi[st]|report|diagnos|test(ed|$)|hospital|isolat|expos", re.IGNORECASE)


def cascade_columns(table: Table) -> tuple[int, list[int]] | None:
    """Return the column of names and the columns of times, if after the names there is nothing else."""
    if not table.header:
        return None
    names = table.names
    label = int(not table.header[0] and len(names) > 3 and not mostly(table, 1, is_time))  # past a row index
    later = range(label + 1, len(names))
    # Other names of the node, such as its code or its region, may come before the times.
    columns = list(dropwhile(lambda at: bool(sample_of(table, at)) and not mostly(table, at, is_time), later))
    judged = [at for at in columns[:MOST_COLUMNS] if sample_of(table, at)]
    if len(judged) < 2 or len(pc.unique(table.columns[label])) < len(table):
        return None
    if any(names_other_event(names[at]) or _EVENT.search(names[at]) for at in judged):
        return None
    if not all(mostly(table, at, is_time) for at in judged):
        return None
    if all(
        mostly(table, at, lambda cell: looks_like_date(cell) or bool(re.fullmatch(rf"{_YEAR}|1\d{{9}}", cell)))
        for at in judged
    ):
        return label, columns
    # Other numbers may as well be ages and weights, unless each column starts at 0 or the names are numbered.
    cells = [table.columns[at] for at in judged]
    start_at_0 = all(matches(column, r"0(\.0*)?").any() for column in cells)
    are_numbered = len({re.sub(r"\d+$", "#", table.names[at]) for at in judged}) == 1
    are_flags = all(matches(column, rf"[01](\.0)?|{MISSING}").all() for column in cells)
    has_marks = any(matches(column, NOT_REACHED).any() for column in cells)
    rows_are_cascades = rank(names[label], "cascade") is not None
    return (
        (label, columns) if (start_at_0 or are_numbered or has_marks or rows_are_cascades) and not are_flags else None
    )


def melted(table: Table, roles: Mapping[str, int], columns: Sequence[int]) -> tuple[Table, dict[str, int]]:
    """Return a row for each filled cell, with its cascade, its node and its time."""
    long = _long(table, roles["node" if "node" in roles else "cascade"], columns)
    labels, headings, times = long.columns
    header = ["cascade", "node", "year" if matches(times, f"{_YEAR}|{NOT_REACHED}").all() else "time"]
    cells = [headings, labels, times] if "node" in roles else long.columns
    return replace(long, header=header, columns=cells), {"cascade": 0, "node": 1, "step": 2}


def melted_surveys(table: Table) -> Table | None:
    """Return a row for each node and day, if after the names each column is a day and says who had been reached."""
    days = range(1, len(table.columns))
    if len(days) < 2 or not len(table):
        return None
    headings = table.header or table.row(0)  # a row of dates does not look like a header
    if not all(looks_like_date(headings[at]) for at in days):
        return None
    if not table.header:
        table = replace(table.without(np.arange(len(table)) == 0), header=headings)
    long = replace(_long(table, 0, days), header=["node", "date", "reached"])
    return None if not_understood(long.columns[2]).any() else long


def _long(table: Table, label: int, columns: Sequence[int]) -> Table:
    """Return for each filled cell of these columns its row's label, its heading and itself."""
    cells = pa.chunked_array([chunk for at in columns for chunk in table.columns[at].chunks], pa.string())
    filled = np.flatnonzero(~matches(cells, MISSING))
    which, rows = np.divmod(filled, len(table))
    headings = pa.chunked_array([pa.array(table.names, pa.string()).take(np.asarray(columns)[which])])
    long = [table.columns[label].take(rows), headings, cells.take(filled)]
    return replace(table, columns=long, place=lambda row: table.place(int(rows[row])))
