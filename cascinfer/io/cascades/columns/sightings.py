"""A cascade file of any shape, as one row for each time that a node was seen."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from cascinfer.errors import InputError
from cascinfer.io.cascades.cascade_file import CascadeFile
from cascinfer.io.cascades.columns.contents import ID_DRESSING, NO, NOT_REACHED, YES, share_named
from cascinfer.io.cascades.columns.wide import melted
from cascinfer.io.cascades.options import CascadeOptions
from cascinfer.io.cascades.rows import note_rows
from cascinfer.io.names import encode, note_lookalikes, note_rounded
from cascinfer.io.tables.numbers import MISSING
from cascinfer.io.tables.table import Table, blank, matches, quoted
from cascinfer.io.vocabulary import is_step
from cascinfer.support.arrays import Ints, Mask
from cascinfer.support.wording import counted

UNNAMED = "cascade"
_DRESSED = r"t[1-6]_\w+|-?\d+\.0"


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


def sightings_in(file: CascadeFile, options: CascadeOptions, notices: list[str]) -> Sightings:
    table, roles = _shaped(file, options, notices)
    table = _without_unnamed(table, roles, notices)
    note_rounded(table, [roles[role] for role in ("node", "parent") if role in roles], notices)
    table, missed = _without_marks(table, roles, notices)
    ends = [roles[role] for role in ("node", "parent") if role in roles]
    names, (numbers, *parents) = _names(table, ends, notices, "nodes")
    nodes = names[numbers].tolist()
    owners = np.array([UNNAMED], dtype=object)
    groups: Ints = np.zeros(len(table), dtype=np.int32)
    if "cascade" in roles:
        owners, (groups,) = _names(table, [roles["cascade"]], notices, "cascades")
    rows = _by_owner(np.flatnonzero(~missed), groups, owners)
    unreached = {
        owner: frozenset(nodes[row] for row in members)
        for owner, members in _by_owner(np.flatnonzero(missed), groups, owners).items()
    }
    for owner, spared in unreached.items():
        if both := [row for row in rows.get(owner, ()) if nodes[row] in spared]:
            raise InputError(
                f"{table.place(both[0])} has {nodes[both[0]]!r} as reached, but another row has it as not reached."
            )
    return Sightings(
        table, roles, nodes, names[parents[0]].tolist() if parents else [], numbers, groups, rows, unreached
    )


def _by_owner(rows: Ints, groups: Ints, owners: np.ndarray) -> dict[str, list[int]]:
    """Split rows by their cascades, which keep the order in which they first come."""
    rows = rows[np.argsort(groups[rows], kind="stable")]
    starts, members = np.flatnonzero(np.diff(groups[rows], prepend=-1)).tolist(), rows.tolist()
    parts = sorted(members[start:stop] for start, stop in pairwise([*starts, len(members)]))
    return {owners[groups[part[0]]]: part for part in parts}


def _shaped(file: CascadeFile, options: CascadeOptions, notices: list[str]) -> tuple[Table, dict[str, int]]:
    """Return a table with a column for each role, once the user's choices are taken in."""
    table, roles = file.table, file.table.assign(file.roles, options.columns)
    if "time" in roles and not ("step" in roles and is_step(table.names[roles["step"]])):
        time = roles.pop("time")
        roles |= {"step": time} if options.columns.get("time") else {}
    if "parent" not in roles:
        roles.pop("parent_time", None)
    notices += [text for role, text in file.guesses.items() if role in roles and role not in options.columns]
    if file.wide and roles == file.roles:
        across = "cascade" if "node" in roles else "node"
        notices.append(f"Each of the {counted(len(file.wide), 'column')} of times was taken as a {across}.")
        return melted(table, roles, file.wide)
    if "node" not in roles or not roles.keys() & {"step", "parent"}:
        lacking = "nodes" if "node" not in roles else "steps, times or parents"
        raise InputError(
            f"No column of {lacking} was found among {file.table.listing()}. Choose it, or name it in a header."
        )
    for spare in file.spares.get("parent", ()) if "parent" in roles and "parent" not in options.columns else ():
        table = _filled_from(table, roles["parent"], spare, matches(table.columns[roles["parent"]], MISSING))
    for spare in file.spares.get("node", ()):
        gaps = blank(table.columns[roles["node"]])
        if gaps.any() and spare not in roles.values() and len(pc.unique(table.columns[spare])) == len(table):
            what = f"{table.names[roles['node']]!r} is empty, so the node was named by {table.names[spare]!r}."
            note_rows(table, np.flatnonzero(gaps).tolist(), what, notices)
            table = _filled_from(table, roles["node"], spare, gaps)
    if "parent" in roles:
        table = _with_parents_as_nodes(table, roles, file.roles.get("node", roles["node"]), notices)
    return table, roles


def _filled_from(table: Table, column: int, spare: int, gaps: Mask) -> Table:
    return table.with_cells(column, pc.if_else(pa.array(gaps), table.columns[spare], table.columns[column]))


def _with_parents_as_nodes(table: Table, roles: dict[str, int], ids: int, notices: list[str]) -> Table:
    """Spell the parents as the nodes are spelled. They may name rows by their ids, where the nodes are authors."""
    parent, node = roles["parent"], roles["node"]
    by_id = ids not in (node, parent) and share_named(table, parent, ids) > share_named(table, parent, node)
    keys = table.columns[ids if by_id else node]
    if matches(table.columns[parent], _DRESSED).any() and not matches(keys, _DRESSED).any():
        for column in (roles[role] for role in ("parent", "cascade") if role in roles):
            dressing = ID_DRESSING if column == parent else r"^t3_"
            dressed = pa.array(matches(table.columns[column], _DRESSED))
            bare = pc.replace_substring_regex(table.columns[column], dressing, "")
            table = table.with_cells(column, pc.if_else(dressed, bare, table.columns[column]))
    if not by_id:
        return table
    notices.append(
        f"{table.names[parent]!r} names rows by {table.names[ids]!r}. Each parent is that row's {table.names[node]!r}."
    )
    given = table.columns[parent]
    found = table.columns[node].take(pc.index_in(given, keys.combine_chunks()))
    return table.with_cells(parent, pc.if_else(pa.array(blank(given)), given, pc.coalesce(found, given)))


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


def _without_marks(table: Table, roles: dict[str, int], notices: list[str]) -> tuple[Table, Mask]:
    """Find the rows of nodes that were not reached and blank their times. Drop those that say neither that nor when."""
    timed = [roles[role] for role in ("step", "time") if role in roles]
    missed = np.zeros(len(table), dtype=bool)
    if "reached" in roles:
        flags = table.columns[roles["reached"]]
        if (wrong := ~matches(flags, f"{YES}|{NO}|{MISSING}")).any():
            raise table.cell_error(int(wrong.argmax()), roles["reached"], ", but it must be yes or no.")
        facts = [*timed, *([roles["parent"]] if "parent" in roles else [])]
        unknown = np.logical_and.reduce([matches(table.columns[at], MISSING) for at in (roles["reached"], *facts)])
        what = "says neither whether nor when it was reached, and was left out."
        names = table.columns[roles["node"]]
        note_rows(table, np.flatnonzero(unknown).tolist(), lambda row: f"{quoted(names[row].as_py())} {what}", notices)
        table = table.without(unknown)
        missed = matches(table.columns[roles["reached"]], NO)
    for column in timed:
        missed = missed | matches(table.columns[column], NOT_REACHED)
    for column in timed if missed.any() else ():
        table = table.emptied(column, missed)
    return table, missed
