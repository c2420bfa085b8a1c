"""With nothing seen at step 0, against all consistent trees from all sources."""

from functools import cache

import pytest

from cascinfer import Observation, infer
from cascinfer.inference import solve
from cascinfer.solvers.problem import Problem, Solution
from cascinfer.solvers.registry import SOLVERS, Solver
from cascinfer.solvers.shared import source_candidates, unknown_source
from cascinfer.support.control import Control
from tests.oracles import as_graph, consistent_trees, cost_of, is_consistent, tiny_case

SEEDS = [seed for seed in range(220) if any(tiny_case(seed)[2].values())]


def sourceless_case(seed):
    arcs, graph, observation = tiny_case(seed)
    return arcs, graph, Observation({node: step for node, step in observation.items() if step}, observation.unreached)


def rooted_at(source, observation):
    return Observation({**observation, source: 0}, observation.unreached)


@cache
def trees_by_source(seed, bounded):
    arcs, graph, seen = sourceless_case(seed)
    sources = [node for node in graph.names if node not in seen.unreached and (bounded or node not in seen)]
    trees = {source: list(consistent_trees(arcs, rooted_at(source, seen), bounded)) for source in sources}
    return {source: found for source, found in trees.items() if found}


@pytest.mark.parametrize("objective", ["likelihood", "size"])
@pytest.mark.parametrize("bounded", [False, True])
@pytest.mark.parametrize("witnesses", [1, 64])
def test_candidates_hold_every_source_with_a_valid_bound(bounded, objective, witnesses, monkeypatch):
    monkeypatch.setattr(source_candidates, "MOST_WITNESSES", witnesses)
    for seed in SEEDS:
        arcs, graph, seen = sourceless_case(seed)
        problem = Problem.of(graph, seen)
        problem = Problem(graph, problem.nodes, problem.steps, problem.unreached, objective)
        bounds = source_candidates.find_candidates(problem, bounded=bounded)
        for source, trees in trees_by_source(seed, bounded).items():
            assert bounds[graph.index[source]] <= min(cost_of(arcs, tree, objective) for tree in trees) + 1e-9, seed


@pytest.mark.parametrize("objective", ["likelihood", "size"])
@pytest.mark.parametrize("name", ["wpct", "wbct", "bct-random", "pct-lp", "bct-lp"])
def test_answers_are_true(name, objective):
    solver = SOLVERS[name]
    for seed in SEEDS:
        arcs, graph, seen = sourceless_case(seed)
        trees = trees_by_source(seed, solver.bounded)
        result = infer(graph, seen, name, objective=objective, time_limit=None)
        assert result.status == (("optimal" if solver.exact else "feasible") if trees else "infeasible"), seed
        if not trees:
            assert "step 0" in result.reason
            continue
        assert result.sources == result.source_ranking[:1], seed
        assert trees.keys() <= set(result.source_ranking), seed
        assert is_consistent(arcs, rooted_at(result.sources[0], seen), result.parents, solver.bounded), seed
        if solver.exact:
            best = min(cost_of(arcs, tree, objective) for found in trees.values() for tree in found)
            assert cost_of(arcs, result.parents, objective) == pytest.approx(best), seed


@pytest.mark.parametrize("name", ["pct-greedy", "pct-random", "wpct", "pct-lp", "bct-lp"])
def test_a_cancelled_search_claims_nothing_false(name):
    for seed in SEEDS:
        arcs, graph, seen = sourceless_case(seed)
        trees = trees_by_source(seed, SOLVERS[name].bounded)
        control = Control()
        control.cancelled.set()
        result = solve(graph, seen, name, control=control, time_limit=None)
        assert result.status != "infeasible" or not trees, seed
        if result.gap is not None:
            best = min(cost_of(arcs, tree) for found in trees.values() for tree in found)
            assert result.weight * (1 - result.gap) <= best + 1e-9, seed


def test_an_unsettled_candidate_keeps_an_exact_solver_from_claiming_the_optimum():
    graph = as_graph({("a", "x"): 0.9, ("b", "x"): 0.5})

    class GivesUpOnA(Solver):
        def __call__(self, problem):
            if problem.name(problem.sources[0]) == "a":
                return Solution("not_found", reason="Out of time.")
            return Solution("optimal", {graph.index["x"]: graph.index["b"]})

    solver = GivesUpOnA("test", "", None, "", "", "", exact=True)
    solution = unknown_source.try_sources(Problem.of(graph, Observation({"x": 1})), solver)
    assert (solution.status, graph.names[solution.source]) == ("feasible", "b")
    assert solution.lower_bound == pytest.approx(cost_of({("a", "x"): 0.9}, {"x": "a"}))


def test_only_the_winning_run_is_traced():
    trace = []
    result = solve(as_graph({("a", "x"): 0.9, ("b", "x"): 0.5}), Observation({"x": 1}), trace=trace, time_limit=None)
    assert result.source_ranking == ("a", "b")
    assert [event.chosen for event in trace[1:]] == [{"x": "a"}]
