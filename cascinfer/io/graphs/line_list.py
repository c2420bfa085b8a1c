"""A network from a list of cases: whoever shares a group, or lives near, is tied."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from cascinfer.errors import InputError
from cascinfer.io import limits
from cascinfer.io.cascades.cascade_file import CascadeFile
from cascinfer.io.graphs.columns.tie_columns import axis_of, find_position, members_by_group, names_a_group
from cascinfer.io.graphs.graph_file import GraphReading
from cascinfer.io.graphs.ties import kinds as ties
from cascinfer.io.names import encode, in_natural_order, note_lookalikes
from cascinfer.io.options import GraphOptions
from cascinfer.io.tables.attributes import MOST_ATTRIBUTES, attributes_of
from cascinfer.io.tables.layout import looks_like_moment
from cascinfer.io.tables.numbers import MISSING, looks_numeric, parse_numbers
from cascinfer.io.tables.table import Table, blank, matches, quoted
from cascinfer.preparing.graph_building import EdgeList, build_graph
from cascinfer.support.arrays import Floats, Ints
from cascinfer.support.wording import counted

_DEGREES = (90, 360)
_FARTHEST = 1e15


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
    if not table.header or "node" not in file.roles:
        return Proposal((), (), ())
    _, (nodes,) = encode([table.columns[file.roles["node"]]], guarded=True)
    position = find_position(table)
    taken = {*position, *(at for role, at in file.roles.items() if role != "cascade")}
    possible, groups, room = [], [], limits.GROUP_EDGES
    for at, name in enumerate(table.names[:MOST_ATTRIBUTES]):
        if at in taken or any(map(looks_like_moment, table.sample(at)[:1])):
            continue
        members = members_by_group(table.columns[at], nodes)
        if 0 < (arcs := ties.group_arcs(members)) <= limits.GROUP_EDGES:
            possible.append(name)
            if names_a_group(name) and len(members) > 1 and arcs <= room and at != file.roles.get("cascade"):
                groups.append(name)
                room -= arcs
    return Proposal(tuple(groups), tuple(table.names[at] for at in position), tuple(possible))


def read_line_list(file: CascadeFile, options: GraphOptions) -> GraphReading:
    table, notices = file.table, list(file.notices)
    group_columns = list(dict.fromkeys(map(table.find, options.groups)))
    position = list(map(table.find, options.position))
    column = _node_column(file, options, [*group_columns, *position], notices)
    if (nameless := blank(table.columns[column])).any():
        notices.append(
            f"Left out {counted(int(nameless.sum()), 'row')} with no {table.names[column]!r}, "
            f"such as {table.place(int(nameless.argmax())).lower()}."
        )
        table = table.without(nameless)
    if not len(table):
        raise InputError(f"No row has a {table.names[column]!r}.")
    distinct, (nodes,) = in_natural_order(*encode([table.columns[column]], guarded=True))
    note_lookalikes(distinct, notices)
    names = distinct.to_pylist()

    kinds = ties.group_kinds({table.names[at]: _groups(table, at, nodes, names, notices) for at in group_columns})
    if position:
        kinds += ties.distance_kinds(_places(table, position, nodes, names, options, notices), len(names), notices)
    if not kinds:
        raise InputError("No two nodes share a group or have a position, so these columns tie nobody.")
    if len(names) <= ties.SMALL_LIST:
        kinds.append(ties.everyone(len(names)))
    else:
        notices.append(f"With more than {ties.SMALL_LIST} nodes, those who share nothing are not tied.")
    tails, heads, probability, facts = ties.tied(kinds, len(names))
    notices.append(
        f"Built the network from these ties: {'; '.join(facts.kinds)}. The timed solver fits a rate for each. "
        "The other solvers use assumed probabilities, which are higher in small groups."
    )
    edges = EdgeList(names, tails, heads, probability, are_probabilities=True)
    graph, said = build_graph(edges, probabilities=options.probabilities, scale=options.scale, seed=options.seed)
    # Who infected whom and when is the cascade's to tell, and hiding must be able to hide it.
    skipped = {column, *(at for role, at in file.roles.items() if role != "cascade")} - {*group_columns, *position}
    attributes = attributes_of(table, [names[node] for node in nodes.tolist()], skipped)
    return GraphReading(graph.knowing(attributes=attributes, ties=facts), "undirected", notices + said)


def _node_column(file: CascadeFile, options: GraphOptions, taken: Sequence[int], notices: list[str]) -> int:
    table = file.table
    if (chosen := options.columns.get("node")) is not None:
        return table.find(chosen)
    if "node" in file.roles and file.roles["node"] not in taken:
        notices += [file.guesses["node"]] if "node" in file.guesses else []
        return file.roles["node"]
    # A roster has no times, and so the cascade reader may not have looked for its nodes.
    free = [at for at in range(len(table.columns[:MOST_ATTRIBUTES])) if at not in taken]
    if not free:
        raise InputError(f"No column of nodes was found among {table.listing()}. Choose it.")
    best = max(free, key=lambda at: (not table.header or bool(table.header[at]), len(pc.unique(table.columns[at]))))
    notices.append(f"Took {table.names[best]!r} as the node.")
    return best


def _groups(table: Table, column: int, nodes: Ints, names: list[str], notices: list[str]) -> dict[str, list[int]]:
    groups, name = members_by_group(table.columns[column], nodes), table.names[column]
    if not ties.group_arcs(groups):
        notices.append(f"No two nodes have the same {name!r}, so it ties nobody.")
    else:
        _note_lacking(names, [node for members in groups.values() for node in members], repr(name), notices)
        note_lookalikes(pa.array(groups, pa.string()), notices, f"groups in {name!r}")
    return groups


def _places(
    table: Table, columns: list[int], nodes: Ints, names: list[str], options: GraphOptions, notices: list[str]
) -> ties.Places:
    axes = [axis_of(table.names[at]) for at in columns]
    if on_globe := set(axes) == {"latitude", "longitude"}:
        columns = columns if axes[0] == "latitude" else columns[::-1]
    points = np.column_stack([_coordinates(table, at, options.decimal) for at in columns])
    if on_globe and (np.abs(points) > _DEGREES).any(axis=1).mean() > 0.5:
        notices.append(f"{table.names[columns[0]]!r} and {table.names[columns[1]]!r} are not degrees: read as x and y.")
        on_globe = False
    sound = np.abs(points) <= (_DEGREES if on_globe else _FARTHEST)
    for axis, at in enumerate(columns):
        if (wrong := ~sound[:, axis] & ~matches(table.columns[at], MISSING)).any():
            what = ("a latitude", "a longitude")[axis] if on_globe else "a position"
            fault = table.cell_error(int(wrong.argmax()), at, f", which cannot be {what}.")
            if not sound[:, axis].any():
                raise fault
            notices.append(f"{fault} Left out {counted(int(wrong.sum()), 'such value')}.")
    known = sound.all(axis=1)
    if on_globe:  # what a failed look-up of an address gives
        known &= points.any(axis=1)
    placed, first = np.unique(nodes[known], return_index=True)
    if len(np.unique(np.c_[nodes, points][known], axis=0)) > len(placed):
        notices.append("Some nodes have several positions. The first of each was used.")
    _note_lacking(names, placed.tolist(), "position", notices)
    return ties.Places(placed, points[known][first], on_globe)


def _coordinates(table: Table, column: int, decimal: str | None) -> Floats:
    """What is not a number becomes NaN, so that one such cell does not cost the file."""
    is_number = np.array([looks_numeric(cell) for cell in table.columns[column].to_pylist()], dtype=bool)
    return parse_numbers(table.emptied(column, ~is_number), column, decimal)


def _note_lacking(names: list[str], having: list[int], what: str, notices: list[str]) -> None:
    if lacking := sorted(set(range(len(names))).difference(having)):
        listing = ", ".join(quoted(names[node]) for node in lacking[:5]) + ", …" * (len(lacking) > 5)
        notices.append(f"No {what} is given for {counted(len(lacking), 'node')}, so it ties them to nobody: {listing}.")
