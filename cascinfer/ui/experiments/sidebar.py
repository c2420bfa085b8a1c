"""The Experiments page's sidebar."""

from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from cascinfer.errors import InputError
from cascinfer.experiments.duration import roughly
from cascinfer.experiments.plan import MAX_DELAY, MAX_REPETITIONS, Plan, Study
from cascinfer.experiments.speed_cases import SIZES
from cascinfer.session import links
from cascinfer.solvers.registry import SOLVERS
from cascinfer.support.wording import counted
from cascinfer.ui.experiments import runs
from cascinfer.ui.shared import controls, jobs, tab, text, time_controls
from cascinfer.ui.shared.widgets import Bound

_SIGMAS = [step / 20 for step in range(1, 20)]
_LATENESS = "Each node but the source is seen late by 0 to this many steps, drawn evenly."


def choose_plan(study: Study) -> tuple[Plan | None, bool, DeltaGenerator]:
    """Show the study's choices. Return their plan, if they make one, whether Run was pressed, and room above Run."""
    controls.choose_data()
    if study == "speed" and runs.too_small_to_time():
        _choose_network_to_time()
    _choice(study, "solvers").show(
        st.pills,
        "Solvers",
        list(SOLVERS),
        selection_mode="multi",
        format_func=controls.label_of,
        help="All get the same observations.",
    )
    # Always there, so that the controls below keep their place.
    with st.container():
        if study != "speed" and any(SOLVERS[name].uses_times for name in runs.choices(study)["solvers"]):
            time_controls.choose_times()
    if study == "late":
        _choice(study, "sigma").show(st.slider, "Hidden share, σ", 0.0, 0.95, step=0.05)
        _choice(study, "delay").show(st.slider, "Delays up to", 1, MAX_DELAY, format="%d steps", help=_LATENESS)
    else:
        _choice(study, "sigmas").show(st.multiselect, "Hidden shares, σ", _SIGMAS, format_func="{:g}".format)
    repeats = "Cascades simulated for each size." if study == "speed" else "Each hides other nodes of every cascade."
    _choice(study, "repetitions").show(st.number_input, "Repetitions", 1, MAX_REPETITIONS, help=repeats)
    launch = st.container(key="launch")
    outlook = launch.container()
    with launch.container(horizontal=True, gap="xsmall"):
        pressed = st.button("Run", type="primary", icon=":material/play_arrow:", width="stretch", key="run_sweep")
        with st.popover("More"):
            _choose_rarities(study)
    try:
        return runs.chosen_plan(study), pressed, outlook
    except InputError as error:
        with outlook:
            text.warning(error)
        return None, False, outlook


def invite_to_run(plan: Plan, invitation: str) -> None:
    """Say how long the plan will take, once a few of its cases have been timed."""
    timing = runs.pace_of(plan)
    if not timing.done:
        text.info(f"{invitation} Working out how long it will take…")
        jobs.rerun_when_done(runs.PACE)
    elif pace := timing.result():
        cases = counted(pace.cases * plan.repetitions, "case")
        text.info(f"{invitation} It will take {roughly(pace.of_sweep(plan.repetitions))}, for {cases}.")
    else:
        text.info(invitation)


def _choose_network_to_time() -> None:
    Bound("time_on_sample", runs.times_on_sample(), lambda wanted: tab.kept().update(time_on_sample=wanted)).show(
        st.toggle,
        "Time on the social network",
        help=f"The chosen network is too small for cascades of {SIZES[0]} to {SIZES[-1]} nodes. "
        "Turn this off to time smaller ones on it.",
    )


def _choose_rarities(study: Study) -> None:
    chosen = runs.choices(study)
    in_steps = not all(SOLVERS[name].uses_times for name in chosen["solvers"])
    if in_steps:
        controls.choose_objective(_choice(study, "objective"))
    _choice(study, "seed").show(st.number_input, "First seed", 0, links.LARGEST_SEED - MAX_REPETITIONS)
    limit = _choice(study, "time_limit")
    limit.show(
        st.number_input, "Time limit in seconds", *links.TIME_LIMITS, step=1.0, format="%g", help="For each case."
    )
    if study == "accuracy" and (in_steps or chosen["delay"]):
        _choice(study, "delay").show(st.slider, "Steps by which sightings may be late", 0, MAX_DELAY, help=_LATENESS)
    if study == "speed":
        _choice(study, "sigma").show(st.slider, "σ while the size varies", 0.0, 0.95, step=0.05)


def _choice(study: Study, field: str) -> Bound:
    chosen = runs.choices(study)
    value = chosen[field]

    def write(new: Any) -> None:
        chosen[field] = round(new, 6) if isinstance(new, float) else new

    return Bound(f"{study}_{field}", list(value) if isinstance(value, tuple) else value, write)
