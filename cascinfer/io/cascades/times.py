"""A column of steps, times or dates, as numbers on a clock."""

import re
from dataclasses import dataclass

import numpy as np

from cascinfer.arrays import Floats
from cascinfer.clock import DAY, SECONDS, Clock, common_divisor
from cascinfer.io.cascades.dates import looks_like_date, parse_dates
from cascinfer.io.cascades.options import CascadeOptions
from cascinfer.io.tables.numbers import is_missing, looks_numeric, parse_numbers
from cascinfer.io.tables.table import Table
from cascinfer.io.vocabulary import words

_SERIAL_OF_1970 = 25_569
# Fewer different times than this can be evenly spaced by chance.
_ENOUGH_TIMES = 6


@dataclass(frozen=True)
class Times:
    # NaN where a row has none.
    values: Floats
    clock: Clock
    are_as_written: bool = True


def read_times(table: Table, column: int, options: CascadeOptions, notices: list[str]) -> Times:
    cells = [cell for cell in table.sample(column) if not is_missing(cell)]
    if 2 * sum(map(looks_like_date, cells)) > len(cells):
        days = parse_dates(table, column, options.date_order, notices)
        return Times(days, _clock(days, DAY, dated=True), are_as_written=False)
    if cells and not any(map(looks_numeric, cells)):
        row = table.columns[column].index(cells[0]).as_py()
        raise table.cell_error(row, column, ", which is neither a number nor a date such as 2024-03-31.")
    numbers = parse_numbers(table, column, options.decimal)
    if (infinite := np.abs(numbers) > 1e30).any():
        raise table.cell_error(int(infinite.argmax()), column, ", which is not a time.")
    return _of_numbers(table.names[column], numbers)


def _of_numbers(name: str, numbers: Floats) -> Times:
    """Give numbers a unit where their size or their column's name gives it away."""
    earliest = np.fmin.reduce(numbers)
    for per_second in (1, 1e3, 1e6, 1e9):  # Unix times
        if 3e8 < earliest / per_second < 5e9:
            return Times(numbers, _clock(numbers, 1 / per_second, dated=True))
    parts = [word.removesuffix("s") for word in re.findall(r"[a-z]+", name.casefold()) + words(name)]
    if ("date" in parts or "onset" in parts) and 10_000 < earliest < 80_000:  # a spreadsheet's serial dates
        days = numbers - _SERIAL_OF_1970
        return Times(days, _clock(days, DAY, dated=True), are_as_written=False)
    return Times(numbers, _clock(numbers, next((SECONDS[word] for word in parts if word in SECONDS), None)))


def _clock(times: Floats, unit: float | None, *, dated: bool = False) -> Clock:
    distinct = np.unique(times[~np.isnan(times)])
    if len(distinct) >= _ENOUGH_TIMES:
        return Clock(unit, dated, common_divisor(distinct - distinct[0], unit))
    lengths = [seconds / unit for seconds in (DAY, 60, 1)] if dated and unit else [1, 0.1, 0.01]
    fitting = (n for n in lengths if np.allclose(distinct / n, np.round(distinct / n), rtol=0, atol=1e-5))
    return Clock(unit, dated, next(fitting, 0.0))
