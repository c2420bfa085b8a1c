import re
from dataclasses import replace

import pytest
from streamlit.testing.v1 import AppTest

from cascinfer.data.graph import Graph
from cascinfer.session.samples import load_sample
from cascinfer.session.workspace import Dataset, Workspace
from cascinfer.simulation import simulate
from cascinfer.simulation.generators import small_world
from cascinfer.support.locations import app_folder


def opened_on(dataset, page="experiments", **session):
    app = AppTest.from_file(str(app_folder() / "app.py"), default_timeout=600)
    for name, value in {"workspace": Workspace(dataset), "came_through_app_py": True, **session}.items():
        app.session_state[name] = value
    return app.switch_page(f"pages/{page}.py").run()


def notes(app):
    assert not app.exception
    return " ".join(element.proto.body for element in app.get("html"))


@pytest.mark.parametrize(
    ("changes", "words"),
    [({"cascades": ()}, "Scores need true cascades"), ({"learned_from": {"ad"}}, "learned from every cascade")],
)
def test_with_nothing_to_score_the_page_says_why(changes, words):
    assert words in notes(opened_on(replace(load_sample("paper"), **changes)))


def test_a_sweep_on_a_large_graph_waits_for_run_and_needs_a_solver():
    graph = small_world(20_000)
    app = opened_on(Dataset("large", graph, (simulate(graph),)))
    assert "press Run" in notes(app)
    app.session_state["jobs"]["pace"].wait(600)
    assert re.search("It will take (a few seconds|about .*), for 200 cases", notes(app.run()))
    app.sidebar.pills[0].set_value([]).run()
    assert "Choose at least one solver" in notes(app.button(key="run_sweep").click().run())
    assert "sweep_accuracy" not in app.session_state["jobs"]


def test_a_graph_on_which_nothing_spreads_cannot_be_timed():
    app = opened_on(Dataset("apart", Graph(range(500), [], [], [])), kept={"experiment_view": "Speed"})
    app.session_state["jobs"]["sweep_speed"].wait(600)
    assert "nothing can spread" in notes(app.run())
