"""A table with a column for each role, once the user's choices are taken in."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from cascinfer.errors import InputError
from cascinfer.io.cascades.cascade_file import CascadeFile
from cascinfer.io.cascades.columns.contents import ID_DRESSING, missing, share_named
from cascinfer.io.cascades.columns.roles import places_the_nodes
from cascinfer.io.cascades.columns.time_roles import UNUSED_DATES
from cascinfer.io.cascades.columns.wide import melted
from cascinfer.io.cascades.options import CascadeOptions
from cascinfer.io.cascades.rows import note_rows
from cascinfer.io.tables.table import Table, blank, matches
from cascinfer.io.vocabulary import is_step
from cascinfer.support.arrays import Mask
from cascinfer.support.wording import counted

_DRESSED = r"t[1-6]_\w+|-?\d+\.0"


def shaped(file: CascadeFile, options: CascadeOptions, notices: list[str]) -> tuple[Table, dict[str, int]]:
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
        for spare in spares_of(file, role, roles, options):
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


def spares_of(file: CascadeFile, role: str, roles: dict[str, int], options: CascadeOptions) -> list[int]:
    """A column that the user chose stands alone."""
    return [] if role in options.columns else [at for at in file.spares.get(role, ()) if at not in roles.values()]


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
