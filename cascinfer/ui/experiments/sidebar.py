"""The Experiments page's sidebar."""

from typing import Any

import streamlit as st

from cascinfer.data.answer import OBJECTIVES
from cascinfer.errors import InputError
from cascinfer.experiments.plan import MAX_DELAY, MAX_REPETITIONS, Plan, Study
from cascinfer.experiments.speed_cases import SIZES
from cascinfer.session import links
from cascinfer.solvers.registry import SOLVERS
from cascinfer.ui.experiments import runs
from cascinfer.ui.shared import controls, text, time_controls
from cascinfer.ui.shared.widgets import bound

_SIGMAS = [step / 20 for step in range(1, 20)]
_LATENESS = "Each node but the source is seen late by 0 to this many steps, drawn evenly."


def choose_plan(study: Study) -> tuple[Plan | None, bool]:
    """Show the study's choices. Return their plan, if they make one, and whether Run was pressed."""
    controls.choose_data()
    if study == "speed" and runs.too_small_to_time():
        st.toggle(
            "Time on the social network",
            help=f"The chosen network is too small for cascades of {SIZES[0]} to {SIZES[-1]} nodes. "
            "Turn this off to time smaller ones on it.",
            **bound("time_on_sample", st.session_state.get("time_on_sample", True), _set_time_on_sample),
        )
    st.pills(
        "Solvers",
        list(SOLVERS),
        selection_mode="multi",
        format_func=lambda name: SOLVERS[name].symbol or name.title(),
        help="  \n".join(solver.label for solver in SOLVERS.values()) + "\n\nAll get the same observations.",
        **_choice(study, "solvers"),
    )
    if study != "speed" and any(SOLVERS[name].uses_times for name in runs.choices(study)["solvers"]):
        time_controls.choose_times()
    if study == "late":
        st.slider("Hidden share, σ", 0.0, 0.95, step=0.05, **_choice(study, "sigma"))
        st.slider("Delays up to", 1, MAX_DELAY, format="%d steps", help=_LATENESS, **_choice(study, "delay"))
    else:
        st.multiselect("Hidden shares, σ", _SIGMAS, format_func="{:g}".format, **_choice(study, "sigmas"))
    repeats = "Cascades simulated for each size." if study == "speed" else "Each hides other nodes of every cascade."
    st.number_input("Repetitions", 1, MAX_REPETITIONS, help=repeats, **_choice(study, "repetitions"))
    with st.container(horizontal=True, gap="xsmall"):
        pressed = st.button("Run", type="primary", icon=":material/play_arrow:", width="stretch", key="run_sweep")
        with st.popover("More"):
            _choose_rarities(study)
    if slow := [
        SOLVERS[name].symbol or name.title() for name in runs.choices(study)["solvers"] if not SOLVERS[name].fast
    ]:
        text.caption(f"{', '.join(slow)} may take up to {runs.choices(study)['time_limit']:g} s a case.")
    try:
        return runs.chosen_plan(study), pressed
    except InputError as error:
        text.warning(error)
        return None, False


def _choose_rarities(study: Study) -> None:
    st.segmented_control(
        "Objective",
        OBJECTIVES,
        format_func=controls.OBJECTIVE_TITLES.__getitem__,
        required=True,
        **_choice(study, "objective"),
    )
    st.number_input("First seed", 0, links.LARGEST_SEED - MAX_REPETITIONS, **_choice(study, "seed"))
    st.number_input("Time limit in seconds", *links.TIME_LIMITS, step=1.0, format="%g", **_choice(study, "time_limit"))
    if study == "accuracy":
        st.slider("Steps by which sightings may be late", 0, MAX_DELAY, help=_LATENESS, **_choice(study, "delay"))
    if study == "speed":
        st.slider("σ while the size varies", 0.0, 0.95, step=0.05, **_choice(study, "sigma"))


def _choice(study: Study, field: str) -> dict[str, Any]:
    chosen = runs.choices(study)
    value = chosen[field]

    def write(new: Any) -> None:
        chosen[field] = round(new, 6) if isinstance(new, float) else new

    return bound(f"{study}_{field}", list(value) if isinstance(value, tuple) else value, write)


def _set_time_on_sample(wanted: bool) -> None:
    st.session_state["time_on_sample"] = wanted
