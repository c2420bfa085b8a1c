from dataclasses import replace

import numpy as np
import pytest

from cascinfer.clocks.clock import DAY, SECONDS, Clock
from cascinfer.data.cascade import Cascade
from cascinfer.data.graph import Graph
from cascinfer.data.graph_facts import History
from cascinfer.data.observation import Observation
from cascinfer.session.time_unit import in_unit, unit_for
from cascinfer.session.workspace import Dataset, Settings, Workspace
from cascinfer.session.workspace_file import read_workspace, workspace_bytes

PAIR = Graph.from_edges([("a", "b", 0.5)])


def seen_on(clock, last):
    return Observation({"a": 0, "b": 1}, times={"a": 0, "b": last}, clock=clock)


@pytest.mark.parametrize(
    ("clock", "last", "name", "length"),
    [
        (Clock(DAY, True, 1), 2, "days", 1),
        (Clock(DAY, True), 2, "hours", 1 / 24),
        (Clock(1, True, 1), 3e7, "days", DAY),
        (Clock(1, True, 1), 900, "minutes", 60),
        (Clock(SECONDS["year"], False, 1), 30, "years", 1),
        (Clock(), 50, "time units", 1),
    ],
)
def test_lengths_are_asked_for_in_a_unit_that_suits_the_times(clock, last, name, length):
    unit = unit_for(Dataset("any", PAIR, observation=seen_on(clock, last)), Settings())
    assert (unit.name, unit.length) == (name, pytest.approx(length))


def test_plain_numbers_take_a_unit_with_what_was_learned_from_them_and_keep_it_when_saved():
    graph = PAIR.knowing(history=History(np.array([0.5, 0.5]), (9e5, 4e5), None, frozenset()))
    past = Cascade("past", {"a": 0, "b": 1}, times={"a": 0, "b": 94_700_000}, clock=Clock())
    dated = replace(past, name="dated", clock=Clock(1, True))
    plain = Dataset("forum", graph, (past, dated), seen_on(Clock(), 7))
    saved = read_workspace(workspace_bytes(Workspace(in_unit(plain, 1)))).dataset
    assert saved.cascades[0].clock.span(saved.cascades[0].times["b"]) == "3 years"
    assert (saved.observation.clock.unit, saved.graph.history.unit) == (1, 1)
    back = in_unit(saved, None)
    assert [cascade.clock for cascade in back.cascades] == [Clock(), Clock(1, True)]
    assert back.graph.history.unit is None
