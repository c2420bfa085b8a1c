"""The sidebar's choices, shared by Explore and Compare."""

from dataclasses import replace
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from cascinfer.errors import InputError
from cascinfer.graph_building import counted
from cascinfer.result import OBJECTIVES
from cascinfer.session import links
from cascinfer.session.case import Case, truth_for
from cascinfer.session.samples import SAMPLES
from cascinfer.session.starting import without_marks
from cascinfer.solvers.registry import SOLVERS
from cascinfer.ui.shared import state, text
from cascinfer.ui.shared.widgets import bound

_OWN_DATA = "own"
OBJECTIVE_TITLES = {"likelihood": "Likeliest", "size": "Smallest"}


def _setting(name: str) -> dict[str, Any]:
    return bound(name, getattr(state.settings(), name), lambda value: state.change(**{name: value}))


def _has_truth() -> bool:
    return truth_for(state.dataset(), state.settings()) is not None


def choose_observation() -> None:
    """The data, the cascade and σ."""
    choose_data()
    _choose_cascade()
    if _has_truth():
        explanation = "This share of the cascade's nodes is kept from the solver. Raising σ only hides more."
        st.slider("Hidden share, σ", 0.0, 1.0, step=0.05, help=explanation, **_setting("sigma"))


def choose_data() -> None:
    own, dataset = state.own_workspace(), state.dataset()
    titles = {key: sample.title for key, sample in SAMPLES.items()}
    if own:
        titles[_OWN_DATA] = f"{own.dataset.name} (yours)"

    def switch(key: str) -> None:
        if own and key == _OWN_DATA:
            state.open_workspace(own)
        else:
            state.use_dataset(state.sample(key))

    key = state.sample_key(dataset)
    size = f"{counted(len(dataset.graph), 'node')}, {counted(dataset.graph.edge_count, 'edge')}."
    about = f"{SAMPLES[key].description if key else ''} {size} Load your own on the Data page."
    chosen = bound(f"data_{id(own and own.dataset)}", key or _OWN_DATA, switch)
    st.selectbox("Data", list(titles), format_func=titles.__getitem__, help=about, **chosen)


def _choose_cascade() -> None:
    dataset = state.dataset()
    # Streamlit tells options apart by their text, which for a cascade starts with its unique name.
    names: dict[str, str | None] = {}
    if dataset.observation is not None:
        names[f"Observation only · {len(dataset.observation):,} seen"] = None
    names |= {f"{cascade.name} · {counted(len(cascade), 'node')}": cascade.name for cascade in dataset.cascades}
    if not names:
        return
    if state.settings().cascade not in names.values():
        state.change(cascade=next(iter(names.values())))

    def switch(title: str) -> None:
        state.use_settings(replace(without_marks(state.settings()), cascade=names[title]))
        state.look(selected=None)

    current = next(title for title, name in names.items() if name == state.settings().cascade)
    st.selectbox("Cascade", list(names), **bound("cascade", current, switch))


def choose_solver() -> None:
    st.selectbox("Solver", list(SOLVERS), format_func=lambda name: SOLVERS[name].label, **_setting("solver"))
    solver = SOLVERS[state.settings().solver]
    text.definitions({"Assumes": solver.assumes, "Gives": solver.guarantee})


def choose_details() -> DeltaGenerator:
    """The objective, the seed, and what makes the case harder. Returns a row with room for the page's downloads."""
    row = st.container(horizontal=True, gap="xsmall", wrap=False)
    row.segmented_control(
        "Objective",
        OBJECTIVES,
        format_func=OBJECTIVE_TITLES.__getitem__,
        required=True,
        width="stretch",
        help="The best tree is the one with the likeliest edges, or with the fewest (the paper's PCT_min and BCT_min).",
        **_setting("objective"),
    )
    seed_help = "It decides which nodes are hidden, and the solvers' random choices."
    row.number_input(
        "Seed", 0, max(links.LARGEST_SEED, state.settings().seed), help=seed_help, width=78, **_setting("seed")
    )
    st.toggle("Hide the source too", help="The solver must then guess where it began.", **_setting("hide_source"))
    buttons = st.container(horizontal=True, gap="xsmall")
    with buttons:
        _choose_rarities()
    _show_marks()
    return buttons


def _choose_rarities() -> None:
    chosen = state.settings()
    with st.popover("More"):
        if _has_truth():
            late = "Each node but the source is seen late by 0 to this many steps. Bounded solvers allow for that."
            longest = max(links.LONGEST_DELAY, chosen.delay)
            st.slider("Steps by which sightings may be late", 0, longest, help=late, **_setting("delay"))
        shortest, longest_time = links.TIME_LIMITS
        st.number_input(
            "Time limit in seconds",
            min(shortest, float(chosen.time_limit)),
            max(longest_time, float(chosen.time_limit)),
            step=5.0,
            format="%g",
            help="When it runs out, a solver answers with its best tree so far.",
            **_setting("time_limit"),
        )


def _show_marks() -> None:
    """Say what was changed by hand, and offer to take it back."""
    chosen = state.settings()
    marks = {"Hidden": chosen.hidden, "Revealed": chosen.revealed, "Not reached": chosen.unreached}
    if listed := {title: ", ".join(sorted(map(str, nodes))) for title, nodes in marks.items() if nodes}:
        text.definitions(listed)
        st.button(
            "Undo my changes to nodes",
            icon=":material/undo:",
            type="tertiary",
            on_click=lambda: state.use_settings(without_marks(state.settings())),
        )


def chosen_case() -> Case:
    """Return the case that the choices make, or end the page with what is missing."""
    try:
        return Case.of(state.dataset(), state.settings())
    except InputError as error:
        text.info(f"{error} Simulate or load one on the Data page.")
        st.page_link("pages/data.py", label="Go to the Data page", icon=":material/database:")
        st.stop()
