"""“How far can I trust this?”: a check of the answer that needs no true tree."""

from collections.abc import Hashable
from dataclasses import replace

import streamlit as st

from cascinfer.errors import InputError
from cascinfer.session import solved
from cascinfer.session.case import Case, observation_for
from cascinfer.session.starting import TIMED
from cascinfer.support.control import Control
from cascinfer.trust import FLATTERED, LEAST_CASES, Trust, check_trust
from cascinfer.ui.shared import jobs, text
from cascinfer.viz.headline.trust_report import STYLES, trust_html

_SLOT = "trust"


def offer(case: Case) -> None:
    if len(case.observation.reached) >= LEAST_CASES:
        st.button(
            "How far can I trust this?",
            icon=":material/fact_check:",
            width="stretch",
            on_click=_start,
            args=(case,),
        )


def show(case: Case) -> None:
    """Show the check's progress or findings. They go as soon as the case that they are about does."""
    job = jobs.current(_SLOT)
    if job is None or job.key != _key(case) or job.cancelled:
        jobs.discard(_SLOT)
        return
    if not job.wait(0.3 - job.seconds):
        jobs.show_progress(_SLOT, "Checking how far to trust this")
        return
    st.html(STYLES)
    with st.container(horizontal=True, gap="xsmall", key="trust"):
        with st.container(width="stretch"):
            try:
                st.html(trust_html(case, job.result()))
            except InputError as error:
                text.info(error)
        st.button("Close", on_click=jobs.discard, args=(_SLOT,))


def _key(case: Case) -> Hashable:
    return case.dataset, solved.question(case), solved.question(case.solved_by(TIMED))


def _start(case: Case) -> None:
    graph, chosen = case.dataset.graph, case.settings
    # Links confirmed by hand may be the solver's own guesses, so they are no test of it.
    seen = observation_for(case.dataset, replace(chosen, known=(), ruled_out=()))
    # A solver in steps joins in only where it can run at all.
    solvers = dict.fromkeys([chosen.solver, TIMED, *(["wbct"] if all(node in graph for node in seen) else [])])

    def check(control: Control) -> Trust:
        if case.unscored:
            raise InputError(FLATTERED)
        return check_trust(
            graph,
            seen,
            list(solvers),
            seed=chosen.seed,
            sigma=solved.told_sigma(case.solved_by(TIMED)),
            interval=chosen.interval,
            lag=chosen.lag,
            time_limit=chosen.time_limit,
            control=control,
        )

    jobs.start(_SLOT, _key(case), check)
