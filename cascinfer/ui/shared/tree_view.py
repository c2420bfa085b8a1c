"""The linked view on a page, and what the user does in it."""

import json
from collections.abc import Sequence
from functools import cache

import streamlit as st

from cascinfer.errors import InputError
from cascinfer.session.case import Case
from cascinfer.session.links import MODES
from cascinfer.ui.shared import components, state
from cascinfer.viz.trees.linked_view import page_html
from cascinfer.viz.trees.scene import Panel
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
    # The view already shows what it asked for. Any other change of viewpoint is ours, and it must follow.
    if (viewpoint.mode, viewpoint.selected) != st.session_state.get("view_shows"):
        st.session_state["view_shows"] = viewpoint.mode, viewpoint.selected
        st.session_state["view_orders"] = st.session_state.get("view_orders", 0) + 1
    known = viewpoint.selected is None or any(facts["name"] == viewpoint.selected for facts in scene["facts"])
    scene |= {
        "order": st.session_state["view_orders"],
        "notFound": "" if known else _why_not_found(case, viewpoint.selected),
    }
    components.mount(
        "bridge",
        json.dumps(scene, separators=(",", ":")),
        on_request_change=_grant_request,
        on_drawn_change=lambda: st.session_state.update(view_drawn=True),
    )


def has_drawn() -> bool:
    """Whether this tab has shown its first trees. Loading the chart library before that would hold them up."""
    return "view_drawn" in st.session_state


def _why_not_found(case: Case, name: str | None) -> str:
    try:
        case.dataset.graph.locate([name])
    except InputError as error:
        return str(error)
    return ""


def _grant_request() -> None:
    request = st.session_state["bridge"].get("request")
    if not request or request["mode"] not in MODES:
        return
    state.look(mode=request["mode"], selected=request["selected"])
    st.session_state["view_shows"] = request["mode"], request["selected"]
    if "action" in request:
        act(request["action"], request["node"])


def act(action: str, node: str) -> None:
    """Hide, reveal or rule out a node, if that still applies."""
    case = Case.of(state.dataset(), state.settings())
    if action in case.actions_for(node):
        state.use_settings(case.after(action, node))
