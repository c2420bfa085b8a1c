"""The columns of times that only bound a node's time or end its spreading, on the clock of the times themselves."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from cascinfer.clocks.clock import Clock
from cascinfer.errors import InputError
from cascinfer.io.cascades.columns.contents import digitless, sample_of
from cascinfer.io.cascades.columns.sightings import NEGATIVE, Sightings
from cascinfer.io.cascades.columns.time_roles import BOUNDS
from cascinfer.io.cascades.exported import CLOCK
from cascinfer.io.cascades.options import CascadeOptions
from cascinfer.io.cascades.times.column import Times, as_serials, finite_numbers, read_times
from cascinfer.support.arrays import Floats

# A guessed column may lie on the wrong side of the times in this share of the rows that have both.
_SELDOM = 0.3
_SIDES = {"earliest": ("before", np.less_equal), "reported": ("after", np.greater_equal)}


@dataclass(frozen=True)
class Bounds:
    # Role -> each row's time, or NaN. Of several columns, the earliest time counts.
    times: Mapping[str, Floats] = field(default_factory=dict)
    # Role -> the columns that were read.
    columns: Mapping[str, list[int]] = field(default_factory=dict)


def read_bounds(seen: Sightings, own: Times, options: CascadeOptions, notices: list[str]) -> Bounds:
    """A column that cannot be used never costs the file, unless the user chose it."""
    times: dict[str, Floats] = {}
    columns: dict[str, list[int]] = {}
    for role in filter(seen.roles.__contains__, (*BOUNDS, NEGATIVE)):
        is_guessed = role not in options.columns and CLOCK not in seen.roles
        for column in (seen.roles[role], *seen.spares.get(role, ())):
            try:
                values = _read(seen, column, role, own.clock, options, notices)
                if is_guessed and role in _SIDES:
                    _check_side(values, own.values, role)
            except InputError as error:
                if role in options.columns:
                    raise
                notices.append(f"{seen.table.names[column]!r} was not used. {error}")
                continue
            times[role] = np.fmin(values, times.get(role, values))
            columns.setdefault(role, []).append(column)
    return Bounds(times, columns)


def clock_of_windows(seen: Sightings, options: CascadeOptions) -> Clock:
    """Return the clock of a file that has windows and no times."""
    clocks = [
        read_times(seen.table, seen.roles[role], seen.groups, options, []).clock for role in ("earliest", "latest")
    ]
    return min(clocks, key=lambda clock: (not clock.dated, not clock.resolution, clock.resolution)).of_snapshots()


def _read(seen: Sightings, column: int, role: str, clock: Clock, options: CascadeOptions, notices: list[str]) -> Floats:
    table = seen.table.emptied(column, digitless(seen.table, column))
    if CLOCK in seen.roles and not (clock.dated and any("-" in cell[1:5] for cell in sample_of(table, column))):
        return finite_numbers(table, column, options.decimal)
    read = read_times(table, column, seen.groups, options, notices)
    if clock.dated and read.are_as_written and not read.clock.dated:
        read = as_serials(read.values) or read
    if CLOCK in seen.roles or np.isnan(read.values).all():
        return read.values
    values = read.clock.bound(clock, read.values, last=role not in ("earliest", NEGATIVE))
    if values is None:
        kinds = ("dates", "numbers") if read.clock.dated else ("numbers", "dates")
        raise InputError(f"{table.names[column]!r} holds {kinds[0]}, and the times are {kinds[1]}.", option="columns")
    return values


def _check_side(values: Floats, times: Floats, role: str) -> None:
    """An admission, for one, comes before an infection that was caught in the hospital."""
    side, is_on_side = _SIDES[role]
    both = ~np.isnan(values + times)
    if (~is_on_side(values[both], times[both])).sum() > max(1, _SELDOM * both.sum()):
        raise InputError(f"It does not usually come {side} the node's own time.")
