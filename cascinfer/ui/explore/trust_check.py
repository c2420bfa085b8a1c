"""“How far can I trust this?”, for data that has no true tree to be scored by."""

from collections.abc import Hashable

import streamlit as st

from cascinfer.errors import InputError
from cascinfer.session import solved
from cascinfer.session.case import Case
from cascinfer.session.starting import TIMED
from cascinfer.support.control import Control
from cascinfer.trust import Trust, check_trust
from cascinfer.ui.shared import jobs, text
from cascinfer.viz.headline.trust_report import trust_html

_SLOT = "trust"


def offer(case: Case) -> None:
    if case.hidden_from is None:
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
    with st.container(horizontal=True, gap="xsmall", key="trust"):
        with st.container(width="stretch"):
            try:
                st.html(trust_html(case, job.result()))
            except InputError as error:
                text.info(error)
        st.button("Close", on_click=jobs.discard, args=(_SLOT,))


def _key(case: Case) -> Hashable:
    return case.dataset.graph, solved.question(case), solved.question(case.solved_by(TIMED))


def _start(case: Case) -> None:
    graph, seen, chosen = case.dataset.graph, case.observation, case.settings
    # A solver in steps joins in only where it can run at all.
    solvers = dict.fromkeys([chosen.solver, TIMED, *(["wbct"] if all(node in graph for node in seen) else [])])

    def check(control: Control) -> Trust:
        return check_trust(
            graph,
            seen,
            list(solvers),
            seed=chosen.seed,
            sigma=chosen.missed,
            interval=chosen.interval,
            lag=chosen.lag,
            time_limit=chosen.time_limit,
            control=control,
        )

    jobs.start(_SLOT, _key(case), check)
