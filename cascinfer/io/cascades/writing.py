"""Cascades, observations and inferred trees as rows that the readers take back whole. No cell is guarded yet."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import timedelta
from typing import Any

from cascinfer.clocks.clock import DAY, EPOCH, Clock
from cascinfer.data.cascade import Cascade
from cascinfer.data.graph import Graph, Node
from cascinfer.data.node_table import GIVEN, Columns, node_table
from cascinfer.data.observation import Observation
from cascinfer.data.result import Result
from cascinfer.io.cascades.exported import CLOCK, OWN_COLUMNS, clock_cell

_ONE_DAY = timedelta(days=1)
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
    clocks = [cascade.clock for cascade in cascades if cascade.clock]
    if clocks:
        times = [c.times.get(v) if c.clock else None for c, v in rows]
        reported = [(c.reported or {}).get(v) for c, v in rows] if any(c.reported for c in cascades) else None
        columns |= _time_columns(times, reported, clocks)
    names = dict.fromkeys(name for cascade in cascades for name in cascade.attributes)
    attributes = {name: [c.attributes.get(name, {}).get(v) for c, v in rows] for name in names}
    return _completed(columns, [(cascade.clock, len(cascade)) for cascade in cascades], attributes)


def observation_columns(seen: Observation) -> Columns:
    nodes = [*seen.reached, *sorted(seen.unreached, key=str)]
    steps = [Plain("not reached") if node in seen.unreached else seen.get(node) for node in nodes]
    columns: Columns = {"node": [str(node) for node in nodes], "step": steps}
    if seen.clock:
        columns |= _time_columns([seen.times.get(node) for node in nodes], None, [seen.clock])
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
        "edge_probability": [None if u is None else graph.probability(u, v) for u, v in edges],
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


def _time_columns(times: list[Any], reported: list[Any] | None, clocks: list[Clock]) -> Columns:
    """Write dates where they give the very times back. Otherwise write numbers, and dates beside them for people."""
    if (dates := _dates([*times, *(reported or ())], clocks)) is not None:
        return {"date": dates[: len(times)]} | ({"reported": dates[len(times) :]} if reported else {})
    columns = {"time": _numbers(times)} | ({"reported": _numbers(reported)} if reported else {})
    if all(clock.dated and clock.unit == clocks[0].unit for clock in clocks):
        columns["date"] = [None if time is None else Plain(clocks[0].label(time)) for time in times]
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
    if attributes or any(clock for clock, _ in parts):
        columns[CLOCK] = [None if row else Plain(clock_cell(clock)) for clock, count in parts for row in range(count)]
    for name, cells in attributes.items():
        columns[name + GIVEN * (name in columns or name in OWN_COLUMNS)] = [
            Plain(cell) if cell and _VALUE.fullmatch(cell) else cell for cell in cells
        ]
    return columns
