"""What the timed solver needs to be told, asked in plain words."""

import re
from collections.abc import Callable
from typing import Any

import streamlit as st

from cascinfer.session import links
from cascinfer.session.case import record_for
from cascinfer.session.time_unit import unit_for
from cascinfer.ui.shared import state
from cascinfer.ui.shared.widgets import Bound

_INTERVAL_HELP = (
    "The usual time from one case to a case that it causes: the serial interval's mean and standard deviation. "
    "Measles takes about 11 days, give or take 2.5. Left empty it is estimated, often only roughly."
)
_LAG_HELP = "How long after a case began it got the time that the list gives it, on average. Empty means not late."
_LAG_HELP_WITH_CONTACTS = (
    "How long after the contact that reached it a case got the time that the list gives it, on average. "
    "Left empty it is estimated, and 0 means on time."
)
_NUMBER = (r"^\s*((\d{1,15}\.?\d*|\.\d+)([eE][+-]?\d{1,2})?)?\s*$", "Type a number, such as 2.5.")
_MISSED_HELP = (
    "Whether the list may lack cases. The solver adds unseen ones only if it may, and estimates their share "
    "(σ) if you do not know it."
)
_UNKNOWN, _COMPLETE, _PARTLY = "Not sure", "Yes", "No"
_FIRST_MISSED = 0.3
# Until the user says otherwise, the standard deviation is this share of the mean.
_FIRST_SPREAD = 0.5


def choose_times() -> None:
    """The interval and the lag."""
    unit, chosen = unit_for(state.dataset(), state.settings()), state.settings()
    history = state.dataset().graph.history
    mean, spread = chosen.interval or (None, None)
    # The second box holds only what was typed or is known. Filling it in would take it from under the user's keys.
    typed = st.session_state.get("typed_spread")
    if mean is None:
        spread = typed
    elif spread == mean * _FIRST_SPREAD != typed:
        spread = None

    def write_mean(count: float | None) -> None:
        new = (count or 0) * unit.length
        state.change(interval=(new, spread or new * _FIRST_SPREAD) if new else None)

    def write_spread(count: float | None) -> None:
        new = st.session_state["typed_spread"] = count * unit.length if count else None
        if old := state.settings().interval:
            state.change(interval=(old[0], new or old[0] * _FIRST_SPREAD))

    def write_lag(count: float | None) -> None:
        state.change(lag=None if count is None else count * unit.length)

    def ask(label: str, name: str, time: float | None, write: Callable[[float | None], None], **more: Any) -> None:
        _ask_number(label, name, unit.count(time), write, **more)

    with st.container(key="times", gap="xxsmall"):
        st.markdown("**How long from one case to the next?**", help=_INTERVAL_HELP)
        with st.container(horizontal=True, gap="xsmall", wrap=False, key="interval"):
            ask(
                f"About, in {unit.name}",
                "interval_mean",
                mean,
                write_mean,
                placeholder="As learned" if history and history.interval else "Estimate it",
            )
            ask("Give or take", "interval_spread", spread, write_spread, placeholder="Half of that" if mean else None)
    estimated = _dates_the_passing()
    ask(
        f"Recorded how late, in {unit.name}?",
        "lag",
        chosen.lag,
        write_lag,
        placeholder="Estimate it" if estimated else "Not late",
        help=_LAG_HELP_WITH_CONTACTS if estimated else _LAG_HELP,
    )


def _dates_the_passing() -> bool:
    """Contacts, ends and exposures say when it was passed on, which lets the solver estimate the lag."""
    record = record_for(state.dataset(), state.settings())
    if record is None:
        return False
    exposures = ((node, last) for node, (_, last) in record.facts.windows.items() if last is not None)
    exposed = any(last < record.times.get(node, last) for node, last in exposures)
    return state.dataset().graph.contacts is not None or bool(record.facts.ends) or exposed


def _ask_number(
    label: str, name: str, number: float | None, write: Callable[[float | None], None], **more: Any
) -> None:
    """A text box, as st.number_input cannot be emptied once it has a default."""
    typed = st.session_state.get(f"typed_{name}", "")
    # What the user typed stays as they spelled it, so that the box is not replaced under their keys.
    shown = typed if _read(typed) == number else "" if number is None else f"{number:.10g}"

    def take(text: str) -> None:
        st.session_state[f"typed_{name}"] = text
        write(_read(text))

    Bound(name, shown, take).show(st.text_input, label, validate=_NUMBER, autocomplete="off", **more)


def _read(text: str) -> float | None:
    return min(float(text), links.LONGEST_TIME) if text.strip() and re.match(_NUMBER[0], text) else None


def choose_completeness() -> None:
    """σ, where there is no true cascade to hide a share of."""
    missed = state.settings().missed
    answers = {_UNKNOWN: None, _COMPLETE: 0.0, _PARTLY: _FIRST_MISSED}
    answer = _UNKNOWN if missed is None else _PARTLY if missed else _COMPLETE
    complete = Bound("completeness", answer, lambda new: state.change(missed=answers[new]))
    question = "Is every case on the list?"
    complete.show(st.segmented_control, question, list(answers), required=True, width="stretch", help=_MISSED_HELP)
    if missed:
        share = Bound("missed", missed, lambda new: state.change(missed=new))
        bounds = min(0.05, missed), max(links.MOST_MISSED, missed)
        share.show(st.slider, "Share of cases missing, σ", *bounds, step=0.05, format="percent")
