"""From a parsed cascade file and the user's choices to cascades, or to an observation."""

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from cascinfer.arrays import Ints, Mask
from cascinfer.cascade import Cascade
from cascinfer.clock import spell_length
from cascinfer.errors import InputError
from cascinfer.graph_building import counted
from cascinfer.io.cascades.attributes import OtherColumns
from cascinfer.io.cascades.cascade_file import NO, NOT_REACHED, YES, CascadeFile
from cascinfer.io.cascades.matching import from_step_0
from cascinfer.io.cascades.steps import Steps, binned, written_steps
from cascinfer.io.cascades.times import Times, read_times
from cascinfer.io.cascades.trees import Link, TreeBuilder, split_by_source, tree
from cascinfer.io.names import encode
from cascinfer.io.options import CascadeOptions
from cascinfer.io.tables.numbers import MISSING, parse_numbers
from cascinfer.io.tables.table import Table, matches, quoted
from cascinfer.io.vocabulary import is_step
from cascinfer.observation import Observation, seen_whole

_UNNAMED = "cascade"


@dataclass(frozen=True, eq=False)
class CascadeReading:
    # One for each value of the cascade column, or one in all. The steps are as read: none need be 0.
    groups: list[Cascade]
    unreached: Mapping[str, frozenset[str]]
    has_names: bool
    # Set where times were binned.
    step_length: str | None
    other_lengths: tuple[str, ...]
    notices: list[str]

    @property
    def is_observation(self) -> bool:
        """One list of nodes and steps is a partial view; with parents or in numbers, they are what happened."""
        return len(self.groups) == 1 and self.groups[0].parents is None

    def as_observation(self, name: str | None = None) -> tuple[Observation, list[str]]:
        choices = self.groups if self.has_names or name is None else self.as_cascades()[0]
        chosen = [group for group in choices if name is None or group.name == str(name)]
        if len(chosen) != 1:
            listing = ", ".join(repr(group.name) for group in choices[:8]) + ", …" * (len(choices) > 8)
            wrong = "An observation is of one cascade" if name is None else f"There is no cascade {name!r}"
            raise InputError(f"{wrong}. The file holds {len(choices):,}: {listing}. Choose one by name.")
        (group,) = chosen
        observation = seen_whole(group).keeping(group.reached, self.unreached.get(group.name, ()))
        if group.clock and group.clock.step_length and not group.undated.isdisjoint(group.steps):
            observation = observation.with_step_length(group.clock.step_length)
        unused = ["An observation has no parents, so they were used only to count the generations."] * bool(
            group.parents
        )
        return observation, self.notices + unused

    def as_cascades(self, *, split: bool = True) -> tuple[list[Cascade], list[str]]:
        """split makes each tree a cascade of its own, where the file names no cascades."""
        cascades, notices = [from_step_0(group) for group in self.groups], self.notices.copy()
        if late := sum(cascade is not group for cascade, group in zip(cascades, self.groups, strict=True)):
            notices.append(f"Moved the steps of {counted(late, 'cascade')} so that the earliest is 0.")
        if count := sum(map(len, self.unreached.values())):
            notices.append(
                f"Left out {counted(count, 'node')} marked as not reached: a cascade lists only those it did reach."
            )
        if split and not self.has_names and cascades[0].parents is not None:
            cascades = split_by_source(cascades[0])
            if cascades[1:]:
                notices.append(f"{len(cascades):,} nodes have no parent. Each starts a cascade, named after it.")
        return cascades, notices


def read_cascade_file(file: CascadeFile, options: CascadeOptions) -> CascadeReading:
    roles = file.table.assign(file.roles, options.columns)
    if "node" not in roles or not roles.keys() & {"step", "parent"}:
        lacking = "nodes" if "node" not in roles else "steps, times or parents"
        raise InputError(
            f"No column of {lacking} was found among {file.table.listing()}. Choose it, or name it in a header."
        )
    notices = [*file.notices, *(text for role, text in file.guesses.items() if role not in options.columns)]
    table, missed = _without_marks(file.table, roles)
    nodes = _names(table, roles["node"])
    owners = _names(table, roles["cascade"]) if "cascade" in roles else [_UNNAMED] * len(table)
    rows: dict[str, list[int]] = {}
    unreached: dict[str, set[str]] = {}
    for row, (owner, node) in enumerate(zip(owners, nodes, strict=True)):
        if missed[row]:
            unreached.setdefault(owner, set()).add(node)
        else:
            rows.setdefault(owner, []).append(row)
    for owner, members in rows.items():
        if both := [row for row in members if nodes[row] in unreached.get(owner, ())]:
            row = both[0]
            raise InputError(
                f"{table.place(row)} has {nodes[row]!r} as reached, but another row has it as not reached."
            )

    trees = _trees(table, roles, nodes, rows, options, notices) if "parent" in roles else {}
    steps = Steps(np.empty(0))
    if untreed := {owner: members for owner, members in rows.items() if owner not in trees}:
        column = roles["step"]
        times = read_times(table, column, options, notices)
        written = (
            None if options.step_length is not None or file.untimed_sources else written_steps(table, column, times)
        )
        steps = written or binned(times, table.names[column], _group_numbers(owners), options.step_length, notices)
        if file.untimed_sources:
            groups_of = _group_numbers(owners)
            led = np.isin(groups_of, groups_of[untimed := np.isnan(times.values)])
            steps = replace(steps, values=np.where(untimed, 0, np.maximum(steps.values, led)))
        trees |= _timed(table, nodes, untreed, steps, times, notices)
    elif "step" in roles and not is_step(table.names[roles["step"]]):
        try:
            times = read_times(table, roles["step"], options, notices)
        except InputError as error:
            notices.append(f"The parents were kept without their times. {error}")
        else:
            trees = {owner: _with_times(trees[owner], nodes, rows[owner], times) for owner in trees}
    others = OtherColumns(table, roles.values())
    groups = [replace(trees[owner], attributes=others.of(nodes, rows[owner])) for owner in rows if owner in trees]
    if not groups:
        raise InputError("No row has both a node and its step.")
    frozen = {owner: frozenset(names) for owner, names in unreached.items()}
    length = (
        spell_length(steps.clock.step_length, steps.clock.unit) if steps.clock and steps.clock.step_length else None
    )
    return CascadeReading(groups, frozen, "cascade" in roles, length, steps.other_lengths, notices)


def _with_times(cascade: Cascade, nodes: list[str], rows: list[int], times: Times) -> Cascade:
    known = {nodes[row]: time for row, time in zip(rows, times.values[rows].tolist(), strict=True) if time == time}
    if not known:
        return cascade
    return replace(cascade, times=known, clock=times.clock, undated=frozenset(cascade.steps.keys() - known.keys()))


def _names(table: Table, column: int, *, required: bool = True) -> list[str]:
    distinct, (codes,) = encode([table.columns[column]], guarded=True)
    names = np.array(distinct.to_pylist(), dtype=object)[codes].tolist()
    if required and "" in names:
        raise table.cell_error(names.index(""), column, ", but every row needs one.")
    return names


def _group_numbers(owners: list[str]) -> Ints:
    return pc.dictionary_encode(pa.array(owners, pa.string())).indices.to_numpy()


def _without_marks(table: Table, roles: dict[str, int]) -> tuple[Table, Mask]:
    """Find the rows of nodes that were not reached, and blank their steps."""
    missed = np.zeros(len(table), dtype=bool)
    if "reached" in roles:
        flags = table.columns[roles["reached"]]
        if (wrong := ~matches(flags, f"{YES}|{NO}|{MISSING}")).any():
            raise table.cell_error(int(wrong.argmax()), roles["reached"], ", but it must be yes or no.")
        missed = matches(flags, NO)
    if "step" not in roles:
        return table, missed
    columns = list(table.columns)
    missed = missed | matches(columns[roles["step"]], NOT_REACHED)
    columns[roles["step"]] = pc.if_else(pa.array(missed), "", columns[roles["step"]])
    return replace(table, columns=columns), missed


def _trees(
    table: Table,
    roles: dict[str, int],
    nodes: list[str],
    rows: dict[str, list[int]],
    options: CascadeOptions,
    notices: list[str],
) -> dict[str, Cascade]:
    """Return the cascades whose parents make a true tree. The others have steps or times to fall back on."""
    parents = _names(table, roles["parent"], required=False)
    stated = np.full(len(table), np.nan)
    if "step" in roles and is_step(table.names[roles["step"]]):
        with suppress(InputError):  # steps are generations here, so the column serves only as a check
            stated = parse_numbers(table, roles["step"], options.decimal)
    if "step" in roles and np.isnan(stated).all() and not any(parents):
        return {}
    builder = TreeBuilder(table.place, lists_edges=roles["parent"] < roles["node"] and "" not in parents)
    trees, partial, moved = {}, 0, 0
    for owner, members in rows.items():
        links = builder.parents(Link(row, nodes[row], parents[row], stated[row]) for row in members)
        given = {nodes[row]: stated[row] for row in members if not math.isnan(stated[row])}
        first = min(given.values(), default=0)
        has_orphans = any(links[node] is None and step > first for node, step in given.items())
        if (
            "step" in roles
            and not any(links.values())
            and (has_orphans or (not given and len(links) > 1 and len(rows) == 1))
        ):
            continue
        if has_orphans:
            partial += 1
            continue
        trees[owner] = tree(owner, links)
        moved += sum(trees[owner].steps[node] != step for node, step in given.items())
    if builder.added:
        notices.append(
            f"Added {counted(len(builder.added), 'source')} named only as a parent, such as {quoted(builder.added[0])}."
        )
    if partial:
        notices.append(
            f"In {counted(partial, 'cascade')} some later nodes have no parent, so only the steps were kept."
        )
    if moved:
        notices.append(f"With parents, steps are generations. That changed the step of {counted(moved, 'node')}.")
    return trees


def _timed(
    table: Table, nodes: list[str], rows: dict[str, list[int]], steps: Steps, times: Times, notices: list[str]
) -> dict[str, Cascade]:
    cascades = {}
    blank: list[int] = []
    repeated: list[int] = []
    values, moments = steps.values.tolist(), times.values.tolist()
    order = np.where(np.isnan(times.values), -np.inf, times.values).tolist()
    for owner, members in rows.items():
        earliest: dict[str, int] = {}
        for row in sorted((row for row in members if not math.isnan(values[row])), key=order.__getitem__):
            if nodes[row] in earliest:
                repeated.append(row)
            earliest.setdefault(nodes[row], row)
        blank += [row for row in members if nodes[row] not in earliest]
        known = {node: moments[row] for node, row in earliest.items() if not math.isnan(moments[row])}
        if earliest:
            cascades[owner] = Cascade(
                owner,
                {node: int(values[row]) for node, row in earliest.items()},
                times=known if steps.clock else {},
                clock=steps.clock,
                undated=frozenset(nodes[row] for row in members if nodes[row] not in known),
            )
    for found, what in (
        (blank, "has no step or time, and was kept as an undated case"),
        (repeated, "repeats a node within one cascade; the earliest step was kept"),
    ):
        if found:
            more = f" The same goes for {counted(len(found) - 1, 'more row')}." if found[1:] else ""
            notices.append(f"{table.place(found[0])} ({quoted(nodes[found[0]])}) {what}.{more}")
    return cascades
