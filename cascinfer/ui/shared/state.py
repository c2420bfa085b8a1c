"""What one browser tab has loaded and chosen. It lives outside the widgets, so it survives a page switch."""

import threading
from dataclasses import replace
from typing import Any

import streamlit as st

from cascinfer.data.result import Result
from cascinfer.session.case import record_for
from cascinfer.session.links import first_viewpoint, sample_settings
from cascinfer.session.runnable import runnable
from cascinfer.session.samples import DEFAULT_SAMPLE, SAMPLES, load_sample
from cascinfer.session.starting import TIMED, carried_over, suits_timed, without_marks
from cascinfer.session.viewpoint import ON_OTHER_CASCADE, ON_OTHER_DATA, Viewpoint
from cascinfer.session.workspace import Dataset, Settings, Workspace
from cascinfer.ui.shared import tab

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
        open_workspace(tab.kept().get("workspace") or Workspace(sample(DEFAULT_SAMPLE)))
    return st.session_state["workspace"]


def open_workspace(opened: Workspace) -> None:
    before = st.session_state.get("workspace") or tab.kept().get("workspace")
    if before and before.dataset is not opened.dataset:
        look(**ON_OTHER_DATA)
    if not before or before.dataset is not opened.dataset or before.settings.cascade != opened.settings.cascade:
        suited = _suited_viewpoint(opened)
        if suited != (_suited_viewpoint(before) if before else Viewpoint()):
            look(compared=suited.compared, left=suited.left, right=suited.right)
    st.session_state["workspace"] = tab.kept()["workspace"] = opened
    if sample_key(opened.dataset) is None:
        tab.kept()["own_workspace"] = opened
        tab.remember()


def _suited_viewpoint(opened: Workspace) -> Viewpoint:
    """Compare opens with only those solvers that can run."""
    first = first_viewpoint(opened.dataset, opened.settings)
    if (record := record_for(opened.dataset, opened.settings)) is None:
        return first
    return replace(first, compared=runnable(first.compared, opened.dataset.graph, [record]))


def shows_upload() -> bool:
    return sample_key(dataset()) is None


def own_workspace() -> Workspace | None:
    """The user's own data as they last left it, which a look at a sample does not lose."""
    return tab.kept().get("own_workspace")


def dataset() -> Dataset:
    return workspace().dataset


def settings() -> Settings:
    return workspace().settings


def use_dataset(new: Dataset, cascade: str | None = None) -> None:
    """Switch to other data, keeping the choices that still suit it. Real times get the timed solver."""
    first = replace(sample_settings(sample_key(new), new), cascade=cascade)
    open_workspace(Workspace(new, carried_over(workspace(), new, first)))


def use_cascade(name: str | None) -> None:
    """Switch to another of the dataset's cascades, or with None to its observation."""
    before = workspace()
    chosen = replace(without_marks(before.settings), cascade=name)
    if suits_timed(before.dataset, chosen) and not suits_timed(before.dataset, before.settings):
        chosen = replace(chosen, solver=TIMED)
    use_settings(chosen)
    look(**ON_OTHER_CASCADE)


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
    return tab.kept().get("viewpoint", Viewpoint())


def look(**choices: Any) -> None:
    tab.kept()["viewpoint"] = replace(viewpoint(), **choices)
