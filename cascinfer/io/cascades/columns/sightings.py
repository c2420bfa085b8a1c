"""A cascade file of any shape, as one row for each time that a node was seen."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from cascinfer.errors import InputError
from cascinfer.io.cascades.cascade_file import CascadeFile
from cascinfer.io.cascades.columns.contents import ID_DRESSING, NOT_REACHED, missing, share_named
from cascinfer.io.cascades.columns.parents import mere_words
from cascinfer.io.cascades.columns.roles import UNUSED_DATES, places_the_nodes
from cascinfer.io.cascades.columns.statuses import negatives, not_understood, undecided
from cascinfer.io.cascades.columns.wide import melted
from cascinfer.io.cascades.exported import CLOCK, NOT_SEEN
from cascinfer.io.cascades.options import CascadeOptions
from cascinfer.io.cascades.rows import note_rows, way_out
from cascinfer.io.names import encode, note_lookalikes, note_rounded
from cascinfer.io.tables.numbers import MISSING
from cascinfer.io.tables.table import Table, blank, matches, quoted
from cascinfer.io.vocabulary import is_step, names_a_negative
from cascinfer.support.arrays import Ints, Mask
from cascinfer.support.wording import counted

UNNAMED = "cascade"
# The role of a column that is added for the times at which nodes were found not to be reached yet.
NEGATIVE = "negative"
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
    table, roles = _shaped(file, options, notices)
    table = _without_unnamed(table, roles, notices)
    ends = [roles[role] for role in ("node", "parent") if role in roles]
    note_rounded(table, ends, notices)
    table = _without_undecided(table, roles, notices)
    names, (numbers, *parent_numbers) = _names(table, ends, notices, "nodes")
    nodes = names[numbers].tolist()
    parents, worded = (
        _parents(table, roles, nodes, names[parent_numbers[0]].tolist(), notices) if ends[1:] else ([], [])
    )
    owners = np.array([UNNAMED], dtype=object)
    groups: Ints = np.zeros(len(table), dtype=np.int32)
    if "cascade" in roles:
        owners, (groups,) = _names(table, [roles["cascade"]], notices, "cascades")
    negative = _negative_rows(table, roles)
    missed = negative | (matches(table.columns[roles["step"]], NOT_SEEN) if {CLOCK, "step"} <= roles.keys() else False)
    rows = _by_owner(np.flatnonzero(~missed), groups, owners)
    if negative.any():
        keys = groups.astype(np.int64) * len(names) + numbers
        not_yet = negative & np.isin(keys, keys[~missed])
        table = _with_negatives(table, roles, not_yet, nodes, keys, missed)
        negative = negative & ~not_yet
    for role in ("step", "time") if missed.any() else ():
        table = table.emptied(roles[role], missed) if role in roles else table
    spared = _by_owner(np.flatnonzero(negative), groups, owners)
    unreached = {owner: frozenset(nodes[row] for row in members) for owner, members in spared.items()}
    if unreached and "reached" in roles and "reached" not in options.columns:
        count = counted(sum(map(len, unreached.values())), "node")
        notices.append(f"By {table.names[roles['reached']]!r}, took {count} as not reached. {way_out('reached')}")
    spares = {role: _spares(file, role, roles, options) for role in roles}
    return Sightings(table, roles, nodes, parents, numbers, groups, rows, unreached, missed, worded, spares)


def _spares(file: CascadeFile, role: str, roles: dict[str, int], options: CascadeOptions) -> list[int]:
    """A column that the user chose stands alone."""
    return [] if role in options.columns else [at for at in file.spares.get(role, ()) if at not in roles.values()]


def _lists_links(table: Table, roles: dict[str, int]) -> bool:
    return roles["parent"] < roles["node"] and not blank(table.columns[roles["parent"]]).any()


def _parents(
    table: Table, roles: dict[str, int], nodes: list[str], cells: list[str], notices: list[str]
) -> tuple[list[str], list[int]]:
    """Return each row's parent, and the rows in which words stood for one."""
    if CLOCK in roles or "parent_time" in roles or _lists_links(table, roles):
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


def _shaped(file: CascadeFile, options: CascadeOptions, notices: list[str]) -> tuple[Table, dict[str, int]]:
    """Return a table with a column for each role, once the user's choices are taken in."""
    table, roles = file.table, file.table.assign(file.roles, options.columns)
    if "time" in roles and not ("step" in roles and is_step(table.names[roles["step"]])):
        time = roles.pop("time")
        roles |= {"step": time} if options.columns.get("time") else {}
    if "parent" not in roles:
        roles.pop("parent_time", None)
    notices += [text for role, text in file.guesses.items() if role in roles and role not in options.columns]
    if UNUSED_DATES in file.guesses and not options.columns.keys() & {"step", "time"}:
        notices.append(file.guesses[UNUSED_DATES])
    if file.wide and roles == file.roles:
        across = "cascade" if "node" in roles else "node"
        notices.append(f"Each of the {counted(len(file.wide), 'column')} of times was taken as a {across}.")
        return melted(table, roles, file.wide)
    if "node" not in roles or not places_the_nodes(roles):
        lacking = "nodes" if "node" not in roles else "steps, times or parents"
        raise InputError(
            f"No column of {lacking} was found among {file.table.listing()}. Choose it, or name it in a header.",
            option="columns",
        )
    for role in filter(roles.__contains__, ("parent", "step")):
        for spare in _spares(file, role, roles, options):
            table = _filled_from(table, roles[role], spare, missing(table, roles[role]))
    for spare in file.spares.get("node", ()):
        gaps = blank(table.columns[roles["node"]])
        if gaps.any() and spare not in roles.values() and len(pc.unique(table.columns[spare])) == len(table):
            what = f"{table.names[roles['node']]!r} is empty, so the node was named by {table.names[spare]!r}."
            note_rows(table, np.flatnonzero(gaps).tolist(), what, notices)
            table = _filled_from(table, roles["node"], spare, gaps)
    if "parent" in roles:
        ids = file.roles.get("node", roles["node"]) if file.ids is None else file.ids
        table = _with_parents_as_nodes(table, roles, ids, notices)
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
