"""What the Data page offers when steps without parents admit no perfect tree."""

from collections.abc import Sequence
from dataclasses import replace

import streamlit as st

from cascinfer.graph import Graph, Node
from cascinfer.graph_building import counted
from cascinfer.io.cascades.conflicts import Conflicts, find_conflicts, likeliest_length
from cascinfer.io.cascades.matching import cascades_without, observation_without
from cascinfer.observation import Observation
from cascinfer.session.case import truth_for
from cascinfer.solvers.registry import SOLVERS
from cascinfer.ui.data import session
from cascinfer.ui.data.draft import CascadeDraft
from cascinfer.ui.shared import state, text
from cascinfer.ui.shared.widgets import bound

_NAMES_SHOWN = 8
_WHY_THIS_LENGTH = "Of the round step lengths that admit a perfect tree, this one gives the likeliest."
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
            st.button(
                f"Try steps of {better}",
                type="primary",
                help=_WHY_THIS_LENGTH,
                on_click=lambda: draft.choose(step_length=better),
            )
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
        lines[-1] += " A shorter step or another edge direction may help."
    if late := [node for node in found.nodes if node not in early]:
        lines.append(f"Seen later than the paths that fit: {_listed(late, observation)}.")
    return "\n".join(lines)


def _better_length(draft: CascadeDraft, graph: Graph) -> str | None:
    reading, file = draft.reading, draft.file
    if not (reading and file and reading.is_observation and len(file.table) <= _MOST_ROWS_TO_TRY):
        return None

    def observed_with(length: str) -> Observation:
        seen, _ = draft.read(file, replace(draft.options, step_length=length)).as_observation()
        return observation_without(seen, draft.left_out)

    return likeliest_length(
        graph, [other for other in reading.other_lengths if other != reading.step_length], observed_with
    )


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
