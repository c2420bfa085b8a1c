"""Which columns of an edge list hold the source, the target, the weight and the direction."""

import re

import pyarrow as pa
import pyarrow.compute as pc

from cascinfer.io.tables.layout import looks_like_moment, numbered_pair
from cascinfer.io.tables.numbers import looks_numeric, mostly_numeric
from cascinfer.io.tables.table import Table, quoted
from cascinfer.io.vocabulary import find_roles, is_step, rank, words

_INDEX_NAMES = {"", "unnamed0", "index", "id", "edgeid", "row", "rowid", "no", "nr", "x"}
_NOT_WEIGHTS = {"id", "start", "end"}
_DIRECTIONS = {"directed", "undirected", "mutual"}
_UNIX_TIME = re.compile(r"[1-9]\d{8,12}(\.0*)?")
_MOST_COLUMNS = 200


class EdgeColumns:
    """Goes by the headings where they are familiar, and otherwise by what the columns hold."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.samples = [table.sample(at) for at in range(len(table.columns[:_MOST_COLUMNS]))]
        self.roles = find_roles(table.header or [], ("source", "target", "weight"))
        # Notices, by the role that they are about.
        self.guesses: dict[str, str] = {}
        self.problem: str | None = None
        self._drop_start_and_end_times()
        self._find_direction()
        if not {"source", "target"} <= self.roles.keys():
            self.problem = self._other_kind_of_table() or self._find_ends()
        if self.problem is None:
            self._note_doubts()

    def _drop_start_and_end_times(self) -> None:
        ends = [at for role, at in self.roles.items() if role != "weight"]
        if len(self.samples) > 3 and all(
            at > 1 and words(self.table.names[at])[:1] in (["start"], ["end"]) for at in ends
        ):
            self.roles = {
                role: at for role, at in self.roles.items() if at not in ends or "node" in words(self.table.names[at])
            }

    def _find_direction(self) -> None:
        for at, (name, cells) in enumerate(zip(self.table.names, self.samples, strict=False)):
            values = {cell.casefold() for cell in cells}
            is_flag = words(name)[-1:] == ["directed"] and values <= {"true", "false", "1", "0", "yes", "no"}
            if at not in self.roles.values() and values and (is_flag or values <= _DIRECTIONS):
                self.roles.setdefault("direction", at)

    def _other_kind_of_table(self) -> str | None:
        header = self.table.header or []
        found = find_roles(header, ("parent", "step", "cascade", "node"))
        timed = "step" in found and (len(header) == 2 or is_step(header[found["step"]]))
        if "node" in found and (timed or "parent" in found):
            kind = "a cascade or an observation, not a network"
        elif [words(name) for name in header[:2]] in ([["id"], ["label"]], [["id"], ["name"]]):
            kind = "a list of nodes, not of edges"
        else:
            return None
        listing = self.table.listing()
        return f"The columns are {listing}: this looks like {kind}. If it does hold edges, choose their columns."

    def _find_ends(self) -> str | None:
        """Settle source, target and weight. Return why that cannot be done, or None."""
        table, roles, names = self.table, self.roles, self.table.names
        # One end's name alone, as in "user, following", says less than the order does.
        named_end = {role: roles.pop(role) for role in ("source", "target") if role in roles}
        free = [at for at, cells in enumerate(self.samples) if cells and at not in roles.values()]
        pair = numbered_pair(table.header or [])
        ends = [pair, pair + 1] if pair is not None and {pair, pair + 1} <= set(free) else self._likeliest_ends(free)
        if len(ends) < 2 or (named_end and self._holds_fractions(ends[1])):
            return f"No source and target column was found among {table.listing()}. Choose them."
        if any(role in words(names[at]) and at == ends[role == "source"] for role, at in named_end.items()):
            ends.reverse()
        roles["source"], roles["target"] = ends
        if table.header or ends != [0, 1]:
            self.guesses["source"] = f"Took {names[ends[0]]!r} as the source and {names[ends[1]]!r} as the target."

        after = [at for at in free if at > max(ends) and _NOT_WEIGHTS.isdisjoint(words(names[at]))][:1]
        for at in [at for at in free if at < min(ends) and self._holds_fractions(at)][:1] or after:
            if "weight" in roles:
                break
            if self._holds_times(at):
                self.guesses["weight"] = f"{names[at]!r} looks like times, and was not used as a weight."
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
                self.guesses["weight"] = (
                    f"Only {names[ends[0]]!r} and {names[ends[1]]!r} were used, and there is no header."
                )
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
        return all(_UNIX_TIME.fullmatch(cell) or looks_like_moment(cell) for cell in self.samples[at])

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
            return False  # a hub and its small weights would look the same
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
        spare = [
            at
            for at, cells in enumerate(self.samples)
            if at and at not in self.roles.values() and mostly_numeric(cells)
        ]
        if spare and "weight" not in self.roles:
            listing = ", ".join(repr(table.names[at]) for at in spare[:5])
            self.guesses.setdefault(
                "weight", f"Not used as a weight: {listing}. Choose the weight column if it is one."
            )


def _overlap(these: pa.Array, those: pa.Array) -> float:
    shared = pc.is_in(these, those).true_count
    return shared / (len(these) + len(those) - shared)
