"""The rows of a file, gathered into cascades."""

import math
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from cascinfer.data.cascade import Cascade
from cascinfer.data.facts import Facts
from cascinfer.io.cascades.building.sense import note_backward_links, note_rival_times
from cascinfer.io.cascades.building.trees import TreeBuilder
from cascinfer.io.cascades.columns.sightings import Sightings
from cascinfer.io.cascades.exported import CLOCK
from cascinfer.io.cascades.rows import note_rows
from cascinfer.io.cascades.times.steps import Steps, binned, written_steps
from cascinfer.io.cascades.times.timeline import Timeline, stated_clock
from cascinfer.io.tables.table import quoted
from cascinfer.support.arrays import Floats
from cascinfer.support.wording import counted


def true_trees(seen: Sightings, line: Timeline, notices: list[str]) -> tuple[dict[str, Cascade], list[str]]:
    """Return the cascades that have a true tree, and the names of those in which a later node has no parent."""
    if "parent" not in seen.roles or (line.steps is None and line.times and not any(seen.parents)):
        return {}, []
    builder, trees, moved, partial = TreeBuilder(seen, line), {}, list[int](), []
    for name, rows in seen.rows.items():
        tree, written = builder.tree(name), _earliest(seen.nodes, rows, line.steps)
        is_placed = len(set(written.values())) > 1 if written else line.times and len(tree) > 1
        if tree.parents or not is_placed:
            trees[name] = _with_times(tree, seen, line)
            if written and written != tree.steps:
                first = min(written.values())
                changed = {v for v, step in written.items() if tree.steps[v] not in (step, step - first)}
                moved += [row for row in rows if seen.nodes[row] in changed]
                partial += [name] * any(written.get(source, first) > first for source in tree.sources)
    builder.report(notices)

    def describe(row: int) -> str:
        return f"with parents, steps are generations. That changed the step of {quoted(seen.nodes[row])}."

    note_rows(seen.table, sorted(moved), describe, notices)
    are_bare = line.times and line.times.clock.unit is None and CLOCK not in seen.roles
    if are_bare and all(tree.times == tree.steps for tree in trees.values()):  # they only repeat the generations
        trees = {name: Cascade(name, tree.steps, tree.parents) for name, tree in trees.items()}
    note_rival_times(seen, list(trees.values()), line, notices)
    note_backward_links(seen, list(trees.values()), notices)
    return trees, partial


def _earliest(names: list[str], rows: list[int], values: Floats | None) -> dict[str, float]:
    found: dict[str, float] = {}
    for row, value in zip(rows, values[rows].tolist(), strict=True) if values is not None else ():
        if value <= found.get(names[row], math.inf):
            found[names[row]] = value
    return found


def _with_times(cascade: Cascade, seen: Sightings, line: Timeline) -> Cascade:
    if line.times is None:
        return cascade
    rows = seen.rows[cascade.name]
    # In a table of pairs, a node that is nobody's child has its time where it is a parent.
    known = _earliest(seen.parents, rows, line.parent_times) | _earliest(seen.nodes, rows, line.times.values)
    if not (times := {node: known[node] for node in cascade.steps if node in known}):
        return cascade
    return replace(
        cascade,
        times=times,
        clock=stated_clock(seen, rows, line.times.values) or line.times.clock,
        undated=frozenset(cascade.steps.keys() - times.keys()),
        reported={v: t for v, t in _earliest(seen.nodes, rows, line.reported).items() if v in times} or None,
    )


def only_bounded(seen: Sightings, line: Timeline, names: Iterable[str]) -> dict[str, Cascade]:
    """Return those of these cascades in which no node has a step or a time, so that their windows are all."""
    if line.times is None:
        return {}
    untimed = np.isnan(line.times.values if line.steps is None else np.fmin(line.steps, line.times.values))
    return {
        name: Cascade(name, {}, clock=line.times.clock, undated=frozenset(seen.nodes[row] for row in seen.rows[name]))
        for name in names
        if untimed[seen.rows[name]].all()
    }


def knowing(cascade: Cascade, facts: Facts, seen: Sightings, line: Timeline, notices: list[str]) -> Cascade:
    """Give a cascade its facts. A recorded parent overrules the mark of an import."""
    rows, parents = seen.rows[cascade.name], cascade.parents or {}
    if both := facts.parents.keys() & parents.keys():
        marked = [row for row in rows if seen.nodes[row] in both]
        what = f"{quoted(seen.nodes[marked[0]])} is marked as imported and has a parent. The parent was kept."
        note_rows(seen.table, marked, what, notices)
        facts = replace(facts, parents={node: None for node in facts.parents if node not in both})
    if (facts.windows or facts.ends) and line.times and not cascade.clock and np.isnan(line.times.values[rows]).all():
        cascade = replace(cascade, times={}, clock=line.times.clock, undated=frozenset(cascade.reached))
    return replace(cascade, facts=facts)


def steps_of(
    seen: Sightings, line: Timeline, step_length: float | str | None, untimed_sources: bool, notices: list[str]
) -> Steps:
    """Return each row's step: as written where that will do, and otherwise made from its time."""
    times, name = line.times, seen.table.names[line.time_column]
    if times is None:
        return Steps(np.full(len(seen.nodes), np.nan) if line.steps is None else line.steps)
    if line.steps is not None and step_length is None:
        if not (gaps := np.isnan(line.steps) & ~np.isnan(times.values)).any():
            return Steps(line.steps, stated_clock(seen, range(len(gaps)), times.values) or times.clock)
        notices.append(
            f"{counted(int(gaps.sum()), 'row')} with a time had no step, so all steps were made from the times."
        )
    elif (
        step_length is None and not untimed_sources and (written := written_steps(seen.table, line.time_column, times))
    ):
        return written
    steps = binned(times, name, seen.groups, step_length, notices)
    if untimed_sources:
        has_source = np.isin(seen.groups, seen.groups[untimed := np.isnan(times.values)])
        return replace(steps, values=np.where(untimed, 0, np.maximum(steps.values, has_source)))
    return steps


def without_trees(
    seen: Sightings, names: Iterable[str], steps: Steps, line: Timeline, notices: list[str]
) -> dict[str, Cascade]:
    """Return cascades of steps and times alone, each with its nodes in the order of their steps."""
    names, values = list(names), steps.values
    times = line.times.values if line.times and steps.clock else values
    rows = np.concatenate([seen.rows[name] for name in names])
    # Each node of each cascade stands by its earliest row. Those with no step sort last.
    rows = rows[np.lexsort((times[rows], values[rows]))]
    _, firsts = np.unique(
        seen.groups[rows].astype(np.int64) * (seen.node_numbers.max() + 1) + seen.node_numbers[rows], return_index=True
    )
    repeated, rows = np.delete(rows, firsts), np.sort(rows[firsts])
    rows = rows[np.lexsort((values[rows], seen.groups[rows]))]
    bounds = np.searchsorted(seen.groups[rows], np.arange(seen.groups.max() + 2)).tolist()
    nodes = np.array(seen.nodes, dtype=object)
    cascades, undated, lost = {}, [], []
    for name in names:
        own = rows[bounds[group := seen.groups[seen.rows[name][0]]] : bounds[group + 1]]
        placed, dated = own[~np.isnan(values[own])], own[~np.isnan(times[own])]
        if not len(placed):
            lost += own.tolist()
            continue
        undated += own[len(placed) :].tolist()
        clock = steps.clock if len(dated) else None
        if clock and values is line.steps:
            clock = stated_clock(seen, seen.rows[name], times) or clock
        cascades[name] = Cascade(
            name,
            dict(zip(nodes[placed].tolist(), values[placed].astype(int).tolist(), strict=True)),
            times=dict(zip(nodes[dated].tolist(), times[dated].tolist(), strict=True)) if clock else {},
            clock=clock,
            undated=frozenset(nodes[own[np.isnan((times if clock else values)[own])]]),
            reported=(_earliest(seen.nodes, dated.tolist(), line.reported) or None) if clock else None,
        )
    for found, what in (
        (undated, "has no step or time, and was kept as an undated case"),
        (lost, "has no step or time, nor has any node of its cascade, so it was left out"),
        (repeated.tolist(), "comes more than once in one cascade; the earliest was kept"),
    ):
        if found:
            note_rows(seen.table, sorted(found), f"{quoted(seen.nodes[min(found)])} {what}.", notices)
    return cascades
