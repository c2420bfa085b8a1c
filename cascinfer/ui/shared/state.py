"""What one browser tab has loaded and chosen. It lives outside the widgets, so it survives a page switch."""

import threading
from dataclasses import replace
from typing import Any

import streamlit as st

from cascinfer.result import Result
from cascinfer.session.links import Viewpoint
from cascinfer.session.samples import DEFAULT_SAMPLE, SAMPLES, load_sample
from cascinfer.session.workspace import Dataset, Settings, Workspace

_loading = threading.Lock()


def sample(key: str) -> Dataset:
    """Load a sample once, even if a whole class asks for it at the same moment."""
    with _loading:
        return load_sample(key)


def sample_key(shown: Dataset) -> str | None:
    """Return the key of the sample that this dataset is, or None for the user's own data."""
    return next((key for key, info in SAMPLES.items() if info.title == shown.name and sample(key) is shown), None)


def workspace() -> Workspace:
    if "workspace" not in st.session_state:
        open_workspace(Workspace(sample(DEFAULT_SAMPLE)))
    return st.session_state["workspace"]


def open_workspace(opened: Workspace) -> None:
    before = st.session_state.get("workspace")
    if before and before.dataset is not opened.dataset:
        look(selected=None)
    st.session_state["workspace"] = opened
    if sample_key(opened.dataset) is None:
        st.session_state["own_workspace"] = opened


def own_workspace() -> Workspace | None:
    """The user's own data as they last left it, which a look at a sample does not lose."""
    return st.session_state.get("own_workspace")


def dataset() -> Dataset:
    return workspace().dataset


def settings() -> Settings:
    return workspace().settings


def use_dataset(new: Dataset, cascade: str | None = None) -> None:
    """Switch to other data, keeping the choices that do not name its nodes."""
    open_workspace(Workspace(new, replace(without_marks(settings()), cascade=cascade)))


def without_marks(chosen: Settings) -> Settings:
    return replace(chosen, hidden=frozenset(), revealed=frozenset(), unreached=frozenset())


def use_settings(chosen: Settings) -> None:
    """The result of the old settings is dropped."""
    open_workspace(Workspace(dataset(), chosen))


def change(**choices: Any) -> None:
    use_settings(replace(settings(), **choices))


def keep_result(result: Result | None) -> None:
    open_workspace(replace(workspace(), result=result))


def open_case(chosen: Settings) -> None:
    """Show this case of the current dataset on the Explore page. Not for use inside a widget's callback."""
    use_settings(chosen)
    st.switch_page("pages/explore.py")


def viewpoint() -> Viewpoint:
    return st.session_state.get("viewpoint", Viewpoint())


def look(**choices: Any) -> None:
    st.session_state["viewpoint"] = replace(viewpoint(), **choices)
