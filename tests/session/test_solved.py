import gc
import weakref

import numpy as np
import pytest

from cascinfer.data.draws import NO_PARENT, Draws
from cascinfer.data.graph import Graph
from cascinfer.data.observation import Observation
from cascinfer.data.result import Result
from cascinfer.session import solved
from cascinfer.session.case import Case
from cascinfer.session.workspace import Dataset, Settings
from cascinfer.support.control import Control


def upload(probability=0.5):
    graph = Graph.from_edges([("a", "b", probability), ("b", "c", 0.5)])
    return Case.of(Dataset("mine", graph, observation=Observation({"a": 0, "c": 2})), Settings())


def test_an_answer_is_reused_for_its_own_graph_and_solver_only():
    case = upload()
    result = solved.solve_case(case, Control())
    assert solved.solve_case(case, Control()) is result
    assert solved.remembered(case.solved_by("wbct")) is None
    assert solved.solve_case(upload(0.25), Control()).weight > result.weight


def test_two_uploads_on_one_network_never_get_each_others_columns():
    network, seen = upload().dataset.graph, upload().observation

    def table(columns):
        case = Case.of(Dataset("mine", network, observation=seen.knowing(columns)), Settings())
        return solved.solve_case(case, Control()).to_frame(), case

    private, still_open = table({"diagnosis": {"a": "private"}})
    assert "private" in private.diagnosis.tolist()
    assert "diagnosis" not in table({})[0]
    assert table({"diagnosis": {"a": "corrected"}})[0].diagnosis.dropna().tolist() == ["corrected"]
    assert solved.remembered(still_open)


def test_a_cancelled_answer_is_not_handed_to_others():
    case, control = upload(), Control()
    control.cancelled.set()
    solved.solve_case(case, control)
    assert solved.remembered(case) is None


def test_results_go_with_their_dataset_though_its_graph_stays():
    case = upload()
    graph = case.dataset.graph
    result = weakref.ref(solved.solve_case(case, Control()))
    assert result() is not None
    del case
    gc.collect()
    assert result() is None and len(graph) == 3


def test_the_least_recently_used_results_make_room():
    recent = solved.RecentResults(budget=3_500)
    for number in range(20):
        recent.put(number, Result("feasible", "wpct", steps=dict.fromkeys(range(1_000), 1)))
        recent.get(0)
    assert [number for number in range(20) if recent.get(number)] == [0, 18, 19]


def test_draws_count_against_the_budget():
    nodes = np.arange(200)
    draws = Draws.of(nodes.tolist(), [(nodes, np.full(200, NO_PARENT), np.zeros(200))] * 200)
    recent = solved.RecentResults(budget=10_000)
    for number in range(3):
        recent.put(number, Result("feasible", "timed", draws=draws))
    assert [number for number in range(3) if recent.get(number)] == [2]


def test_the_timed_solver_is_asked_again_whenever_its_input_changes():
    def asked(times=(0, 10), undated=(), **choices):
        seen = Observation({"a": 0, "c": 2}, times=dict(zip("ac", times, strict=True)), undated=undated)
        dataset = Dataset("mine", upload().dataset.graph, observation=seen)
        return Case.of(dataset, Settings(**{"solver": "timed", **choices}))

    cases = [asked(), asked((0, 11)), asked(undated="b"), asked(interval=(5, 1)), asked(lag=2), asked(missed=0)]
    assert len({solved.question(case) for case in [*cases, asked()]}) == len(cases)
    assert solved.question(asked(solver="wpct", lag=2, missed=0)) == solved.question(asked(solver="wpct"))
    timing = solved.solve_case(asked(interval=(5, 1), lag=2, missed=0.25), Control()).timing
    assert (timing.interval, timing.lag, timing.sigma) == (pytest.approx((5, 1)), 2, 0.25)
