"""Rows of node and parent, as true trees. A link that cannot be is set aside, and the rest of its tree is kept."""

import math
from collections.abc import Container
from dataclasses import replace

import numpy as np

from cascinfer.data.cascade import Cascade, depths
from cascinfer.data.observation import MAX_STEP
from cascinfer.errors import InputError
from cascinfer.io.cascades.columns.parents import NOBODY, THE_SOURCE, names_in
from cascinfer.io.cascades.columns.sightings import Sightings
from cascinfer.io.cascades.matching import part_of
from cascinfer.io.cascades.rows import listed, note_rows
from cascinfer.io.cascades.times.timeline import Timeline
from cascinfer.io.tables.table import quoted
from cascinfer.support.wording import counted


class TreeBuilder:
    """Builds one cascade after another, and then reports on all that it set aside."""

    def __init__(self, seen: Sightings, line: Timeline) -> None:
        self._seen, unknown = seen, [math.nan] * len(seen.nodes)
        self._steps = unknown if line.steps is None else line.steps.tolist()
        self._times = unknown if line.times is None else np.nan_to_num(line.times.values, nan=np.inf).tolist()
        self._lists_links = seen.lists_links
        self._link_count = 0
        # By row: a parent that has no row of its own, the rival parents, and the members of a ring.
        self._added: dict[int, str] = {}
        self._rivals: dict[int, list[str]] = {}
        self._rings: dict[int, list[str]] = {}
        self._reached_again: list[int] = []
        self._repeated = 0

    def tree(self, name: str) -> Cascade:
        parents, row_of = self._parents(self._seen.rows[name])
        try:
            steps = self._depths(parents, row_of)
        except InputError:
            for ring in _rings(parents):
                self._rings[min(row_of[node] for node in ring)] = ring
                for node in ring:
                    del parents[node]
            steps = self._depths(parents, row_of)
        self._link_count += len(parents)
        if (depth := max(steps.values())) > MAX_STEP:
            raise InputError(f"Cascade {name!r} is {depth:,} generations deep, above the limit of {MAX_STEP:,}.")
        return Cascade(name, steps, parents)

    def _depths(self, parents: dict[str, str], row_of: dict[str, int]) -> dict[str, int]:
        unlisted = {parent: row_of[node] for node, parent in reversed(parents.items()) if parent not in row_of}
        self._added |= {row: parent for parent, row in unlisted.items()}
        return depths([*sorted(unlisted, key=unlisted.__getitem__), *(v for v in row_of if v not in parents)], parents)

    def _parents(self, rows: list[int]) -> tuple[dict[str, str], dict[str, int]]:
        """Return each child's parent, and the row in which each node was first reached."""
        nodes, times = self._seen.nodes, self._times
        cells, steps = self._seen.parents, self._steps
        row_of = {nodes[row]: row for row in rows}
        if len(row_of) == len(rows):
            # The usual row needs no thought: it is its node's only one, and names another.
            parents = {v: u for v, row in row_of.items() if (u := cells[row]) in row_of and u != v and steps[row] != 0}
            rows = [row for v, row in row_of.items() if v not in parents]
        else:
            parents = {}
            row_of |= {nodes[row]: row for row in sorted(rows, key=times.__getitem__)[::-1]}
        rivals: dict[str, tuple[int, list[str]]] = {}
        for row in rows:
            if not (cell := cells[row]) or not (named := self._named(row, cell, row_of)):
                continue
            node = nodes[row]
            if times[row_of[node]] < times[row] < math.inf:
                self._reached_again.append(row)
            elif parents.setdefault(node, named[0]) != named[0] or named[1:]:
                self._repeated += node not in rivals and not named[1:]
                rivals.setdefault(node, (row, [parents[node]]))[1].extend(named)
        self._rivals |= {row: list(dict.fromkeys(names)) for row, names in rivals.values()}
        for node in rivals:
            del parents[node]
        return parents, row_of

    def _named(self, row: int, cell: str, nodes: Container[str]) -> list[str]:
        """Return the parents that a cell names."""
        if cell == self._seen.nodes[row]:
            return []
        if cell in nodes:
            return [] if self._steps[row] == 0 and (NOBODY.fullmatch(cell) or THE_SOURCE.fullmatch(cell)) else [cell]
        if NOBODY.fullmatch(cell):
            return []
        if THE_SOURCE.fullmatch(cell):
            return [cell] if self._lists_links and self._steps[row] != 0 else []
        return names_in(cell, nodes) or [cell]

    def report(self, notices: list[str]) -> None:
        table, nodes = self._seen.table, self._seen.nodes

        def two_parents(row: int) -> str:
            return f"{quoted(nodes[row])} has {counted(len(self._rivals[row]), 'parent')}, {listed(self._rivals[row])}"

        if self._repeated > max(1, self._link_count):
            raise InputError(
                f"{table.place(row := min(self._rivals))}: {two_parents(row)}, and so have most nodes. In a cascade a "
                "node has one; if the file holds several cascades, choose the column that tells them apart.",
                option="columns",
            )
        for rows, what in (
            (self._rivals, lambda row: f"{two_parents(row)}. It was kept without a parent."),
            (
                self._rings,
                lambda row: f"{listed(self._rings[row])} are each other's ancestors. They were kept without parents.",
            ),
            (
                self._added,
                lambda row: f"the parent {quoted(self._added[row])} has no row of its own. It was added as a source.",
            ),
            (
                self._reached_again,
                lambda row: f"{quoted(nodes[row])} had been reached earlier, so this link was left out.",
            ),
        ):
            note_rows(table, sorted(rows), what, notices)


def _rings(parents: dict[str, str]) -> list[list[str]]:
    rings = []
    climbed_from: dict[str, str] = {}
    for start in parents:
        node = start
        while node in parents and node not in climbed_from:
            climbed_from[node], node = start, parents[node]
        if climbed_from.get(node) == start:
            ring = [node]
            while parents[ring[-1]] != node:
                ring.append(parents[ring[-1]])
            rings.append(ring)
    return rings


def split_by_source(forest: Cascade) -> list[Cascade]:
    """Return a forest's trees, largest first, each named after its source."""
    parents = forest.parents or {}
    source_of: dict[str, str] = {}
    members: dict[str, list[str]] = {}
    for node in forest.steps:  # parents come before their children
        source_of[node] = source_of[parents[node]] if node in parents else node
        members.setdefault(source_of[node], []).append(node)
    trees = [replace(part_of(forest, nodes), name=source) for source, nodes in members.items()]
    return sorted(trees, key=len, reverse=True)
