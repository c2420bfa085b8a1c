"""A column of dates, weeks, months, times of day or durations, as days."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from cascinfer.clocks.clock import DAY, are_local_days
from cascinfer.errors import InputError
from cascinfer.io.cascades.rows import note_rows
from cascinfer.io.cascades.times.spellings import DAY_AND_MONTH, Habits, Kind, Moment, period_of, read_moment
from cascinfer.io.tables.numbers import MISSING
from cascinfer.io.tables.table import Table, matches, quoted
from cascinfer.support.arrays import Floats, Ints, Mask

SERIAL_OF_1970 = 25_569
# A spreadsheet's numbers for the days from 1927 to 2119.
SERIALS = (10_000, 80_000)
_SLASHED = r"^\d\d?[./-]"
_FAMILIES = {"date": "date", "week": "date", "month": "date", "quarter": "date", "clock": "duration"}


def parse_dates(
    table: Table, column: int, groups: Ints, order: str | None, notices: list[str]
) -> tuple[Floats, set[Kind]]:
    """Return days, with NaN for a cell that is missing or cannot be read, and the kinds of cell that were read."""
    cells = table.columns[column].combine_chunks()
    # Nearly every time in a long log differs, and hashing them would cost more than reading them.
    if (days := _iso_days(cells, None)) is not None:
        return days, {"date"}
    encoded = pc.dictionary_encode(cells)
    codes, present = encoded.indices.to_numpy(), ~matches(encoded.dictionary, MISSING)
    if (days := _plain_iso(encoded.dictionary, present)) is not None:
        return days[codes], {"date"}
    texts = encoded.dictionary.to_pylist()

    def refuse(marked: Mask | list[bool], complaint: str, option: str = "columns") -> InputError:
        return InputError(
            str(table.cell_error(int(np.asarray(marked)[codes].argmax()), column, complaint)), option=option
        )

    parts = [DAY_AND_MONTH.fullmatch(text) for text in texts]
    order = order or _order_shown_by(parts)
    if order is None and any(ambiguous := [bool(part and int(part[1]) != int(part[3])) for part in parts]):
        if not all(part[2] == "." for part in parts if part):
            raise refuse(ambiguous, ", which may have the day or the month first. Set the date order.", "date_order")
        order = "day-first"
        notices.append("Dates with dots were read with the day first. If that is wrong, set the date order.")

    habits = _habits(table.names[column], texts, order)
    moments = _of_one_family([read_moment(text, habits) or _number(text) for text in texts], np.bincount(codes))
    days = _days_of(moments)
    kinds = {moment.kind for moment in moments if moment}

    wrong, complaint = np.isnan(days) & present, f"is not a {f'{order} ' if order else ''}date"
    swapped = wrong & np.array([part is not None and (int(part[1]) > 12) != (int(part[3]) > 12) for part in parts])
    # Where rows often put the day on the other side, those that fit both orders cannot be trusted either.
    if 10 * swapped[codes].sum() > present[codes].sum() or 2 * wrong[codes].sum() > present[codes].sum():
        raise refuse(
            wrong, f", which {complaint}. 2024-03-31 is always understood.", "date_order" if order else "columns"
        )
    note_unread(table, column, wrong[codes], f"{complaint} like the others", notices)

    # A date without a year will do only if no new year can lie between them.
    if "yearless" in kinds and np.nanmax(days) - np.nanmin(days) > 183:
        raise refuse(~np.isnan(days), ", a date without a year. Add the years.")
    if "yearless" in kinds:
        notices.append(f"The dates in {table.names[column]!r} have no year, so they count days from a new year.")
    if "week" in kinds:
        calendar = "as the CDC does, from Sunday" if habits.sunday_weeks else "as ISO 8601 does, from Monday"
        notices.append(f"{table.names[column]!r} was read as years and weeks, counted {calendar}.")
    _note_zones(table, column, moments, codes, notices)
    if (
        kinds == {"clock"}
        and np.nanmax(days) < 1
        and not re.search("elapsed|duration|delay", table.names[column], re.I)
    ):
        return _past_midnight(table, days[codes], groups, notices), kinds
    return days[codes], kinds


def _plain_iso(texts: pa.Array, present: Mask) -> Floats | None:
    """Read the usual column at once: ISO dates that all have an offset, or all have none."""
    texts = pc.if_else(pa.array(present), texts, None)
    if (days := _iso_days(texts, None)) is not None or (days := _iso_days(texts, "UTC")) is None:
        return days
    walls = _iso_days(pc.replace_substring_regex(texts, r"(Z|[+-]\d\d:?(\d\d)?)$", ""), None)
    return walls if walls is not None and are_local_days(walls[present], (walls - days)[present]) else days


def _iso_days(texts: pa.Array, zone: str | None) -> Floats | None:
    try:
        return texts.cast(pa.timestamp("us", zone)).cast(pa.int64()).to_numpy(zero_copy_only=False) / (DAY * 1e6)
    except pa.ArrowInvalid:
        return None


def _days_of(moments: Sequence[Moment | None]) -> Floats:
    days = np.array([moment.days if moment else np.nan for moment in moments])
    offsets = np.array([(moment and moment.offset) or 0.0 for moment in moments])
    walls, known = np.round((days + offsets) * DAY, 3) / DAY, ~np.isnan(days)
    return walls if offsets.any() and are_local_days(walls[known], offsets[known]) else days


def order_shown_in(table: Table, columns: Iterable[int]) -> str | None:
    """Return the date order that some cell of these columns proves, so that all of them are read alike."""
    slashed = (table.columns[at].filter(pc.match_substring_regex(table.columns[at], _SLASHED)) for at in columns)
    return _order_shown_by([DAY_AND_MONTH.fullmatch(text) for cells in slashed for text in cells.unique().to_pylist()])


def note_unread(table: Table, column: int, wrong: Mask, complaint: str, notices: list[str]) -> None:
    def describe(row: int) -> str:
        return f"{quoted(table.columns[column][row].as_py())} in {table.names[column]!r} {complaint}, and was not used."

    note_rows(table, np.flatnonzero(wrong).tolist(), describe, notices)


def _order_shown_by(parts: list[re.Match[str] | None]) -> str | None:
    day_first, month_first = (sum(int(part[group]) > 12 for part in parts if part) for group in (1, 3))
    return "month-first" if month_first > day_first else "day-first" if day_first else None


def _habits(name: str, texts: list[str], order: str | None) -> Habits:
    periods = [period for text in texts if len(text) < 14 and (period := period_of(text))]
    past_december = sum(int(period["number"]) > 12 for period in periods)
    counts_weeks = bool(re.search("week|wk|woche|semaine|semana", name, re.I)) or 4 * past_december > len(periods)
    iso, cdc = Habits(order, counts_weeks), Habits(order, counts_weeks, sunday_weeks=True)
    # The two calendars give a 53rd week to different years.
    only_cdc = any(read_moment(period[0], cdc) and not read_moment(period[0], iso) for period in periods)
    return cdc if only_cdc or re.search("mmwr|cdc", name, re.I) else iso


def _number(text: str) -> Moment | None:
    """Read a bare number among dates or durations."""
    if text == "0":
        return Moment("duration", 0.0)
    if (
        re.fullmatch(r"[0-9]{5}([.,][0-9]+)?", text)
        and SERIALS[0] < (serial := float(text.replace(",", "."))) < SERIALS[1]
    ):
        return Moment("date", serial - SERIAL_OF_1970)
    return None


def _of_one_family(moments: list[Moment | None], counts: Ints) -> list[Moment | None]:
    """Keep the moments that count from the same origin as most rows: a bare 10:00 has no place among dates."""
    families = [moment and _FAMILIES.get(moment.kind, moment.kind) for moment in moments]
    rows: Counter[str] = Counter()
    for family, count in zip(families, counts.tolist(), strict=True):
        if family:
            rows[family] += count
    usual = max(rows, key=lambda family: (rows[family], family == "date"), default=None)
    return [moment if family == usual else None for moment, family in zip(moments, families, strict=True)]


def _note_zones(table: Table, column: int, moments: Sequence[Moment | None], codes: Ints, notices: list[str]) -> None:
    if any(moment and moment.offset is not None for moment in moments):
        bare = np.array([bool(moment and moment.offset is None and moment.days % 1) for moment in moments])
        what = f"{table.names[column]!r} has no offset or known time zone, unlike other rows. It was taken as UTC."
        note_rows(table, np.flatnonzero(bare[codes]).tolist(), what, notices)


def _past_midnight(table: Table, days: Floats, groups: Ints, notices: list[str]) -> Floats:
    """Move times of day to the next day where the rows' order, or a gap of most of a day, shows a night."""
    known = np.flatnonzero(~np.isnan(days))
    known = known[np.argsort(groups[known], kind="stable")]
    later, doubtful = np.zeros(len(days)), []
    for rows in np.split(known, np.flatnonzero(np.diff(groups[known])) + 1):
        rises, ordered = np.diff(days[rows]), np.sort(days[rows])
        gaps = np.diff(ordered, append=ordered[-1])
        if len(rows) > 2 and ((rises >= 0) | (rises < -1 / 2)).all() and (rises < 0).any() and rises.max() < 1 / 2:
            later[rows[1:]] = np.cumsum(rises < 0)
        elif gaps.max() > 2 / 3:
            later[rows] = days[rows] <= ordered[gaps.argmax()]
        elif gaps.max() > 1 / 2:
            doubtful.append(int(rows[days[rows].argmin()]))
    for found, what in (
        (np.flatnonzero(later).tolist(), "was taken to be past midnight"),
        (doubtful, "was taken as the earliest, though it may be past midnight"),
    ):
        note_rows(table, found, f"this time of day {what}. If that is wrong, add the dates.", notices)
    return days + later
