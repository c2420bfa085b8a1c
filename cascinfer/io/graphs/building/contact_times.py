"""When each row's contact or stay began and ended, read as the cases' dates are."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from cascinfer.clocks.clock import DAY
from cascinfer.errors import InputError
from cascinfer.io.cascades.columns.contents import MOST_COLUMNS, mostly
from cascinfer.io.cascades.options import CascadeOptions
from cascinfer.io.cascades.times.column import Times, read_times
from cascinfer.io.cascades.times.spellings import is_clock_time
from cascinfer.io.graphs.columns.time_columns import TIME_ROLES, holds_dates, holds_times, side_of, unused_times
from cascinfer.io.options import GraphOptions
from cascinfer.io.tables.numbers import MISSING
from cascinfer.io.tables.table import Table, matches
from cascinfer.io.vocabulary import means, words
from cascinfer.preparing.graph_building import Spans
from cascinfer.support.wording import counted

_PREPOSITIONS = {"when": "at", "start": "from", "end": "until"}
# The ways in which a date is spread over columns of numbers, and the mark that joins them.
_DATE_PARTS = ((("year", "month", "day"), "-"), (("year", "week"), "-W"), (("year", "month"), "-"))


def read_spans(
    table: Table, roles: Mapping[str, int], options: GraphOptions, notices: list[str]
) -> tuple[Spans | None, set[int]]:
    """Return each row's times, and the columns that they came from. Times that were only guessed cost no file."""
    if not (parts := {role: _parts(table, roles, role) for role in TIME_ROLES if role in roles}):
        return None, set()
    if "when" in parts and len(parts) > 1:
        raise InputError("Choose either one column of times, as when, or a start and an end.", option="columns")
    used = {at for columns, _ in parts.values() for at in columns}
    said: list[str] = []
    try:
        times = _on_one_scale(table, list(parts.values()), options, said)
    except InputError as error:
        if any(options.columns.get(role) is not None for role in TIME_ROLES):
            raise
        notices.append(f"The links were kept without their times. {error}")
        return None, used
    if np.isnan(times.values).all():
        return None, used
    found = dict(zip(parts, np.split(times.values, len(parts)), strict=True))
    unknown = np.full(len(table), np.nan)
    first, last = (found.get(role, found.get("when", unknown)) for role in ("start", "end"))
    if undated := int((np.isnan(first) & np.isnan(last)).sum()):
        said.append(f"Took {counted(undated, 'row')} with no time to hold at all times.")
    if len(used) < sum(len(columns) for columns, _ in parts.values()) and times.clock.unit == DAY:
        last = np.where(last < first, last + 1, last)  # one date serves both, so it went on past midnight
    if (backwards := last < first).any():
        said.append(
            f"{table.place(int(backwards.argmax()))} ends before it starts. "
            f"The two times were swapped in {counted(int(backwards.sum()), 'such row')}."
        )
        first, last = np.where(backwards, last, first), np.where(backwards, first, last)
    notices += said
    return Spans(np.nan_to_num(first, nan=-np.inf), np.nan_to_num(last, nan=np.inf), times.clock), used


def note_times(
    table: Table,
    roles: Mapping[str, int],
    read: set[int],
    options: GraphOptions,
    notices: list[str],
    *,
    are_dated: bool,
) -> None:
    """Say which columns date a list of edges, and name the columns of times that do not."""
    if are_dated:
        names = {role: table.names[roles[role]] for role in TIME_ROLES if role in roles}
        period = " ".join(f"{_PREPOSITIONS[role]} {name!r}" for role, name in names.items())
        is_guess = "when" in names and "when" not in options.columns and not means(names["when"], "time")
        why = f"{names['when']!r} looks like times. " if is_guess else ""
        notices.append(f"{why}Each row is a contact {period}. The timed solver passes things on only then.")
    if unused := unused_times(table, {*roles.values(), *read}):
        notices.append(
            f"These times were not used: {', '.join(map(repr, unused[:5]))}. "
            "If one says when the two met, choose it as when, start or end."
        )


def _parts(table: Table, roles: Mapping[str, int], role: str) -> tuple[list[int], str]:
    """Return the columns that hold one time, and the mark that joins them: a time of day may have its date apart."""
    own, names = roles[role], table.names
    columns = range(len(names[:MOST_COLUMNS]))
    beside = [at for at in columns if at not in roles.values() and side_of(names[at]) in (role, "when")]
    beside = sorted((at for at in [own, *beside] if holds_times(table, at)), key=lambda at: side_of(names[at]) != role)
    clocks = [at for at in beside if mostly(table, at, is_clock_time)]
    days = [at for at in beside if holds_dates(table, at) and mostly(table, at, lambda cell: ":" not in cell)]
    if days and clocks and own in days + clocks:
        return [own if own in days else days[0], own if own in clocks else clocks[0]], " "
    numbers = {"".join(words(names[at])[-1:]): at for at in reversed(beside) if not holds_dates(table, at)}
    for units, mark in _DATE_PARTS:
        if numbers.keys() >= set(units) and own in (parts := [numbers[unit] for unit in units]):
            return parts, mark
    return [own], ""


def _on_one_scale(table: Table, parts: list[tuple[list[int], str]], options: GraphOptions, notices: list[str]) -> Times:
    """Read the ends as if they went on below the starts."""
    chunks = [chunk for columns, mark in parts for chunk in _joined(table, columns, mark).chunks]
    name = " / ".join(" + ".join(table.names[at] for at in columns) for columns, _ in parts)
    cells = pa.chunked_array(chunks, pa.string())
    stacked = replace(table, header=[name], columns=[cells], place=lambda row: table.place(row % len(table)))
    spelling = CascadeOptions(decimal=options.decimal, date_order=options.date_order)
    return read_times(stacked, 0, np.zeros(len(cells), dtype=np.int32), spelling, notices)


def _joined(table: Table, columns: list[int], mark: str) -> pa.ChunkedArray:
    cells = [table.columns[at] for at in columns]
    if len(cells) == 1:
        return cells[0]
    gaps = pa.array(np.any([matches(part, MISSING) for part in cells], axis=0))
    return pc.if_else(gaps, cells[0] if mark == " " else "", pc.binary_join_element_wise(*cells, mark))
