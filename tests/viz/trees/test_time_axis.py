from dataclasses import replace
from datetime import date, datetime, timedelta

import pytest

from cascinfer.clocks.clock import DAY, Clock
from cascinfer.data.observation import Observation
from cascinfer.data.result import Result
from cascinfer.session.case import Case
from cascinfer.session.viewpoint import Viewpoint
from cascinfer.session.workspace import Dataset, Settings
from cascinfer.viz.trees.scene import Panel, explore_panels
from cascinfer.viz.trees.stage import Stage
from cascinfer.viz.trees.time_axis import TimeAxis, filled_in
from tests.viz.trees.by_hand import DAYS, GRAPH, RESULT, SEEN, TRUTH, timed_result


def scene_of(truth=None, panels=None, selected=None, **settings):
    case = Case(Dataset("", GRAPH, (), SEEN), Settings(**settings), truth, SEEN)
    panels = panels or explore_panels(case, RESULT)
    return Stage(case, panels).scene(case, panels, Viewpoint(selected=selected), "", offline=True)


def nodes_of(scene, side=0):
    return {node["name"]: node for node in scene["nodes"] if node["panel"] == side}


def test_nodes_lie_at_their_dates_unless_nothing_tells_them():
    nodes = nodes_of(scene_of())
    assert {name: node["at"] for name, node in nodes.items()} == {name: day - 1 for name, day in DAYS.items()} | {
        "Una": None
    }
    assert {name for name, node in nodes.items() if node.get("introduction")} == {"Ada", "Dot"}
    assert {name for name, node in nodes.items() if node["kind"] == "undated"} == {"Uma", "Una"}
    assert nodes["Hal"]["between"] == ["2024-03-04", "2024-03-08"] and "between" not in nodes["Ada"]


def test_with_times_no_node_is_at_a_wrong_step():
    scene = scene_of(TRUTH)
    true, inferred = nodes_of(scene, 0), nodes_of(scene, 1)
    assert true["Hal"]["step"] != inferred["Hal"]["step"]
    assert [true[name]["kind"] for name in ("Hal", "Cy", "Zed")] == ["recovered", "observed", "missed"]
    assert (true["Hal"]["at"], inferred["Hal"]["at"]) == (11, 5)


def test_a_step_tree_beside_a_timed_one_shows_what_it_left_out():
    by_steps = Result(
        "feasible", "wbct", parents={"Hal": "Ada", "Cy": "Hal"}, sources=("Ada",), steps={"Ada": 0, "Hal": 1, "Cy": 2}
    )
    scene = scene_of(panels=[Panel("timed", RESULT), Panel("steps", by_steps)])
    nodes = nodes_of(scene, 1)
    assert nodes["Hal"]["at"] == 5 and "when" not in nodes["Hal"]
    assert nodes.keys() == DAYS.keys() and scene["panels"][1]["note"] == "3 nodes, and 7 seen but left out"
    assert scene["told"] == 0


def test_a_truth_without_parents_has_no_introduction():
    truth = replace(TRUTH, steps=dict.fromkeys(TRUTH.times, 1), parents=None)
    nodes = nodes_of(scene_of(truth))
    assert nodes.keys() == {*DAYS, "Zed"} and not any(node.get("introduction") for node in nodes.values())


def test_an_unlinked_node_hidden_by_hand_keeps_its_card():
    facts = scene_of(selected="Gone", hidden=frozenset({"Gone"}))["facts"]
    assert [one["actions"] for one in facts if one["name"] == "Gone"] == [["undo"]]


def test_without_any_date_the_generations_are_shown():
    seen = Observation.from_times(dict.fromkeys(SEEN.reached))
    case = Case(Dataset("", GRAPH, (), seen), Settings(), None, seen)
    panels = explore_panels(case, replace(RESULT, observed=seen))
    scene = Stage(case, panels).scene(case, panels, Viewpoint(), "")
    assert scene["axis"] is None and nodes_of(scene)["Cy"]["at"] == 2


def test_missing_times_are_spread_between_relatives():
    steps = {"root": 0, "a": 1, "x": 2, "y": 3, "b": 4, "c": 2, "leaf": 5}
    parents = {"a": "root", "x": "a", "y": "x", "b": "y", "c": "a", "leaf": "b"}
    times = {"a": 10, "c": 14, "b": 19}
    assert filled_in(times, steps, parents) == times | {"root": 6, "x": 13, "y": 16, "leaf": 23}


@pytest.mark.parametrize(
    ("span", "clock"),
    [
        (30 * 365.0, Clock(DAY, True, 1.0)),
        (90.0, Clock(DAY, True, 1.0)),
        (1 / 24, Clock(DAY, True, 1 / DAY)),
        (2.0, Clock(1, False, 0.001)),
        (0.004, Clock()),
        (5e9, Clock(resolution=1.0)),
    ],
)
def test_playback_takes_a_sensible_number_of_moves_at_any_scale(span, clock):
    axis = TimeAxis.over([100.0, 100.0 + span], clock)
    assert 0 <= axis.position(100.0) <= 1 and 40 <= axis.position(100.0 + span) <= 401


def axis_over(moments):
    seen = Observation.from_times(dict(enumerate(moments)))
    return TimeAxis.over(seen.times.values(), seen.clock), list(seen.times.values())


def test_a_week_or_a_month_has_one_column_from_its_first_day_to_its_last():
    weeks = [date(2024, 1, 1) + timedelta(weeks=count) for count in range(8)]
    for starts in (weeks, [date(2023, month, 1) for month in range(1, 9)]):
        axis, times = axis_over(starts)
        assert [axis.position(time) for time in times] == list(range(8))
        assert [axis.position(time - 1) for time in times[1:]] == list(range(7))


def test_days_stamped_in_the_evening_stand_under_their_own_dates():
    axis, _ = axis_over([datetime(2024, 3, day, 18) for day in range(1, 9)])
    assert axis.clock.moment(axis.described()["origin"]).isoformat().startswith("2024-03-01T00:00")


def test_an_edge_is_as_sure_as_that_it_happened_and_nothing_is_said_of_an_unlinked_case():
    scene = scene_of()
    assert {edge["to"]: edge["sure"] for edge in scene["edges"]}["Hal"] == pytest.approx(0.6 * 0.8)
    outside = {facts["name"]: facts.get("outside") for facts in scene["facts"]}
    assert [outside[name] for name in ("Ada", "Cy", "Lone", "Una")] == [1, 0.1, None, None]


def test_a_snapshot_lies_at_its_estimated_dates():
    first, last = date(2024, 3, 1), date(2024, 3, 15)
    seen = Observation.from_times({"Ada": (None, first), "Ben": (first, last)})
    start = seen.facts.windows["Ben"][0]
    result = timed_result(seen, {"Ada": start - 2, "Ben": start + 3}, {"Ben": "Ada"})
    case = Case(Dataset("", GRAPH, (), seen), Settings(), None, seen)
    panels = explore_panels(case, result)
    scene = Stage(case, panels).scene(case, panels, Viewpoint(), "")
    assert [(node["at"], node["when"]) for node in scene["nodes"]] == [(-2, "2024-02-28"), (3, "2024-03-04")]
    assert scene["facts"][1]["seen"].endswith("reached between 2024-03-01 and 2024-03-15")
