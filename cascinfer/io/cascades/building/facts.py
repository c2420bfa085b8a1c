"""What the rows say beside who was reached and when: imports, windows and ends of spreading. Each is told."""

import json
from collections import defaultdict
from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from typing import TypeVar

import numpy as np

from cascinfer.data.facts import Facts, Window
from cascinfer.data.graph import Node
from cascinfer.io.cascades.columns.sightings import NEGATIVE, Sightings
from cascinfer.io.cascades.columns.statuses import IMPORTED, imports
from cascinfer.io.cascades.exported import CLOCK, KNOWN_PARENT, RULED_OUT
from cascinfer.io.cascades.options import CascadeOptions
from cascinfer.io.cascades.rows import listed, note_rows, way_out
from cascinfer.io.cascades.times.timeline import Timeline
from cascinfer.io.names import tidy
from cascinfer.io.tables.numbers import is_missing
from cascinfer.io.tables.table import matches, quoted
from cascinfer.io.text_guard import unguard
from cascinfer.support.arrays import Floats, Mask
from cascinfer.support.wording import counted

# A cascade's name and one of its nodes.
_Key = tuple[str, str]
_Fact = TypeVar("_Fact")
_TOLD = {
    "imported": "Took {columns} to say that {nodes} came from outside.",
    "earliest": "Took {columns} as the earliest time at which {nodes} can have been reached.",
    "latest": "Took {columns} as the latest time at which {nodes} can have been reached.",
    "reported": "Took {nodes} with no time to have been reached by {columns}.",
    "until": "Took {columns} as the end of spreading for {nodes}.",
}


class FactReader:
    def __init__(self, seen: Sightings, line: Timeline, options: CascadeOptions, notices: list[str]) -> None:
        self._seen, self._line, self._options, self._notices = seen, line, options, notices
        self._owners = {int(seen.groups[rows[0]]): name for name, rows in seen.rows.items()}

    def by_cascade(self) -> dict[str, Facts]:
        """Return the facts of the cascades that have some. The parents are those of imports alone."""
        parents, windows, ends = self._imports(), self._windows(), self._bound("until", min)
        self._tell("until", ends)
        parents_of, windows_of, ends_of = _parted(parents), _parted(windows), _parted(ends)
        names = dict.fromkeys([*parents_of, *windows_of, *ends_of])
        return {name: Facts(parents_of[name], windows=windows_of[name], ends=ends_of[name]) for name in names}

    def _keys(self, marked: Mask) -> list[tuple[int, _Key]]:
        seen = self._seen
        rows = np.flatnonzero(marked & np.isin(seen.groups, list(self._owners))).tolist()
        return [(row, (self._owners[seen.groups[row]], seen.nodes[row])) for row in rows]

    def _of_nodes(self, values: Floats, pick: Callable[[float, float], float]) -> dict[_Key, float]:
        """pick chooses among the rows of one node."""
        found: dict[_Key, float] = {}
        for row, key in self._keys(~np.isnan(values) & ~self._seen.missed):
            found[key] = pick(float(values[row]), found.get(key, float(values[row])))
        return found

    def _bound(self, role: str, pick: Callable[[float, float], float]) -> dict[_Key, float]:
        times = self._line.bounds.times
        return self._of_nodes(times[role], pick) if role in times else {}

    def _imports(self) -> dict[_Key, None]:
        seen, roles = self._seen, self._seen.roles
        marked = np.zeros(len(seen.nodes), dtype=bool)
        if "imported" in roles:
            marked = imports(seen.table.columns[roles["imported"]]) & ~seen.missed
            self._tell("imported", {key for _, key in self._keys(marked)})
        if "parent" in roles and (in_words := matches(seen.table.columns[roles["parent"]], IMPORTED)).any():
            names = set(seen.nodes)
            marked = marked | (in_words & ~seen.missed & np.array([parent not in names for parent in seen.parents]))
        return dict.fromkeys(key for _, key in self._keys(marked))

    def _windows(self) -> dict[_Key, Window]:
        firsts, lasts = self._bound("earliest", min), self._bound("latest", max)
        self._tell("earliest", firsts)
        self._tell("latest", lasts)
        if self._line.bounds.times.keys() & {"reported", NEGATIVE}:
            times = self._of_nodes(self._line.recorded, min)
            reports = {key: time for key, time in self._bound("reported", min).items() if key not in times}
            self._tell("reported", reports)
            negatives = self._last_negatives(times)
            positives = times if self._line.surveyed is not None else {key: times[key] for key in negatives}
            firsts |= {key: max(time, firsts.get(key, time)) for key, time in negatives.items()}
            lasts |= {key: min(time, lasts.get(key, time)) for key, time in (reports | positives).items()}
        if backwards := {key for key in firsts.keys() & lasts.keys() if firsts[key] > lasts[key]}:
            rows = [row for row, key in self._keys(~self._seen.missed) if key in backwards]
            what = f"the window of {quoted(self._seen.nodes[rows[0]])} ends before it starts, and was not used."
            note_rows(self._seen.table, rows, what, self._notices)
        return {key: (firsts.get(key), lasts.get(key)) for key in firsts | lasts if key not in backwards}

    def _last_negatives(self, times: dict[_Key, float]) -> dict[_Key, float]:
        """Return when each node was last found not to be reached, before it was."""
        found: dict[_Key, float] = {}
        if (tested := self._line.bounds.times.get(NEGATIVE)) is not None:
            for row, key in self._keys(~np.isnan(tested)):
                if found.get(key, -np.inf) < tested[row] < times.get(key, -np.inf):
                    found[key] = float(tested[row])
        if self._line.surveyed is not None:
            self._notices.append("All were checked on the same few days, so those days only bound each node's time.")
        elif found:
            self._notices.append(f"Took {counted(len(found), 'node')} to have been reached after a negative result.")
        return found

    def _tell(self, role: str, keys: Collection[_Key]) -> None:
        if keys and role not in self._options.columns and CLOCK not in self._seen.roles:
            columns = self._line.bounds.columns.get(role, [self._seen.roles[role]])
            names = listed(self._seen.table.names[at] for at in columns)
            self._notices.append(
                f"{_TOLD[role].format(columns=names, nodes=counted(len(keys), 'node'))} {way_out(role)}"
            )


def _parted(facts: Mapping[_Key, _Fact]) -> defaultdict[str, dict[Node, _Fact]]:
    by_cascade = defaultdict[str, dict[Node, _Fact]](dict)
    for (name, node), fact in facts.items():
        by_cascade[name][node] = fact
    return by_cascade


def with_exported_links(facts: Facts, seen: Sightings) -> Facts:
    """Add the known and the ruled-out links that the export of an observation holds."""
    parents, barred = dict(facts.parents), set[tuple[Node, Node]]()
    for role in filter(seen.roles.__contains__, (KNOWN_PARENT, RULED_OUT)):
        for row, cell in enumerate(seen.table.columns[seen.roles[role]].to_pylist()):
            if cell and role == KNOWN_PARENT:
                parents[seen.nodes[row]] = unguard(tidy(cell))
            elif not is_missing(cell):
                barred.update((parent, seen.nodes[row]) for parent in _names(seen, row, cell))
    return replace(facts, parents=parents, ruled_out=frozenset(barred))


def _names(seen: Sightings, row: int, cell: str) -> list[str]:
    try:
        names = json.loads(cell)
    except (ValueError, RecursionError):
        names = None
    if not (isinstance(names, list) and all(isinstance(name, str) for name in names)):
        raise seen.table.cell_error(row, seen.roles[RULED_OUT], ', but it must list names, such as ["Ann", "Bo"].')
    return names
