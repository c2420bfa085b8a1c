"""Times that can be read but are hard to believe. Each is named with its line, and kept."""

import numpy as np

from cascinfer.clocks.clock import DAY, SECONDS, Clock
from cascinfer.data.cascade import Cascade
from cascinfer.io.cascades.columns.sightings import Sightings
from cascinfer.io.cascades.rows import note_rows
from cascinfer.io.cascades.times.timeline import Timeline
from cascinfer.io.tables.table import quoted
from cascinfer.support.arrays import Floats

# With more cascades than this, a time is compared with the whole file's.
_FEW_CASCADES = 20


def note_strays(seen: Sightings, line: Timeline, notices: list[str]) -> None:
    """Name the few times that lie far from the rest, as a mistyped year or a code for "unknown" does."""
    if line.times is None:
        return
    values, clock, cells = line.times.values, line.times.clock, seen.table.columns[line.time_column]
    batches = list(map(np.array, seen.rows.values())) if len(seen.rows) <= _FEW_CASCADES else [np.arange(len(values))]
    strays = sorted(int(rows[at]) for rows in batches for at in _strays(values[rows], clock))

    def describe(row: int) -> str:
        return f"{quoted(seen.nodes[row])} has the time {quoted(cells[row].as_py())}, far from the others. Check it."

    note_rows(seen.table, strays, describe, notices)
    weeks = np.unique(values[~np.isnan(values)]) if clock.unit == SECONDS["week"] else values[:0]
    if len(weeks) > 1 and weeks[-1] <= 53 and np.diff(weeks).max() > 26:
        notices.append(
            f"The weeks in {seen.table.names[line.time_column]!r} may run over a new year. If so, add the years."
        )


def _strays(times: Floats, clock: Clock) -> list[int]:
    """Return the times that a wide gap parts from the bulk: the shortest stretch that holds all but a few."""
    ordered = np.sort(times[~np.isnan(times)])
    if len(ordered) < (3 if clock.dated else 5):
        return []
    few = max(1 if len(ordered) < 8 else 2, len(ordered) // 20)
    widths = ordered[-few - 1 :] - ordered[: few + 1]
    # Half a year for dates. Other times are often heavy-tailed, so they must lie much further out.
    least, factor = (180 * DAY / clock.unit, 2) if clock.dated and clock.unit else (0, 50)
    gaps = np.flatnonzero(np.diff(ordered) > max(least, 20 * clock.resolution, factor * widths.min()))
    low, high = (
        gaps[gaps < widths.argmin()].max(initial=-1) + 1,
        gaps[gaps >= widths.argmin()].min(initial=len(ordered) - 1),
    )
    return np.flatnonzero((times < ordered[low]) | (times > ordered[high])).tolist()


def note_rival_times(seen: Sightings, trees: list[Cascade], line: Timeline, notices: list[str]) -> None:
    """In a table of pairs a parent's time is given once for each child, and the copies may differ."""
    if line.parent_times is None:
        return
    given, rivals = line.parent_times.tolist(), {}
    for tree in trees:
        for row in seen.rows[tree.name] if tree.clock else ():
            used = tree.times.get(parent := seen.parents[row], given[row])
            if tree.clock and abs(used - given[row]) > 0:
                rivals[row] = (
                    f"{quoted(parent)} has another time elsewhere. That one, {tree.clock.label(used)}, was kept."
                )
    note_rows(seen.table, sorted(rivals), rivals.__getitem__, notices)


def note_backward_links(seen: Sightings, trees: list[Cascade], notices: list[str]) -> None:
    backward = {}
    for tree in trees:
        parents, times = tree.parents or {}, tree.times if tree.clock else {}
        early = {v for v, u in parents.items() if v in times and u in times and times[v] < times[u]}
        for row in seen.rows[tree.name] if early else ():
            if (child := seen.nodes[row]) in early and tree.clock:
                early.remove(child)
                when = [f"{quoted(node)} ({tree.clock.label(times[node])})" for node in (child, parents[child])]
                backward[row] = f"{when[0]} is dated before its parent {when[1]}. The link was kept."
    note_rows(seen.table, sorted(backward), backward.__getitem__, notices)
