"""The steps and the times that a file gives for each of its rows."""

from dataclasses import dataclass, field, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from cascinfer.clocks.clock import DAY, Clock
from cascinfer.errors import InputError
from cascinfer.io.cascades.columns.sightings import NEGATIVE, Sightings
from cascinfer.io.cascades.columns.time_roles import BOUNDS
from cascinfer.io.cascades.exported import CLOCK, clock_in
from cascinfer.io.cascades.options import CascadeOptions
from cascinfer.io.cascades.times.bounds import Bounds, clock_of_windows, read_bounds
from cascinfer.io.cascades.times.column import Times, finite_numbers, read_times
from cascinfer.io.cascades.times.dates import order_shown_in
from cascinfer.io.cascades.times.steps import written_steps
from cascinfer.io.vocabulary import is_step
from cascinfer.support.arrays import Floats

_NEARLY_ALL = 0.8


@dataclass(frozen=True)
class Timeline:
    """Each array has a value for each row, or NaN."""

    # From a column that is named as steps.
    steps: Floats | None = None
    times: Times | None = None
    time_column: int = 0
    parent_times: Floats | None = None
    # Only where the user or one of our exports says that these are what was seen.
    reported: Floats | None = None
    bounds: Bounds = field(default_factory=Bounds)
    # Where all were checked on the same few days: the days on which they were found reached. There are then no times.
    surveyed: Floats | None = None

    @property
    def recorded(self) -> Floats:
        """What the column of times holds, or else the column of steps."""
        found = (self.surveyed, self.times.values if self.times else None, self.steps)
        return next(values for values in found if values is not None)


def read_timeline(seen: Sightings, options: CascadeOptions, notices: list[str]) -> Timeline:
    timed = [seen.roles[role] for role in ("step", "time", "parent_time", NEGATIVE, *BOUNDS) if role in seen.roles]
    if options.date_order is None and len(timed) > 1:
        options = replace(options, date_order=order_shown_in(seen.table, timed))
    line = _own_times(seen, options, notices)
    unknown = np.full(len(seen.table), np.nan)
    if line.times is None and seen.roles.keys() & {"earliest", "latest", "until"}:
        clock = stated_clock(seen, range(len(unknown)))
        if clock is None and line.steps is None and {"earliest", "latest"} <= seen.roles.keys():
            clock = clock_of_windows(seen, options)
        line = replace(line, times=Times(unknown, clock)) if clock else line
    own = line.times or (None if line.steps is None else Times(line.steps, Clock(resolution=1)))
    if own is None:
        return line
    if line.times and _is_surveyed(seen, own):
        own = replace(own, clock=own.clock.of_snapshots())
        line = replace(line, times=replace(own, values=unknown), surveyed=own.values)
    bounds = read_bounds(seen, own, options, notices)
    is_seen = "reported" in options.columns or CLOCK in seen.roles
    return replace(line, bounds=bounds, reported=bounds.times.get("reported") if is_seen else None)


def _own_times(seen: Sightings, options: CascadeOptions, notices: list[str]) -> Timeline:
    """What cannot be read costs the file only if there is nothing else to place the nodes by."""
    table, roles, has_links = seen.table, seen.roles, any(seen.parents)
    line, column = Timeline(), roles.get("step")
    try:
        is_binned = options.step_length is not None and not has_links and "time" not in roles
        if column is not None and is_step(table.names[column]) and not is_binned:
            said: list[str] = []
            if written := written_steps(table, column, read_times(table, column, seen.groups, options, said)):
                line, column = Timeline(written.values), roles.get("time")
                notices += said
        return line if column is None else _with_times(line, seen, column, options, notices)
    except InputError as error:
        if not has_links and line.steps is None:
            raise
        notices.append(f"The {'parents' if has_links else 'steps'} were kept without the times. {error}")
        return line


def _with_times(line: Timeline, seen: Sightings, column: int, options: CascadeOptions, notices: list[str]) -> Timeline:
    """Read the parents' times as if they went on below the nodes' own, so that both are on one scale."""
    table, count = seen.table, len(seen.table)
    columns = [column, *([seen.roles["parent_time"]] if "parent_time" in seen.roles else [])]
    stacked = replace(
        table,
        header=[table.names[column]],
        columns=[pa.chunked_array([chunk for at in columns for chunk in table.columns[at].chunks], pa.string())],
        place=lambda row: table.place(row % count),
    )
    stated = stated_clock(seen, range(count))
    if stated and table.names[column].endswith("time"):
        times = Times(finite_numbers(stacked, 0, options.decimal), stated)
    else:
        times = read_times(stacked, 0, np.tile(seen.groups, len(columns)), options, notices)
    if np.isnan(times.values).all():
        return line
    own, *of_parents = np.split(times.values, len(columns))
    clock = stated_clock(seen, range(count), own) or times.clock
    times = replace(times, values=own, clock=replace(clock, step_length=None, step_length_given=False))
    return Timeline(line.steps, times, column, of_parents[0] if of_parents else None)


def _is_surveyed(seen: Sightings, times: Times) -> bool:
    """Tell a file in which nearly every case has a row for each of a few days, with other days between them."""
    if NEGATIVE not in seen.roles or "parent" in seen.roles:
        return False
    negatives = seen.table.columns[seen.roles[NEGATIVE]]
    cells = pc.if_else(pa.array(seen.missed), negatives, seen.table.columns[seen.roles.get("time", seen.roles["step"])])
    checks = cells.filter(pc.not_equal(cells, ""))
    case_count = sum(len({seen.nodes[row] for row in rows}) for rows in seen.rows.values())
    if case_count < 2 or len(checks) < _NEARLY_ALL * case_count * len(checks.unique()):
        return False
    days = np.unique(times.values[~np.isnan(times.values)])
    longest = DAY / times.clock.unit if times.clock.dated and times.clock.unit else 1
    return bool(np.diff(days).min() > longest) if len(days) > 1 else times.clock.dated


def stated_clock(seen: Sightings, rows: range | list[int], times: Floats | None = None) -> Clock | None:
    """Return the clock that one of our exports gives in these rows. Older ones leave its time of day to the times."""
    if CLOCK not in seen.roles:
        return None
    cells = seen.table.columns[seen.roles[CLOCK]]
    clock = next(filter(None, (clock_in(cells[row].as_py()) for row in rows)), None)
    if clock is None or times is None:
        return clock
    own = times[rows]
    return clock.stamped(own[~np.isnan(own)])
