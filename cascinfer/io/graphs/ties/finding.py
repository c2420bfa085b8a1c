"""The ties in a table of nodes: its groups, the stays in them, and its positions."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from cascinfer.errors import InputError
from cascinfer.io.graphs.building.contact_times import read_spans
from cascinfer.io.graphs.columns.tie_columns import axis_of, members_by_group
from cascinfer.io.graphs.columns.time_columns import TIME_ROLES, dated_groups, side_of, stay_columns, with_stay_times
from cascinfer.io.graphs.ties import kinds as ties
from cascinfer.io.graphs.ties.stays import shared_stays
from cascinfer.io.names import note_lookalikes
from cascinfer.io.options import GraphOptions
from cascinfer.io.tables.numbers import MISSING, looks_numeric, parse_numbers
from cascinfer.io.tables.table import Table, blank, matches, quoted
from cascinfer.preparing.graph_building import Spans
from cascinfer.support.arrays import Floats, Ints
from cascinfer.support.wording import counted

_DEGREES = (90, 360)
_FARTHEST = 1e15


@dataclass(frozen=True)
class FoundTies:
    kinds: list[ties.Kind]
    # As in GraphReading.
    roles: dict[str, int]
    also_read: frozenset[int]


def without_nameless(table: Table, column: int, notices: list[str]) -> Table:
    if (nameless := blank(table.columns[column])).all():
        raise InputError(f"No row has a {table.names[column]!r}.", option="columns")
    if nameless.any():
        notices.append(
            f"Left out {counted(int(nameless.sum()), 'row')} with no {table.names[column]!r}, "
            f"such as {table.place(int(nameless.argmax())).lower()}."
        )
    return table.without(nameless)


def find_ties(
    table: Table, column: int, nodes: Ints, names: list[str], options: GraphOptions, notices: list[str]
) -> FoundTies:
    """column holds the nodes, and nodes gives each row's position among the names."""
    groups = list(dict.fromkeys(map(table.find, options.groups)))
    position = list(map(table.find, options.position))
    chosen = {role: name for role, name in options.columns.items() if role in TIME_ROLES}
    roles = with_stay_times(table, {"node": column} | table.assign({}, chosen), groups, chosen)
    stays, timed = read_spans(table, roles, options, notices)
    dated = dated_groups(table, roles, groups, chosen) if stays else []
    roles = roles if dated else {"node": column}

    lasting = {table.names[at]: _groups(table, at, nodes, names, notices) for at in groups if at not in dated}
    kinds = ties.group_kinds(lasting, len(dated))
    if stays and dated:
        kinds += _stay_kinds(table, dated, nodes, names, stays, notices)
        times = " and ".join(repr(table.names[roles[role]]) for role in TIME_ROLES if role in roles)
        notices.append(f"By {times}, only those who were in a group at the same time are tied, and only for that time.")
    elif groups and (unused := _half_stays(table, [column, *groups, *timed], chosen)):
        notices.append(
            f"The groups tie their members at all times. If {unused} dates a stay, choose it as the start or the end."
        )
    if position:
        kinds += ties.distance_kinds(_places(table, position, nodes, names, options, notices), len(names), notices)
    return FoundTies(kinds, roles, frozenset({*groups, *position, *timed} - {*roles.values()}))


def _stay_kinds(
    table: Table, columns: list[int], nodes: Ints, names: list[str], stays: Spans, notices: list[str]
) -> list[ties.Kind]:
    kinds = []
    for column in columns:
        name, rows = table.names[column], members_by_group(table.columns[column], np.arange(len(table)))
        if len((kind := shared_stays(name, rows, nodes, stays)).these):
            kinds.append(kind)
            _note_lacking(names, nodes[np.concatenate(list(rows.values()))].tolist(), repr(name), notices)
            note_lookalikes(pa.array(rows, pa.string()), notices, f"groups in {name!r}")
        else:
            notices.append(f"No two nodes have the same {name!r} at the same time, so it ties nobody.")
    return kinds


def _half_stays(table: Table, taken: list[int], chosen: Collection[str]) -> str:
    """Name the columns that look like one end of a stay, unless the user has spoken of the times."""
    names = [] if chosen else [table.names[at] for at in stay_columns(table, taken)]
    return " or ".join(repr(name) for name in names if side_of(name) != "when")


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
