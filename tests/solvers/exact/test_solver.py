import itertools
import random
from functools import cache

import pytest

from cascinfer import Observation, infer
from cascinfer.inference import solve
from cascinfer.solvers.exact import part_search
from cascinfer.solvers.perfect import wpct
from cascinfer.solvers.shared import backbone, program
from cascinfer.support.control import Control
from tests.oracles import as_graph, cost_of, is_consistent, medium_case, optimum_by_plain_program

EXACT = [("pct-lp", False), ("bct-lp", True)]


@cache
def optimum(seed, bounded, objective):
    arcs, _, observation = medium_case(seed)
    return optimum_by_plain_program(arcs, observation, bounded, objective)


@pytest.mark.parametrize("core_arcs", [part_search._FIRST_CORE_ARCS, 5])
@pytest.mark.parametrize("objective", ["likelihood", "size"])
@pytest.mark.parametrize(("solver", "bounded"), EXACT)
def test_the_optimum_is_the_plain_programs(solver, bounded, objective, core_arcs, monkeypatch):
    monkeypatch.setattr(part_search, "_FIRST_CORE_ARCS", core_arcs)
    for seed in range(16):
        arcs, graph, observation = medium_case(seed)
        result = infer(graph, observation, solver, objective=objective, time_limit=None)
        assert result.status == "optimal", seed
        assert cost_of(arcs, result.parents, objective) == pytest.approx(optimum(seed, bounded, objective)), seed


class StopAfter(Control):
    """Runs out of time at a chosen look at the clock, so that every way of stopping is tried without a real clock."""

    def __init__(self, looks):
        super().__init__()
        self.looks = looks

    def remaining(self):
        self.looks -= 1
        return 1000.0 if self.looks > 0 else 0.0


@pytest.mark.parametrize(("solver", "bounded"), EXACT)
def test_stopping_at_any_moment_leaves_a_tree_and_a_valid_gap(solver, bounded, monkeypatch):
    monkeypatch.setattr(wpct, "_GRACE_SECONDS", 0)
    gaps = set()
    for seed, looks in itertools.product(range(8), [1, 5, 20, 40, 60, 80, 110, 150, 200, 400]):
        arcs, graph, observation = medium_case(seed)
        result = solve(graph, observation, solver, control=StopAfter(looks), time_limit=None)
        if result.status == "not_found":
            assert (
                not bounded
                and not solve(graph, observation, "wpct", control=StopAfter(looks), time_limit=None).has_tree
            )
            continue
        best = optimum(seed, bounded, "likelihood")
        assert is_consistent(arcs, observation, result.parents, bounded), (seed, looks)
        assert result.weight * (1 - result.gap) <= best + 1e-5, (seed, looks)
        gaps.add(result.gap)
    assert 0 in gaps and len(gaps) > 5


def test_a_backbone_past_the_limit_gives_the_heuristic_tree_and_says_so(monkeypatch):
    _, graph, observation = medium_case(0)
    monkeypatch.setattr(backbone, "MAX_ARCS", 10)
    result = solve(graph, observation, "bct-lp", time_limit=None)
    assert result.status == "feasible" and result.gap > 0
    assert "too large" in result.notices[0]


def test_the_bounded_optimum_may_leave_the_bfs_dag():
    graph = as_graph({("s", "x"): 0.1, ("s", "a"): 0.9, ("a", "x"): 0.9})
    assert infer(graph, {"s": 0, "x": 2}, "wbct", time_limit=None).parents == {"x": "s"}
    assert infer(graph, {"s": 0, "x": 2}, "bct-lp", time_limit=None).parents == {"a": "s", "x": "a"}
    assert infer(graph, {"s": 0, "x": 10_000}, "bct-lp", objective="size", time_limit=None).parents == {"x": "s"}


@pytest.mark.parametrize("solver", ["wpct", "pct-lp"])
def test_a_node_cannot_serve_at_two_levels(solver):
    graph = as_graph(dict.fromkeys([("s", "m"), ("s", "a"), ("a", "m"), ("m", "x"), ("m", "y")], 0.5))
    result = infer(graph, Observation({"s": 0, "x": 2, "y": 3}), solver, time_limit=None)
    assert result.status == "infeasible"
    assert "x and y" in result.reason or "y and x" in result.reason


@pytest.mark.parametrize(("solver", "bounded"), EXACT)
def test_set_covers_that_no_bound_settles_reach_the_pulp_model(solver, bounded, monkeypatch):
    models = []
    monkeypatch.setattr(part_search, "minimise", lambda *given: models.append(given) or program.minimise(*given))
    for seed in range(8):
        draw = random.Random(seed)
        arcs = {("s", f"set {number}"): draw.uniform(0.1, 0.15) for number in range(12)}
        arcs |= {(f"set {number}", f"item {item}"): 1 for item in range(25) for number in draw.sample(range(12), 3)}
        observation = Observation({"s": 0} | {f"item {item}": 2 for item in range(25)})
        result = infer(as_graph(arcs), observation, solver, time_limit=None)
        assert result.status == "optimal"
        assert result.weight == pytest.approx(optimum_by_plain_program(arcs, observation, bounded, "likelihood"))
    assert models
