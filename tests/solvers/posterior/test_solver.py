import itertools
import subprocess
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

from cascinfer import Observation, hide, simulate
from cascinfer.inference import solve
from cascinfer.metrics import Counts, count
from cascinfer.simulation import generators
from cascinfer.solvers.posterior import sampling, solver
from cascinfer.solvers.posterior.decode import at_threshold
from cascinfer.solvers.problem import Problem
from cascinfer.support.control import Control
from tests.oracles import as_graph, consistent_trees, cost_of, is_consistent, medium_case, tiny_case

FORK = {("s", "a"): 0.5, ("s", "b"): 0.5, ("a", "x"): 0.5, ("b", "x"): 0.5, ("s", "leaf"): 0.95, ("s", "rare"): 0.01}


def infer(graph, observed, sigma, unreached=(), **options):
    return solve(graph, Observation(observed, unreached), "posterior", sigma=sigma, time_limit=None, **options)


@pytest.fixture
def brief(monkeypatch):
    monkeypatch.setattr(sampling, "BUDGET", replace(sampling.BUDGET, chains=2, most_sweeps=60))


def test_gives_a_consistent_tree_whenever_there_is_one(brief):
    for seed, sigma in zip(range(150), itertools.cycle([0, 0.3, 0.8, 1, None])):
        arcs, graph, seen = tiny_case(seed)
        result = infer(graph, seen, sigma, seen.unreached)
        possible = next(consistent_trees(arcs, seen, bounded=False), None) is not None
        assert result.status == ("feasible" if possible else "infeasible"), seed
        if possible:
            assert is_consistent(arcs, seen, result.parents, bounded=False), seed
            assert all(result.posterior.step_probability[node] == {step: 1} for node, step in seen.items()), seed
            assert not seen.unreached & result.node_probability.keys(), seed


def test_a_nodes_edges_add_up_to_its_probability():
    _, graph, seen = medium_case(0)
    result = infer(graph, seen, 0.6)
    for node in result.node_probability.keys() - set(result.sources):
        edges = [p for (_, child), p in result.posterior.edge_probability.items() if child == node]
        assert sum(edges) == pytest.approx(result.node_probability[node], abs=1e-3)


def test_the_draws_are_consistent_trees_as_frequent_as_the_probabilities_say():
    arcs, graph, seen = medium_case(0)
    result = infer(graph, seen, 0.6)
    draws = list(result.draws)
    assert len(draws) >= 100 and result.posterior.sigma_range is None and result.posterior.fit is None
    assert all(is_consistent(arcs, seen, draw.parents, bounded=False) for draw in draws)
    nodes = Counter(node for draw in draws for node in draw.steps)
    edges = Counter((parent, child) for draw in draws for child, parent in draw.parents.items())
    for counts, chances in ((nodes, result.node_probability), (edges, result.posterior.edge_probability)):
        assert {key: counts[key] / len(draws) for key in chances} == pytest.approx(chances, abs=0.08)
    assert at_threshold(graph, seen, result, 0.9).draws is result.draws


def test_the_seed_decides_the_result_even_among_threads(brief):
    _, graph, seen = medium_case(1)
    with ThreadPoolExecutor(3) as pool:
        first, again, other = pool.map(lambda seed: infer(graph, seen, 0.6, seed=seed), [4, 4, 5])
    assert first == again
    assert first.node_probability != other.node_probability


def test_finds_a_likely_leaf_and_leaves_out_an_unlikely_one():
    result = infer(as_graph(FORK), {"s": 0, "x": 2}, 0.5)
    assert "leaf" in result.parents and "rare" not in result.parents


def test_with_sigma_0_only_needed_nodes_are_hidden():
    graph = as_graph(FORK)
    assert infer(graph, {"s": 0, "a": 1}, 0).node_probability == {"s": 1, "a": 1}
    result = infer(graph, {"s": 0, "x": 2}, 0)
    assert len(result.steps) == 3
    assert result.node_probability == pytest.approx({"s": 1, "x": 1, "a": 0.5, "b": 0.5}, abs=0.05)


def test_estimates_sigma_and_says_so():
    graph = generators.communities(3000, seed=0)
    cascade = simulate(graph, size=200, min_size=120, seed=0)
    for sigma in (0.2, 0.6):
        result = infer(graph, hide(cascade, sigma), None)
        assert result.posterior.sigma_estimated
        assert result.posterior.sigma == pytest.approx(sigma, abs=0.12)
        low, high = result.posterior.sigma_range
        assert f"{result.posterior.sigma:.2f} (90% range {low:.2f} to {high:.2f})" in result.notices[0]
        shares = [1 - len(result.observed) / size for size in result.draws.sizes]
        assert low < high and 0.8 < sum(low <= share <= high for share in shares) / len(shares) < 0.99


def test_is_calibrated_on_cascades_that_were_cut_off():
    graph = generators.preferential_attachment(400, seed=0)
    tails, heads, probability = graph.edges()
    graph = type(graph)(graph.names, tails, heads, 0.5 + 0 * probability)
    claimed = right = 0
    ours = theirs = Counts()
    for seed in range(6):
        cascade = simulate(graph, size=60, min_size=60, seed=seed)
        seen = hide(cascade, 0.5, seed=seed)
        result = infer(graph, seen, 0.5)
        likely = {node: p for node, p in result.node_probability.items() if p > 0.2 and node not in seen}
        claimed, right = claimed + sum(likely.values()), right + len(likely.keys() & cascade.steps.keys())
        ours, theirs = ours + count(cascade, seen, result), theirs + count(cascade, seen, solve(graph, seen))
    assert right == pytest.approx(claimed, rel=0.2)
    assert ours.scores()["f1"] > theirs.scores()["f1"]


def test_a_strong_spreader_is_credited_with_a_child_in_doubt():
    """Both could have reached x, and b's edge is likelier. But a reached all its other contacts, and b none."""
    arcs = {("s", "a"): 0.5, ("s", "b"): 0.5, ("a", "x"): 0.05, ("b", "x"): 0.1}
    arcs |= {(sender, f"{sender}{number}"): 0.1 for sender in "ab" for number in range(12)}
    seen = {"s": 0, "a": 1, "b": 1, "x": 2} | {f"a{number}": 2 for number in range(12)}
    assert infer(as_graph(arcs), seen, 0).parents["x"] == "a"


def test_says_when_the_chains_disagree():
    """Two roads too long for any move to swap, so each chain stays with the source that it started from."""
    roads = [[*(f"{road}{step}" for step in range(40)), "x"] for road in "ab"]
    result = infer(as_graph({arc: 0.9 for road in roads for arc in itertools.pairwise(road)}), {"x": 40}, 0.97)
    assert set(result.source_ranking) == {"a0", "b0"}
    assert not result.posterior.chains_agree
    assert "disagree" in result.notices[0]


def test_ranks_sources_by_their_probability():
    arcs = {(source, seen): f for source, f in {"weak": 0.1, "strong": 0.8, "fair": 0.3}.items() for seen in "xy"}
    result = infer(as_graph(arcs | {("half", "x"): 0.99}), {"x": 1, "y": 1}, 0.3)
    assert result.sources == ("strong",)
    assert result.source_ranking == ("strong", "fair", "weak")


@pytest.mark.parametrize(("progress", "sampled"), [("Sampling cascades: 0", False), ("Sampling cascades: 5", True)])
def test_cancelling_keeps_the_best_tree_so_far(progress, sampled):
    class CancelsItself(Control):
        def stopped(self):
            return self.progress.startswith(progress) and (not sampled or len(self.progress) > len(progress) + 1)

    result = infer(as_graph(FORK), {"s": 0, "x": 2}, 0.5, control=CancelsItself())
    assert result.status == "feasible" and result.notices[0].startswith("Sampling was")
    assert (result.posterior is not None) == sampled


def test_a_short_time_limit_cuts_burn_in_short_and_says_so():
    class Draining(Control):
        polls = 0

        def remaining(self):
            self.polls += self.progress.startswith("Sampling")
            return max(0, 60 - self.polls)

    result = infer(as_graph(FORK), {"s": 0, "x": 2}, 0.5, control=Draining())
    assert result.node_probability["leaf"] > 0.5 and "cut short" in result.notices[0]
    assert len(result.draws) >= 100


def test_the_objective_does_not_change_the_probabilities(brief):
    _, graph, seen = medium_case(2)
    problem = Problem.of(graph, seen)
    assert solver.posterior(problem).posterior == solver.posterior(replace(problem, objective="size")).posterior


@pytest.mark.parametrize("seed", range(6))
def test_every_threshold_gives_a_consistent_tree(seed, brief):
    arcs, graph, seen = medium_case(seed)
    result = infer(graph, seen, 0.6)
    sizes = []
    for threshold in (0.01, 0.2, 0.5, 0.8, 1):
        tree = at_threshold(graph, seen, result, threshold)
        assert is_consistent(arcs, seen, tree.parents, bounded=False)
        assert tree.weight == pytest.approx(cost_of(arcs, tree.parents))
        assert all(tree.steps[child] == tree.steps[parent] + 1 for child, parent in tree.parents.items())
        leaves = tree.steps.keys() - tree.parents.values()
        assert all(result.node_probability[leaf] >= threshold - 1e-6 for leaf in leaves)
        sizes.append(len(tree.steps))
    assert sizes == sorted(sizes, reverse=True) and sizes[0] > sizes[-1]


def test_a_threshold_needs_no_numba():
    imports = "import sys, cascinfer.solvers.posterior.decode"
    subprocess.run([sys.executable, "-c", f"{imports}; assert 'numba' not in sys.modules"], check=True)


def test_alike_nodes_are_as_likely_however_far_down_a_large_cascade_they_hang():
    spreaders = range(2_500)
    arcs = {arc: 0.5 for number in spreaders for arc in (("s", number), (number, f"leaf {number}"))}
    chance = infer(as_graph(arcs), {"s": 0} | dict.fromkeys(spreaders, 1), 1 / 6).node_probability
    # 500 of the leaves are hidden.
    for first in range(0, 2_500, 250):
        assert sum(chance.get(f"leaf {number}", 0) for number in range(first, first + 250)) == pytest.approx(50, abs=5)
