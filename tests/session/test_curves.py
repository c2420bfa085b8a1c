import pytest

import cascinfer
from cascinfer.data.observation import hide
from cascinfer.session import curves
from cascinfer.session.case import Case
from cascinfer.session.samples import load_sample
from cascinfer.session.workspace import Settings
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
