"""What one browser tab has loaded and chosen. It lives outside the widgets, so it survives a page switch."""

from dataclasses import replace
from typing import Any

import streamlit as st

from cascinfer.result import Result
from cascinfer.workspace import Dataset, Settings, Workspace

_WORKSPACE = "workspace"


def workspace() -> Workspace:
    if _WORKSPACE not in st.session_state:
        from cascinfer.samples import DEFAULT_SAMPLE, load_sample

        open_workspace(Workspace(load_sample(DEFAULT_SAMPLE)))
    return st.session_state[_WORKSPACE]


def open_workspace(opened: Workspace) -> None:
    st.session_state[_WORKSPACE] = opened


def dataset() -> Dataset:
    return workspace().dataset


def settings() -> Settings:
    return workspace().settings


def use_dataset(new: Dataset, cascade: str | None = None) -> None:
    """Switch to other data, keeping the choices that do not name its nodes."""
    open_workspace(Workspace(new, replace(without_marks(settings()), cascade=cascade)))


def without_marks(chosen: Settings) -> Settings:
    return replace(chosen, hidden=frozenset(), revealed=frozenset(), unreached=frozenset())


def change(**choices: Any) -> None:
    """Change some settings. The result of the old ones is dropped."""
    open_workspace(Workspace(dataset(), replace(settings(), **choices)))


def keep_result(result: Result) -> None:
    open_workspace(replace(workspace(), result=result))


def open_case(chosen: Settings) -> None:
    """Show this case of the current dataset on the Explore page. Not for use inside a widget's callback."""
    open_workspace(Workspace(dataset(), chosen))
    st.switch_page("pages/explore.py")
