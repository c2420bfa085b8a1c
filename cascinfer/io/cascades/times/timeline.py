"""The steps and the times that a file gives for each of its rows."""

from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa

from cascinfer.clocks.clock import Clock
from cascinfer.errors import InputError
from cascinfer.io.cascades.columns.sightings import Sightings
from cascinfer.io.cascades.exported import CLOCK, clock_in
from cascinfer.io.cascades.options import CascadeOptions
from cascinfer.io.cascades.times.column import Times, finite_numbers, read_times
from cascinfer.io.cascades.times.steps import written_steps
from cascinfer.io.vocabulary import is_step
from cascinfer.support.arrays import Floats


@dataclass(frozen=True)
class Timeline:
    """Each array has a value for each row, or NaN."""

    # From a column that is named as steps.
    steps: Floats | None = None
    times: Times | None = None
    time_column: int = 0
    parent_times: Floats | None = None
    reported: Floats | None = None


def read_timeline(seen: Sightings, options: CascadeOptions, notices: list[str]) -> Timeline:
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
    """Read the other columns of times as if they went on below the first, so that all are on one scale."""
    table, count = seen.table, len(seen.table)
    others = {role: seen.roles[role] for role in ("parent_time", "reported") if role in seen.roles}
    chunks = [chunk for at in (column, *others.values()) for chunk in table.columns[at].chunks]
    stacked = replace(
        table,
        header=[table.names[column]],
        columns=[pa.chunked_array(chunks, pa.string())],
        place=lambda row: table.place(row % count),
    )
    stated = stated_clock(seen, range(count))
    if stated and table.names[column].endswith("time"):
        times = Times(finite_numbers(stacked, 0, options.decimal), stated)
    else:
        times = read_times(stacked, 0, np.tile(seen.groups, 1 + len(others)), options, notices)
    if np.isnan(times.values).all():
        return line
    own, *rest = np.split(times.values, 1 + len(others))
    found = dict(zip(others, rest, strict=True))
    clock = stated_clock(seen, range(count), own) or times.clock
    times = replace(times, values=own, clock=replace(clock, step_length=None, step_length_given=False))
    return Timeline(line.steps, times, column, found.get("parent_time"), found.get("reported"))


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
