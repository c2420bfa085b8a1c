"""Getting a case's result without ever making the page wait long for it."""

from typing import Literal

import streamlit as st

from cascinfer.data.result import Result
from cascinfer.session import solved
from cascinfer.session.case import Case
from cascinfer.session.starting import TIMED
from cascinfer.solvers.registry import SOLVERS
from cascinfer.ui.shared import jobs, state, tab
from cascinfer.viz.headline.wording import left_out

# A result that comes within these seconds is shown at once, with no flash of a progress bar.
_FAST_PATIENCE, _SLOW_PATIENCE = 1.5, 0.7
WHY_TIMED = "It works on the times themselves, allows for several introductions, and finds a place for every case."


def result_of(case: Case, slot: str) -> Result | None:
    """Return the case's result, or None while the job in this slot is still working on it."""
    key = (case.dataset, solved.question(case))
    result = solved.remembered(case)
    job = jobs.current(slot)
    # A finished job stays: it holds the samples for the threshold slider even after the cache drops them.
    if result and job and (job.key != key or job.cancelled or not job.done):
        jobs.discard(slot)
    if not result:
        job = jobs.start(slot, key, lambda control: solved.solve_or_explain(case, control))
        patience = _FAST_PATIENCE if SOLVERS[case.settings.solver].fast else _SLOW_PATIENCE
        if not job.wait(patience - job.seconds):
            return None
        result = job.result()
    return solved.thresholded(case, result)


def show_progress(case: Case, slot: str) -> None:
    jobs.show_progress(slot, f"{SOLVERS[case.settings.solver].label} is running", limit=case.settings.time_limit)


def timed_would_help(case: Case, result: Result | None) -> bool:
    """Whether a solver that works in steps has no tree, or one that lacks some of what was seen."""
    if result is None or SOLVERS[result.solver].uses_times or not case.observation.reached:
        return False
    return not result.has_tree or bool(left_out(case, result))


def offer_timed(case: Case, result: Result | None) -> None:
    if timed_would_help(case, result):
        kind: Literal["primary", "secondary"] = "secondary" if result and result.has_tree else "primary"
        st.button("Use the timed solver", type=kind, help=WHY_TIMED, on_click=lambda: state.change(solver=TIMED))


def was_cancelled(slot: str) -> bool:
    job = jobs.current(slot)
    return job is not None and job.cancelled


def workspace_result(case: Case, slot: str) -> Result | None:
    """As result_of, but a result that the workspace already holds, such as a reopened one, is kept."""
    held = state.workspace().result
    # A reload loses the job, and with it the word that this result was cut short.
    if held is tab.kept().get("cut_short") and not jobs.current(slot):
        held = None
    result = held or result_of(case, slot)
    tab.kept()["cut_short"] = result if was_cancelled(slot) else None
    state.keep_result(result)
    return result


def offer_to_resume(slot: str, message: str) -> None:
    """After a cancel, say so and offer to run the slot's job again."""

    def forget() -> None:
        jobs.discard(slot)
        state.keep_result(None)

    with st.container(horizontal=True, vertical_alignment="center"):
        st.text(message)
        st.button("Run again", key=f"again_{slot}", on_click=forget)
