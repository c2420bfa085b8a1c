"""What the Data page offers when a cascade file does not fit the network."""

from dataclasses import replace

import streamlit as st

from cascinfer.cascade import Cascade
from cascinfer.graph import Graph
from cascinfer.graph_building import counted
from cascinfer.io.cascades import matching
from cascinfer.observation import Observation
from cascinfer.session.workspace import Dataset
from cascinfer.ui.data import session
from cascinfer.ui.data.draft import CascadeDraft
from cascinfer.ui.shared import state, text

_ONLY_TREES = "The network is just the edges of the true trees, so the solvers have few wrong turns to take."


def settle(draft: CascadeDraft, cascades: list[Cascade], observation: Observation | None) -> None:
    """Start using the file if the network has all that it names. Otherwise explain, and offer ways on."""
    graph = state.dataset().graph

    def compare() -> tuple[matching.Gaps, str]:
        found = matching.find_gaps(graph, cascades, observation)
        return found, found.explain(graph)

    gaps, explanation = session.remembered("gaps", (draft.reading, graph), compare)
    if not gaps:
        session.use_records(cascades, observation)
        return
    kept = matching.cascades_without(cascades, gaps.nodes)
    seen = observation and matching.observation_without(observation, gaps.nodes)
    in_a_tree = any(cascade.parents is not None and any(v not in graph for v in cascade.steps) for cascade in cascades)
    can_leave_out = bool(kept or seen) and not (gaps.edges or in_a_tree)
    if can_leave_out and draft.left_out.issuperset(gaps.nodes):
        session.use_records(kept, seen)
        return
    # A sample is only what happened to be open, unless most of the file does fit it.
    no_network = gaps.nothing_matches or (session.shows_sample() and 2 * len(gaps.nodes) > gaps.node_count)
    if no_network:
        lack = (
            "Its network is not loaded yet."
            if session.shows_sample()
            else f"The network has none of its nodes; is the node column right? {explanation}"
        )
        trees = " Without one, its true trees can serve as a network, though that makes the inference easy."
        explanation = (
            f"{lack} Upload the network that this spread through, and the file will be used.{trees * bool(gaps.edges)}"
        )
    text.warning(explanation)

    with st.container(horizontal=True):
        if gaps.edges and no_network:
            st.button("Use the trees as the network", type="primary", on_click=_use_trees, args=(draft.name, cascades))
        elif gaps.edges or in_a_tree:
            st.button(
                "Add what is missing to the network",
                type="primary",
                help=f"New edges get the network's median probability, {matching.filling_probability(graph):.3g}.",
                on_click=_fill,
                args=(graph, gaps, cascades),
            )
        elif can_leave_out and not no_network:
            label = f"Leave out {counted(len(gaps.nodes), 'unknown node')}"
            st.button(label, on_click=setattr, args=(draft, "left_out", frozenset(gaps.nodes)))
        st.button("Discard the file", type="tertiary", on_click=setattr, args=(session.desk(), "cascades", None))


def _use_trees(name: str, cascades: list[Cascade]) -> None:
    session.desk().network = None
    session.use_records(cascades, None, Dataset(name, matching.graph_of_trees(cascades), description=_ONLY_TREES))


def _fill(graph: Graph, gaps: matching.Gaps, cascades: list[Cascade]) -> None:
    session.use_records(cascades, None, replace(session.own_dataset(), graph=matching.with_gaps_filled(graph, gaps)))
