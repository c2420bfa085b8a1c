from dataclasses import replace
from datetime import date

import pytest

from cascinfer.clocks.clock import DAY, Clock
from cascinfer.data.cascade import Cascade
from cascinfer.data.graph import Graph
from cascinfer.data.observation import Observation
from cascinfer.session.starting import carried_over, first_settings
from cascinfer.session.time_unit import unit_for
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


@pytest.mark.parametrize(
    ("clock", "last", "name", "length"),
    [
        (Clock(DAY, True, 1), 2, "days", 1),
        (Clock(DAY, True), 2, "hours", 1 / 24),
        (Clock(1, True, 1), 3e7, "days", DAY),
        (Clock(1, True, 1), 900, "minutes", 60),
        (Clock(), 50, "time units", 1),
    ],
)
def test_lengths_are_asked_for_in_a_unit_that_suits_the_times(clock, last, name, length):
    seen = Observation({"a": 0, "b": 1}, times={"a": 0, "b": last}, clock=clock)
    unit = unit_for(Dataset("any", pair(), observation=seen), Settings())
    assert (unit.name, unit.length) == (name, pytest.approx(length))
