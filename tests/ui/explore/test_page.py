from dataclasses import replace

import pytest
from streamlit.testing.v1 import AppTest

from cascinfer.data.cascade import Cascade
from cascinfer.data.graph import Graph
from cascinfer.data.observation import Observation
from cascinfer.session.samples import load_sample
from cascinfer.session.workspace import Dataset, Settings, Workspace
from cascinfer.support.locations import app_folder

PAIR = Graph.from_edges([("a", "b", 1.0)])
WHOLE = Cascade.from_parents("whole", ["a"], {"b": "a"})
TIMED = Settings(solver="timed")


def opened(workspace, page="explore"):
    app = AppTest.from_file(str(app_folder() / "app.py"), default_timeout=120)
    app.session_state["workspace"] = workspace
    app.session_state["view_drawn"] = True
    app.run().switch_page(f"pages/{page}.py").run()
    assert not app.exception
    return app


def test_moving_sigma_never_builds_hashes_or_copies_the_graph(monkeypatch):
    dataset = load_sample("social")
    app = opened(Workspace(dataset))
    for method in ("__init__", "__reduce_ex__", "edges", "to_networkx"):
        monkeypatch.setattr(Graph, method, lambda *_, method=method: pytest.fail(f"Graph.{method} was called"))
    app.slider[0].set_value(0.35).run()
    workspace = app.session_state["workspace"]
    assert not app.exception and workspace.dataset is dataset
    assert workspace.settings.sigma == 0.35 and workspace.result.has_tree


@pytest.mark.parametrize("page", ["explore", "compare"])
@pytest.mark.parametrize(
    ("known", "settings", "message"),
    [
        ({}, Settings(), "no cascade or observation yet"),
        ({"cascades": (Cascade("lone", {"a": 0}, {}),)}, Settings(), "reached 1 node"),
        ({"cascades": (Cascade("times", {"a": 0, "b": 9_000}),)}, Settings(sigma=0), "No tree"),
        ({"cascades": (WHOLE,)}, Settings(sigma=1, hidden=frozenset("a")), "at least one node"),
        ({"cascades": (WHOLE,)}, Settings(sigma=1, solver="posterior"), "told σ = 1.00"),
        ({"observation": Observation({"a": 0})}, Settings(hide_source=True), "at least one node"),
        ({"observation": Observation.from_times({"a": None, "b": None})}, TIMED, "No case has a date"),
        ({"observation": Observation.from_times({"a": None, "b": None})}, Settings(), "No node has a step"),
        ({"observation": Observation.from_times({"x": 1.5, "y": 7})}, TIMED, "No two cases could be linked"),
        ({"observation": Observation({"a": 0, "b": 1})}, replace(TIMED, interval=(1, 0.5)), "1 step from one case"),
        ({"cascades": (Cascade("none", {}, undated=frozenset("ab")),)}, TIMED, "No case has a date"),
    ],
)
def test_odd_cases_get_words_and_no_exception(page, known, settings, message):
    app = opened(Workspace(Dataset("odd", PAIR, **known), settings), page)
    if page == "explore":
        for job in app.session_state["jobs"].values() if "jobs" in app.session_state else ():
            job.wait(120)
        assert any(message in html.proto.body for html in app.run().get("html"))
