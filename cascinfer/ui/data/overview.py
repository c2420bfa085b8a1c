"""The top of the Data page: what is in use, and saving, reopening and templates."""

from collections.abc import Callable
from functools import partial
from html import escape
from pathlib import Path
from typing import Any

import streamlit as st

from cascinfer.errors import InputError
from cascinfer.io import writers
from cascinfer.session.recorded_parents import twin_of
from cascinfer.session.samples import SAMPLES, sample_file
from cascinfer.session.workspace import Dataset
from cascinfer.session.workspace_file import SUFFIX, read_workspace, workspace_bytes
from cascinfer.support.wording import counted
from cascinfer.ui.data import intake, session
from cascinfer.ui.shared import state, text

STYLE = Path(__file__).with_name("page.css")
_TEMPLATES = {
    "graph": "Network: source, target, probability",
    "cascades": "Cascades: who, from whom and when",
    "observation": "Observation: who and when",
}


def show() -> None:
    dataset, told = state.dataset(), session.end_change()
    is_ready = bool(dataset.cascades or dataset.observation)
    waiting = draft if (draft := session.desk().cascades) and draft.pending else None
    with st.container(horizontal=True, vertical_alignment="center", key="data_overview"):
        with st.container(gap=None, width="stretch"):
            lead = "Sample in use" if session.shows_sample() else "In use"
            st.html(f'<div class="in-use">{lead}: <b>{escape(dataset.name)}</b></div>')
            advice = f" · {waiting.name} is not in use yet" if waiting else " · next, upload or simulate a cascade"
            text.caption(_contents(dataset) + advice * bool(waiting or not is_ready))
        # Always one button here, or an open popover would jump to its neighbour.
        if session.shows_sample() and (own := state.own_workspace()) and session.desk().before:
            st.button("Back to my data", type="tertiary", on_click=state.open_workspace, args=(own,))
        else:
            st.button(
                "Undo",
                icon=":material/undo:",
                type="tertiary",
                on_click=session.undo,
                disabled=not session.desk().before,
            )
        _templates()
        _save_and_reopen()
        if st.button(
            "Explore",
            icon=":material/arrow_forward:",
            type="secondary" if waiting else "primary",
            disabled=not is_ready,
            key="to_explore",
        ):
            st.switch_page("pages/explore.py")
    if error := st.session_state.pop("data_reopen_error", None):
        text.error(error)
    text.notices(told)


def _contents(dataset: Dataset) -> str:
    parts = [counted(len(dataset.graph), "node"), counted(dataset.graph.edge_count, "edge")]
    if dataset.graph.contacts is not None:
        parts.append("dated links")
    # Recorded parents in both their forms are one thing, which is named by the form in use.
    twin = twin_of(dataset)
    is_tested = twin is not None and twin.name == state.settings().cascade
    if count := len(dataset.cascades) - (twin is not None and not is_tested and not dataset.cascades[1:]):
        parts.append(counted(count, "cascade"))
    if dataset.observation is not None and not is_tested:
        parts.append(f"an observation of {counted(len(dataset.observation.reached), 'node')}")
    return " · ".join(parts)


def _templates() -> None:
    with st.popover("Templates", icon=":material/description:"):
        text.caption("The samples' own files. Open one in a spreadsheet, put in your rows and upload it.")
        titles = {sample.title: key for key, sample in SAMPLES.items()}
        key = titles[st.selectbox("Sample", list(titles), index=list(SAMPLES).index("paper"))]
        for kind, label in _TEMPLATES.items():
            path = sample_file(key, kind)
            st.download_button(label, path.read_bytes, path.name, "text/csv", on_click="ignore", width="stretch")


def _save_and_reopen() -> None:
    workspace = state.workspace()
    dataset = workspace.dataset
    with st.popover("Save and reopen", icon=":material/save:"):
        text.caption("A workspace is one file with the network, cascades, observation, settings and result.")
        st.download_button(
            "Save workspace",
            lambda: workspace_bytes(workspace),
            f"workspace{SUFFIX}",
            on_click="ignore",
            width="stretch",
        )
        text.caption("Reopen a saved workspace:")
        intake.upload("workspace", "Workspace file", _reopen)
        text.caption("Or save a part as CSV:")
        parts: dict[str, tuple[Any, Callable[[Any], bytes]]] = {
            "Network": (dataset.graph, writers.graph_csv),
            "Cascades": (dataset.cascades, writers.cascades_csv),
            "Observation": (dataset.observation, writers.observation_csv),
        }
        with st.container(horizontal=True):
            for label, (part, write) in parts.items():
                file_name = f"{label.lower()}.csv"
                st.download_button(
                    label, partial(write, part), file_name, "text/csv", on_click="ignore", disabled=not part
                )


def _reopen(name: str, data: bytes) -> None:
    try:
        session.reopen(read_workspace(data))
    except InputError as error:
        st.session_state["data_reopen_error"] = f"{name}: {error}\nThe data in use has not changed."
