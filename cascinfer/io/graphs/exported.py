"""The columns with which our own CSV keeps a network's contacts, its kinds of tie and the fact that it was guessed."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from cascinfer.clocks.clock import Clock
from cascinfer.data.graph import Graph
from cascinfer.data.graph_facts import MOST_KINDS, Guess, Ties
from cascinfer.errors import InputError
from cascinfer.io.cascades.exported import clock_cell, clock_in
from cascinfer.io.json_text import parse_json
from cascinfer.io.options import GraphOptions
from cascinfer.io.tables.numbers import parse_numbers
from cascinfer.io.tables.table import Table, blank
from cascinfer.preparing.graph_building import EdgeList, Spans, arcs_of_rows
from cascinfer.support.arrays import Floats, Ints

START, END, STRENGTH, KINDS, GUESSED_FROM = "start", "end", "contact_strength", "kinds_of_tie", "guessed_from"
# Its first cell is JSON that says what the other columns mean.
ABOUT = "about_network"
OWN_COLUMNS = (STRENGTH, KINDS, GUESSED_FROM, ABOUT)
_MICROSECONDS = 1e6


@dataclass(frozen=True)
class About:
    clock: Clock | None
    kinds: tuple[str, ...]
    is_guess: bool


def exported_rows(graph: Graph) -> tuple[Ints, dict[str, Sequence[str]]]:
    """Return each row's arc, and the columns beside its probability. An arc has a row for each of its contacts."""
    arcs: Ints = np.arange(graph.edge_count)
    columns: dict[str, Sequence[str]] = {}
    about: dict[str, object] = {}
    if contacts := graph.contacts:
        counts = np.diff(contacts.start)
        arcs = arcs.repeat(np.maximum(counts, 1))
        first, last, strength = np.full((3, len(arcs)), np.nan)
        dated = counts[arcs] > 0
        first[dated], last[dated], strength[dated] = contacts.first, contacts.last, contacts.strength
        columns[START], columns[END] = _time_cells(first, contacts.clock), _time_cells(last, contacts.clock)
        columns[STRENGTH] = _number_cells(strength)
        about["clock"] = clock_cell(contacts.clock)
    if ties := graph.ties:
        distinct, codes = np.unique(ties.of_arc, return_inverse=True)
        spelled = ["+".join(str(k + 1) for k in range(len(ties.kinds)) if bits >> k & 1) for bits in distinct.tolist()]
        columns[KINDS] = np.array(spelled, dtype=object)[codes[arcs]].tolist()
        about["kinds"] = ties.kinds
    if guess := graph.guess:
        if guess.strength is not None:
            columns[GUESSED_FROM] = _number_cells(guess.strength[arcs])
        about["guessed"] = True
    if about:
        columns[ABOUT] = [json.dumps(about)]
    return arcs, columns


def _number_cells(numbers: Floats) -> list[str]:
    cells = pa.array(numbers, mask=~np.isfinite(numbers)).cast(pa.string())
    return cells.fill_null("").to_pylist()


def _time_cells(times: Floats, clock: Clock) -> list[str]:
    """Write dates as dates where they load back exactly, and otherwise as numbers on the clock."""
    known = np.isfinite(times)
    if not (clock.dated and clock.unit):
        return _number_cells(times)
    ticks = np.round(times[known] * clock.unit * _MICROSECONDS)
    if np.abs(ticks).max(initial=0) > 2**53 or (ticks / (clock.unit * _MICROSECONDS) != times[known]).any():
        return _number_cells(times)
    moments = ticks.astype(np.int64).astype("datetime64[us]")
    coarsest = next(unit for unit in ("D", "s", "us") if (moments.astype(f"datetime64[{unit}]") == moments).all())
    cells = np.full(len(times), "", dtype=object)
    cells[known] = moments.astype(f"datetime64[{coarsest}]").astype(str)
    return cells.tolist()


def about_in(table: Table, notices: list[str]) -> About | None:
    """Return what one of our exports says of itself, or None for any other table."""
    if ABOUT not in table.names:
        return None
    cells = table.columns[table.names.index(ABOUT)]
    try:
        said = parse_json(next(filter(None, pc.unique(cells).to_pylist()), "").encode())
        kinds = tuple(map(str.strip, said.get("kinds", [])[:MOST_KINDS]))
        return About(clock_in(said.get("clock", "")), kinds, said.get("guessed") is True)
    except (InputError, AttributeError, TypeError, KeyError):
        notices.append(f"The cell of {ABOUT!r} is lost or damaged, so the file was read as a plain list of edges.")
        return None


def exported_spans(table: Table, about: About, found: Spans | None) -> Spans | None:
    """Return the contacts exactly as they were saved. found is how any other file's would be read."""
    if about.clock is None or not {START, END, STRENGTH} <= set(table.names):
        return found
    strength = _strengths(table, STRENGTH)
    try:
        first, last = (_times(table, name, about.clock) for name in (START, END))
    except pa.ArrowInvalid:  # a spreadsheet has respelled the dates
        return found and replace(found, strength=strength)
    if (last < first).any():
        return found and replace(found, strength=strength)
    return Spans(np.nan_to_num(first, nan=-np.inf), np.nan_to_num(last, nan=np.inf), about.clock, strength)


def _times(table: Table, name: str, clock: Clock) -> Floats:
    cells = table.columns[table.names.index(name)]
    cells = pc.if_else(pa.array(blank(cells)), None, cells)
    try:
        return cells.cast(pa.float64()).to_numpy()
    except pa.ArrowInvalid:
        ticks = cells.cast(pa.timestamp("us")).cast(pa.int64()).to_numpy()
        return ticks / ((clock.unit or 1) * _MICROSECONDS)


def _strengths(table: Table, name: str) -> Floats:
    """An empty cell, as in a row that was added by hand, is 1."""
    numbers = parse_numbers(table, column := table.names.index(name), None)
    if (wrong := (numbers <= 0) | np.isinf(numbers)).any():
        raise table.cell_error(int(wrong.argmax()), column, ", but a strength must be a number above 0.")
    return np.nan_to_num(numbers, nan=1.0)


def with_exported(
    graph: Graph, edges: EdgeList, table: Table, about: About, options: GraphOptions, notices: list[str]
) -> Graph:
    """Add the ties, and the guess unless the user has now chosen the probabilities."""
    rows, arcs = arcs_of_rows(graph, edges, reverse=options.reverse)
    if about.kinds and KINDS in table.names:
        bits = np.zeros(graph.edge_count, dtype=np.int64)
        np.bitwise_or.at(bits, arcs, _kind_bits(table, len(about.kinds))[rows])
        graph = graph.knowing(ties=Ties(about.kinds, bits))
    if about.is_guess and edges.are_probabilities and options.probabilities is None and options.scale == 1:
        strength = None
        if GUESSED_FROM in table.names:
            strength = np.zeros(graph.edge_count)
            np.maximum.at(strength, arcs, _strengths(table, GUESSED_FROM)[rows])
        graph = graph.knowing(guess=Guess(strength))
        notices.append(
            "These probabilities were saved as a guess, so the timed and posterior solvers fit their own. "
            f"""To have them taken as given, change "guessed" to false under {ABOUT!r}."""
        )
    return graph


def _kind_bits(table: Table, count: int) -> Ints:
    cells = table.columns[column := table.names.index(KINDS)].combine_chunks().dictionary_encode()
    bit_of = {str(kind + 1): 1 << kind for kind in range(count)}
    named = [{part.removesuffix(".0") for part in cell.split("+")} for cell in cells.dictionary.to_pylist()]
    distinct = [sum(map(bit_of.__getitem__, kinds)) if kinds <= bit_of.keys() else 0 for kinds in named]
    bits = np.array(distinct, dtype=np.int64)[cells.indices.to_numpy()]
    if not bits.all():
        raise table.cell_error(int(bits.argmin()), column, f", but it must name kinds from 1 to {count}, such as 1+2.")
    return bits
