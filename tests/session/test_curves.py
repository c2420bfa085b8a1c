import pytest

import cascinfer
from cascinfer.data.cascade import Cascade
from cascinfer.data.graph import Graph
from cascinfer.data.observation import hide
from cascinfer.data.result import Result
from cascinfer.session import curves
from cascinfer.session.case import Case
from cascinfer.session.samples import load_sample
from cascinfer.session.workspace import Dataset, Settings
from cascinfer.support.control import Control

CASE = Case.of(load_sample("karate"), Settings(seed=2))


def test_a_curve_pools_its_hidings():
    points = []
    curves.trace_sigma(CASE, CASE.truth, ["wbct"], points, Control())
    found = hidden = 0
    for seed in range(2, 2 + curves.HIDINGS):
        seen = hide(CASE.truth, 0.6, seed=seed)
        unseen = CASE.truth.steps.keys() - seen.keys()
        found += len(unseen & cascinfer.infer(CASE.dataset.graph, seen, "wbct").steps.keys())
        hidden += len(unseen)
    curve = curves.pooled(points)["wbct"]
    assert tuple(curve) == curves.SIGMAS
    assert curve[0.6]["rec"] == found / hidden > 0


def test_a_cancelled_sweep_adds_no_half_solved_point():
    points, control = [], Control()
    control.cancelled.set()
    curves.trace_sigma(CASE, CASE.truth, ["wpct"], points, control)
    assert points == []


def test_calibration_bins():
    bins = curves.calibration([(0.1, False), (0.15, True), (0.9, True), (1.0, True)])
    assert bins == [curves.Bin(pytest.approx(0.125), 0.5, 2), curves.Bin(pytest.approx(0.95), 1.0, 2)]


def test_with_every_case_seen_the_parents_are_there_to_calibrate():
    graph = Graph.from_edges([("a", "b", 0.5), ("a", "c", 0.5), ("b", "c", 0.5)])
    truth = Cascade.from_parents("all seen", ["a"], {"b": "a", "c": "b"})
    case = Case.of(Dataset("village", graph, (truth,)), Settings(sigma=0))
    chances = {"a": {None: 1.0}, "b": {"a": 0.99, None: 0.01}, "c": {"a": 0.7, "b": 0.3}}
    result = Result("feasible", "timed", node_probability=dict.fromkeys("abc", 1.0), parent_probability=chances)
    point = curves.point_of(case, truth, result)
    assert not point.forecasts
    assert point.parent_forecasts == [(0.99, True), (0.7, False), (0.3, True)]
