"""What the Data page offers when the paper's solvers can make no tree of the steps."""

from collections.abc import Sequence
from dataclasses import replace

import streamlit as st

from cascinfer.data.graph import Node
from cascinfer.data.observation import Observation, seen_whole
from cascinfer.io.cascades.conflicts import Conflicts, find_conflicts
from cascinfer.io.cascades.matching import cascades_without, observation_without
from cascinfer.session.case import truth_for
from cascinfer.session.starting import TIMED, suits_timed
from cascinfer.solvers.registry import SOLVERS
from cascinfer.support.wording import counted, named
from cascinfer.ui.data import session
from cascinfer.ui.data.draft import CascadeDraft
from cascinfer.ui.shared import state, text
from cascinfer.ui.shared.widgets import Bound

_NAMES_SHOWN = 8
_ABOUT_TIMED = "It takes the steps as rough times, allows several introductions, and keeps every node."


def show(draft: CascadeDraft) -> None:
    dataset, chosen = state.dataset(), state.settings()
    if suits_timed(dataset, chosen):
        return
    truth = truth_for(dataset, chosen)
    has_parents = truth is not None and truth.parents is not None
    if truth is not None and not has_parents:
        tied = Bound(f"checked_{draft.serial}", truth.name, lambda name: state.use_dataset(dataset, name))
        tied.show(st.selectbox, "Cascade to check and explore", [c.name for c in dataset.cascades])
    if not (observation := seen_whole(truth) if truth else dataset.observation):
        return
    if unknown := [node for node in (*observation, *observation.unreached) if node not in dataset.graph]:
        lack = f"The network lacks {_listed(unknown, observation)}, and the paper's solvers need every node."
        _offer(lack, [] if has_parents else unknown, bounded_fits=False)
    elif not has_parents:
        with st.spinner("Checking the steps against the network…"):
            found = session.remembered(
                "conflicts", (dataset.graph, observation), lambda: find_conflicts(dataset.graph, observation)
            )
        if found is not None:
            _offer(_explain(found, observation), found.nodes, bounded_fits=not found.too_early)


def _offer(trouble: str, removable: list[Node], *, bounded_fits: bool) -> None:
    solver = SOLVERS[state.settings().solver]
    if solver.uses_times or (solver.bounded and bounded_fits):
        text.info(f"No perfect tree fits. The solver now chosen, {solver.label}, allows for that and keeps every node.")
        return
    text.warning(trouble)
    with st.container(horizontal=True):
        label = f"Use the {SOLVERS[TIMED].title.lower()} solver"
        st.button(label, type="primary", help=_ABOUT_TIMED, on_click=lambda: state.change(solver=TIMED))
        if bounded_fits:
            about = "It lets a node be reached before it was seen."
            st.button("Use a bounded solver", help=about, on_click=lambda: state.change(solver="wbct"))
        if removable:
            st.button(f"Leave out {counted(len(removable), 'node')}", on_click=_leave_out, args=(removable,))


def _listed(nodes: Sequence[Node], observation: Observation) -> str:
    return named(
        [f"{v} (step {observation[v]})" if v in observation else f"{v} (not reached)" for v in nodes], _NAMES_SHOWN
    )


def _explain(found: Conflicts, observation: Observation) -> str:
    early = set(found.too_early)
    lines = ["No tree was found that reaches every node at exactly its step."]
    if early:
        lines.append(f"Seen before any path can get there: {_listed(found.too_early, observation)}.")
        lines[-1] += " Another edge direction may help."
    if late := [node for node in found.nodes if node not in early]:
        lines.append(f"Seen later than the paths that fit: {_listed(late, observation)}.")
    return "\n".join(lines)


def _leave_out(nodes: list[Node]) -> None:
    dataset, chosen = state.dataset(), state.settings()
    if truth := truth_for(dataset, chosen):
        rest = cascades_without([truth], nodes)
        cascades = (kept for cascade in dataset.cascades for kept in (rest if cascade is truth else [cascade]))
        session.use(replace(dataset, cascades=tuple(cascades)), truth.name if rest else None)
    elif dataset.observation:
        session.use(replace(dataset, observation=observation_without(dataset.observation, nodes)))
