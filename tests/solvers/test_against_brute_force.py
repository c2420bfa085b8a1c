"""Every solver of the paper, on hundreds of tiny graphs, against a list of all consistent trees."""

import math
from functools import cache

import networkx as nx
import pytest

from cascinfer import infer
from cascinfer.solvers.registry import SOLVERS
from tests.oracles import consistent_trees, cost_of, is_consistent, tiny_case

SEEDS = range(700)
PAPER_SOLVERS = [solver for solver in SOLVERS.values() if solver.symbol]
MAY_GIVE_UP = {"pct-greedy", "pct-random"}


@cache
def trees(seed, bounded):
    arcs, _, observation = tiny_case(seed)
    return list(consistent_trees(arcs, observation, bounded))


def on_shortest_paths(arcs, observation):
    network = nx.DiGraph(list(arcs))
    network.add_nodes_from(observation)
    network.remove_nodes_from(observation.unreached)
    distance = nx.multi_source_dijkstra_path_length(network, {v for v, step in observation.items() if step == 0})
    return all(distance.get(node) == step for node, step in observation.items())


@pytest.mark.parametrize("objective", ["likelihood", "size"])
@pytest.mark.parametrize("solver", PAPER_SOLVERS, ids=lambda solver: solver.name)
def test_answers_are_true(solver, objective):
    for seed in SEEDS:
        arcs, graph, observation = tiny_case(seed)
        result = infer(graph, observation, solver.name, objective=objective, seed=seed, time_limit=None)
        possible = on_shortest_paths(arcs, observation) if solver.name == "wpct-sp" else trees(seed, solver.bounded)
        if result.status == "not_found":
            assert solver.name in MAY_GIVE_UP, seed
        else:
            assert result.has_tree == bool(possible), seed
        if not result.has_tree:
            assert result.reason and result.weight is None and not result.parents, seed
            continue
        assert is_consistent(arcs, observation, result.parents, solver.bounded), seed
        assert result.parents.keys() - set(result.parents.values()) <= observation.keys(), f"hidden leaf in {seed}"
        assert result.weight == pytest.approx(cost_of(arcs, result.parents)), seed
        if solver.exact:
            best = min(cost_of(arcs, tree, objective) for tree in possible)
            assert (result.status, result.gap) == ("optimal", 0), seed
            assert cost_of(arcs, result.parents, objective) == pytest.approx(best, abs=1e-5), seed


def test_the_cases_hold_the_awkward_kinds():
    cases = [(seed, *tiny_case(seed)) for seed in SEEDS]
    assert sum(len(seen) == 1 for *_, seen in cases) > 20
    assert sum(not trees(seed, True) for seed in SEEDS) > 50
    assert sum(bool(trees(seed, True)) and not trees(seed, False) for seed in SEEDS) > 50
    assert sum(bool(trees(seed, False)) and max(seen.values()) > 2 for seed, *_, seen in cases) > 30


def test_wbct_keeps_the_ratio_of_theorem_1():
    checked = 0
    for seed in SEEDS:
        arcs, graph, observation = tiny_case(seed)
        if arcs and max(arcs.values()) < 1 and trees(seed, True):
            ratio = len(observation) * math.log(min(arcs.values())) / math.log(max(arcs.values()))
            best = min(cost_of(arcs, tree) for tree in trees(seed, True))
            assert infer(graph, observation, "wbct", time_limit=None).weight <= ratio * best + 1e-9, seed
            checked += 1
    assert checked > 20
