"""The sidebar's choices, shared by Explore and Compare."""

from collections.abc import Collection

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from cascinfer.data.answer import OBJECTIVES
from cascinfer.errors import InputError
from cascinfer.session import links
from cascinfer.session.case import Case, has_real_times, record_for, taught_the_graph, truth_for
from cascinfer.session.samples import SAMPLES
from cascinfer.session.starting import held_out_cascade
from cascinfer.solvers.registry import SOLVERS
from cascinfer.support.wording import counted
from cascinfer.ui.shared import state, text, time_controls
from cascinfer.ui.shared.widgets import Bound

_OWN_DATA = "own"
_OBJECTIVE_TITLES = {"likelihood": "Likeliest", "size": "Smallest"}
_OBJECTIVE_HELP = "The best tree has the likeliest edges, or the fewest (the paper's PCT_min and BCT_min)."


def _setting(name: str) -> Bound:
    return Bound(name, getattr(state.settings(), name), lambda value: state.change(**{name: value}))


def label_of(solver: str) -> str:
    return SOLVERS[solver].label


def _has_truth() -> bool:
    return truth_for(state.dataset(), state.settings()) is not None


def choose_observation() -> None:
    """The data, the cascade and σ."""
    choose_data()
    _choose_cascade()
    if _has_truth():
        explanation = "This share of the cascade's nodes is kept from the solver. Raising σ only hides more."
        _setting("sigma").show(st.slider, "Hidden share, σ", 0.0, 1.0, step=0.05, help=explanation)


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
    chosen = Bound(f"data_{id(own and own.dataset)}", key or _OWN_DATA, switch)
    chosen.show(st.selectbox, "Data", list(titles), format_func=titles.__getitem__, help=about)


def _choose_cascade() -> None:
    dataset = state.dataset()
    # Streamlit tells options apart by their text, which for a cascade starts with its unique name.
    names: dict[str, str | None] = {}
    if dataset.observation is not None:
        kind = "Recorded links taken as known" if dataset.observation.facts.parents else "Observation only"
        names[f"{kind} · {len(dataset.observation.reached):,} seen"] = None
    for cascade in dataset.cascades:
        learned = " · learned from" * taught_the_graph(dataset, cascade)
        names[f"{cascade.name} · {counted(len(cascade), 'node')}{learned}"] = cascade.name
    if not names:
        return
    if state.settings().cascade not in names.values():
        state.change(cascade=next(iter(names.values())))

    if len(names) == 1 and dataset.observation is not None:
        return
    current = next(title for title, name in names.items() if name == state.settings().cascade)
    Bound("cascade", current, lambda title: state.use_cascade(names[title])).show(st.selectbox, "Cascade", list(names))


def offer_held_out(case: Case) -> None:
    if case.unscored and (other := held_out_cascade(case.dataset)):
        st.button("Open a cascade that can be scored", on_click=state.use_cascade, args=(other,))


def choose_solver() -> None:
    _setting("solver").show(st.selectbox, "Solver", list(SOLVERS), format_func=label_of)
    solver = SOLVERS[state.settings().solver]
    # The timed solver's own questions say what it assumes, and need the room.
    if not solver.uses_times:
        text.definitions({"Assumes": solver.assumes, "Gives": solver.guarantee})


def choose_assumptions(solvers: Collection[str]) -> None:
    """What these solvers can be told about the data."""
    if record_for(state.dataset(), state.settings()) is None:
        return
    if any(SOLVERS[name].uses_times for name in solvers):
        time_controls.choose_times()
    asks_sigma = not _has_truth() and any(SOLVERS[name].uses_sigma for name in solvers)
    if asks_sigma and (state.settings().missed is not None or chosen_case().has_unseen_nodes):
        time_controls.choose_completeness()


def choose_details(solvers: Collection[str]) -> DeltaGenerator:
    """What makes the case harder, and the rarer choices. Returns a row with room for the page's downloads."""
    in_steps = not all(SOLVERS[name].uses_times for name in solvers)
    if in_steps or _has_truth() or state.settings().hide_source:
        _setting("hide_source").show(
            st.toggle, "Hide the source too", help="The solver must then guess where it began."
        )
    buttons = st.container(horizontal=True, gap="xsmall")
    with buttons, st.popover("More"):
        _choose_rarities(in_steps)
    _show_rarities()
    _show_marks()
    return buttons


def choose_objective(objective: Bound) -> None:
    titles = _OBJECTIVE_TITLES.__getitem__
    objective.show(
        st.segmented_control, "Objective", OBJECTIVES, format_func=titles, required=True, help=_OBJECTIVE_HELP
    )


def _choose_rarities(in_steps: bool) -> None:
    chosen = state.settings()
    if in_steps:
        choose_objective(_setting("objective"))
    seed_help = "It decides which nodes are hidden, and the solvers' random choices."
    _setting("seed").show(st.number_input, "Seed", 0, max(links.LARGEST_SEED, chosen.seed), help=seed_help)
    if _has_truth() and (chosen.delay or not has_real_times(state.dataset(), chosen)):
        late = "Each node but the source is seen late by 0 to this many steps. Bounded solvers allow for that."
        longest = max(links.LONGEST_DELAY, chosen.delay)
        _setting("delay").show(st.slider, "Steps by which sightings may be late", 0, longest, help=late)
    shortest, longest_time = links.TIME_LIMITS
    _setting("time_limit").show(
        st.number_input,
        "Time limit in seconds",
        min(shortest, float(chosen.time_limit)),
        max(longest_time, float(chosen.time_limit)),
        step=5.0,
        format="%g",
        help="When it runs out, a solver answers with its best tree so far.",
    )


def _show_rarities() -> None:
    """What was set under More, or by a link, stays in sight."""
    chosen = state.settings()
    if chosen.delay and _has_truth():
        label = f"Turn off late sightings ({counted(chosen.delay, 'step')})"
        st.button(label, icon=":material/undo:", type="tertiary", on_click=lambda: state.change(delay=0))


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
            on_click=lambda: state.change(hidden=frozenset(), revealed=frozenset(), unreached=frozenset()),
        )


def chosen_case() -> Case:
    """Return the case that the choices make, or end the page with what is missing."""
    try:
        return Case.of(state.dataset(), state.settings())
    except InputError as error:
        text.info(f"{error} Simulate or load one on the Data page.")
        st.page_link("pages/data.py", label="Go to the Data page", icon=":material/database:")
        st.stop()
