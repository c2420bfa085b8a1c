import random

import networkx as nx
import pytest

from cascinfer import Observation, infer
from cascinfer.solvers.problem import Problem
from cascinfer.solvers.shared import longest_path
from tests.oracles import as_graph, consistent_trees, tiny_case


def both_ways(network):
    return as_graph(dict.fromkeys(network.to_directed().edges, 0.3))


@pytest.mark.parametrize("solver", ["wpct", "pct-greedy", "pct-random", "pct-lp", "posterior"])
@pytest.mark.parametrize(
    ("network", "observed", "longest"),
    [
        pytest.param(nx.complete_graph(40), {0: 0, 5: 45}, 39, id="too few nodes"),
        pytest.param(nx.complete_graph(40), {5: 10_000}, 39, id="source unknown"),
        pytest.param(nx.complete_graph(40), {0: 0, 5: 39, 6: 39}, 38, id="a node is taken"),
        pytest.param(nx.lollipop_graph(30, 60), {0: 0, 5: 45}, 29, id="a dead end"),
        pytest.param(nx.star_graph(1_000), {1: 0, 2: 500}, 2, id="a hub"),
        pytest.param(nx.complete_bipartite_graph(3, 100), {3: 0, 4: 30}, 6, id="a bottleneck"),
    ],
)
def test_a_step_beyond_the_longest_path_is_refused(network, observed, longest, solver):
    result = infer(both_ways(network), observed, solver, time_limit=None)
    assert result.status == "infeasible"
    assert f"more than {longest} steps" in result.reason


def test_the_longest_path_itself_is_found():
    assert len(infer(both_ways(nx.complete_graph(40)), {0: 0, 5: 39}, time_limit=None).parents) == 39


def test_nothing_possible_is_refused(monkeypatch):
    monkeypatch.setattr(longest_path, "_CHECK_FROM_STEP", 0)
    refused = 0
    for seed in range(400):
        arcs, graph, seen = tiny_case(seed)
        if random.Random(seed).random() < 0.3 and (later := {node: step for node, step in seen.items() if step}):
            seen = Observation(later, seen.unreached)
        if longest_path.too_deep(Problem.of(graph, seen)):
            refused += 1
            roots = [{}] if 0 in seen.values() else [{node: 0} for node in set(graph.names) - {*seen, *seen.unreached}]
            for root in roots:
                assert not any(consistent_trees(arcs, Observation({**seen, **root}, seen.unreached), False)), seed
    assert refused > 40
