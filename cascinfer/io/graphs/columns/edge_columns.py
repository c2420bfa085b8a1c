"""Which columns of an edge list hold the source, the target, the weight and the direction."""

import re
from collections.abc import Mapping

import pyarrow as pa
import pyarrow.compute as pc

from cascinfer.io.graphs.columns.directions import goes_both_ways
from cascinfer.io.graphs.columns.measures import are_moments, is_contact_clock, names_a_distance, names_no_strength
from cascinfer.io.graphs.columns.other_tables import case_list_roles, why_members, why_moves, why_not_edges
from cascinfer.io.graphs.columns.pairs import paired_ends
from cascinfer.io.graphs.columns.time_columns import holds_dates, holds_times
from cascinfer.io.graphs.exported import OWN_COLUMNS
from cascinfer.io.graphs.graph_file import ENDS, SOUGHT, rivals_notice
from cascinfer.io.history_columns import HISTORY_COLUMNS
from cascinfer.io.tables.layout import numbered_pair
from cascinfer.io.tables.numbers import looks_numeric, mostly_numeric
from cascinfer.io.tables.table import Table, blank, quoted
from cascinfer.io.vocabulary import find_roles, means, rank, words

_INDEX_NAMES = {"", "unnamed0", "index", "id", "edgeid", "row", "rowid", "no", "nr", "x"}
_MOST_COLUMNS = 200
_READ_APART = {*HISTORY_COLUMNS, *OWN_COLUMNS}


class EdgeColumns:
    """Goes by the headings where they are familiar, and otherwise by what the columns hold."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.samples = [table.sample(at) for at in range(len(table.columns[:_MOST_COLUMNS]))]
        # A column without values takes no role, and nor do those of our own exports.
        self.headings = [
            name if name not in _READ_APART and (cells or not blank(column).all()) else ""
            for name, cells, column in zip(table.header or [], self.samples, table.columns, strict=False)
        ]
        self.roles = find_roles(self._untimed_headings(), SOUGHT)
        ends = find_roles(table.header or [], ENDS)
        has_empty_end = len(ends) == 2 and not all(self.headings[at] for at in ends.values())
        if has_empty_end and not ENDS.keys() <= self.roles.keys():
            self.roles |= ends  # nodes without any edges
        # Notices, by the role that they are about.
        self.guesses: dict[str, str] = {}
        self.problem: str | None = None
        self.is_case_list = False
        self._find_direction()
        self.has_named_ends = ENDS.keys() <= self.roles.keys()
        if not self.has_named_ends:
            self.problem = self._find_unnamed_ends()
        if self.problem is None:
            self._find_distance()
            self._note_doubts()
            self._note_rivals()

    @property
    def may_be_trees(self) -> bool:
        """Whether to ask the cascade reader for nodes and their parents."""
        if not self.has_named_ends:
            return self.table.header is not None
        return find_roles(self.headings, ["parent"]).get("parent") not in (None, *self.roles.values())

    def yields_to(self, links: Mapping[str, int]) -> bool:
        """Whether the source and target that the cascade reader found are likelier than those found here."""
        if any(holds_times(self.table, at) for at in links.values()):
            return False
        if self.problem:
            return True
        if all(self.roles[role] == links[role] for role in ENDS):
            # The same two columns: only a heading such as "infector" says that their rows are cases.
            names_a_parent = rank(self.table.names[links["source"]], "parent") is not None
            return names_a_parent and not self.has_named_ends and "weight" not in self.roles
        own, theirs = (self._overlap(*(roles[role] for role in ENDS)) for roles in (self.roles, links))
        return theirs > own or not (self.has_named_ends or own)

    def _overlap(self, one: int, other: int) -> float:
        return _overlap(pc.unique(self.table.columns[one]), pc.unique(self.table.columns[other]))

    def _untimed_headings(self) -> list[str]:
        """After two other columns, "start" and "end" are times and not nodes. Over dates, so are "from" and "to"."""
        table, headings = self.table, self.headings
        ends = [at for at, name in enumerate(headings) if len(headings) > 2 and find_roles([name], ENDS)]
        sides = [at for at in ends if means(headings[at], "start", "end") and holds_times(table, at)]
        timed = {at for at in ends if holds_dates(table, at) or (at in sides and sides[0] > 1)}
        return ["" if at in timed else name for at, name in enumerate(headings)]

    def _find_direction(self) -> None:
        for at, (name, cells) in enumerate(zip(self.table.names, self.samples, strict=False)):
            if at in self.roles.values() or not cells:
                continue
            values = set(cells)
            known = (goes_both_ways(value, name) is not None for value in values)
            if any(known) if words(name)[-1:] in (["type"], ["direction"]) else all(known):
                self.roles.setdefault("direction", at)
            elif words(name) in (["type"], ["direction"]) and len(values) <= 2:
                self.guesses["direction"] = (
                    f"{name!r} is {quoted(cells[0])}, which is neither directed nor undirected, so it was not used."
                )

    def _find_unnamed_ends(self) -> str | None:
        found = case_list_roles(self.table)
        self.is_case_list = bool(found)
        return why_not_edges(self.table, found) or self._find_ends()

    def _find_distance(self) -> None:
        distances = [at for at, name in enumerate(self.headings) if names_a_distance(name) and self._is_spare(at)]
        if distances:
            self.roles.setdefault("weight", distances[0])

    def _is_spare(self, at: int) -> bool:
        return at not in self.roles.values() and mostly_numeric(self.samples[at])

    def _find_ends(self) -> str | None:
        """Settle source, target and weight. Return why that cannot be done, or None."""
        table, roles, names = self.table, self.roles, self.table.names
        # One end's name alone, as in "user, following", says less than the order does.
        named_end = {role: roles.pop(role) for role in ("source", "target") if role in roles}
        free = [at for at, cells in enumerate(self.samples) if cells and at not in roles.values()]
        free = [at for at in free if names[at] not in _READ_APART]
        pair = numbered_pair(table.header or [])
        untimed = [at for at in free if not holds_times(table, at)]
        is_numbered = pair is not None and {pair, pair + 1} <= set(untimed)
        paired = paired_ends(self.headings, untimed) if table.header else None
        if paired and not (is_numbered and pair not in paired):
            ends, named_end = paired, {}
            members = why_moves(table, ends, [at for at in untimed if at not in ends])
        else:
            ends = [pair, pair + 1] if pair is not None and is_numbered else self._likeliest_ends(free)
            members = why_members(table, ends) if table.header else None
        if members:
            self.is_case_list = True
            return members
        has_dates = table.header is not None and any(holds_dates(table, at) for at in ends)
        if len(ends) < 2 or has_dates or (named_end and self._holds_fractions(ends[1])):
            return f"No source and target column was found among {table.listing()}. Choose them."
        if any(role in words(names[at]) and at == ends[role == "source"] for role, at in named_end.items()):
            ends.reverse()
        roles["source"], roles["target"] = ends
        if table.header or ends != [0, 1]:
            self.guesses["source"] = f"Took {names[ends[0]]!r} as the source and {names[ends[1]]!r} as the target."

        after = [at for at in free if at > max(ends) and not names_no_strength(names[at])][:1]
        for at in [at for at in free if at < min(ends) and self._holds_fractions(at)][:1] or after:
            if "weight" in roles or self._holds_times(at):
                break
            if are_moments(self.samples[at], short_too=True) or is_contact_clock(table, ends, at):
                roles["when"] = at
            elif mostly_numeric(self.samples[at]):
                roles["weight"] = at
                if table.header or ends != [0, 1]:
                    self.guesses["weight"] = f"Took {names[at]!r} as the weight."
            elif (
                table.header is None
                and table.split_at_spaces
                and not all(mostly_numeric(self.samples[end]) for end in ends)
            ):
                return (
                    f"{table.place(0)} has {len(free)} fields, {quoted(' | '.join(table.row(0)))}, and the third is "
                    "not a weight. Choose the source and target columns, or put names with spaces in quotes."
                )
            elif table.header is None:
                self.guesses["weight"] = f"There is no header, and {names[at]!r} is no weight."
        return None

    def _likeliest_ends(self, free: list[int]) -> list[int]:
        """Return the first two columns that can hold nodes."""
        free = free.copy()
        for is_other in (self._holds_fractions, self._holds_times):
            others = [at for at in free if is_other(at)]
            if len(free) - len(others) >= 2:
                free = [at for at in free if at not in others]
        if len(free) > 2 and self._is_index(free):
            del free[0]
        if len(free) > 2 and self._is_relation(*free[:3]):
            del free[1]
        if len(free) > 2 and self._is_aside(*free[:3]):
            del free[0]
        return free[:2]

    def _holds_fractions(self, at: int) -> bool:
        cells = self.samples[at]
        return all(map(looks_numeric, cells)) and any(re.search(r"^0?[.,]\d*[1-9]|%|[eE]-", cell) for cell in cells)

    def _holds_times(self, at: int) -> bool:
        if self.table.header and rank(self.table.names[at], "step") is not None:
            return True
        return are_moments(self.samples[at]) or holds_times(self.table, at)

    def _is_index(self, free: list[int]) -> bool:
        cells, header = self.samples[free[0]], self.table.header
        if header and "".join(words(header[free[0]])) in _INDEX_NAMES:
            # "id, friend, calls" may begin with a node.
            is_node = header[free[0]] and not set(cells).isdisjoint(self.samples[free[1]]) and len(free) == 3
            return len(set(cells)) == len(cells) and not is_node
        if cells not in ([str(number + first) for number in range(len(cells))] for first in (0, 1)):
            return False
        has_named_ends = not any(mostly_numeric(self.samples[at]) for at in free[1:3])
        return has_named_ends or any(map(self._holds_fractions, range(3, len(self.samples))))

    def _is_relation(self, *columns: int) -> bool:
        """Spot the middle column of "Ann knows Bill"."""
        first, middle, last = (set(self.samples[at]) for at in columns)
        if mostly_numeric(list(last)) or not middle.isdisjoint(first | last):
            return False
        return not first.isdisjoint(last) or len(middle) == 1 < min(len(first), len(last))

    def _is_aside(self, *columns: int) -> bool:
        """Spot a first column of seconds or categories: it is the next two that share their values."""
        first, second, third = (pc.unique(self.table.columns[at]) for at in columns)
        if mostly_numeric(self.samples[columns[0]]) and min(len(first), len(third)) <= 10:
            # A hub and its small weights would look the same.
            is_clock = is_contact_clock(self.table, list(columns[1:]), columns[0])
            if not is_clock or _overlap(first, second) or _overlap(first, third):
                return False
        return _overlap(second, third) > 0.25 and _overlap(first, second) < _overlap(second, third) / 4

    def _note_doubts(self) -> None:
        table, ends = self.table, [self.roles["source"], self.roles["target"]]
        if table.header is None:
            first = [table.row(0)[at] for at in ends]
            is_text = len(table) > 2 and "weight" not in self.roles and not any(map(looks_numeric, first))
            if is_text and not any(pc.any(pc.is_in(table.columns[at][1:], pa.array(first))).as_py() for at in ends):
                self.guesses["source"] = (
                    f"The first row, {quoted(', '.join(first))}, was read as an edge and not as a header."
                )
        elif words(table.names[ends[0]])[:1] == ["follower"]:
            self.guesses["target"] = (
                "Edges run from follower to followed, but news travels the other way: consider reversing them."
            )
        spare = [at for at in range(1, len(self.samples)) if self._is_spare(at) and not holds_times(table, at)]
        spare = [at for at in spare if not names_no_strength(table.names[at]) and table.names[at] not in _READ_APART]
        if spare and "weight" not in self.roles:
            listing = ", ".join(repr(table.names[at]) for at in spare[:5])
            self.guesses.setdefault(
                "weight", f"Not used as a weight: {listing}. Choose the weight column if it is one."
            )

    def _note_rivals(self) -> None:
        names = self.table.header or []
        free = [at for at in range(len(names[:_MOST_COLUMNS])) if at not in self.roles.values()]
        free = [at for at in free if names[at] not in _READ_APART]
        for role in ("source", "target", "weight"):
            others = [names[at] for at in free if rank(names[at], role) is not None and not holds_times(self.table, at)]
            if role in self.roles and (said := rivals_notice(role, self.table.names[self.roles[role]], others)):
                self.guesses[role] = f"{self.guesses.get(role, '')} {said}".strip()


def _overlap(these: pa.Array, those: pa.Array) -> float:
    shared = pc.is_in(these, those).true_count
    return shared / (len(these) + len(those) - shared)
