"""What the Data page offers for cases that are not in use, because the network may not be theirs."""

from itertools import islice

import streamlit as st

from cascinfer.session.belonging import nodes_of, records_of
from cascinfer.support.wording import counted
from cascinfer.ui.data import line_list, loading, session
from cascinfer.ui.data.draft import CascadeDraft
from cascinfer.ui.data.records import Records
from cascinfer.ui.shared import state, text

_ANYWAY = "Use the present network"


def show(draft: CascadeDraft, records: Records) -> None:
    """Say why a file waits, and offer the ways on."""
    desk, graph, proposal = session.desk(), state.dataset().graph, line_list.proposal_for(draft)
    nodes = session.remembered("nodes", records, lambda: nodes_of(records))
    matches = any(node in graph for node in nodes)
    if desk.aside and desk.applied and matches:
        lines = [_set_aside()]
    elif session.shows_sample() or matches:
        lines = ["Its network is not loaded yet." if session.shows_sample() else _may_be_another()]
    else:
        lines = ["The network has none of its nodes; is the node column right?"]
        lines += [f"It has {other!r}, not {node!r}." for node, other in islice(graph.look_alikes(nodes).items(), 1)]
    if proposal is not None:
        lines.append(line_list.describe(proposal))
    lines.append(f"{'Or upload' if lines[1:] else 'Upload'} the network that this spread through.")
    if records.has_links:
        lines.append("Its recorded links can serve as a network too, though that makes the inference easy.")
    (text.info if proposal and session.shows_sample() else text.warning)(" ".join(lines))

    with st.container(horizontal=True, vertical_alignment="center"):
        if proposal is not None:
            line_list.offer_to_build(draft, proposal, primary=bool(proposal))
        if records.has_links:
            st.button(
                "Use its links as the network",
                type="secondary" if proposal else "primary",
                on_click=loading.use_trees,
                args=(draft,),
            )
        if matches and desk.aside and desk.applied:
            st.button(_ANYWAY, on_click=session.put_back)
        elif matches:
            st.button(_ANYWAY, on_click=loading.use, args=(draft,))
        st.button("Discard the file", type="tertiary", on_click=session.discard_waiting)


def show_without_file() -> None:
    """The same for cases that came in a workspace."""
    text.warning(_set_aside())
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button(_ANYWAY, on_click=session.put_back)
        st.button("Discard the cases", type="tertiary", on_click=session.discard_waiting)


def _set_aside() -> str:
    aside, dataset = session.desk().aside, state.dataset()
    assert aside is not None
    nodes = nodes_of(records_of(aside[0]))
    found = sum(node in dataset.graph for node in nodes)
    return (
        f"The cases that were on {aside[0].name} are set aside. {dataset.name} has {found:,} of their "
        f"{counted(len(nodes), 'name')}, but may mean others by them."
    )


def _may_be_another() -> str:
    return f"The network in use, {state.dataset().name}, may be that of other cases with the same names."
