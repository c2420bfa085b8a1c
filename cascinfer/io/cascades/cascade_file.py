"""What every cascade format is parsed into: a table, and the role of each column."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import pyarrow as pa
import pyarrow.compute as pc

from cascinfer.io.cascades.columns.contents import MOST_COLUMNS, mostly
from cascinfer.io.cascades.columns.guess import Guess
from cascinfer.io.cascades.columns.roles import by_content, by_name, places_the_nodes
from cascinfer.io.cascades.columns.time_roles import BOUNDS
from cascinfer.io.cascades.columns.wide import cascade_columns, melted_surveys
from cascinfer.io.cascades.exported import exported_roles, is_an_answer
from cascinfer.io.cascades.times.spellings import is_clock_time, looks_like_date
from cascinfer.io.tables.numbers import MISSING
from cascinfer.io.tables.table import Table, matches
from cascinfer.io.vocabulary import rank, words


@dataclass(frozen=True, eq=False)
class CascadeFile:
    format: str
    table: Table
    roles: Mapping[str, int]
    notices: Sequence[str] = ()
    # Notices about the roles, which stop being true once the user has chosen the columns.
    guesses: Mapping[str, str] = field(default_factory=dict)
    # Role -> the columns that stand in where its own is empty. Under "parts": those that make up the last.
    spares: Mapping[str, Sequence[int]] = field(default_factory=dict)
    # In a node-by-cascade table: the columns of times.
    wide: Sequence[int] = ()
    # A row with no time is its cascade's source.
    untimed_sources: bool = False
    # The parents are a solver's answer, and no record.
    is_inferred: bool = False
    # The column by which the parents name rows, if it is not that of the nodes.
    ids: int | None = None


def from_table(table: Table, notices: list[str]) -> CascadeFile:
    is_inferred = is_an_answer(table)
    if roles := exported_roles(table):
        return CascadeFile("table", table, roles, notices, is_inferred=is_inferred)
    if surveys := melted_surveys(table):
        return CascadeFile("node-by-day table", surveys, {"node": 0, "step": 1, "reached": 2}, notices)
    guess = Guess(table)
    if table.header:
        by_name(guess)
    if not places_the_nodes(guess.roles) and (wide := cascade_columns(table)):
        label, columns = wide
        role = "node" if rank(table.names[label], "cascade") is None else "cascade"
        return CascadeFile("node-by-cascade table", table, {role: label}, notices, wide=columns)
    by_content(guess)
    if is_inferred:  # its earliest and latest are estimates
        guess.roles = {role: at for role, at in guess.roles.items() if role not in (*BOUNDS, "imported")}
    if table.header and (role := "time" if "time" in guess.roles else "step") in guess.roles:
        table = _with_parts_joined(table, guess, role)
    return CascadeFile("table", table, guess.roles, notices, guess.notices, guess.spares, is_inferred=is_inferred)


def _with_parts_joined(table: Table, guess: Guess, role: str) -> Table:
    """Add a column for a time that is spread over several: a date and a time of day, or a year, a month and a day."""
    timed = [at for at, name in enumerate(table.names[:MOST_COLUMNS]) if rank(name, "step") is not None]
    others = {at for other, at in guess.roles.items() if other not in ("step", "time", "reported")}
    timed = [at for at in timed if at not in others]
    clocks = [at for at in timed if mostly(table, at, is_clock_time)]
    days = [at for at in timed if mostly(table, at, lambda cell: looks_like_date(cell) and ":" not in cell)]
    numbers = [at for at in timed if mostly(table, at, lambda cell: bool(re.fullmatch(r"\d\d?|[12]\d{3}", cell)))]
    # "onset_year" and "onset_week" belong together, and "report_week" does not.
    stem = set(words(table.names[guess.roles[role]])) - {"year", "month", "week", "day"}
    part = {" ".join(set(words(table.names[at])) ^ stem): at for at in numbers}
    ways = [(days + clocks, " ")] if len(clocks) == len(days) == 1 else []
    for names, mark in ((("year", "month", "day"), "-"), (("year", "week"), "-W"), (("year", "month"), "-")):
        ways += [([part[name] for name in names], mark)] if part.keys() >= set(names) else []
    if not ways or guess.roles[role] not in ways[0][0]:
        return table
    parts, mark = ways[0]
    columns = [table.columns[at] for at in parts]
    gaps = pa.array(sum(matches(column, MISSING) for column in columns) > 0)
    joined = pc.if_else(gaps, columns[0] if mark == " " else "", pc.binary_join_element_wise(*columns, mark))
    guess.roles[role] = len(table.columns)
    guess.notices.pop(role, None)
    if guess.roles.get("reported") in parts:
        del guess.roles["reported"]
    guess.spares["parts"] = parts
    name = " + ".join(table.names[at] for at in parts)
    return replace(table, header=[*table.names, name], columns=[*table.columns, joined])
