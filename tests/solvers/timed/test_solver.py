import threading
from dataclasses import replace
from datetime import date
from functools import partial

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import cascinfer
from cascinfer import Graph, InputError, Observation, hide, score, simulate
from cascinfer.clocks.interval_law import density_and_share, table_for
from cascinfer.data.graph_facts import Ties
from cascinfer.inference import solve
from cascinfer.inference.step_search import solve_at_fitting_length
from cascinfer.inference.timed_problem import problem_of
from cascinfer.solvers.timed import solver
from cascinfer.solvers.timed.model.hazards import TIE_HAZARD
from cascinfer.solvers.timed.model.overlap import overlap_of
from cascinfer.solvers.timed.sampling import BUDGET
from cascinfer.support.control import Control
from tests.oracles import as_graph

infer = partial(cascinfer.infer, time_limit=None)
pytestmark = pytest.mark.filterwarnings("ignore::cascinfer.Notice")
CHAIN = as_graph({"ab": 1.0, "bc": 1.0, "cd": 1.0, "xy": 1.0})


def in_june(**days):
    return Observation.from_times({node: day and date(2025, 6, day) for node, day in days.items()})


def random_graph(seed, nodes=300, degree=5, probability=0.3):
    network = nx.gnm_random_graph(nodes, nodes * degree, seed=seed, directed=True)
    return Graph.from_edges([(u, v, probability) for u, v in network.edges], network)


def test_a_gap_is_filled_with_a_date_between_and_a_second_cluster_is_an_introduction():
    seen = in_june(a=1, b=7, d=18, x=9, y=15)
    result = infer(CHAIN, seen, "timed")
    assert result.parents == {"b": "a", "c": "b", "d": "c", "y": "x"} and result.sources == ("a", "x")
    low, high = result.timing.ranges["c"]
    assert seen.times["b"] < low < result.times["c"] < high < seen.times["d"]
    assert {node: result.times[node] for node in seen} == seen.times
    assert result.parent_probability["x"] == {None: 1.0}


def test_nothing_after_the_last_sighting_is_forecast_unless_sigma_says_that_some_are_hidden():
    assert infer(CHAIN, in_june(a=1, b=6, c=11), "timed").node_probability.get("d", 0) < 0.03
    assert infer(CHAIN, in_june(a=1, b=6, c=11), "timed", sigma=0.25).node_probability["d"] > 0.15


def test_unlinked_and_undated_cases_are_kept_and_named():
    result = infer(CHAIN, in_june(a=1, b=None, c=11, Zoe=4, Uma=None, X=5), "timed")
    assert result.parents == {"b": "a", "c": "b"} and set(result.timing.unlinked) == {"Zoe", "Uma", "X"}
    assert set(result.sources) == {"a", "Zoe", "Uma", "X"}
    said = " ".join(result.notices)
    assert "without a parent: Uma, X, Zoe" in said and "no date: b" in said and "'X' and 'x'" in said


def test_a_link_that_runs_backwards_is_named_unless_a_lag_explains_it():
    seen = in_june(a=3, b=2, c=8)
    strict = infer(CHAIN, seen, "timed", sigma=0, interval=(4, 2))
    assert "b" not in strict.parents and strict.timing.backwards == (("a", "b"),)
    assert any("backwards: a → b" in notice for notice in strict.notices)
    late = infer(CHAIN, seen, "timed", sigma=0, interval=(4, 2), lag=4)
    assert late.parents["b"] == "a" and late.timing.backwards == () and late.times["a"] < late.times["b"]


def test_an_unreached_node_is_not_used():
    result = infer(CHAIN, in_june(a=1, c=11), "timed", unreached=["b"])
    assert result.parents == {} and "b" not in result.node_probability


@pytest.mark.parametrize(
    "seen", [{"a": 0}, {"q": 3.5}, {"a": None, "b": None}, {"a": 7.5, "b": 7.5}, {"a": -1e12, "b": 1e12}]
)
@pytest.mark.parametrize("options", [{}, {"sigma": 1}, {"sigma": 0.9, "interval": (1e-3, 0), "lag": 1e3}])
def test_any_observation_gets_a_forest(seen, options, briefly):
    result = infer(CHAIN, seen, "timed", **options)
    assert seen.keys() <= result.steps.keys() and np.isfinite(list(result.times.values())).all()


@pytest.mark.parametrize("seed", range(12))
def test_the_answer_to_noise_is_a_forest_in_order_of_time(seed, briefly):
    random, graph = np.random.default_rng(seed), random_graph(seed, nodes=25, degree=3)
    days = {node: None if random.random() < 0.2 else int(random.integers(6)) for node in range(0, 28, 2)}
    result = infer(graph, days, "timed", sigma=[None, 0, 0.4][seed % 3], lag=seed % 2, unreached=[1], seed=seed)
    forest = nx.DiGraph((u, v) for v, u in result.parents.items())
    assert nx.is_branching(forest) and days.keys() <= {*result.parents, *result.sources} and 1 not in result.times
    assert all(graph.probability(u, v) and result.times[u] <= result.times[v] for u, v in forest.edges)
    assert all(sum(own.values()) == pytest.approx(1) for own in result.parent_probability.values())


def test_it_finds_the_interval_sigma_and_most_of_a_simulated_outbreak():
    graph = random_graph(1, nodes=3_000, probability=0.25)
    truth = simulate(graph, min_size=200, size=200, interval=(6, 2), introductions=2)
    seen = hide(truth, 0.3)
    result = infer(graph, seen, "timed")
    assert result.timing.interval == pytest.approx((6, 2), abs=0.6) and result.timing.interval_determined
    assert result.timing.sigma == pytest.approx(0.3, abs=0.12)
    assert np.mean([result.parents.get(node) == truth.parents.get(node) for node in seen]) > 0.85
    assert score(truth, seen, result)["time_error"] < 2.5


def test_the_true_generations_do_not_reach_it_and_a_seed_repeats():
    graph = random_graph(2)
    seen = hide(simulate(graph, min_size=20, size=20, interval=(6, 2)), 0.5)
    flat = seen.with_steps(dict.fromkeys(seen, 0), seen.clock)
    assert infer(graph, seen, "timed") == infer(graph, flat, "timed")


def test_rates_by_kind_of_tie_converge_to_the_true_ones():
    def error(nodes):
        graph = random_graph(3, nodes=nodes, degree=8)
        tails, heads, _ = graph.edges()
        close = (tails + heads) % 4 == 0
        graph = Graph(graph.names, tails, heads, np.where(close, 0.4, 0.1))
        truth = simulate(graph, min_size=nodes // 4, interval=(6, 2))
        blind = Graph(graph.names, tails, heads, np.full(len(tails), 0.5))
        tied = blind.knowing(ties=Ties(("close", "far"), np.where(close, 1, 2)))
        problem = replace(problem_of(tied, hide(truth, 0)), sigma=0, interval=(6, 2))
        rates = solver.timed(problem, replace(BUDGET, most_sweeps=100, most_batch_sweeps=2)).estimate.rates
        return abs(-np.expm1(-rates * TIE_HAZARD) / [0.4, 0.1] - 1).max()

    assert error(4_000) < 0.07 < error(60)


def test_a_hidden_hub_is_found_though_it_is_moved_less_often():
    graph = Graph.from_edges([("first", "hub", 0.5), *(("hub", leaf, 0.5) for leaf in range(1_500))])
    result = infer(graph, {"first": 0.0} | {leaf: 10 + leaf % 7 for leaf in range(700)}, "timed", interval=(6, 2))
    assert set(result.parents.values()) == {"first", "hub"} and result.sources == ("first",)


def test_cancelling_and_a_tiny_time_limit_still_give_a_forest():
    graph = random_graph(4)
    seen = hide(simulate(graph, min_size=40, size=40, interval=(6, 2)), 0.5)
    hurried = infer(graph, seen, "timed", time_limit=1e-9)
    cancelled = threading.Event()
    cancelled.set()
    for result in (hurried, solve(graph, seen, "timed", control=Control(cancelled))):
        assert seen.keys() <= result.steps.keys() and any("cut short" in notice for notice in result.notices)


def test_a_series_of_dates_is_an_observation():
    dates = pd.Series(pd.to_datetime(["2025-06-01", None, "2025-06-11"]), index=list("abc"))
    assert infer(CHAIN, dates, "timed").parents == {"b": "a", "c": "b"}
    with pytest.raises(InputError, match="'a' is in the Series twice"):
        infer(CHAIN, pd.Series([0, 1], index=["a", "a"]))


def test_the_papers_solvers_stay_strict_and_say_what_they_leave_out():
    with pytest.raises(InputError, match=r"'Zoe' is not in the graph.*'timed'"):
        infer(CHAIN, in_june(a=1, Zoe=2))
    assert "no date, which only 'timed' can use: x" in infer(CHAIN, in_june(a=1, b=2, x=None)).notices[0]


def test_another_step_length_is_used_only_if_the_default_gives_no_tree():
    seen = Observation.from_times({"a": 0, "b": 3, "c": 8, "d": 97})
    result = solve_at_fitting_length(CHAIN, seen, "wbct")
    assert not solve(CHAIN, seen, "wbct").has_tree and result.parents == {"b": "a", "c": "b", "d": "c"}
    assert result.notices == ("A step length of 20 time units gave no tree, so 5 time units was used.",)


@pytest.mark.parametrize("variation", [0.1, 0.5, 1.0])
def test_the_intervals_table_has_the_asked_mean_and_deviation_but_for_outliers(variation):
    delays = np.linspace(0, 100, 20_001)
    density = density_and_share(table_for(variation), 10, delays)[0] - 0.01 * 10 / (delays + 10) ** 2
    mean = np.average(delays, weights=density)
    assert (mean, np.average((delays - mean) ** 2, weights=density) ** 0.5) == pytest.approx(
        (10, 10 * variation), rel=0.05
    )


def test_overlap_is_the_jaccard_index_of_closed_neighbourhoods():
    graph = random_graph(5, nodes=20, degree=4)
    near = {v: {v, *others} for v, others in graph.to_networkx().to_undirected().adjacency()}
    tails, heads, _ = graph.edges()
    by_hand = [len(near[u] & near[v]) / len(near[u] | near[v]) for u, v in zip(tails, heads, strict=True)]
    assert overlap_of(graph).tolist() == pytest.approx(by_hand)
