"""A table's columns while their roles are given out. Every guess names its rivals."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field

from cascinfer.io.cascades.columns.contents import MOST_COLUMNS, filled_count
from cascinfer.io.cascades.rows import listed
from cascinfer.io.tables.table import Table
from cascinfer.io.vocabulary import GIVER, is_step, rank, words

_LABELS = {"node": "nodes", "step": "times", "time": "times", "parent": "parents"}


@dataclass
class Guess:
    table: Table
    roles: dict[str, int] = field(default_factory=dict)
    # Role -> a notice, which stops being true once the user has chosen that column.
    notices: dict[str, str] = field(default_factory=dict)
    # Columns that stand in where the role's own is empty.
    spares: dict[str, list[int]] = field(default_factory=dict)

    def free(self) -> list[int]:
        return [at for at in range(len(self.table.columns[:MOST_COLUMNS])) if at not in self.roles.values()]

    def words(self, column: int) -> set[str]:
        return set(words(self.table.names[column]))

    def parents_words(self) -> set[str]:
        """Return the words that mark a column as the parent's, in a row that speaks of two."""
        return self.words(self.roles["parent"]) & GIVER | {"infector", "parent"} if "parent" in self.roles else set()

    def named(self, role: str) -> list[int]:
        """Return the free columns whose names fit, best first. Of "Case" and "CaseID", the id comes first."""
        names = self.table.names
        ranks = {at: fit for at in self.free() if (fit := rank(names[at], role)) is not None}
        return sorted(ranks, key=lambda at: (int(ranks[at]), role == "node" and "id" not in self.words(at), ranks[at]))

    def with_values(self, columns: list[int], fits: Callable[[int], bool] = lambda column: True) -> list[int]:
        """Move to the back the columns that are all but empty beside their rivals, or hold the wrong things."""
        if len(columns) < 2:
            return columns
        filled = {at: filled_count(self.table, at) if fits(at) else 0 for at in columns}
        return sorted(columns, key=lambda at: 4 * filled[at] <= max(filled.values()))

    def take(self, role: str, columns: list[int]) -> None:
        if columns:
            self.roles[role], names = columns[0], self.table.names
            if (rivals := [names[at] for at in columns[1:]]) and names[columns[0]] != role:
                taken = f"Took the {_LABELS[role]} from {names[columns[0]]!r}"
                self.notices[role] = f"{taken}, and not from {listed(rivals, 4)}."

    def times_of(self, marks: set[str]) -> list[int]:
        """Return the columns of times that one of these words gives to the parent, best first."""
        ranks = {}
        for at in self.free():
            said = words(re.sub(r"[(\[]", " ", self.table.names[at]))
            rest = " ".join(word for word in said if word not in marks)
            if marks.intersection(said) and not is_step(rest) and (fit := rank(rest, "step")) is not None:
                ranks[at] = fit
        return sorted(ranks, key=ranks.__getitem__)

    def twin_times(self) -> list[int]:
        """Return two columns of times that only a suffix tells apart, as a join of cases with cases leaves them."""
        by_stem: dict[str, list[int]] = {}
        for at in self.free():
            stem = re.sub(r"[._ ]?[012]$|[._ ][xyab]$", "", self.table.names[at], flags=re.IGNORECASE)
            if rank(stem, "step") is not None and not is_step(stem):
                by_stem.setdefault(stem, []).append(at)
        return next((twins for twins in by_stem.values() if len(twins) == 2), [])
