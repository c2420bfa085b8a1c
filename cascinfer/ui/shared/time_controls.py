"""What the timed solver needs to be told, asked in plain words."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from cascinfer.session import links
from cascinfer.session.time_unit import unit_for
from cascinfer.ui.shared import state
from cascinfer.ui.shared.widgets import bound

_INTERVAL_HELP = (
    "The usual time from one case to a case that it causes: the serial interval's mean and standard deviation. "
    "Measles takes about 11 days, give or take 2.5. Left empty it is estimated, often only roughly."
)
_LAG_HELP = "How long after a case began it got the time that the list gives it, on average. Empty means not late."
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
        state.change(lag=count * unit.length if count else None)

    def ask(label: str, name: str, time: float | None, write: Callable[[float | None], None], **more: Any) -> None:
        tied = bound(name, unit.count(time), write)
        st.number_input(label, 0.0, links.LONGEST_TIME, value=None, step=1.0, format="%g", **tied, **more)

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
    ask(f"Recorded how late, in {unit.name}?", "lag", chosen.lag, write_lag, placeholder="Not late", help=_LAG_HELP)


def choose_completeness() -> None:
    """σ, where there is no true cascade to hide a share of."""
    missed = state.settings().missed
    answers = {_UNKNOWN: None, _COMPLETE: 0.0, _PARTLY: _FIRST_MISSED}
    answer = _UNKNOWN if missed is None else _PARTLY if missed else _COMPLETE
    st.segmented_control(
        "Is every case on the list?",
        list(answers),
        required=True,
        width="stretch",
        help=_MISSED_HELP,
        **bound("completeness", answer, lambda new: state.change(missed=answers[new])),
    )
    if missed:
        tied = bound("missed", missed, lambda share: state.change(missed=share))
        st.slider(
            "Share of cases missing, σ", min(0.05, missed), links.MOST_MISSED, step=0.05, format="percent", **tied
        )
