"""This tab's plans and sweeps, one of each for every study."""

from dataclasses import replace
from typing import Any

import streamlit as st

from cascinfer.experiments.duration import Pace, measure_pace, one_repetition
from cascinfer.experiments.plan import DEFAULT_PLANS, Plan, Study, starting_plan
from cascinfer.experiments.speed_cases import ROOMY_GRAPH
from cascinfer.experiments.sweep import Sweep
from cascinfer.session.samples import SAMPLES
from cascinfer.session.workspace import Dataset
from cascinfer.support.control import Control
from cascinfer.ui.shared import jobs, state, tab

# Up to these sizes a sweep takes seconds, and starts without being asked.
_QUICK_EDGES, _QUICK_CASES, _QUICK_TIMED_CASES = 100_000, 20_000, 120
_SECONDS_TO_END = 30
ROOMY_SAMPLE = "social"
PACE = "pace"

# The default sweeps on the samples are the same for everyone, so a class waits for each only once.
_finished_defaults: dict[tuple[str, Plan], Sweep] = {}


def choices(study: Study) -> dict[str, Any]:
    """The fields of the study's Plan as the sidebar has them. They need not make a valid plan."""
    start = starting_plan(state.dataset(), study)
    return tab.kept().setdefault("plans", {}).setdefault(start, dict(vars(start)))


def chosen_plan(study: Study) -> Plan:
    """The interval and the lag are the ones set on Explore. The speed study's own cascades have only steps."""
    plan, chosen = Plan(**choices(study)), state.settings()
    return replace(plan, interval=chosen.interval, lag=chosen.lag) if plan.uses_times and study != "speed" else plan


def too_small_to_time() -> bool:
    return len(state.dataset().graph) < ROOMY_GRAPH


def times_on_sample() -> bool:
    return tab.kept().get("time_on_sample", True)


def dataset_for(study: Study) -> Dataset:
    borrow = study == "speed" and too_small_to_time() and times_on_sample()
    return state.sample(ROOMY_SAMPLE) if borrow else state.dataset()


def slot(study: Study) -> str:
    return f"sweep_{study}"


def current(study: Study) -> Sweep | None:
    """Return the study's latest sweep. One on other data is stopped and forgotten."""
    job = jobs.current(slot(study))
    if job and isinstance(job.key, Sweep) and job.key.dataset is dataset_for(study):
        return job.key
    jobs.discard(slot(study))
    if _awaited().pop(study, None):
        why = "the data changed" if job else "this tab was away for too long"
        st.toast(f"Your sweep was stopped before its end, because {why}. Run starts it again.", duration="long")
    return None


def _awaited() -> dict[Study, Plan]:
    """The sweeps that the user asked for and that have not ended."""
    return tab.kept().setdefault("awaited_sweeps", {})


def pace_of(plan: Plan) -> jobs.Job[Pace | None]:
    """Time a few of the plan's cases in the background. Changing the repetitions needs no new timing."""
    dataset, earlier = dataset_for(plan.study), jobs.current(PACE)
    if earlier and earlier.cancelled:
        jobs.discard(PACE)
    return jobs.start(PACE, (dataset, one_repetition(plan)), lambda control: measure_pace(dataset, plan, control))


def all_current() -> list[Sweep]:
    return [sweep for study in DEFAULT_PLANS if (sweep := current(study))]


def start(plan: Plan, *, only_if_quick: bool = False) -> Sweep | None:
    """Start a sweep. With only_if_quick, reuse a finished one if there is one, and leave a long one unstarted."""
    study = plan.study
    sweep = Sweep(dataset_for(study), plan)
    key = _sample_if_default(sweep)
    if only_if_quick and key and (shared := _finished_defaults.get((key, plan))):
        jobs.start(slot(study), shared, lambda control: None).wait(1)
        return shared
    if only_if_quick and not _is_quick(sweep):
        return None

    awaited = _awaited()
    if not only_if_quick:
        awaited[study] = plan

    replaced = [job for job in (jobs.current(PACE), jobs.current(slot(study))) if job and not job.done]
    for job in replaced:
        job.cancel()

    def work(control: Control) -> None:
        # A sweep takes only the cores that are free when it starts.
        while replaced:
            replaced.pop().wait(_SECONDS_TO_END)
        if sweep.run(control).finished and key:
            _finished_defaults[key, plan] = sweep
        if not control.cancelled.is_set():
            awaited.pop(study, None)

    jobs.start(slot(study), sweep, work).lasting = True
    return sweep


def _sample_if_default(sweep: Sweep) -> str | None:
    """Return the sample's key, if the sweep is the one that everyone first sees of it."""
    if (key := state.sample_key(sweep.dataset)) is None:
        return None
    start = starting_plan(sweep.dataset, sweep.plan.study)
    return key if sweep.plan in (start, replace(start, interval=SAMPLES[key].interval, lag=SAMPLES[key].lag)) else None


def _is_quick(sweep: Sweep) -> bool:
    timed_cases = sweep.total / len(sweep.plan.solvers) * sweep.plan.uses_times
    is_small = sweep.dataset.graph.edge_count <= _QUICK_EDGES
    return is_small and sweep.total <= _QUICK_CASES and timed_cases <= _QUICK_TIMED_CASES


def is_running(study: Study) -> bool:
    """Say whether the study's sweep is still at work, and raise what it raised if it has ended."""
    job = jobs.current(slot(study))
    if job and job.done:
        _awaited().pop(study, None)
        job.result()
    return bool(job and not job.done)
