"""Putting a cascade file to use on the Data page, once there is a network for it."""

from dataclasses import replace
from itertools import islice

import streamlit as st

from cascinfer.data.graph import Graph
from cascinfer.io.cascades import matching
from cascinfer.session.workspace import Dataset
from cascinfer.ui.data import line_list, session
from cascinfer.ui.data.draft import CascadeDraft
from cascinfer.ui.data.records import Records
from cascinfer.ui.shared import state, text

_ONLY_TREES = "The network is just the edges of the true trees, so the solvers have few wrong turns to take."


def between(graph: Graph, records: Records) -> matching.Gaps:
    return session.remembered(
        "gaps", (records, graph), lambda: matching.find_gaps(graph, records.cascades, records.observation)
    )


def settle(draft: CascadeDraft, records: Records) -> None:
    """Start using all of the file, whatever the network lacks of it. If this is not its network, offer ways on."""
    graph, ties = state.dataset().graph, session.desk().ties
    gaps, proposal = between(graph, records), line_list.proposal_for(draft)
    # A sample is only what happened to be open, unless most of the file does fit it.
    is_sample = session.shows_sample() and 2 * len(gaps.nodes) > gaps.node_count
    # Two lists may both number their cases from 1.
    is_of_another_list = bool(proposal and ties and ties.file and "step" in ties.file.roles and ties.data != draft.data)
    if not (is_sample or is_of_another_list or gaps.nothing_matches):
        session.use_records(records.cascades, records.observation)
        return

    if is_sample or is_of_another_list:
        lines = ["Its network is not loaded yet."]
    else:
        lines = ["The network has none of its nodes; is the node column right?"]
        lines += [
            f"It has {other!r}, not {node!r}." for node, other in islice(graph.look_alikes(gaps.nodes).items(), 1)
        ]
    if proposal is not None:
        lines.append(line_list.describe(proposal))
    lines.append(f"{'Or upload' if lines[1:] else 'Upload'} the network that this spread through.")
    if gaps.edge_count:
        lines.append("Its true trees can serve as a network too, though that makes the inference easy.")
    (text.info if proposal and is_sample else text.warning)(" ".join(lines))

    with st.container(horizontal=True, vertical_alignment="center"):
        if proposal is not None:
            line_list.offer_to_build(draft, proposal, primary=bool(proposal))
        if gaps.edge_count:
            st.button(
                "Use the trees as the network",
                type="secondary" if proposal else "primary",
                on_click=_use_trees,
                args=(draft.name, records),
            )
        if is_of_another_list and not gaps.nothing_matches:
            st.button(
                "Use the present network", on_click=session.use_records, args=(records.cascades, records.observation)
            )
        st.button("Discard the file", type="tertiary", on_click=setattr, args=(session.desk(), "cascades", None))


def _use_trees(name: str, records: Records) -> None:
    session.desk().take_network()
    graph = matching.graph_of_trees(records.cascades)
    session.use_records(records.cascades, None, Dataset(name, graph, description=_ONLY_TREES))


def offer_to_fill(graph: Graph, gaps: matching.Gaps) -> None:
    """Say which true edges the network lacks."""
    text.warning(replace(gaps, nodes=[]).explain(graph))
    st.button(
        "Add what is missing to the network",
        help=f"New edges get the network's median probability, {matching.filling_probability(graph):.3g}.",
        on_click=_fill,
        args=(graph, gaps),
    )


def _fill(graph: Graph, gaps: matching.Gaps) -> None:
    filled = matching.with_gaps_filled(graph, gaps)
    session.use(replace(session.own_dataset(), graph=filled), state.settings().cascade)
