"""The linked view on a page, and what the user does in it."""

import json
from collections.abc import Sequence
from functools import cache

import streamlit as st

from cascinfer.errors import InputError
from cascinfer.session.case import Case
from cascinfer.session.viewpoint import choices_in
from cascinfer.ui.shared import components, state
from cascinfer.viz.trees.linked_view import page_html
from cascinfer.viz.trees.scene import Json, Panel
from cascinfer.viz.trees.stage import Stage

_empty_page = cache(page_html)


def stage_for(case: Case, panels: Sequence[Panel]) -> Stage:
    if "stage" not in st.session_state or not st.session_state["stage"].suits(case):
        st.session_state["stage"] = Stage(case, panels)
    return st.session_state["stage"]


def open_frame() -> None:
    """Place the empty view, which loads while the page works. If its place on the page changes, it reloads."""
    components.mount("frame", _empty_page())


def show(case: Case, panels: Sequence[Panel], summary: str) -> None:
    """Draw one or two trees in the frame."""
    viewpoint = state.viewpoint()
    scene = stage_for(case, panels).scene(case, panels, viewpoint, summary)
    unknown = [name for name in (viewpoint.selected, viewpoint.parent) if name and not case.knows(name)]
    scene["notFound"] = _why_not_found(case, unknown[0]) if unknown else ""
    letter = {
        "scene": json.dumps(scene, separators=(",", ":")),
        "heard": st.session_state.get("view_heard", 0),
        "subject": _subject(),
    }
    components.mount("bridge", letter, on_requests_change=_hear_requests)


def has_drawn() -> bool:
    """Whether this tab has shown its first trees. Loading the chart library before that would hold them up."""
    return "view_heard" in st.session_state


def _why_not_found(case: Case, name: str) -> str:
    try:
        case.dataset.graph.locate([name])
    except InputError as error:
        return str(error)
    return ""


def _subject() -> str:
    """Tells a request about what is on screen from one about data that has since been replaced."""
    return f"{id(state.dataset())} {state.settings().cascade}"


def _hear_requests() -> None:
    """Grant each request once. A page switch may have cleared the component's state; it then asks again."""
    for request in st.session_state.get("bridge", {}).get("requests") or ():
        if request["number"] > st.session_state.get("view_heard", 0):
            if request["subject"] == _subject():
                _grant(request)
            st.session_state["view_heard"] = request["number"]


def _grant(request: Json) -> None:
    if "look" in request:
        state.look(**choices_in(request["look"]))
    if "node" in request:
        act(request["action"], request["node"])
    if "link" in request:
        _correct(request["action"], *request["link"])


def _correct(action: str, parent: str | None, child: str) -> None:
    case = Case.of(state.dataset(), state.settings())
    is_link = parent != child and case.knows(child) and (parent is None or case.knows(parent))
    if is_link or action == "undo":
        state.use_settings(case.settings.correcting(action, parent, child))


def act(action: str, node: str) -> None:
    """Hide, reveal or rule out a node, if that still applies."""
    case = Case.of(state.dataset(), state.settings())
    if action in case.actions_for(node):
        state.use_settings(case.after(action, node))
