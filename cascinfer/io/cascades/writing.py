"""Cascades, observations and inferred trees as rows that the readers take back whole. No cell is guarded yet."""

import json
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import timedelta
from typing import Any

from cascinfer.clocks.clock import DAY, EPOCH, Clock
from cascinfer.data.cascade import Cascade
from cascinfer.data.facts import Facts
from cascinfer.data.graph import Graph, Node
from cascinfer.data.node_table import GIVEN, Columns, node_table
from cascinfer.data.observation import Observation
from cascinfer.data.result import Result
from cascinfer.io.cascades.exported import (
    BOUND_HEADINGS,
    CLOCK,
    EDGE_PROBABILITY,
    KNOWN_PARENT,
    NOT_SEEN,
    OWN_COLUMNS,
    RULED_OUT,
    clock_cell,
)

_ONE_DAY = timedelta(days=1)
# Only the clock tells the readers that these columns are ours.
_FACT_COLUMNS = {KNOWN_PARENT, RULED_OUT, "imported", "parent_status", "ruled_out", *BOUND_HEADINGS.values()}
# An attribute that a spreadsheet should take for the date or the number that it is.
_VALUE = re.compile(r"\d{4}-\d\d-\d\d|-?(0|[1-9]\d{0,10})(\.\d+)?", re.ASCII)


class Plain(str):
    """Text of our own, such as a date, which a spreadsheet is welcome to understand."""


def cascade_columns(cascades: Sequence[Cascade]) -> Columns:
    rows = [(cascade, node) for cascade in cascades for node in cascade.reached]
    columns: Columns = {"cascade": [str(c.name) for c, _ in rows], "node": [str(v) for _, v in rows]}
    if any(cascade.parents is not None for cascade in cascades):
        columns["parent"] = [_name((c.parents or {}).get(v)) for c, v in rows]
    columns["step"] = [c.steps.get(v) for c, v in rows]
    times = {"time": [c.times.get(v) if c.clock else None for c, v in rows]}
    times["reported"] = [(c.reported or {}).get(v) for c, v in rows]
    known = [(c.facts, v) for c, v in rows]
    columns |= _time_columns(times | _bounds(known), [cascade.clock for cascade in cascades if cascade.clock])
    columns |= _filled({"imported": _imports(known)})
    names = dict.fromkeys(name for cascade in cascades for name in cascade.attributes)
    attributes = {name: [c.attributes.get(name, {}).get(v) for c, v in rows] for name in names}
    return _completed(columns, [(cascade.clock, len(cascade)) for cascade in cascades], attributes)


def observation_columns(seen: Observation) -> Columns:
    facts, barred = seen.facts, dict[Node, list[str]]()
    for parent, child in sorted(facts.ruled_out, key=str):
        barred.setdefault(child, []).append(str(parent))
    steps: dict[Node, Any] = {node: seen.get(node) for node in seen.reached}
    steps |= dict.fromkeys(sorted(seen.unreached, key=str), Plain("not reached"))
    steps |= {node: Plain(NOT_SEEN) for node in [*facts.parents, *barred] if node not in steps}
    nodes, known = list(steps), [(facts, node) for node in steps]
    columns: Columns = {"node": [str(node) for node in nodes], "step": list(steps.values())}
    times = {"time": [seen.times.get(node) if seen.clock else None for node in nodes]}
    columns |= _time_columns(times | _bounds(known), [seen.clock] if seen.clock else [])
    links: Columns = {
        KNOWN_PARENT: [_name(facts.parents.get(node)) for node in nodes],
        "imported": _imports(known),
        RULED_OUT: [json.dumps(barred[node], ensure_ascii=False) if node in barred else None for node in nodes],
    }
    columns |= _filled(links)
    attributes = {name: [values.get(node) for node in nodes] for name, values in seen.attributes.items()}
    return _completed(columns, [(seen.clock, len(nodes))], attributes)


def tree_columns(result: Result, graph: Graph) -> Columns:
    """Return the columns of a cascade file and the edges' probabilities, and then the rest of the table of nodes."""
    table = node_table(result, attributes=graph.attributes)
    nodes, rest = list(result.steps), dict(table.spelled())
    edges = [(result.parents.get(node), node) for node in nodes]
    columns: Columns = {
        "cascade": [result.solver] * len(nodes),
        "node": [str(node) for node in rest.pop("node")],
        "parent": [_name(parent) for parent in rest.pop("parent")],
        "step": rest.pop("step"),
        EDGE_PROBABILITY: [None if u is None else graph.probability(u, v) for u, v in edges],
    }
    if result.posterior:
        columns["node_confidence"] = rest.pop("node_probability", [None] * len(nodes))
        columns["edge_confidence"] = [result.posterior.edge_probability.get(edge) for edge in edges]
    attributes = {name: rest.pop(name) for name in table.attribute_columns}
    columns |= rest
    clock = table.clock if table.time_columns else None
    if clock and clock.dated:
        columns |= {name: [cell and Plain(cell) for cell in columns[name]] for name in table.time_columns}
        # Those dates are as coarse as the record, and the estimates are finer.
        times = table.columns[table.time_columns[0]]
        if _dates(times, [clock]) != columns[table.time_columns[0]]:
            columns["time"] = times
    clock = clock and replace(clock, step_length=None, step_length_given=False)
    return _completed(columns, [(clock, len(nodes))], attributes)


def _name(node: Node) -> str | None:
    return None if node is None else str(node)


def _bounds(rows: list[tuple[Facts, Node]]) -> Columns:
    if not any(facts.windows or facts.ends for facts, _ in rows):
        return {}
    windows = [facts.windows.get(node, (None, None)) for facts, node in rows]
    return {
        BOUND_HEADINGS["earliest"]: [first for first, _ in windows],
        BOUND_HEADINGS["latest"]: [last for _, last in windows],
        BOUND_HEADINGS["until"]: [facts.ends.get(node) for facts, node in rows],
    }


def _imports(rows: list[tuple[Facts, Node]]) -> list[Any]:
    return [Plain("yes") if facts.parents.get(node, node) is None else None for facts, node in rows]


def _filled(columns: Columns) -> Columns:
    return {name: cells for name, cells in columns.items() if cells.count(None) < len(cells)}


def _time_columns(times: Columns, clocks: list[Clock]) -> Columns:
    """Write dates where they give the very times back. Otherwise write numbers, and dates beside them for people."""
    others = _filled({name: cells for name, cells in times.items() if name != "time"})
    if not clocks:
        return {name: _numbers(cells) for name, cells in others.items()}
    own = times["time"]
    if (dates := _dates([time for cells in (own, *others.values()) for time in cells], clocks)) is not None:
        return {name: dates[at * len(own) : (at + 1) * len(own)] for at, name in enumerate(["date", *others])}
    columns = {name: _numbers(cells) for name, cells in {"time": own, **others}.items()}
    if all(clock.dated and clock.unit == clocks[0].unit for clock in clocks):
        columns["date"] = [None if time is None else Plain(clocks[0].label(time)) for time in own]
    return columns


def _numbers(times: list[float | None]) -> list[Any]:
    return [time if time is None or time % 1 else int(time) for time in times]


def _dates(times: list[float | None], clocks: list[Clock]) -> list[Any] | None:
    if not all(clock.dated and clock.unit == DAY for clock in clocks):
        return None
    known = {time for time in times if time is not None}
    if any(not -150_000 < time < 80_000 or timedelta(days=time) / _ONE_DAY != time for time in known):
        return None
    length = None if any(time % 1 for time in known) else len("2024-03-31")
    spelled = {time: Plain((EPOCH + timedelta(days=time)).isoformat(" ")[:length]) for time in known}
    return [None if time is None else spelled[time] for time in times]


def _completed(columns: Columns, parts: Iterable[tuple[Clock | None, int]], attributes: Mapping[str, Any]) -> Columns:
    """Add the clock, in the first row of each part of so many rows, and then the attributes."""
    parts, attributes = list(parts), {name: cells for name, cells in attributes.items() if any(cells)}
    if attributes or any(clock for clock, _ in parts) or not _FACT_COLUMNS.isdisjoint(columns):
        columns[CLOCK] = [None if row else Plain(clock_cell(clock)) for clock, count in parts for row in range(count)]
    for name, cells in attributes.items():
        columns[name + GIVEN * (name in columns or name in OWN_COLUMNS)] = [
            Plain(cell) if cell and _VALUE.fullmatch(cell) else cell for cell in cells
        ]
    return columns
