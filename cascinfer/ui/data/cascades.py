"""The cascades' half of the Data page."""

import streamlit as st

from cascinfer.io.cascades.reading import CascadeReading
from cascinfer.ui.data import conflicts, gaps, intake, loose_ends, session, simulating
from cascinfer.ui.data.draft import CascadeDraft, cascade_draft
from cascinfer.ui.data.records import Records
from cascinfer.ui.shared import state, text

_LABELS = {"node": "Node", "step": "Step or time", "parent": "Parent", "cascade": "Cascade", "reached": "Reached"}
_LABELS |= {"time": "Time, beside steps", "reported": "Reported"}
_ORDERS = {"day-first": "Day first: 31/01", "month-first": "Month first: 01/31"}
_STEP_HELP = (
    "The paper's solvers work in steps; the timed solver does not need this. The earliest node is at step 0, and every "
    "other time becomes the nearest whole number of steps, at least 1. Pick a length or type one, such as 36 hours."
)


def show() -> None:
    way = intake.choose_way("2 · Cascades", ["File", "Paste", "Simulate"], "cascades_way")
    if way == "Simulate":
        simulating.show()
        return
    intake.receive(way, "cascades", "node, step\nAnn, 0\nBill, 1\nMary, 3", _take)
    draft = session.desk().cascades
    if draft:
        intake.refresh(draft)
    if draft and (draft.error or draft.pending or not session.shows_sample()):
        _show_draft(draft)
    else:
        text.caption(
            "Who was reached, and when: one node a row, with its date, its step or “not reached”. Other columns are "
            "kept. With parents, the solvers are scored against the truth. No cascades? Choose Simulate."
        )
        intake.example("cascades")


def _take(name: str, data: bytes) -> None:
    session.desk().cascades = cascade_draft(name, data)


def _show_draft(draft: CascadeDraft) -> None:
    reading = draft.reading
    with st.container():
        if reading:
            _show_reading(draft, reading)
        else:
            _show_error(draft)
    labels = {role: label for role, label in _LABELS.items() if role in draft.options.ROLES}
    intake.preview(draft, labels)

    def choose_times() -> None:
        intake.choose(draft, "Date order", "date_order", _ORDERS)

    with intake.corrections(draft, labels, choose_times):
        if reading and reading.step_length:
            _choose_step_length(draft, reading)


def _show_reading(draft: CascadeDraft, reading: CascadeReading) -> None:
    records = session.remembered("records", reading, lambda: Records.of(reading))
    outcome, offers = st.container(), st.container()
    with offers:
        if draft.pending:
            gaps.settle(draft, records)
        if not draft.pending:
            _show_fit(draft, records)
    with outcome:
        (text.info if draft.pending else text.success)(f"{draft.name}: {records.describe()}")
    text.notices(records.notices)


def _show_fit(draft: CascadeDraft, records: Records) -> None:
    """Say how the file in use fits the network."""
    graph = state.dataset().graph
    loose_ends.show(records)
    if (lacking := gaps.between(graph, records)).edges:
        gaps.offer_to_fill(graph, lacking)
    conflicts.show(draft)


def _show_error(draft: CascadeDraft) -> None:
    intake.show_error(draft)
    if "date order" in str(draft.error):
        with st.container(horizontal=True):
            for order, title in _ORDERS.items():
                st.button(title, on_click=draft.choose, kwargs={"date_order": order})
    elif draft.file and (draft.options.step_length or "step length" in str(draft.error)):
        _choose_step_length(draft, None)


def _choose_step_length(draft: CascadeDraft, reading: CascadeReading | None) -> None:
    tied = intake.option(draft, "step_length", reading.step_length if reading else None)
    current = st.session_state[tied["key"]]
    lengths = list(reading.other_lengths if reading else ("1 hour", "1 day", "7 days"))
    clock = reading.groups[0].clock if reading else None
    st.selectbox(
        "Step length",
        lengths if current is None or current in lengths else [current, *lengths],
        format_func=lambda length: with_unit(length, "days" if clock and clock.dated else "time units"),
        accept_new_options=True,
        placeholder="Pick or type one",
        help=_STEP_HELP,
        **tied,
    )


def with_unit(length: str, unit: str) -> str:
    """A bare number counts in the unit of the file's times."""
    try:
        number = float(length)
    except ValueError:
        return length
    return f"{number:,.12g} {unit.removesuffix('s') if number == 1 else unit}"
