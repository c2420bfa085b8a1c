"""A column of steps, times or dates, as numbers on a clock."""

import math
import re
from dataclasses import dataclass, replace

import numpy as np
import pyarrow.compute as pc

from cascinfer.clocks.clock import DAY, SECONDS, Clock, common_divisor
from cascinfer.errors import InputError
from cascinfer.io.cascades.columns.contents import sample_of
from cascinfer.io.cascades.options import CascadeOptions
from cascinfer.io.cascades.times.dates import SERIAL_OF_1970, SERIALS, note_unread, parse_dates
from cascinfer.io.cascades.times.spellings import looks_like_date
from cascinfer.io.tables.numbers import MISSING, is_missing, looks_numeric, parse_numbers
from cascinfer.io.tables.table import Table, matches
from cascinfer.io.vocabulary import is_step, words
from cascinfer.support.arrays import Floats, Ints

# Fewer different times than this can be evenly spaced by chance.
_ENOUGH_TIMES = 6
_YEAR_AND_NUMBER = r"((?:19|20)\d\d)(0[1-9]|[1-4]\d|5[0-3])(?:\.0)?"
_MONTH_AND_YEAR = re.compile(r"([A-Za-z]{3})-(\d\d)")
_MONTHS = {"year": 12, "quarter": 3, "month": 1}


@dataclass(frozen=True)
class Times:
    # NaN where a row has none.
    values: Floats
    clock: Clock
    are_as_written: bool = True


def read_times(table: Table, column: int, groups: Ints, options: CascadeOptions, notices: list[str]) -> Times:
    """groups numbers each row's cascade."""
    table = _with_periods_spelled(table, column, notices)
    cells = sample_of(table, column)
    dates = sum(map(looks_like_date, cells))
    serials = sum(re.fullmatch(r"[1-7][0-9]{4}([.,][0-9]+)?", cell) is not None for cell in cells)
    if dates and (2 * (dates + serials) > len(cells) or not any(map(looks_numeric, cells))):
        return _of_dates(table, column, groups, options, notices)
    if cells and not any(map(looks_numeric, cells)):
        row = table.columns[column].index(cells[0]).as_py()
        message = table.cell_error(row, column, ", which is neither a number nor a date such as 2024-03-31.")
        raise InputError(str(message), option="columns")
    try:
        numbers = finite_numbers(table, column, options.decimal)
    except InputError:
        texts = table.columns[column].to_pylist()
        wrong = np.array([not (looks_numeric(text) or is_missing(text)) for text in texts])
        if serials and any(looks_like_date(texts[row]) for row in np.flatnonzero(wrong)):
            return _of_dates(table, column, groups, options, notices)
        if 2 * wrong.sum() >= sum(not is_missing(text) for text in texts):
            raise
        numbers = finite_numbers(table.emptied(column, wrong), column, options.decimal)
        note_unread(table, column, wrong, "is not a number", notices)
    return _of_numbers(table.names[column], numbers)


def finite_numbers(table: Table, column: int, decimal: str | None) -> Floats:
    numbers = parse_numbers(table, column, decimal)
    if (infinite := np.abs(numbers) > 1e30).any():
        raise table.cell_error(int(infinite.argmax()), column, ", which is not a time.")
    return numbers


def _with_periods_spelled(table: Table, column: int, notices: list[str]) -> Table:
    """Respell the weeks and months that only their column gives away: as a number, 202352 leaps at the new year."""
    name, cells, sample = table.names[column], table.columns[column], sample_of(table, column)
    if sample and all(found := [_MONTH_AND_YEAR.fullmatch(cell) for cell in sample]):
        # A spreadsheet's Mar-24 is a month where the months change more often than the numbers do.
        months, numbers = ({match[part] for match in found if match} for part in (1, 2))
        if len(months) > len(numbers) or "month" in name.casefold():
            return table.with_cells(column, pc.replace_substring_regex(cells, r"^(\pL{3})-([0-6]\d)$", r"\1 20\2"))
    if "week" in name.casefold() and sample and all(re.fullmatch(r"(19|20)\d\d\.[0-5]\d", cell) for cell in sample):
        return table.with_cells(column, pc.replace_substring(cells, ".", "-"))
    if not sample or not all(re.fullmatch(_YEAR_AND_NUMBER, cell) for cell in sample) or is_step(name):
        return table
    if not re.search("week|month", name, re.IGNORECASE):
        if (
            _unit_named(name) not in (None, SECONDS["year"])
            or not matches(cells, f"{_YEAR_AND_NUMBER}|{MISSING}").all()
        ):
            return table
        notices.append(f"Numbers in {name!r} such as {sample[0]} were read as a year and its week or month.")
    return table.with_cells(column, pc.replace_substring_regex(cells, f"^{_YEAR_AND_NUMBER}$", r"\1-\2"))


def _of_dates(table: Table, column: int, groups: Ints, options: CascadeOptions, notices: list[str]) -> Times:
    days, kinds = parse_dates(table, column, groups, options.date_order, notices)
    clock = _clock(days, DAY, dated=kinds.isdisjoint(("yearless", "clock", "duration")), are_days=True)
    if len(kinds) == 1 and (period := next(iter(kinds))) in ("week", "month", "quarter"):
        seconds = SECONDS["week"] if period == "week" else _MONTHS[period] * SECONDS["month"]
        clock = replace(clock, resolution=seconds / DAY)
    return Times(days, clock, are_as_written=False)


def _of_numbers(name: str, numbers: Floats) -> Times:
    """Give numbers a unit where their size or their column's name gives it away."""
    lowest = _lowest(numbers)
    for per_second in (1, 1e3, 1e6, 1e9):  # Unix times
        if 3e8 < lowest / per_second < 5e9:
            return Times(numbers, _clock(numbers, 1 / per_second, dated=True))
    is_named_a_date = not {"date", "onset", "dt", "datum", "fecha"}.isdisjoint(_parts(name))
    serials = as_serials(numbers) if is_named_a_date else None
    return serials or Times(numbers, _clock(numbers, _unit_named(name)))


def as_serials(numbers: Floats) -> Times | None:
    """Read numbers as a spreadsheet's days, if they are of that size."""
    if not SERIALS[0] < _lowest(numbers) < SERIALS[1]:
        return None
    days = numbers - SERIAL_OF_1970
    return Times(days, _clock(days, DAY, dated=True), are_as_written=False)


def _lowest(numbers: Floats) -> float:
    """Return the lowest number, but for a few 0s that may stand for "unknown"."""
    known = numbers[~np.isnan(numbers)]
    usual = np.quantile(known, 0.5, method="lower") if len(known) else 0
    return float(min(usual, known[known > 0].min(initial=np.inf)))


def _parts(name: str) -> list[str]:
    return [word.removesuffix("s") for word in re.findall(r"[a-z]+", name.casefold()) + words(name)]


def _unit_named(name: str) -> float | None:
    return next((SECONDS[word] for word in _parts(name) if word in SECONDS), None)


def _clock(times: Floats, unit: float | None, *, dated: bool = False, are_days: bool = False) -> Clock:
    distinct = np.unique(times[~np.isnan(times)])
    clock = Clock.of(distinct, unit, dated=dated)
    if not (unit and (dated or are_days)) or len(distinct) >= _ENOUGH_TIMES:
        return clock
    if dated and clock.resolution * unit >= SECONDS["month"]:
        return clock
    # 10:00 and 11:00 do not show that the times were rounded to hours.
    seconds = common_divisor(np.append(distinct, DAY / unit), unit) * unit
    return replace(
        clock, resolution=(DAY if round(seconds) == DAY else math.gcd(round(1000 * seconds), 60_000) / 1000) / unit
    )
