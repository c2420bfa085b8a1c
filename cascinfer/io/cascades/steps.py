"""A column of steps, times or dates, as steps."""

import math
import re
from dataclasses import dataclass
from numbers import Real

import numpy as np

from cascinfer.arrays import Floats, Ints
from cascinfer.errors import InputError
from cascinfer.io.cascades.dates import looks_like_date, parse_dates
from cascinfer.io.options import CascadeOptions
from cascinfer.io.tables.numbers import is_missing, looks_numeric, parse_numbers
from cascinfer.io.tables.table import Table
from cascinfer.io.vocabulary import is_step, words
from cascinfer.observation import MAX_STEP

_DAY = 86_400
_SECONDS = {"year": 365.25 * _DAY, "month": 30.4375 * _DAY, "week": 7 * _DAY, "day": _DAY}
_SECONDS |= {"hour": 3_600, "minute": 60, "second": 1}
_ROUND_COUNTS = {
    "second": (1, 10, 30),
    "minute": (1, 5, 15, 30),
    "hour": (1, 3, 6, 12),
    "day": (1, 2, 3, 4, 5, 7, 10, 14),
}
_ROUND_COUNTS |= {"month": (1, 3, 6), "year": (1, 2, 5, 10, 100)}
_ABBREVIATIONS = {"hr": "hour", "hrs": "hour", "mins": "minute", "secs": "second", "wk": "week", "yr": "year"}
# Whole numbers up to here are steps already, whatever their column is called.
_PLAIN_STEPS = 100
# Evenly spaced times keep their spacing up to this depth; other times are binned to about the typical depth.
_EVEN_DEPTH, _TYPICAL_DEPTH, _GREATEST_DEPTH = 30, 6, 100


@dataclass(frozen=True)
class Steps:
    # NaN where a row has none.
    values: Floats
    # The step length used, and round ones to offer instead; None and () if the column held steps.
    length: str | None = None
    other_lengths: tuple[str, ...] = ()


def read_steps(table: Table, column: int, groups: Ints, options: CascadeOptions, notices: list[str]) -> Steps:
    """groups numbers each row's cascade. Times are counted from their own cascade's earliest."""
    name = table.names[column]
    cells = [cell for cell in table.sample(column) if not is_missing(cell)]
    unit: float | None = _DAY
    are_counts = False
    if 2 * sum(map(looks_like_date, cells)) > len(cells):
        times = parse_dates(table, column, options.date_order, notices)
    elif cells and not any(map(looks_numeric, cells)):
        row = table.columns[column].index(cells[0]).as_py()
        raise table.cell_error(row, column, ", which is neither a number nor a date such as 2024-03-31.")
    else:
        times = parse_numbers(table, column, options.decimal)
        if (infinite := np.abs(times) > 1e30).any():
            raise table.cell_error(int(infinite.argmax()), column, ", which is not a time.")
        odd = ~np.isnan(times) & ((times % 1 != 0) | (times < 0))
        if options.step_length is None and is_step(name):
            _check_steps(table, column, odd, times > MAX_STEP)
            return Steps(times)
        unit, are_counts = _unit_of_numbers(name, times), not (odd | (times > MAX_STEP)).any()
        if options.step_length is None and not unit and not (odd | (times > _PLAIN_STEPS)).any():
            return Steps(times)
    if np.isnan(times).all():
        return Steps(times)

    starts, spans = np.full(groups.max() + 1, np.inf), np.zeros(groups.max() + 1)
    np.fmin.at(starts, groups, times)
    np.fmax.at(spans, groups, elapsed := times - starts[groups])
    if options.step_length is None and are_counts and spans.max() <= _PLAIN_STEPS:
        length = 1.0
    elif options.step_length is None:
        length = _default_length(elapsed[~np.isnan(elapsed)], spans, unit)
    else:
        length = _given_length(options.step_length, unit, name)
    # The earliest alone are sources. The small term keeps a tie from hanging on rounding error.
    steps = np.where(elapsed > 0, np.maximum(1, np.floor(elapsed / length + 0.5 + 1e-6)), elapsed)
    if (deepest := np.nanmax(steps)) > MAX_STEP:
        raise InputError(
            f"A step length of {_spell(length, unit)} makes {deepest:,.0f} steps, above the limit of {MAX_STEP:,}. "
            "Choose a longer one."
        )
    if options.step_length is None:
        notices.append(
            f"{name!r} became steps with a step length of {_spell(length, unit)}, counted from the earliest."
        )
    shortest = max(spans.max() / _GREATEST_DEPTH, _resolution(elapsed[~np.isnan(elapsed)], unit))
    others = [_spell(other, unit) for other in _round_lengths(unit) if shortest <= other * 1.001 <= spans.max() * 1.002]
    return Steps(steps, _spell(length, unit), tuple(others))


def _check_steps(table: Table, column: int, odd: np.ndarray, huge: np.ndarray) -> None:
    for wrong, complaint in ((odd, "but steps are whole numbers from 0"), (huge, f"above the limit of {MAX_STEP:,}")):
        if wrong.any():
            raise table.cell_error(int(wrong.argmax()), column, f", {complaint}. If it is a time, give a step length.")


def _unit_of_numbers(name: str, times: Floats) -> float | None:
    """Return the seconds in one unit of a column of numbers, where its size or its name gives that away."""
    earliest = np.fmin.reduce(times)
    for per_second in (1, 1e3, 1e6, 1e9):  # Unix times
        if 3e8 < earliest / per_second < 5e9:
            return 1 / per_second
    parts = [word.removesuffix("s") for word in re.findall(r"[a-z]+", name.casefold()) + words(name)]
    if ("date" in parts or "onset" in parts) and 10_000 < earliest < 80_000:  # a spreadsheet's serial dates
        return _DAY
    return next((_SECONDS[word] for word in parts if word in _SECONDS), None)


def _resolution(elapsed: Floats, unit: float | None) -> float:
    """Return the longest length that divides all the times, to a thousandth of a second or unit."""
    ticks = np.round(elapsed * (per_unit := 1000 * (unit or 1)))
    return float(np.gcd.reduce(ticks.astype(np.int64))) / per_unit if ticks.max() < 2**62 else 0.0


def _round_lengths(unit: float | None) -> list[float]:
    if unit is None:
        return [float(f"{digit}e{power}") for power in range(-9, 31) for digit in (1, 2, 5)]
    return [count * _SECONDS[name] / unit for name, counts in _ROUND_COUNTS.items() for count in counts]


def _default_length(elapsed: Floats, spans: Floats, unit: float | None) -> float:
    if not spans.any():
        return 1.0
    if spans.max() <= _EVEN_DEPTH * (even := _resolution(elapsed, unit)):
        return even
    wanted = max(float(np.median(spans[spans > 0])) / _TYPICAL_DEPTH, spans.max() / _GREATEST_DEPTH)
    return next((length for length in _round_lengths(unit) if length >= wanted), wanted)


def _given_length(given: float | str, unit: float | None, column_name: str) -> float:
    amount, word = given, ""
    if isinstance(given, str) and (
        match := re.fullmatch(r"(\d+[.,]?\d*(?:e[+-]?\d+)?|\.\d+)? *([a-z]*)", given.strip().casefold())
    ):
        amount, word = float((match[1] or "1").replace(",", ".")), match[2]
    # A lone "m" could be minutes or months.
    units = [
        seconds for name, seconds in _SECONDS.items() if word and f"{name}s".startswith(_ABBREVIATIONS.get(word, word))
    ]
    if not (isinstance(amount, Real) and 1e-30 < float(amount) < math.inf) or len(units) != bool(word):
        raise InputError(f"The step length is {given!r}. Give a positive number, or a duration such as '12 hours'.")
    if not word:
        return float(amount)
    if unit is None:
        raise InputError(f"{column_name!r} holds plain numbers, so give the step length as a number in their unit.")
    return float(amount) * units[0] / unit


def _spell(length: float, unit: float | None) -> str:
    if unit is None:
        return f"{length:.12g}"
    counts = {name: round(length * unit / seconds, 6) for name, seconds in _SECONDS.items() if name != "week"}
    name = next((name for name, count in counts.items() if count >= 1 and count % 0.5 == 0), "second")
    return f"{counts[name]:.12g} {name}{'s' * (counts[name] != 1)}"
