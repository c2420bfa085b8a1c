"""The cascades' half of the Data page."""

from dataclasses import replace

import streamlit as st

from cascinfer.data.graph import Graph
from cascinfer.io.cascades import matching
from cascinfer.io.cascades.reading import CascadeReading
from cascinfer.io.cascades.rows import way_out
from cascinfer.session.case import truth_for
from cascinfer.session.time_unit import number_clock, unit_name
from cascinfer.solvers.registry import SOLVERS
from cascinfer.ui.data import (
    conflicts,
    intake,
    line_list,
    loading,
    loose_ends,
    recorded,
    roles,
    session,
    simulating,
    waiting,
)
from cascinfer.ui.data.draft import CascadeDraft, cascade_draft
from cascinfer.ui.shared import state, text

_LABELS = {
    "node": "Node",
    "step": "Time or step",
    "parent": "Parent",
    "cascade": "Cascade",
    "reached": "Reached?",
    "imported": "From outside?",
    "reported": "Reported on",
    "earliest": "Not before",
    "latest": "Not after",
    "until": "Spreads until",
    "time": "Time (+ steps)",
}
_STEP_HELP = (
    "The chosen solver works in steps. The earliest node is at step 0, and every "
    "other time becomes the nearest whole number of steps, at least 1. Pick a length or type one, such as 36 hours."
)


def show() -> None:
    way = intake.choose_way("2 · Cascades", ["File", "Paste", "Simulate"], "cascades_way")
    if way == "Simulate":
        simulating.show()
        return
    intake.receive(way, "cascades", "node, step\nAnn, 0\nBill, 1\nMary, 3", _take)
    desk = session.desk()
    draft, is_own = desk.cascades, not session.shows_sample()
    if desk.aside and is_own and not (draft and draft.pending):
        waiting.show_without_file()
    if draft and (draft.error or draft.pending or is_own):
        _show_draft(draft)
    elif is_own and (state.dataset().cascades or state.dataset().observation):
        recorded.choose_role_of_parents()
        recorded.choose_unit()
    else:
        text.caption(
            "Who was reached, and when: one node a row, with its date, its step or “not reached”. Other columns are "
            "kept. Recorded parents are taken as known, or test the solvers. No cascades? Choose Simulate."
        )
        intake.example("cascades")


def _take(name: str, data: bytes) -> None:
    session.desk().cascades = cascade_draft(name, data)


def _show_draft(draft: CascadeDraft) -> None:
    reading = draft.reading
    with st.container():
        if reading:
            _show_reading(draft)
        else:
            intake.show_error(draft)
    roles.show(draft, _LABELS, "Only to colour and filter by", line_list.tie_columns_of(draft))
    with st.container(horizontal=True, key="time_choices"):
        if reading and not draft.pending and (clock := reading.groups[0].clock) and clock.unit is None:
            recorded.choose_unit()
        is_binned = reading is not None and reading.step_length is not None and not draft.pending
        if (is_binned and _solves_in_steps()) or draft.option_to_mend == "step_length":
            _choose_step_length(draft, reading)
    with st.container():
        text.notices(_notices(draft, reading) if reading else ())
    intake.file_format(draft)


def _solves_in_steps() -> bool:
    return not SOLVERS[state.settings().solver].uses_times


def _show_reading(draft: CascadeDraft) -> None:
    records = loading.records_in(draft)
    if draft.pending:
        text.info(f"{draft.name}: {records.describe()}")
        waiting.show(draft, records)
    else:
        clock = number_clock(state.dataset())
        text.success(f"{draft.name}: {records.describe(clock.unit if clock else None)}")
        recorded.choose_role_of_parents()
        loose_ends.show(records)
        _offer_to_fill()
        conflicts.show(draft)


def _notices(draft: CascadeDraft, reading: CascadeReading) -> list[str]:
    unsaid = () if _solves_in_steps() and not draft.pending else reading.step_notices
    notices = [notice for notice in loading.records_in(draft).notices if notice not in unsaid]
    # The library's way to change a role is not the page's.
    for role in _LABELS:
        notices = [notice.removesuffix(f" {way_out(role)}") for notice in notices]
    return notices


def _offer_to_fill() -> None:
    """Say which true edges the network lacks. Known links need not be in it."""
    dataset = state.dataset()
    if truth_for(dataset, state.settings()) is None:
        return
    graph = dataset.graph
    gaps = session.remembered("gaps", dataset, lambda: matching.find_gaps(graph, dataset.cascades))
    if gaps.edges:
        text.warning(replace(gaps, nodes=[]).explain(graph))
        about = f"New edges get the network's median probability, {matching.filling_probability(graph):.3g}."
        st.button("Add what is missing to the network", help=about, on_click=_fill, args=(graph, gaps))


def _fill(graph: Graph, gaps: matching.Gaps) -> None:
    filled = matching.with_gaps_filled(graph, gaps)
    session.use(replace(session.own_dataset(), graph=filled), state.settings().cascade)


def _choose_step_length(draft: CascadeDraft, reading: CascadeReading | None) -> None:
    tied = intake.option(draft, "step_length", reading.step_length if reading else None)
    current = tied.value
    lengths = list(reading.other_lengths if reading else ("1 hour", "1 day", "7 days"))
    clock = reading.groups[0].clock if reading else None
    unit = "days" if clock and clock.dated else unit_name(number_clock(state.dataset()))
    tied.show(
        st.selectbox,
        "Step length",
        lengths if current in lengths else [current, *lengths],
        format_func=lambda length: "Pick or type one" if length is None else with_unit(length, unit),
        accept_new_options=True,
        help=_STEP_HELP,
        width=240,
    )


def with_unit(length: str, unit: str) -> str:
    """A bare number counts in the unit of the file's times."""
    try:
        number = float(length)
    except ValueError:
        return length
    return f"{number:,.12g} {unit.removesuffix('s') if number == 1 else unit}"
