"""A cascade file of any shape, as one row for each time that a node was seen."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
import pyarrow as pa

from cascinfer.errors import InputError
from cascinfer.io.cascades.cascade_file import CascadeFile
from cascinfer.io.cascades.columns.contents import NOT_REACHED, missing
from cascinfer.io.cascades.columns.parents import mere_words
from cascinfer.io.cascades.columns.shaping import shaped, spares_of
from cascinfer.io.cascades.columns.statuses import negatives, not_understood, undecided
from cascinfer.io.cascades.exported import CLOCK, NOT_SEEN
from cascinfer.io.cascades.options import CascadeOptions
from cascinfer.io.cascades.rows import note_rows, way_out
from cascinfer.io.names import encode, note_lookalikes, note_rounded
from cascinfer.io.tables.numbers import MISSING
from cascinfer.io.tables.table import Table, blank, matches, quoted
from cascinfer.io.vocabulary import names_a_negative
from cascinfer.support.arrays import Ints, Mask
from cascinfer.support.wording import counted

UNNAMED = "cascade"
# The role of a column that is added for the times at which nodes were found not to be reached yet.
NEGATIVE = "negative"


@dataclass(frozen=True, eq=False)
class Sightings:
    table: Table
    roles: dict[str, int]
    # For each row. parents is empty if the file gives none.
    nodes: list[str]
    parents: list[str]
    # Rows with the same node, or the same cascade, have the same number.
    node_numbers: Ints
    groups: Ints
    # By the cascade's name: the rows of the nodes that it reached, and the nodes that it did not.
    rows: dict[str, list[int]]
    unreached: dict[str, frozenset[str]]
    # The rows that are no sighting.
    missed: Mask
    # The rows whose parent cell says in words how the node was reached. Their parents are empty.
    worded: list[int]
    # Role -> the other columns that it reads.
    spares: Mapping[str, list[int]]

    @property
    def lists_links(self) -> bool:
        """The rows are edges, parent first, so whatever stands for a parent is a node."""
        return _lists_links(self.table, self.roles)


def sightings_in(file: CascadeFile, options: CascadeOptions, notices: list[str]) -> Sightings:
    table, roles = shaped(file, options, notices)
    table = _without_unnamed(table, roles, notices)
    ends = [roles[role] for role in ("node", "parent") if role in roles]
    note_rounded(table, ends, notices)
    table = _without_undecided(table, roles, notices)
    names, (numbers, *parent_numbers) = _names(table, ends, notices, "nodes")
    nodes = names[numbers].tolist()
    cells = names[parent_numbers[0]].tolist() if parent_numbers else []
    parents, worded = _parents(table, roles, nodes, cells, notices)
    owners = np.array([UNNAMED], dtype=object)
    groups: Ints = np.zeros(len(table), dtype=np.int32)
    if "cascade" in roles:
        owners, (groups,) = _names(table, [roles["cascade"]], notices, "cascades")
    negative = _negative_rows(table, roles)
    missed = negative
    if {CLOCK, "step"} <= roles.keys():
        missed = negative | matches(table.columns[roles["step"]], NOT_SEEN)
    rows = _by_owner(np.flatnonzero(~missed), groups, owners)
    if negative.any():
        keys = groups.astype(np.int64) * len(names) + numbers
        not_yet = negative & np.isin(keys, keys[~missed])
        table = _with_negatives(table, roles, not_yet, nodes, keys, missed)
        negative = negative & ~not_yet
    for role in ("step", "time") if missed.any() else ():
        table = table.emptied(roles[role], missed) if role in roles else table
    negative = _but_the_parents(table, negative, nodes, parents, missed, groups, notices)
    spared = _by_owner(np.flatnonzero(negative), groups, owners)
    unreached = {owner: frozenset(nodes[row] for row in members) for owner, members in spared.items()}
    if unreached and "reached" in roles and "reached" not in options.columns:
        count = counted(sum(map(len, unreached.values())), "node")
        notices.append(f"By {table.names[roles['reached']]!r}, took {count} as not reached. {way_out('reached')}")
    spares = {role: spares_of(file, role, roles, options) for role in roles}
    return Sightings(table, roles, nodes, parents, numbers, groups, rows, unreached, missed, worded, spares)


def _lists_links(table: Table, roles: dict[str, int]) -> bool:
    return roles["parent"] < roles["node"] and not blank(table.columns[roles["parent"]]).any()


def _parents(
    table: Table, roles: dict[str, int], nodes: list[str], cells: list[str], notices: list[str]
) -> tuple[list[str], list[int]]:
    """Return each row's parent, and the rows in which words stood for one."""
    if not cells or CLOCK in roles or "parent_time" in roles or _lists_links(table, roles):
        return cells, []
    if not (said := mere_words(cells, set(nodes))):
        return cells, []
    rows = [row for row, cell in enumerate(cells) if cell in said]
    note_rows(table, rows, f"{quoted(cells[rows[0]])} names no node, so there is no parent.", notices)
    return ["" if cell in said else cell for cell in cells], rows


def _by_owner(rows: Ints, groups: Ints, owners: np.ndarray) -> dict[str, list[int]]:
    """Split rows by their cascades, which keep the order in which they first come."""
    rows = rows[np.argsort(groups[rows], kind="stable")]
    starts, members = np.flatnonzero(np.diff(groups[rows], prepend=-1)).tolist(), rows.tolist()
    parts = sorted(members[start:stop] for start, stop in pairwise([*starts, len(members)]))
    return {owners[groups[part[0]]]: part for part in parts}


def _without_unnamed(table: Table, roles: dict[str, int], notices: list[str]) -> Table:
    for column in (roles[role] for role in ("node", "cascade") if role in roles):
        if (gaps := blank(table.columns[column])).all():
            if not len(table):
                raise InputError("No row has both a node and its step.")
            raise table.cell_error(0, column, ", but every row needs one.")
        what = f"{table.names[column]!r} is empty, so the row was left out."
        note_rows(table, np.flatnonzero(gaps).tolist(), what, notices)
        table = table.without(gaps)
    return table


def _names(table: Table, columns: list[int], notices: list[str], what: str) -> tuple[np.ndarray, list[Ints]]:
    distinct, codes = encode([table.columns[at] for at in columns], guarded=True)
    note_lookalikes(distinct.filter(pa.array(~matches(distinct, MISSING))) if columns[1:] else distinct, notices, what)
    return distinct.to_numpy(zero_copy_only=False), codes


def _without_undecided(table: Table, roles: dict[str, int], notices: list[str]) -> Table:
    """Drop the rows that await a result, or say neither whether their node was reached nor when."""
    if "reached" not in roles:
        return table
    flags, names = table.columns[roles["reached"]], table.columns[roles["node"]]
    if (wrong := not_understood(flags)).any():
        message = table.cell_error(int(wrong.argmax()), roles["reached"], ", but it must be yes or no.")
        raise InputError(str(message), option="columns")
    telling = [roles[role] for role in ("reached", "step", "time", "parent", "latest") if role in roles]
    silent = np.logical_and.reduce([missing(table, at) for at in telling]) & ~negatives(flags)
    pending = undecided(flags)
    for rows, what in ((silent, "says neither whether nor when it was reached"), (pending, "has no clear result")):
        if rows.any():
            name = quoted(names[int(rows.argmax())].as_py())
            note_rows(table, np.flatnonzero(rows).tolist(), f"{name} {what}, and was left out.", notices)
    return table.without(silent | pending)


def _negative_rows(table: Table, roles: dict[str, int]) -> Mask:
    marks = [matches(table.columns[roles[role]], NOT_REACHED) for role in ("step", "time") if role in roles]
    if "reached" in roles:
        marks.append(negatives(table.columns[roles["reached"]]))
    if {"earliest", "latest"} <= roles.keys() and not roles.keys() & {"step", "parent", "reached"}:
        marks.append(missing(table, roles["latest"]) & names_a_negative(table.names[roles["earliest"]]))
    return np.logical_or.reduce([np.zeros(len(table), dtype=bool), *marks])


def _but_the_parents(
    table: Table, negative: Mask, nodes: list[str], parents: list[str], missed: Mask, groups: Ints, notices: list[str]
) -> Mask:
    """Whoever passed it on was reached, whatever their test said."""
    if not (parents and negative.any()):
        return negative
    named = {(groups[row], parents[row]) for row in np.flatnonzero(~missed).tolist()}
    rows = [row for row in np.flatnonzero(negative).tolist() if (groups[row], nodes[row]) in named]
    what = "is marked as not reached but is named as a parent, so it was taken as reached."
    note_rows(table, rows, lambda row: f"{quoted(nodes[row])} {what}", notices)
    return negative & ~np.isin(np.arange(len(negative)), rows)


def _with_negatives(
    table: Table, roles: dict[str, int], not_yet: Mask, nodes: list[str], keys: Ints, missed: Mask
) -> Table:
    """Add a column for the times of the negative rows whose nodes were reached all the same. Those need a time."""
    if not not_yet.any():
        return table
    column = roles.get("time", roles.get("step"))
    untimed = not_yet if column is None else not_yet & matches(table.columns[column], f"{MISSING}|{NOT_REACHED}")
    if column is None or untimed.any():
        row = int((np.isin(keys, keys[untimed]) & ~missed).argmax())
        raise InputError(f"{table.place(row)} has {nodes[row]!r} as reached, but another row has it as not reached.")
    roles[NEGATIVE] = len(table.columns)
    header = table.header and [*table.header, table.header[column]]
    return replace(table, header=header, columns=[*table.columns, table.emptied(column, ~not_yet).columns[column]])
