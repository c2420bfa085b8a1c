"""The Data page's panel for learning the probabilities from the loaded cascades."""

from dataclasses import dataclass, replace

import streamlit as st

from cascinfer.errors import InputError
from cascinfer.learning import SMOOTHING, Learned
from cascinfer.session.held_out import learn_from_share, share_size
from cascinfer.session.workspace import Dataset
from cascinfer.ui.shared import jobs, state, text
from cascinfer.viz.charts.experiment_charts import convergence_figure
from cascinfer.viz.palette import PLOTLY_CONFIG

_SLOT = "learning"
_PATIENCE = 1.0


@dataclass(frozen=True)
class _Applied:
    """The learning in use, and the data before it."""

    learned: Learned
    before: Dataset


def learning_panel() -> None:
    dataset = state.dataset()
    if not dataset.cascades:
        text.info("Learning needs past cascades. Load or simulate some first.")
        return
    choices, outcome = st.columns([2, 3], gap="large")
    with choices:
        _choose_and_start(dataset)
    with outcome:
        _follow_job(dataset)
        if applied := _applied():
            _show(applied)
        elif jobs.current(_SLOT) is None:
            _explain()


def _choose_and_start(dataset: Dataset) -> None:
    percent = st.slider(
        "Share of the cascades to learn from",
        *(10, 100, 50, 10),
        format="%d%%",
        help="They are drawn at random. Experiments then score only the others.",
        key="learning_share",
        persist_state="session",
    )
    used = share_size(len(dataset.cascades), percent / 100)
    text.caption(f"{used:,} to learn from, and {len(dataset.cascades) - used:,} left for experiments.")
    smoothing = st.number_input(
        "Smoothing",
        *(0.0, 1000.0, SMOOTHING, 1.0),
        format="%g",
        help="Imagined tries of each edge, at the rate of similar edges. They steady an edge that was rarely tried.",
        key="learning_smoothing",
        persist_state="session",
    )
    cut_off = st.toggle(
        "The cascades were stopped before their end",
        help="The tries of their last two steps then prove nothing, and are left out.",
        key="learning_cut_off",
        persist_state="session",
    )
    if st.button("Learn probabilities", type="primary", key="learn_probabilities"):
        jobs.discard(_SLOT)
        jobs.start(
            _SLOT,
            dataset,
            lambda control: learn_from_share(
                dataset, percent / 100, smoothing=smoothing, cut_off=cut_off, control=control
            ),
        ).wait(_PATIENCE)


def _follow_job(dataset: Dataset) -> None:
    job = jobs.current(_SLOT)
    if job is None:
        return
    if job.key is dataset and not job.done:
        jobs.show_progress(_SLOT, "Learning")
        return
    wanted = job.key is dataset and not job.cancelled
    jobs.discard(_SLOT)
    if not wanted:
        return
    try:
        new, learned = job.result()
    except InputError as error:
        text.error(error)
        return
    earlier = _applied()
    st.session_state["learning_applied"] = _Applied(learned, earlier.before if earlier else dataset)
    state.use_dataset(new, state.settings().cascade)
    st.rerun()


def _applied() -> _Applied | None:
    applied = st.session_state.get("learning_applied")
    return applied if applied and applied.learned.graph is state.dataset().graph else None


def _explain() -> None:
    st.markdown(
        "Estimate each edge's probability from who was reached at which step, by the EM algorithm of Saito, Nakano "
        "and Kimura (2008), as the paper does.\n\n"
        "When a node is reached, the neighbours reached one step before share the credit. An edge's probability is "
        "its credit divided by its tries, and the two are worked out in turn until they agree.\n\n"
        "The estimates replace the present probabilities. You can undo that."
    )


def _show(applied: _Applied) -> None:
    learned, dataset = applied.learned, state.dataset()
    text.success(
        f"Now using probabilities learned from {len(dataset.learned_from):,} of the cascades. {learned.outcome}"
    )
    st.plotly_chart(convergence_figure(learned.objective), key="learning_convergence", config=PLOTLY_CONFIG)
    text.notices(learned.notices)
    # Cascades may have been added since, and those stay.
    earlier = replace(dataset, graph=applied.before.graph, learned_from=applied.before.learned_from)
    st.button(
        "Go back to the earlier probabilities",
        icon=":material/undo:",
        on_click=state.use_dataset,
        args=(applied.before if earlier.cascades is applied.before.cascades else earlier, state.settings().cascade),
    )
