"""The cascades' half of the Data page."""

from dataclasses import dataclass

import streamlit as st

from cascinfer.cascade import Cascade
from cascinfer.graph_building import counted
from cascinfer.io.cascades.reading import CascadeReading
from cascinfer.observation import Observation
from cascinfer.ui.data import conflicts, gaps, intake, session, simulating
from cascinfer.ui.data.draft import CascadeDraft, cascade_draft
from cascinfer.ui.shared import text

_LABELS = {"node": "Node", "step": "Step or time", "parent": "Parent", "cascade": "Cascade", "reached": "Reached"}
_ORDERS = {"day-first": "Day first: 31/01", "month-first": "Month first: 01/31"}
_STEP_HELP = (
    "How long it takes to pass from one node to the next. The earliest node is at step 0, and every other time "
    "becomes the nearest whole number of steps, at least 1. Pick a length or type one, such as 36 hours."
)


@dataclass(frozen=True)
class _Records:
    cascades: list[Cascade]
    observation: Observation | None
    notices: list[str]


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
            "Who was reached, and when: one node a row, with its step, its date or “not reached”. Parents are "
            "optional; with them, the solvers are scored against the truth. No cascades? Choose Simulate."
        )
        intake.example("cascades")


def _take(name: str, data: bytes) -> None:
    session.desk().cascades = cascade_draft(name, data)


def _show_outcome(draft: CascadeDraft) -> None:
    if reading := draft.reading:
        records = session.remembered("records", reading, lambda: _records(reading))
        outcome, offers = st.container(), st.container()
        with offers:
            if draft.pending:
                gaps.settle(draft, records.cascades, records.observation)
            if not draft.pending:
                conflicts.show(draft)
        with outcome:
            (text.info if draft.pending else text.success)(f"{draft.name}: {_describe(records)}")
        if reading.step_length:
            _choose_step_length(draft, reading)
        left_out = [f"Left out {counted(len(draft.left_out), 'node')} that the network lacks."]
        text.notices(records.notices + left_out * bool(draft.left_out and not draft.pending))
    else:
        intake.show_error(draft)
        if "date order" in str(draft.error):
            with st.container(horizontal=True):
                for order, title in _ORDERS.items():
                    st.button(title, on_click=draft.choose, kwargs={"date_order": order})
        elif draft.file and (draft.options.step_length or "step length" in str(draft.error)):
            _choose_step_length(draft, None)


def _show_draft(draft: CascadeDraft) -> None:
    with st.container():
        _show_outcome(draft)
    reading = draft.reading
    is_binned = reading and reading.step_length and reading.is_observation
    intake.preview(draft, _LABELS, reading.groups[0].steps if reading and is_binned else None)
    intake.corrections(draft, _LABELS, lambda: intake.choose(draft, "Date order", "date_order", _ORDERS))


def _records(reading: CascadeReading) -> _Records:
    if reading.is_observation:
        return _Records([], *reading.as_observation())
    cascades, notices = reading.as_cascades()
    return _Records(cascades, None, notices)


def _describe(records: _Records) -> str:
    if (seen := records.observation) is not None:
        missed = f", and {len(seen.unreached):,} not reached" if seen.unreached else ""
        steps = f"steps {min(seen.values()):,} to {max(seen.values()):,}"
        return f"an observation of {counted(len(seen), 'node')} at {steps}{missed}."
    cascades = records.cascades
    sizes = sorted(map(len, cascades), reverse=True)
    spread = f"{sizes[-1]:,} to {sizes[0]:,}"
    if len(sizes) <= 5 or sizes[0] == sizes[-1]:
        spread = " and ".join(", ".join(f"{size:,}" for size in sizes[: 5 if len(sizes) <= 5 else 1]).rsplit(", ", 1))
    trees = sum(cascade.parents is not None for cascade in cascades)
    truth = (
        "with true parents"
        if trees == len(cascades)
        else f"{trees:,} with true parents"
        if trees
        else "without parents"
    )
    return f"{counted(len(cascades), 'cascade')} of {spread} nodes, {truth}."


def _choose_step_length(draft: CascadeDraft, reading: CascadeReading | None) -> None:
    tied = intake.option(draft, "step_length", reading.step_length if reading else None)
    current = st.session_state[tied["key"]]
    lengths = list(reading.other_lengths if reading else ("1 hour", "1 day", "7 days"))
    st.selectbox(
        "Step length",
        lengths if current is None or current in lengths else [current, *lengths],
        accept_new_options=True,
        placeholder="Pick or type one",
        help=_STEP_HELP,
        **tied,
    )
