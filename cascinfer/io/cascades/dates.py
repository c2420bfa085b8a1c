"""Dates and clock times in the usual spellings, as days."""

from __future__ import annotations

import re
import warnings

import numpy as np
import pyarrow.compute as pc

from cascinfer.arrays import Floats, Mask
from cascinfer.errors import InputError
from cascinfer.io.tables.layout import looks_like_moment
from cascinfer.io.tables.numbers import is_missing
from cascinfer.io.tables.table import Table

_DAY_AND_MONTH = re.compile(r"(\d{1,2})([./-]) ?(\d{1,2})\2 ?(\d{4}|\d{2})\b,?(.*)")
_YEAR_FIRST = re.compile(r"(\d{4}) ?[./年] ?(\d{1,2}) ?[./月] ?(\d{1,2})日?(.*)")
_CLOCK = re.compile(r"\d{1,2}:\d\d(:\d\d(\.\d+)?)?( ?[ap]m)?", re.IGNORECASE)
_YEAR_2 = np.datetime64("0002-01-01").astype(int)
_COMPACT = re.compile(r"(1[5-9]|2[01])\d\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])(\d{6})?")


def looks_like_date(cell: str) -> bool:
    """pandas would read "May", "now" or "3/1" as a date too, and guess the rest."""
    spellings = (_COMPACT, _DAY_AND_MONTH, _YEAR_FIRST, _CLOCK)
    return looks_like_moment(cell) or any(spelling.fullmatch(cell[:60]) for spelling in spellings)


def is_clock_time(cell: str) -> bool:
    return _CLOCK.fullmatch(cell) is not None


def parse_dates(table: Table, column: int, order: str | None, notices: list[str]) -> Floats:
    """Return days since 1970 in UTC, with NaN for a missing date."""
    import pandas as pd

    encoded = pc.dictionary_encode(table.columns[column].combine_chunks())
    texts, codes = encoded.dictionary.to_pylist(), encoded.indices.to_numpy()

    def refuse(marked: Mask | list[bool], complaint: str) -> InputError:
        return table.cell_error(int(np.asarray(marked)[codes].argmax()), column, complaint)

    missing = np.array([is_missing(text) for text in texts])
    clock_only = np.array([is_clock_time(text) for text in texts])
    if clock_only.any() and not (clock_only | missing).all():
        raise refuse(clock_only, ", a time without a date among rows that have one.")
    parts = [_DAY_AND_MONTH.fullmatch(text) for text in texts]
    order = order or _order_shown_by(parts)
    if order is None and any(ambiguous := [bool(part and int(part[1]) != int(part[3])) for part in parts]):
        if not all(part[2] == "." for part in parts if part):
            raise refuse(ambiguous, ", which may have the day or the month first. Set the date order.")
        order = "day-first"
        notices.append("Dates with dots were read with the day first. If that is wrong, set the date order.")

    spelled = pd.Series([_iso(text, part, order) for text, part in zip(texts, parts, strict=True)], dtype=object)
    days = np.full(len(texts), np.nan)
    is_iso = spelled.str.match(r"\d{4}-\d\d-\d\d([T ][\d:.]+Z?)?$", na=False).to_numpy()
    with warnings.catch_warnings(action="ignore"):
        # A faulty ISO date must not get the second, more forgiving reading.
        for spelling, chosen in (("ISO8601", is_iso), ("mixed", ~is_iso)):
            moments = pd.to_datetime(spelled[chosen], format=spelling, utc=True, errors="coerce")
            days[chosen] = (
                moments.dt.tz_localize(None).to_numpy("datetime64[us]") - np.datetime64(0, "us")
            ) / np.timedelta64(1, "D")
    if (wrong := np.isnan(days) & ~missing).any():
        raise refuse(wrong, f", which is not a {f'{order} ' if order else ''}date. 2024-03-31 is always understood.")
    # pandas puts a date without a year in the year 1, which will do only if no new year can lie between them.
    if (yearless := days < _YEAR_2).any() and np.nanmax(days) - np.nanmin(days) > 183:
        raise refuse(yearless, ", a date without a year. Add the years.")
    return days[codes]


def _order_shown_by(parts: list[re.Match[str] | None]) -> str | None:
    for order, group in (("day-first", 1), ("month-first", 3)):
        if any(part and int(part[group]) > 12 for part in parts):
            return order
    return None


def _iso(text: str, day_and_month: re.Match[str] | None, order: str | None) -> str | None:
    """Rewrite the spellings that pandas would guess at, row by row."""
    if not looks_like_date(text) or len(text) > 60:
        return None
    if _CLOCK.fullmatch(text):
        return f"1 Jan 1970 {text}"
    if day_and_month:
        day, _, month, year, rest = day_and_month.groups()
        if order == "month-first":
            day, month = month, day
        if len(year) == 2:
            year = ("20" if int(year) < 69 else "19") + year
    elif year_first := _YEAR_FIRST.fullmatch(text):
        year, month, day, rest = year_first.groups()
    else:
        return text
    return f"{year}-{int(month):02}-{int(day):02}{rest}" if int(month) <= 12 else None
