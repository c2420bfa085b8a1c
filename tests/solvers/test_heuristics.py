import itertools
import math
import random

import networkx as nx
import numpy as np
import pytest

from cascinfer import Observation, infer
from cascinfer.inference import solve
from cascinfer.solvers.perfect import facility, wpct
from cascinfer.solvers.shared.trace import LevelSolved, PathAdded, Pruned, Revised
from cascinfer.support.control import Control
from tests.oracles import as_graph, is_consistent, medium_case


@pytest.mark.parametrize("enumerate_up_to", [0, facility._ENUMERATE_UP_TO])
def test_the_level_problem_is_solved_exactly(enumerate_up_to, monkeypatch):
    monkeypatch.setattr(facility, "_ENUMERATE_UP_TO", enumerate_up_to)
    for seed in range(150):
        draw = random.Random(seed)
        price = [draw.choice([0, 2, 2, draw.uniform(0, 4)]) for _ in range(6)]
        arcs = [(c, p, draw.choice([1, draw.uniform(0, 3)])) for c in range(5) for p in draw.sample(range(6), 3)]

        def total(chosen, price=price):
            return sum(cost for *_, cost in chosen) + sum(price[p] for p in {p for _, p, _ in chosen})

        child, parent, cost = map(np.array, zip(*arcs, strict=True))
        chosen = [
            arcs[i]
            for i in facility.assign_parents(child, parent, cost * 1.0, np.array(price)[parent] * 1.0, Control())
        ]
        assert [c for c, *_ in chosen] == list(range(5))
        best = min(map(total, itertools.product(*(arcs[i : i + 3] for i in range(0, 15, 3)))))
        assert total(chosen) == pytest.approx(best), seed


def test_wpct_pays_for_a_new_parent_and_the_greedy_choice_does_not():
    graph = as_graph({("s", "seen"): 0.5, ("seen", "x"): 0.5, ("s", "far"): 0.1, ("far", "x"): 0.9})
    observed = {"s": 0, "seen": 1, "x": 2}
    assert infer(graph, observed, "wpct", time_limit=None).parents["x"] == "seen"
    assert infer(graph, observed, "pct-greedy", time_limit=None).parents["x"] == "far"


def test_wpct_mends_the_dead_end_that_stops_the_greedy_choice():
    arcs = {"sa": 0.9, "am": 0.9, "my": 0.9, "sm": 0.9, "mx": 0.9, "ab": 0.1, "by": 0.1}
    observation, trace = Observation({"s": 0, "x": 2, "y": 3}), []
    assert "parent of x" in solve(as_graph(arcs), observation, "pct-greedy", time_limit=None).reason
    result = solve(as_graph(arcs), observation, "wpct", trace=trace, time_limit=None)
    assert result.parents == {"m": "s", "x": "m", "a": "s", "b": "a", "y": "b"}
    assert isinstance(trace[-1], Revised) and trace[-1].parents == result.parents


@pytest.mark.parametrize("beams", [wpct.BEAMS, (8, None)])
def test_wpct_finds_a_tree_near_the_optimum_with_any_beam(beams, monkeypatch):
    cases = [medium_case(seed) for seed in range(60)]
    optimum = sum(infer(graph, observation, "pct-lp", time_limit=None).weight for _, graph, observation in cases)
    monkeypatch.setattr(wpct, "BEAMS", beams)
    total = 0
    for arcs, graph, observation in cases:
        result = infer(graph, observation, time_limit=None)
        assert is_consistent(arcs, observation, result.parents, bounded=False)
        assert result.parents.keys() - set(result.parents.values()) <= observation.keys()
        total += result.weight
    assert optimum - 1e-6 <= total <= optimum * (1.03 if beams[0] > 8 else 1.2)


def test_wpct_falls_back_on_the_program_when_rerouting_fails(monkeypatch):
    monkeypatch.setattr(wpct, "repair", lambda tree, control: False)
    for seed in range(15):
        arcs, graph, observation = medium_case(seed)
        assert is_consistent(arcs, observation, infer(graph, observation, time_limit=None).parents, bounded=False)


def test_wbct_takes_the_lightest_of_the_shortest_paths():
    for seed in range(20):
        arcs, graph, observation = medium_case(seed)
        network, trace = nx.DiGraph(list(arcs)), []
        result = solve(graph, observation, "wbct", trace=trace, time_limit=None)
        paths = [event for event in trace if isinstance(event, PathAdded)]
        assert {v: u for event in paths for u, v in itertools.pairwise(event.path)} == result.parents
        for event in paths:
            rivals = nx.all_shortest_paths(network, event.path[0], event.path[-1])
            likeliest = max(math.prod(arcs[pair] for pair in itertools.pairwise(path)) for path in rivals)
            assert event.cost == pytest.approx(-math.log(likeliest))


def test_the_trace_shows_the_papers_pruning_and_the_tighter_one():
    graph = as_graph(dict.fromkeys(["sa", "ab", "bx", "sc", "cx", "sd"], 0.5))
    trace = []
    solve(graph, Observation({"s": 0, "x": 3}), "wpct", trace=trace, time_limit=None)
    assert trace[0] == Pruned(frozenset("sabcx"), {"s": (0,), "a": (1,), "b": (2,), "x": (3,)})
    levels = [(event.level, event.chosen) for event in trace if isinstance(event, LevelSolved)]
    assert levels == [(3, {"x": "b"}), (2, {"b": "a"}), (1, {"a": "s"})]


@pytest.mark.parametrize("solver", ["pct-random", "bct-random"])
def test_the_random_baselines_follow_their_seed(solver):
    graph = as_graph(dict.fromkeys(["sa", "sb", "ax", "bx"], 0.5))
    choices = [
        infer(graph, {"s": 0, "x": 2}, solver, seed=seed % 10, time_limit=None).parents["x"] for seed in range(20)
    ]
    assert set(choices) == {"a", "b"} and choices[:10] == choices[10:]


@pytest.mark.parametrize("solver", ["wpct", "wbct", "pct-lp"])
def test_a_long_chain_needs_no_recursion(solver):
    graph = as_graph({(node, node + 1): 0.9 for node in range(1200)})
    assert len(infer(graph, {0: 0, 1200: 1200}, solver, time_limit=None).parents) == 1200
