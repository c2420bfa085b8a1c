"""The Learn page's lessons, and the choices that each one offers."""

from collections.abc import Callable, Mapping
from itertools import pairwise
from typing import Any
from urllib.parse import urlencode

import streamlit as st

from cascinfer.data.observation import hide
from cascinfer.errors import InputError
from cascinfer.simulation import simulate
from cascinfer.ui.learn import dated, inputs
from cascinfer.ui.shared import components, state, tab, text
from cascinfer.ui.shared.widgets import Bound
from cascinfer.viz.lessons.deck import WEB, as_json, deck
from cascinfer.viz.lessons.model import model_lesson
from cascinfer.viz.lessons.slides import Lesson
from cascinfer.viz.lessons.trees import trees_lesson
from cascinfer.viz.lessons.wbct import wbct_lesson
from cascinfer.viz.lessons.wpct import wpct_lesson

# The keys appear in URLs.
LESSONS = {
    "model": "How a cascade spreads",
    "trees": "Perfect and bounded trees",
    "wpct": "WPCT, step by step",
    "wbct": "WBCT, step by step",
    "dates": "Real dates, not steps",
    "guarantees": "Complexity and guarantees",
}
_OBJECTIVES = {"likelihood": "Likeliest", "size": "Smallest"}
_CHOICES: dict[str, Mapping[str, str]] = {
    "lesson": LESSONS,
    "example": inputs.INPUTS,
    "objective": _OBJECTIVES,
}


def _chosen(name: str) -> str:
    """A choice that starts as the link has it, and lasts through page switches."""
    options = _CHOICES[name]
    linked = st.query_params.get(name, "")
    return st.session_state.setdefault(f"learn_{name}", linked if linked in options else next(iter(options)))


def _widget(name: str) -> Bound:
    return Bound(f"learn_{name}", _chosen(name), lambda value: st.session_state.update({f"learn_{name}": value}))


def choose_lesson() -> str:
    numbered = {key: f"{number} · {title}" for number, (key, title) in enumerate(LESSONS.items(), 1)}
    return _widget("lesson").show(st.radio, "Lesson", list(LESSONS), format_func=numbered.__getitem__)


def show(key: str) -> None:
    """Show the lesson, with its own choices in the sidebar."""
    st.html(WEB / "lessons.css")
    components.mount("address", f"?{urlencode({name: _chosen(name) for name in _CHOICES})}")
    if key == "guarantees":
        st.html(WEB / "guarantees.html")
        return
    try:
        shown = dated.deck() if key == "dates" else _built(key)
    except InputError as error:
        text.error(error)
        return
    if shown is None:
        return
    page, drawing, slides = map(_asset, ("slides.html", "drawing.js", "slides.js"))
    component = st.components.v2.component("slides", html=page, js=drawing + slides, isolate_styles=False)
    component(key="slides", data=as_json(shown), on_finished_change=lambda: _go_on(key))


def _built(key: str) -> dict[str, Any]:
    with st.sidebar:
        return deck(_BUILDERS[key]())


def _asset(name: str) -> str:
    return (WEB / name).read_text(encoding="utf-8")


def _go_on(finished: str) -> None:
    st.session_state["learn_lesson"] = dict(pairwise(LESSONS))[finished]


def _model() -> Lesson:
    graph, observation = inputs.chosen_input("paper")
    cascade = state.sample("paper").cascades[0]
    flips = tab.kept().setdefault("learn_flips", 0)
    st.button(
        "Flip the coins again",
        icon=":material/casino:",
        on_click=lambda: tab.kept().update(learn_flips=flips + 1),
    )
    if flips:
        st.button(
            "Back to the paper's cascade",
            type="tertiary",
            icon=":material/undo:",
            on_click=lambda: tab.kept().update(learn_flips=0),
        )
        cascade = simulate(graph, source=cascade.sources[0], min_size=3, seed=flips)
        observation = hide(cascade, 0.4, seed=flips)
    return model_lesson(graph, cascade, observation)


def _step_through(build: Callable[..., Lesson]) -> Lesson:
    titles = inputs.INPUTS
    key = _widget("example").show(st.selectbox, "Run it on", list(titles), format_func=titles.__getitem__)
    objective = _widget("objective").show(
        st.segmented_control,
        "Objective",
        list(_OBJECTIVES),
        format_func=_OBJECTIVES.__getitem__,
        required=True,
        width="stretch",
    )
    return build(*inputs.chosen_input(key), objective)


_BUILDERS: dict[str, Callable[[], Lesson]] = {
    "model": _model,
    "trees": lambda: trees_lesson(*inputs.chosen_input("paper")),
    "wpct": lambda: _step_through(wpct_lesson),
    "wbct": lambda: _step_through(wbct_lesson),
}
