"""Getting a case's result without ever making the page wait long for it."""

import streamlit as st

from cascinfer.errors import InputError
from cascinfer.result import Result
from cascinfer.session import solved
from cascinfer.session.case import Case
from cascinfer.solvers.registry import SOLVERS
from cascinfer.ui.shared import jobs, state

# A result that comes within these seconds is shown at once, with no flash of a progress bar.
_FAST_PATIENCE, _SLOW_PATIENCE = 1.5, 0.7


def result_of(case: Case, slot: str) -> Result | None:
    """Return the case's result, or None while the job in this slot is still working on it."""
    key = (case.dataset.graph, solved.question(case))
    result = solved.remembered(case)
    job = jobs.current(slot)
    # A finished job stays: it holds the samples for the threshold slider even after the shared cache drops them.
    if result and job and (job.key != key or job.cancelled or not job.done):
        jobs.discard(slot)
    if not result:
        job = jobs.start(slot, key, lambda control: solved.solve_case(case, control))
        patience = _FAST_PATIENCE if SOLVERS[case.settings.solver].fast else _SLOW_PATIENCE
        if not job.wait(patience - job.seconds):
            return None
        try:
            result = job.result()
        except InputError as error:
            return Result("not_found", case.settings.solver, case.settings.objective, str(error))
    return solved.thresholded(case, result)


def running(case: Case) -> str:
    return f"{SOLVERS[case.settings.solver].title} is running, for up to {case.settings.time_limit:g} s"


def was_cancelled(slot: str) -> bool:
    job = jobs.current(slot)
    return job is not None and job.cancelled


def workspace_result(case: Case, slot: str) -> Result | None:
    """As result_of, but a result that the workspace already holds, such as a reopened one, is kept."""
    result = state.workspace().result or result_of(case, slot)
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
