from dataclasses import replace

import pytest

from cascinfer.session.samples import load_sample
from cascinfer.ui.data.cascades import with_unit
from tests.ui.data.desk import DataPage
from tests.ui.experiments.test_page import notes, opened_on

CHAIN = "from,to,p\nAnn,Bill,0.9\nBill,Cy,0.9\nCy,Di,0.9\n"


def test_cancelled_learning_changes_nothing_and_says_so(monkeypatch):
    monkeypatch.setattr(
        "cascinfer.ui.data.learning.learn_from_share", lambda *_, control, **__: control.cancelled.wait(60)
    )
    dataset = replace(load_sample("school"), name="mine")
    app = opened_on(dataset, "data")
    app.button(key="learn_probabilities").click().run()
    job = app.session_state["jobs"]["learning"]
    job.cancel()
    job.wait(60)
    assert "Learning was cancelled" in notes(app.run())
    assert app.session_state["workspace"].dataset is dataset


def test_every_column_shows_its_role_and_dates_with_none_are_named():
    cases = "name,onset,birthday,ward\nAnn,2024-03-01,1990-01-05,A\nBill,2024-03-06,1990-01-09,B\n"
    page = DataPage().upload("network", "chain.csv", CHAIN).upload("cascades", "cases.csv", cases)
    roles = [page.widget(f"Role of ` {name} `").value for name in ("from", "p", "name", "onset", "birthday")]
    assert roles == ["Source", "Weight", "Node", "Time or step", "No role"]
    assert "Dates with no role: 'birthday'. Only to colour and filter by: 'ward'." in page.said
    page.give_role("birthday", "Time or step")
    assert "from 1990-01-05 to 1990-01-09" in page.said
    assert "Dates with no role: 'onset'" in page.said


def test_dates_are_asked_about_and_steps_are_spoken_of_only_to_a_solver_in_steps():
    page = DataPage().upload("network", "chain.csv", CHAIN)
    page.upload("cascades", "dates.csv", "name,date\nAnn,01/02/2024\nBill,05/02/2024\nCy,10/02/2024\nDee,never\n")
    assert "day or the month first" in page.said
    assert "an observation of 3 nodes from 2024-02-01 to 2024-02-10" in page.press("Day first: 31/01").said
    assert (page.widget("Step length"), "step length" in page.said) == (None, False)
    page.app.session_state["workspace"] = replace(
        page.workspace, settings=replace(page.workspace.settings, solver="wpct")
    )
    page.app.run()
    assert "step length" in page.said
    assert page.choose("Step length", "5 days").dataset.observation.clock.step_length == 5


def test_plain_numbers_take_a_unit_and_keep_it_when_the_file_is_read_again():
    page = DataPage().upload("network", "chain.csv", CHAIN)
    page.upload("cascades", "numbers.csv", "node,time\nAnn,0\nBill,70011\nCy,62400000\n")
    assert "3 nodes over 2 years" in page.choose("The times count in", "Seconds").said
    assert page.choose("Separator", "Comma").dataset.observation.clock.unit == 1


def test_only_a_true_look_alike_is_pointed_out():
    page = DataPage().upload("network", "contacts.csv", "from,to\nP_1,P_2\nP_2,P_06\n")
    page.upload("cascades", "cases.csv", "id,onset\nP_1,2024-03-01\nP_7,2024-03-20\np_06,2024-03-21\n")
    assert "spell 'p_06' as 'P_06'. They count" in page.said


def test_weights_become_distances_and_a_table_of_nodes_gives_columns_and_groups():
    page = DataPage().upload("network", "far.csv", "from,to,weight\na,c,2\nb,c,40\n")
    graph = page.choose("Weights are distances", True).dataset.graph
    assert graph.probability("a", "c") > graph.probability("b", "c")
    page.upload("nodes", "people.csv", "name,age,class\na,7,X\nb,9,X\nc,8,Y\n")
    assert page.dataset.graph.attributes["age"]["b"] == "9"
    assert page.choose("Also link those who share a value of", ["class"]).dataset.graph.probability("a", "b")


def test_true_edges_that_the_network_lacks_can_be_added():
    page = DataPage().upload("cascades", "tree.csv", "node,parent\n1,\n2,1\n3,1\n4,3\n")
    assert page.dataset.graph.edge_count == 3
    page.upload("network", "contacts.csv", "1,2\n1,3\n2,4\n9,1\n").choose("Recorded links", "Test the solver")
    assert "lacks 1 of the 3 edges" in page.said
    assert page.press("Add what is missing to the network").dataset.graph.probability("3", "4")


def test_cascades_that_keep_dying_are_explained():
    page = DataPage().choose("1 · Network", "Generate").press("Generate network")
    assert len(page.dataset.graph) == 1_000
    page.choose("1 · Network", "Paste").app.text_area(key="paste_network").set_value("a,b,0.000001")
    page.press("Read the text").choose("2 · Cascades", "Simulate").press("Simulate")
    if job := page.app.session_state["jobs"].get("simulation"):
        job.wait(600)
        page.app.run()
    assert "die out" in page.said


@pytest.mark.parametrize(
    ("length", "unit", "shown"),
    [("50000000", "time units", "50,000,000 time units"), ("1", "days", "1 day"), ("36 hours", "days", "36 hours")],
)
def test_a_step_length_always_has_a_unit(length, unit, shown):
    assert with_unit(length, unit) == shown
