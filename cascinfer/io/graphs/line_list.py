"""A network from a list of cases: whoever shares a group, or lives near, is tied."""

from collections.abc import Sequence
from dataclasses import dataclass

import pyarrow.compute as pc

from cascinfer.errors import InputError
from cascinfer.io import limits
from cascinfer.io.cascades.cascade_file import CascadeFile
from cascinfer.io.graphs.columns.pairs import paired_ends
from cascinfer.io.graphs.columns.tie_columns import find_position, members_by_group
from cascinfer.io.graphs.columns.time_columns import TIME_ROLES, holds_times, with_stay_times
from cascinfer.io.graphs.graph_file import GraphReading
from cascinfer.io.graphs.ties import kinds as ties
from cascinfer.io.graphs.ties.finding import find_ties, without_nameless
from cascinfer.io.graphs.ties.joining import joined
from cascinfer.io.names import encode, in_natural_order, note_lookalikes
from cascinfer.io.options import GraphOptions
from cascinfer.io.tables.attributes import MOST_ATTRIBUTES, attributes_of
from cascinfer.io.tables.layout import looks_like_moment
from cascinfer.io.tables.table import Table
from cascinfer.io.vocabulary import find_roles, names_a_group


@dataclass(frozen=True)
class Proposal:
    """The columns that a network could be built from, by their names."""

    groups: tuple[str, ...]
    position: tuple[str, ...]
    # Every column whose values recur, whatever it is called.
    possible_groups: tuple[str, ...]

    def __bool__(self) -> bool:
        return bool(self.groups or self.position)


def propose_ties(file: CascadeFile) -> Proposal:
    table = file.table
    if not table.header or (node := _guessed_node(file)) is None:
        return Proposal((), (), ())
    _, (nodes,) = encode([table.columns[node]], guarded=True)
    position = find_position(table)
    taken = {node, *position, *(at for role, at in file.roles.items() if role != "cascade")}
    possible, groups, room = [], [], limits.GROUP_EDGES
    for at, name in enumerate(table.names[:MOST_ATTRIBUTES]):
        if at in taken or any(map(looks_like_moment, table.sample(at)[:1])):
            continue
        members = members_by_group(table.columns[at], nodes)
        arcs = ties.group_arcs(members)
        # Stays tie only those that overlap, so even one big group will do.
        is_dated = names_a_group(name) and len(with_stay_times(table, {"node": node}, [at], ())) > 1
        if arcs and (is_dated or arcs <= limits.GROUP_EDGES):
            possible.append(name)
            if is_dated:
                groups.append(name)
            elif names_a_group(name) and len(members) > 1 and arcs <= room and at != file.roles.get("cascade"):
                groups.append(name)
                room -= arcs
    # In a list of moves, a row's times are those of the stay that the move ended.
    if move := paired_ends(groups, range(len(groups))):
        del groups[move[1]]
    return Proposal(tuple(groups), tuple(table.names[at] for at in position), tuple(possible))


def read_line_list(file: CascadeFile, options: GraphOptions) -> GraphReading:
    notices = list(file.notices)
    column = _node_column(file, options, _tie_columns(file.table, options), notices)
    table = without_nameless(file.table, column, notices)
    distinct, (nodes,) = in_natural_order(*encode([table.columns[column]], guarded=True))
    note_lookalikes(distinct, notices)
    names = distinct.to_pylist()
    found = find_ties(table, column, nodes, names, options, notices)
    kinds = found.kinds
    if not kinds:
        raise InputError("No two nodes share a group or have a position, so these columns tie nobody.", option="groups")
    if len(names) > ties.SMALL_LIST:
        notices.append(f"With more than {ties.SMALL_LIST} nodes, those who share nothing are not tied.")
    elif not found.roles.keys() & TIME_ROLES:  # a tie that is always open would undo what the stays rule out
        kinds.append(ties.everyone(len(names)))
    graph = joined(names, kinds, None, options, notices)
    # Who infected whom and when is the cascade's to tell, and hiding must be able to hide it.
    told = {at for role, at in file.roles.items() if role != "cascade"}
    skipped = {column, *told} - set(_tie_columns(table, options))
    attributes = attributes_of(table, [names[node] for node in nodes.tolist()], skipped)
    return GraphReading(graph.knowing(attributes=attributes), "undirected", notices, found.roles, found.also_read)


def _tie_columns(table: Table, options: GraphOptions) -> list[int]:
    return list(map(table.find, (*options.groups, *options.position)))


def _guessed_node(file: CascadeFile) -> int | None:
    """In a list of stays, the cascade reader may take "start" and "end" for a parent and its child."""
    node = file.roles.get("node")
    return find_roles(file.table.names, ["node"]).get("node") if node and holds_times(file.table, node) else node


def _node_column(file: CascadeFile, options: GraphOptions, taken: Sequence[int], notices: list[str]) -> int:
    table = file.table
    if (chosen := options.columns.get("node")) is not None:
        return table.find(chosen)
    if (node := _guessed_node(file)) is not None and node not in taken:
        notices += [file.guesses["node"]] if "node" in file.guesses and node == file.roles["node"] else []
        return node
    # A roster has no times, and so the cascade reader may not have looked for its nodes.
    free = [at for at in range(len(table.columns[:MOST_ATTRIBUTES])) if at not in taken]
    free = [at for at in free if not holds_times(table, at)] or free
    if not free:
        raise InputError(f"No column of nodes was found among {table.listing()}. Choose it.", option="columns")
    best = max(free, key=lambda at: (not table.header or bool(table.header[at]), len(pc.unique(table.columns[at]))))
    notices.append(f"Took {table.names[best]!r} as the node.")
    return best
