"""The column that tells cascades apart: within it the nodes stop repeating, and the links stay."""

from collections.abc import Mapping

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from cascinfer.io.cascades.columns.contents import filled_count, is_unique, mostly
from cascinfer.io.cascades.times.spellings import looks_like_date
from cascinfer.io.tables.table import Table
from cascinfer.io.vocabulary import is_loosely_a_cascade, names_a_detail, names_a_thread, rank, words
from cascinfer.support.arrays import Ints

# With no heading to go by, the nodes must repeat this often in all, or this often each.
_MANY_REPEATS, _SHARE_REPEATED = 10, 0.4
_NEARLY_ALL = 0.9


def cascade_column(table: Table, roles: Mapping[str, int], free: list[int]) -> int | None:
    names = table.names
    ranks = {at: fit for at in free if (fit := rank(names[at], "cascade")) is not None}
    named = sorted(ranks, key=ranks.__getitem__)
    named += [at for at in free if names_a_thread(names[at])]
    for at in named:
        if "cascade" in words(names[at]):
            return at
        if not (_can_group(table, at) and _holds_the_links(table, roles, at)):
            continue
        if not is_loosely_a_cascade(names[at]) or _share_parted(table, roles, at) > 0.5:
            return at
    return None


def unnamed_cascade_column(table: Table, roles: Mapping[str, int], free: list[int]) -> int | None:
    """Return the column with the fewest values among those that part nearly all the repeats of the nodes."""
    nodes = _numbered(table.columns[roles["node"]])
    repeats = len(table) - (node_count := nodes.max(initial=0) + 1)
    if repeats < min(_MANY_REPEATS, _SHARE_REPEATED * node_count):
        return None
    times = [roles[role] for role in ("step", "parent") if role in roles]
    if all(_share_parted(table, roles, at) < 0.5 for at in times):  # the rows of a node tell of one event
        return None
    sizes = {}
    for at in free:
        if names_a_detail(table.names[at]) or mostly(table, at, looks_like_date) or not _can_group(table, at):
            continue
        counts = np.bincount(_numbered(table.columns[at]))
        are_gathered = counts[counts > 1].sum() >= _NEARLY_ALL * len(table)
        if are_gathered and _share_parted(table, roles, at) >= 0.98 and _holds_the_links(table, roles, at):
            sizes[at] = len(counts)
    return min(sizes, key=sizes.__getitem__, default=None)


def _can_group(table: Table, column: int) -> bool:
    """A post's own id or text tells no cascades apart, and nor does a column with gaps."""
    return not is_unique(table, column) and filled_count(table, column) == len(table)


def _numbered(cells: pa.ChunkedArray) -> Ints:
    return pc.dictionary_encode(cells.combine_chunks()).indices.to_numpy().astype(np.int64)


def _share_parted(table: Table, roles: Mapping[str, int], column: int) -> float:
    """Return the share of the nodes' repeats that differ in this column, and 0 if no node repeats."""
    if "node" not in roles:
        return 1.0
    nodes = _numbered(table.columns[roles["node"]])
    node_count = int(nodes.max(initial=-1)) + 1
    pair_count = len(pc.unique(pa.array(_numbered(table.columns[column]) * node_count + nodes)))
    return (pair_count - node_count) / max(1, len(table) - node_count)


def _holds_the_links(table: Table, roles: Mapping[str, int], column: int) -> bool:
    """Tell whether the parents that have a row have one in their children's group."""
    if not {"node", "parent"} <= roles.keys():
        return True
    nodes, parents, groups = (table.columns[at].to_pylist() for at in (roles["node"], roles["parent"], column))
    members, names = set(zip(nodes, groups, strict=True)), set(nodes)
    links = set(zip(parents, groups, strict=True))
    # In a list of links, a source has no row in its own group, though it may have in another.
    sources = len(set(groups)) if len(names) < len(nodes) else 0
    outside = sum(link not in members for link in links if link[0] in names)
    return outside - sources <= (1 - _NEARLY_ALL) * len(links)
