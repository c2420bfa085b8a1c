"""What every cascade format is parsed into: a table with a row for each node, and the role of each column."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import pyarrow as pa
import pyarrow.compute as pc

from cascinfer.io.cascades.dates import is_clock_time, looks_like_date
from cascinfer.io.tables.numbers import is_missing, looks_numeric
from cascinfer.io.tables.table import Table, blank, matches
from cascinfer.io.vocabulary import find_roles, rank, words

NOT_REACHED = r"(not|un|never)[ _-]?(reached|infected|adopted|activated|ill)|never|no|\+?inf(inity)?|∞"
YES, NO = r"y|yes|true|t|1(\.0)?|x|reached|infected|adopted|active", rf"n|false|f|0(\.0)?|inactive|{NOT_REACHED}"


@dataclass(frozen=True, eq=False)
class CascadeFile:
    format: str
    table: Table
    roles: Mapping[str, int]
    notices: Sequence[str] = ()
    # Notices about the roles, which stop being true once the user has chosen the columns.
    guesses: Mapping[str, str] = field(default_factory=dict)
    # A row with no time is its cascade's source.
    untimed_sources: bool = False


def from_table(table: Table, notices: list[str]) -> CascadeFile:
    guesses: dict[str, str] = {}
    roles = _roles_by_name(table, guesses) if table.header else {}
    if "node" not in roles or not roles.keys() & {"step", "parent"}:
        _roles_by_content(table, roles, guesses)
    if "step" in roles and table.header:
        table = _with_date_and_time_joined(table, roles, guesses)
    return CascadeFile("table", table, roles, notices, guesses)


def _with_date_and_time_joined(table: Table, roles: dict[str, int], guesses: dict[str, str]) -> Table:
    timed = [at for at, name in enumerate(table.names[:200]) if rank(name, "step") is not None]
    clocks = [at for at in timed if _mostly(table, at, is_clock_time)]
    days = [at for at in timed if _mostly(table, at, lambda cell: looks_like_date(cell) and ":" not in cell)]
    if len(clocks) != 1 or len(days) != 1 or roles["step"] not in clocks + days:
        return table
    day, clock = table.columns[days[0]], table.columns[clocks[0]]
    joined = pc.if_else(pa.array(blank(day) | blank(clock)), day, pc.binary_join_element_wise(day, clock, " "))
    roles["step"] = len(table.columns)
    guesses.pop("step", None)
    name = f"{table.names[days[0]]} + {table.names[clocks[0]]}"
    return replace(table, header=[*table.names, name], columns=[*table.columns, joined])


def _roles_by_name(table: Table, guesses: dict[str, str]) -> dict[str, int]:
    names = table.header or []
    roles = find_roles(names, ("parent", "cascade", "node", "step", "reached"))
    ends = find_roles(names, ("source", "target"))
    if len(ends) == 2 and "parent" not in roles and ("node" not in roles or roles["node"] in ends.values()):
        roles |= {"parent": ends["source"], "node": ends["target"]}
    elif "parent" not in roles and "node" in roles and ends.get("source", roles["node"]) not in roles.values():
        # "source" may as well say where a report came from.
        given = [cell for cell in table.sample(ends["source"]) if not is_missing(cell)]
        nodes = set(table.columns[roles["node"]].to_pylist())
        if 2 * sum(cell in nodes or cell.removesuffix(".0") in nodes for cell in given) > len(given):
            roles["parent"] = ends["source"]
    if "node" not in roles and "parent" in roles and "target" in ends and ends["target"] not in roles.values():
        roles["node"] = ends["target"]

    flags = [roles.pop("reached")] if "reached" in roles else []
    for column in flags + [at for at, name in enumerate(names) if words(name) == ["status"]]:
        cells = table.columns[column]
        if matches(cells, f"{YES}|{NO}|").all() and (flags or not matches(cells, r"\d.*").any()):
            roles.setdefault("reached", column)
        elif column in flags and "step" not in roles:  # "infected" may hold the date
            roles["step"] = column
    if "step" in roles:
        times = [
            at for at, name in enumerate(names[:200]) if rank(name, "step") is not None and at not in roles.values()
        ]
        if times and "parent" not in roles:
            others = ", ".join(repr(names[at]) for at in times[:4])
            guesses["step"] = f"Took the times from {names[roles['step']]!r}, and not from {others}."
    if "cascade" in roles and "cascade" not in words(names[at := roles["cascade"]]):
        if len(pc.unique(table.columns[at])) == len(table):  # a post's own id
            del roles["cascade"]
        else:
            guesses["cascade"] = f"Each {names[at]!r} was taken as a cascade of its own."
    return roles


def _roles_by_content(table: Table, roles: dict[str, int], guesses: dict[str, str]) -> None:
    """Fill in the node and the step where only one reading makes sense."""
    free = [at for at in range(len(table.columns[:200])) if at not in roles.values() and table.sample(at)]
    if table.header:
        free = [at for at in free if table.header[at] and not table.header[at].startswith("Unnamed")] or free
    if (
        table.header is None
        and len(free) == 4
        and _mostly(table, free[3], looks_numeric)
        and len(table.sample(free[2])) < len(table)
    ):
        roles |= dict(zip(("cascade", "node", "parent", "step"), free, strict=True))
        guesses["node"] = "With no header, the columns were taken as cascade, node, parent and step."
        return
    found = {}
    if not roles.keys() & {"step", "parent"}:
        dated = [at for at in free if _mostly(table, at, looks_like_date)]
        numeric = [at for at in free if _mostly(table, at, looks_numeric)]
        if len(free) == (1 if "node" in roles else 2) and (dated or numeric):
            found["step"] = (dated or numeric)[-1]
        elif table.header and len(dated) == 1:
            found["step"] = dated[0]
    if "node" not in roles and (found or roles.keys() & {"step", "parent"}):
        found |= dict(zip(["node"], (at for at in free if at not in found.values()), strict=False))
    roles |= found
    if table.header:
        guesses |= {role: f"Took {table.names[at]!r} as the {role}." for role, at in found.items()}


def _mostly(table: Table, column: int, test: Callable[[str], bool]) -> bool:
    cells = [
        cell
        for cell in table.sample(column)
        if not is_missing(cell) and not re.fullmatch(NOT_REACHED, cell, re.IGNORECASE)
    ]
    return 2 * sum(map(test, cells)) > len(cells)
