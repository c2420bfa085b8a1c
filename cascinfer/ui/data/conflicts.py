"""What the Data page offers when steps without parents admit no perfect tree."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import streamlit as st

from cascinfer.case import truth_for
from cascinfer.errors import InputError
from cascinfer.graph import Graph, Node
from cascinfer.graph_building import counted
from cascinfer.io.cascades.conflicts import Conflicts, find_conflicts, stranded_nodes
from cascinfer.io.cascades.matching import cascades_without, observation_without
from cascinfer.observation import Observation
from cascinfer.solvers.registry import SOLVERS
from cascinfer.ui import state, text
from cascinfer.ui.data import session
from cascinfer.ui.data.draft import CascadeDraft
from cascinfer.ui.widgets import bound

_NAMES_SHOWN = 8
# Trying other step lengths reads the file once for each.
_MOST_ROWS_TO_TRY = 5_000


def show(draft: CascadeDraft) -> None:
    dataset = state.dataset()
    truth = truth_for(dataset, state.settings())
    if truth is not None and truth.parents is not None:
        return
    if truth is not None:
        tied = bound(f"checked_{draft.serial}", truth.name, lambda name: state.use_dataset(dataset, name))
        st.selectbox("Cascade to check and explore", [c.name for c in dataset.cascades], **tied)
    if not (observation := Observation(truth.steps) if truth else dataset.observation):
        return
    with st.spinner("Checking the steps against the network…"):
        found = session.remembered(
            "conflicts", (dataset.graph, observation), lambda: find_conflicts(dataset.graph, observation)
        )
    if found is None:
        return
    if SOLVERS[state.settings().solver].bounded and not found.too_early:
        text.info(
            f"No perfect tree fits {_listed(found.nodes, observation)}. The bounded solver now chosen allows for that."
        )
        return
    text.warning(_explain(found, observation))
    better = session.remembered("length", (dataset.graph, draft.reading), lambda: _better_length(draft, dataset.graph))
    with st.container(horizontal=True):
        if better:
            st.button(f"Try steps of {better}", type="primary", on_click=lambda: draft.choose(step_length=better))
        if len(found.too_early) < len(found.nodes):
            about = "It lets a node be reached before it was seen."
            if found.too_early:
                about += f" The {len(found.too_early):,} seen too early are left out."
            st.button("Use a bounded solver", help=about, on_click=_go_bounded, args=(found.too_early,))
        st.button(f"Leave out {counted(len(found.nodes), 'node')}", on_click=_leave_out, args=(found.nodes,))


def _listed(nodes: Sequence[Node], observation: Observation) -> str:
    more = f" and {len(nodes) - _NAMES_SHOWN:,} more" if nodes[_NAMES_SHOWN:] else ""
    return ", ".join(f"{node} (step {observation[node]})" for node in nodes[:_NAMES_SHOWN]) + more


def _explain(found: Conflicts, observation: Observation) -> str:
    early = set(found.too_early)
    lines = ["No tree was found that reaches every node at exactly its step."]
    if early:
        lines.append(f"Seen before any path can get there: {_listed(found.too_early, observation)}.")
    if late := [node for node in found.nodes if node not in early]:
        lines.append(f"Seen later than the paths that fit: {_listed(late, observation)}.")
    return "\n".join(lines)


def _better_length(draft: CascadeDraft, graph: Graph) -> str | None:
    """Return the longest step length that strands no node, since it needs the fewest unseen ones."""
    if not (
        draft.reading and draft.file and draft.reading.is_observation and len(draft.file.table) <= _MOST_ROWS_TO_TRY
    ):
        return None
    for length in reversed(draft.reading.other_lengths):
        with suppress(InputError):
            seen, _ = draft.read(draft.file, replace(draft.options, step_length=length)).as_observation()
            seen = observation_without(seen, [node for node in (*seen, *seen.unreached) if node not in graph])
            if seen and length != draft.reading.step_length and not stranded_nodes(graph, seen):
                return length if find_conflicts(graph, seen) is None else None
    return None


def _go_bounded(too_early: list[Node]) -> None:
    if too_early:
        _leave_out(too_early)
    state.change(solver="wbct")


def _leave_out(nodes: list[Node]) -> None:
    dataset, chosen = state.dataset(), state.settings()
    if truth := truth_for(dataset, chosen):
        cascades = (cascades_without([c], nodes)[0] if c is truth else c for c in dataset.cascades)
        session.use(replace(dataset, cascades=tuple(cascades)), truth.name)
    elif dataset.observation:
        session.use(replace(dataset, observation=observation_without(dataset.observation, nodes)))
