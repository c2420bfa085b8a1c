from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from cascinfer.clocks.clock import Clock
from cascinfer.data.cascade import Cascade
from cascinfer.data.contacts import Contacts
from cascinfer.data.facts import Facts
from cascinfer.data.graph import Graph
from cascinfer.data.observation import Observation
from cascinfer.session.starting import carried_over, first_settings
from cascinfer.session.workspace import Dataset, Settings, Workspace


def pair():
    return Graph.from_edges([("a", "b", 0.5)])


def dated(day=9):
    return Observation.from_times({"a": date(2024, 3, 1), "b": date(2024, 3, day)})


STEPS = Dataset("steps", pair(), observation=Observation({"a": 0, "b": 1}))
DATED = Dataset("dated", pair(), observation=dated())
TUNED = Settings(solver="wbct", seed=4, interval=(5, 2), lag=1, missed=0.3)


def switch(before, settings, new, cascade=None):
    return carried_over(Workspace(before, settings), new, replace(first_settings(new), cascade=cascade))


@pytest.mark.parametrize("seen", [dated(), Observation({"a": 0}, undated=["b"])])
def test_real_times_get_the_timed_solver_and_no_leftover_hardship(seen):
    chosen = switch(STEPS, replace(TUNED, delay=2, hide_source=True), Dataset("new", pair(), observation=seen))
    assert chosen == Settings(solver="timed", seed=4)


def test_steps_keep_the_users_solver_but_not_one_chosen_for_dates():
    other = Dataset("other", pair(), observation=Observation({"a": 0}))
    assert switch(STEPS, Settings(solver="timed", delay=2), other) == Settings(solver="timed", delay=2)
    assert switch(DATED, replace(TUNED, solver="timed"), STEPS) == Settings(seed=4)


def test_the_same_cases_on_another_network_keep_every_choice():
    assert switch(DATED, TUNED, Dataset("rebuilt", pair(), observation=dated())) == TUNED


def test_a_corrected_list_keeps_the_interval_and_another_outbreak_drops_it():
    assert switch(DATED, TUNED, replace(DATED, observation=dated(10))) == replace(TUNED, solver="timed", missed=None)
    assert switch(DATED, TUNED, Dataset("other", pair(), observation=dated(10))).interval is None


def test_learning_moves_on_to_a_cascade_that_can_be_scored():
    before = Dataset("two", pair(), (Cascade("one", {"a": 0}), Cascade("two", {"a": 0, "b": 1})))
    assert switch(before, Settings("one"), replace(before, learned_from=frozenset({"one"})), "one").cascade == "two"


def test_dated_links_and_facts_start_on_timed_even_for_the_same_cases():
    contacts = Contacts(np.array([0, 1]), *np.ones((3, 1)), Clock())
    with_links = replace(STEPS, graph=pair().knowing(contacts=contacts))
    with_facts = replace(STEPS, observation=STEPS.observation.knowing(facts=Facts({"b": "a"})))
    for dataset in (with_links, with_facts):
        assert first_settings(dataset).solver == switch(STEPS, Settings(), dataset).solver == "timed"
        assert switch(dataset, Settings(), replace(dataset, name="read again")).solver == "wpct"


def test_corrections_stay_with_their_cases_and_go_to_no_others():
    corrected = Settings(solver="timed", known=(("b", "a"),), ruled_out=(("b", "a"),), hidden=frozenset("a"))
    assert switch(DATED, corrected, Dataset("rebuilt", pair(), observation=dated())) == corrected
    assert switch(DATED, corrected, replace(DATED, observation=dated(10))) == Settings(solver="timed")


def test_a_list_that_has_grown_keeps_the_corrections_but_no_mark_that_it_contradicts():
    graph = Graph.from_edges([("a", node, 0.5) for node in "bcd"])
    longer = Observation.from_times({"a": date(2024, 3, 1), "b": date(2024, 3, 9), "c": date(2024, 2, 27)})
    corrected = replace(TUNED, solver="timed", ruled_out=(("a", "b"),), unreached=frozenset("cd"))
    before, after = Dataset("first", graph, observation=dated()), Dataset("second", graph, observation=longer)
    assert switch(before, corrected, after) == replace(corrected, unreached=frozenset("d"))
    assert switch(after, corrected, before).ruled_out == ()


def test_steps_on_another_network_are_other_cases_though_they_begin_alike():
    source, corrected = replace(STEPS, observation=Observation({"a": 0})), Settings(ruled_out=(("a", "b"),))
    assert switch(source, corrected, STEPS) == corrected
    assert switch(source, corrected, replace(STEPS, graph=pair())) == Settings()
