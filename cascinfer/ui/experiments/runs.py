"""This tab's plans and sweeps, one of each for every study."""

from typing import Any

import streamlit as st

from cascinfer.control import Control
from cascinfer.experiments.plan import DEFAULT_PLANS, Plan, Study
from cascinfer.experiments.sweep import Sweep
from cascinfer.experiments.timing import ROOMY_GRAPH
from cascinfer.session.workspace import Dataset
from cascinfer.ui.shared import jobs, state

# Up to these sizes a sweep takes seconds, and starts without being asked.
_QUICK_EDGES, _QUICK_CASES = 100_000, 20_000
ROOMY_SAMPLE = "social"

# The default sweeps on the samples are the same for everyone, so a class waits for each only once.
_finished_defaults: dict[tuple[str, Study], Sweep] = {}


def choices(study: Study) -> dict[str, Any]:
    """The fields of the study's Plan as the sidebar has them. They need not make a valid plan."""
    return st.session_state.setdefault(f"plan_{study}", dict(vars(DEFAULT_PLANS[study])))


def too_small_to_time() -> bool:
    return len(state.dataset().graph) < ROOMY_GRAPH


def dataset_for(study: Study) -> Dataset:
    borrow = study == "speed" and too_small_to_time() and st.session_state.get("time_on_sample", True)
    return state.sample(ROOMY_SAMPLE) if borrow else state.dataset()


def slot(study: Study) -> str:
    return f"sweep_{study}"


def current(study: Study) -> Sweep | None:
    """Return the study's latest sweep. One on other data is stopped and forgotten."""
    job = jobs.current(slot(study))
    if job and isinstance(job.key, Sweep) and job.key.dataset is dataset_for(study):
        return job.key
    jobs.discard(slot(study))
    return None


def all_current() -> list[Sweep]:
    return [sweep for study in DEFAULT_PLANS if (sweep := current(study))]


def start(plan: Plan, *, only_if_quick: bool = False) -> Sweep | None:
    """Start a sweep. With only_if_quick, reuse a finished one if there is one, and leave a long one unstarted."""
    study = plan.study
    sweep = Sweep(dataset_for(study), plan)
    key = state.sample_key(sweep.dataset) if plan == DEFAULT_PLANS[study] else None
    if only_if_quick and key and (shared := _finished_defaults.get((key, study))):
        jobs.start(slot(study), shared, lambda control: None).wait(1)
        return shared
    if only_if_quick and (sweep.dataset.graph.edge_count > _QUICK_EDGES or sweep.total > _QUICK_CASES):
        return None

    def work(control: Control) -> None:
        if sweep.run(control).finished and key:
            _finished_defaults[key, study] = sweep

    jobs.start(slot(study), sweep, work)
    return sweep


def is_running(study: Study) -> bool:
    """Say whether the study's sweep is still at work, and raise what it raised if it has ended."""
    job = jobs.current(slot(study))
    if job and job.done:
        job.result()
    return bool(job and not job.done)
