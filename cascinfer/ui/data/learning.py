"""The Data page's panel for learning the probabilities from the loaded cascades."""

from dataclasses import dataclass, replace

import streamlit as st

from cascinfer.errors import InputError
from cascinfer.learning import SMOOTHING, Learned
from cascinfer.session.case import taught_the_graph, truth_for
from cascinfer.session.held_out import learn_from_share, share_size
from cascinfer.session.workspace import Dataset
from cascinfer.support.wording import counted
from cascinfer.ui.data import taught, trial
from cascinfer.ui.shared import jobs, state, tab, text
from cascinfer.viz.charts.experiment_charts import convergence_figure
from cascinfer.viz.palette import PLOTLY_CONFIG

_SLOT = "learning"
_PATIENCE = 1.0
_IN_STEPS = (
    "Estimate each edge's probability from who was reached at which step, by the EM algorithm of Saito, Nakano "
    "and Kimura (2008), as the paper does.\n\n"
    "When a node is reached, the neighbours reached one step before share the credit. An edge's probability is "
    "its credit divided by its tries, and the two are worked out in turn until they agree."
)
_IN_TIME = (
    "Estimate, from who was reached when: how strong each edge is, who tends to take part, how much comes from "
    "outside the network, and how long it takes from one node to the next.\n\n"
    "When a node is reached, the neighbours reached before it share the credit with the outside world, by how well "
    "the gap fits. Credits and estimates are worked out in turn until they agree."
)


@dataclass(frozen=True)
class _Applied:
    """The learning in use, and the data before it."""

    learned: Learned
    before: Dataset


def learning_panel() -> None:
    dataset = state.dataset()
    if not dataset.cascades:
        text.info("Learning needs past cascades. Load or simulate some first.")
        if dataset.graph.history:
            _show_learned(dataset)
        return
    choices, outcome = st.columns([2, 3], gap="large")
    with choices:
        _choose_and_start(dataset)
    with outcome:
        _follow_job(dataset)
        if dataset.graph.history or dataset.learned_from:
            _show_learned(dataset)
        elif jobs.current(_SLOT) is None:
            _explain(dataset)


def _choose_and_start(dataset: Dataset) -> None:
    percent = st.slider(
        "Share of the cascades to learn from",
        *(10, 100, 50, 10),
        format="%d%%",
        help="They are drawn at random, but for the one that Explore shows. Only the others are scored.",
        key="learning_share",
        persist_state="session",
    )
    used = share_size(len(dataset.cascades), percent / 100)
    text.caption(f"{used:,} to learn from, and {len(dataset.cascades) - used:,} held out to be scored.")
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
        help="Their last tries then prove nothing, and are left out.",
        key="learning_cut_off",
        persist_state="session",
    )
    if st.button("Learn probabilities", type="primary", key="learn_probabilities"):
        jobs.discard(_SLOT)
        # The cascade that Explore shows stays one that can be scored.
        truth = truth_for(dataset, state.settings())
        in_view = truth.name if truth else None
        jobs.start(
            _SLOT,
            dataset,
            lambda control: learn_from_share(
                dataset, percent / 100, hold_out=in_view, smoothing=smoothing, cut_off=cut_off, control=control
            ),
        ).wait(_PATIENCE)


def _follow_job(dataset: Dataset) -> None:
    job = jobs.current(_SLOT)
    if job is None:
        return
    if job.key is dataset and not job.done:
        jobs.show_progress(_SLOT, "Learning")
        return
    cancelled = job.cancelled
    jobs.discard(_SLOT)
    if cancelled:
        text.info("Learning was cancelled. The probabilities have not changed.")
    if cancelled or job.key is not dataset:
        return
    try:
        new, learned = job.result()
    except InputError as error:
        text.error(error)
        return
    earlier = _applied()
    tab.kept()["learning_applied"] = _Applied(learned, earlier.before if earlier else dataset)
    state.use_dataset(new, state.settings().cascade)
    st.rerun()


def _applied() -> _Applied | None:
    applied = tab.kept().get("learning_applied")
    return applied if applied and applied.learned.graph is state.dataset().graph else None


def _explain(dataset: Dataset) -> None:
    method = _IN_TIME if dataset.has_dated_cascades else _IN_STEPS
    st.markdown(f"{method}\n\nThe estimates replace the present probabilities. You can undo that.")


def _show_learned(dataset: Dataset) -> None:
    applied, history = _applied(), dataset.graph.history
    teachers = sum(taught_the_graph(dataset, cascade) for cascade in dataset.cascades)
    source = f"{teachers:,} of the cascades"
    if history and len(history.companies) > teachers:
        source = f"{counted(len(history.companies), 'cascade')}, {teachers:,} of them loaded here"
    outcome = f" {applied.learned.outcome}" if applied else ""
    text.success(f"Now using probabilities learned from {source}.{outcome} Those cascades are never scored.")
    if applied:
        trial.show(_earlier(applied, dataset), dataset)
    taught.show(dataset.graph)
    text.caption("Save the workspace, or the network as CSV, to keep all of this.")
    if applied:
        _show_run(applied, dataset)


def _show_run(applied: _Applied, dataset: Dataset) -> None:
    learned = applied.learned
    st.plotly_chart(convergence_figure(learned.objective), key="learning_convergence", config=PLOTLY_CONFIG)
    text.notices(learned.notices)
    st.button(
        "Go back to the earlier probabilities",
        icon=":material/undo:",
        on_click=state.use_dataset,
        args=(_earlier(applied, dataset), state.settings().cascade),
    )


def _earlier(applied: _Applied, dataset: Dataset) -> Dataset:
    """The data in use on the network as it was. Cases that were added since then stay."""
    before = applied.before
    if dataset.cascades is before.cascades and dataset.observation is before.observation:
        return before
    return replace(dataset, graph=before.graph, learned_from=before.learned_from)
