"""Which files the Data page puts together, and that it says so."""

import json
from dataclasses import replace

import pytest

from cascinfer.data.graph import Graph
from cascinfer.data.observation import Observation
from cascinfer.session.case import Case
from cascinfer.session.workspace import Dataset
from tests.ui.data.desk import DataPage

CITY_LINKS = "from,to\n1,2\n2,3\n3,4\n4,5\n"
CITY_CASES = (
    "id,onset,ward\n1,2020-01-20,A\n2,2020-01-24,A\n3,2020-01-29,B\n4,2020-02-02,B\n5,2020-02-09,C\n6,2020-02-11,C\n"
)
OTHER_LINKS = "from,to\n1,3\n3,5\n5,2\n2,4\n4,7\n"
OTHER_CASES = "id,onset\n1,1861-11-01\n2,1861-11-12\n3,1861-11-13\n"
VILLAGE = "id,infector,onset,household\n1,,1861-11-01,A\n2,1,1861-11-12,A\n3,1,1861-11-13,B\n4,3,1861-11-24,B\n"


@pytest.fixture
def city():
    page = DataPage().upload("network", "city.csv", CITY_LINKS).upload("cascades", "cases.csv", CITY_CASES)
    assert len(page.dataset.observation) == 6
    return page


def test_cases_wait_beside_another_network_with_the_same_numbers_and_lose_nothing(city):
    seen = city.dataset.observation
    city.upload("network", "other.csv", OTHER_LINKS)
    assert (city.dataset.name, city.dataset.observation) == ("other.csv", None)
    assert "The cases that were on city.csv are set aside" in city.said
    assert city.give_role("from", "Target").dataset.observation is None
    assert city.press("Use the present network").dataset.observation is seen
    assert city.give_role("from", "Source").dataset.observation is seen


def test_cases_follow_a_corrected_network_and_that_is_said(city):
    seen = city.dataset.observation
    assert city.upload("network", "more.csv", CITY_LINKS + "5,6\n").dataset.observation is seen
    assert "now on more.csv, which has 6 of their 6 nodes" in city.said


def test_cases_from_a_workspace_are_set_aside_too():
    saved = Dataset("saved", Graph.from_edges([("1", "2", 0.5)]), observation=Observation({"1": 0, "2": 1}))
    page = DataPage(saved).upload("network", "other.csv", OTHER_LINKS)
    assert page.dataset.observation is None
    assert page.press("Use the present network").dataset.observation is saved.observation


def test_other_cases_wait_for_their_network_and_a_corrected_list_does_not(city):
    assert len(city.upload("cascades", "more.csv", CITY_CASES + "7,2020-02-12,C\n").dataset.observation) == 7
    before = city.dataset
    assert city.upload("cascades", "old.csv", OTHER_CASES).dataset is before
    assert "may be that of other cases" in city.said
    city.upload("network", "other.csv", OTHER_LINKS)
    assert (city.dataset.name, len(city.dataset.observation)) == ("other.csv", 3)
    assert city.press("Undo").dataset is before


def test_what_a_change_does_away_with_is_named(city):
    city.app.session_state["workspace"] = replace(
        city.workspace, settings=replace(city.workspace.settings, known=(("3", "1"),))
    )
    assert city.give_role("from", "Target").workspace.settings.known == (("3", "1"),)
    city.upload("network", "village.csv", VILLAGE).press("Build the network from this list")
    assert "No longer in use: the observation of 6 nodes; your 1 correction" in city.said


def test_contacts_and_the_groups_of_the_cases_are_used_together_and_follow_a_corrected_list(city):
    assert "6" not in city.dataset.graph
    assert city.choose("Also link those who share a value of", ["ward"]).dataset.graph.probability("5", "6")
    assert city.upload("cascades", "more.csv", CITY_CASES + "7,2020-02-12,C\n").dataset.graph.probability("6", "7")
    assert len(city.dataset.observation) == 7
    assert city.choose("Also link those who share a value of", []).dataset.graph.edge_count == 4


def test_stays_are_a_dated_network_and_no_cases():
    stays = "patient,ward,admitted,discharged\nAda,W1,2024-03-01,2024-03-08\nBo,W1,2024-03-20,2024-03-25\n"
    page = DataPage().upload("network", "stays.csv", stays + "Cy,W1,2024-03-05,2024-03-10\n")
    graph = page.dataset.graph
    assert (graph.edge_count, bool(graph.probability("Ada", "Cy")), page.dataset.observation) == (2, True, None)
    assert "Its links are dated, from 2024-03-05 to 2024-03-08" in page.said
    assert page.workspace.settings.solver == "timed"


@pytest.mark.parametrize("order", [1, -1])
def test_the_ids_are_those_that_match_the_network(order):
    files = [
        ("network", "links.csv", "source,target\nab12,cd34\ncd34,ef56\n"),
        ("cascades", "cases.csv", "uuid,case_id,onset\nab12,C-1,2024-03-01\ncd34,C-2,2024-03-05\n"),
    ]
    page = DataPage()
    for file in files[::order]:
        page.upload(*file)
    assert set(page.dataset.observation) == {"ab12", "cd34"}


@pytest.mark.parametrize("slot", ["network", "cascades"])
def test_a_thread_alone_is_a_tree(slot):
    posts = [
        {"id": str(number), "in_reply_to_id": parent, "created_at": f"2024-03-01T10:0{number}:00Z"}
        for number, parent in ((1, None), (2, "1"), (3, "1"), (4, "3"))
    ]
    page = DataPage().upload(slot, "thread.json", json.dumps(posts))
    case = Case.of(page.dataset, page.workspace.settings)
    assert (case.observation.facts.parents, case.dataset.graph.edge_count) == ({"2": "1", "3": "1", "4": "3"}, 3)
    assert (case.truth, case.settings.solver) == (None, "timed")
    page.upload(slot, "longer.json", json.dumps([*posts, posts[3] | {"id": "5", "in_reply_to_id": "4"}]))
    assert (len(page.dataset.observation.facts.parents), page.dataset.graph.edge_count) == (4, 4)


def test_a_few_recorded_parents_are_known_and_keep_their_role_when_the_file_is_read_again():
    cases = "id,onset,infector,died\n1,2020-01-20,,\n2,2020-01-24,,\n3,2020-01-29,1,\n4,2020-02-02,,\n"
    page = DataPage().upload("network", "city.csv", CITY_LINKS).upload("cascades", "cases.csv", cases)
    assert Case.of(page.dataset, page.workspace.settings).observation.facts.parents == {"3": "1"}
    page.choose("Recorded links", "Test the solver").choose("Date order", "Day first: 31/01")
    case = Case.of(page.dataset, page.workspace.settings)
    assert (case.truth.parents, case.observation.facts.parents) == ({"3": "1"}, {})


def test_probabilities_stay_a_guess_and_far_pairs_can_be_left_out():
    page = DataPage().upload("network", "snps.csv", "source,target,snps\nAda,Bo,900\nAda,Cy,1\n")
    graph = page.choose("Greatest distance", "12").dataset.graph
    assert (graph.probability("Ada", "Bo"), graph.edge_count, graph.guess is not None) == (0, 2, True)
    assert page.upload("network", "plain.csv", CITY_LINKS).dataset.graph.guess is not None
    assert page.choose("Probabilities", "A constant").dataset.graph.guess is None
