"""Times, as the steps of the paper's solvers."""

import math
import re
from dataclasses import dataclass, replace
from numbers import Real

import numpy as np

from cascinfer.clocks.clock import DAY, SECONDS, Clock, default_length, sensible_lengths, spell_length, to_steps
from cascinfer.data.observation import MAX_STEP
from cascinfer.errors import InputError
from cascinfer.io.cascades.times.column import Times
from cascinfer.io.tables.table import Table
from cascinfer.io.vocabulary import is_step
from cascinfer.support.arrays import Floats, Ints

_ABBREVIATIONS = {"hr": "hour", "hrs": "hour", "mins": "minute", "secs": "second", "wk": "week", "yr": "year"}
# Whole numbers up to here are steps already, whatever their column is called.
_PLAIN_STEPS = 100
_MONTHS = [count * SECONDS["month"] / DAY for count in (1, 3, 12)]
_MOST_MONTHS = 30.5


@dataclass(frozen=True)
class Steps:
    # NaN where a row has none.
    values: Floats
    # None if the column held steps.
    clock: Clock | None = None
    # Round step lengths to offer instead.
    other_lengths: tuple[str, ...] = ()


def written_steps(table: Table, column: int, times: Times) -> Steps | None:
    """Return a column's numbers if they are steps already."""
    if not times.are_as_written:
        return None
    odd = ~np.isnan(times.values) & ((times.values % 1 != 0) | (times.values < 0))
    if is_step(table.names[column]):
        complaints = "but steps are whole numbers from 0", f"above the limit of {MAX_STEP:,}"
        for wrong, complaint in zip((odd, times.values > MAX_STEP), complaints, strict=True):
            if wrong.any():
                advice = f", {complaint}. If it is a time, give a step length."
                raise InputError(str(table.cell_error(int(wrong.argmax()), column, advice)), option="step_length")
    elif times.clock.unit or (odd | (times.values > _PLAIN_STEPS)).any():
        return None
    return Steps(times.values)


def binned(times: Times, name: str, groups: Ints, given: float | str | None, notices: list[str]) -> Steps:
    """groups numbers each row's cascade. Times are counted from their own cascade's earliest."""
    values, unit, known = times.values, times.clock.unit, ~np.isnan(times.values)
    if not known.any():
        return Steps(values)
    starts, spans = np.full(groups.max() + 1, np.inf), np.zeros(groups.max() + 1)
    np.fmin.at(starts, groups, values)
    np.fmax.at(spans, groups, elapsed := values - starts[groups])
    if given is not None:
        length = _given_length(given, unit, name)
    elif times.are_as_written and spans.max() <= _PLAIN_STEPS and _are_counts(values[known]):
        length = 1.0
    elif unit == DAY and (period := times.clock.resolution) in _MONTHS and spans.max() < _MOST_MONTHS * period:
        length = period  # months are evenly spaced, though their first days are not
    else:
        length = default_length(elapsed[known], spans, unit)
    steps = to_steps(elapsed, length)
    spelled = spell_length(length, unit) if unit else f"{length:,.12g} in the column's own unit"
    if (deepest := np.nanmax(steps)) > MAX_STEP:
        raise InputError(
            f"A step length of {spelled} makes {deepest:,.0f} steps, above the limit of {MAX_STEP:,}. "
            "Choose a longer one.",
            option="step_length",
        )
    if given is None:
        notices.append(
            "For the solvers that work in steps, "
            f"{name!r} was counted from the earliest with a step length of {spelled}."
        )
    others = tuple(spell_length(other, unit) for other in sensible_lengths(elapsed[known], unit))
    return Steps(steps, replace(times.clock, step_length=length, step_length_given=given is not None), others)


def _are_counts(values: Floats) -> bool:
    return bool(((values % 1 == 0) & (values >= 0) & (values <= MAX_STEP)).all())


def _given_length(given: float | str, unit: float | None, column_name: str) -> float:
    amount, word = given, ""
    if isinstance(given, str) and (
        match := re.fullmatch(r"(\d+[.,]?\d*(?:e[+-]?\d+)?|\.\d+)? *([a-z]*)", given.strip().casefold())
    ):
        amount, word = float((match[1] or "1").replace(",", ".")), match[2]
    # A lone "m" could be minutes or months.
    units = [
        seconds for name, seconds in SECONDS.items() if word and f"{name}s".startswith(_ABBREVIATIONS.get(word, word))
    ]
    if not (isinstance(amount, Real) and 1e-30 < float(amount) < math.inf) or len(units) != bool(word):
        raise InputError(
            f"The step length is {given!r}. Give a positive number, or a duration such as '12 hours'.",
            option="step_length",
        )
    if not word:
        return float(amount)
    if unit is None:
        raise InputError(
            f"{column_name!r} holds plain numbers, so give the step length as a number in their unit.",
            option="step_length",
        )
    return float(amount) * units[0] / unit
