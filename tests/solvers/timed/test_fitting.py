"""What the solver finds when it is told nothing, against what was simulated."""

from collections import Counter
from functools import partial
from unittest.mock import create_autospec

import networkx as nx
import numpy as np
import pytest

import cascinfer
from cascinfer import Graph, Observation, hide, simulate
from cascinfer.data.graph_facts import Guess
from cascinfer.solvers.timed.decode import decode
from cascinfer.solvers.timed.model.unlisted import unlisted_pairs
from cascinfer.solvers.timed.problem import OUTSIDE, Estimate, TimedProblem
from cascinfer.solvers.timed.schedule import Schedule
from tests.oracles import as_graph

pytestmark = pytest.mark.filterwarnings("ignore::cascinfer.Notice")
infer = partial(cascinfer.infer, solver="timed", time_limit=None)
HUBS = nx.barabasi_albert_graph(1_500, 2, seed=0)


def with_probabilities(network, probability):
    return Graph.from_edges([(u, v, probability(v)) for u, v in network.to_directed().edges], network)


def guessed(network):
    return with_probabilities(network, lambda v: 1 / network.degree[v]).knowing(guess=Guess())


@pytest.mark.parametrize(("probability", "power"), [(lambda v: 0.25, 0), (lambda v: 1.2 / HUBS.degree[v], 1)])
def test_the_level_and_the_power_of_in_degree_are_found(probability, power):
    true = with_probabilities(HUBS, probability)
    truth = simulate(true, min_size=200, size=200, interval=(6, 2))
    seen = hide(truth, 0.3)
    timing = infer(guessed(HUBS), seen).timing
    level = np.mean([probability(v) for u in seen for v in HUBS[u]])
    assert timing.fit.degree_power == pytest.approx(power, abs=0.3)
    assert timing.fit.mean_probability == pytest.approx(level, rel=0.25)
    assert timing.sigma_range[0] < 0.3 < timing.sigma_range[1] < 0.55


def test_given_probabilities_are_not_fitted(briefly):
    assert infer(as_graph({"ab": 0.5, "bc": 0.5}), {"a": 0.0, "c": 9.0}).timing.fit is None


def test_missing_links_are_noticed_and_never_named_as_parents():
    network = nx.relaxed_caveman_graph(200, 7, 0.15, seed=0)
    network.remove_edges_from(list(nx.selfloop_edges(network)))
    truth = simulate(with_probabilities(network, lambda v: 0.35), min_size=150, size=150, interval=(6, 2))
    gappy = network.copy()
    gappy.remove_edges_from(list(network.edges)[::4])
    whole, lacking = (infer(guessed(one), hide(truth, 0), sigma=0) for one in (network, gappy))
    really = np.mean([not gappy.has_edge(*link) for link in truth.parents.items()])
    assert whole.timing.missing_share < 0.03 and lacking.timing.missing_share == pytest.approx(really, abs=0.1)
    for answer in (lacking, *lacking.draws[::20]):
        assert all(gappy.has_edge(*link) for link in answer.parents.items())
    assert any("links that the network lacks" in notice for notice in lacking.notices)


def test_a_tree_has_no_pair_that_looks_like_a_missing_link():
    assert len(unlisted_pairs(guessed(nx.balanced_tree(3, 4))).odds) == 0


def test_hubs_do_not_hold_the_hidden_share_down():
    stars = nx.Graph([(hub, hub + 1) for hub in range(4)])
    stars.add_edges_from((hub, (hub, leaf)) for hub in range(5) for leaf in range(300))
    graph = with_probabilities(stars, lambda v: 0.9)
    times = {hub: 6.0 * hub for hub in range(5)} | {
        (hub, leaf): 6.0 * hub + 4 + leaf % 5 for hub in range(5) for leaf in range(135)
    }
    assert infer(graph, times, interval=(6, 2)).timing.sigma == pytest.approx(0.5, abs=0.06)


def test_frequencies_over_the_draws_agree_with_the_probabilities():
    graph = with_probabilities(HUBS, lambda v: 0.25)
    result = infer(graph, hide(simulate(graph, min_size=40, size=40, interval=(6, 2)), 0.5))
    count = len(result.draws)
    links = Counter((draw.parents.get(node), node) for draw in result.draws for node in draw.reached)
    nodes = Counter(node for draw in result.draws for node in draw.reached)
    node_errors = [nodes[node] / count - chance for node, chance in result.node_probability.items() if chance > 0.1]
    link_errors = [
        links[parent, node] / count - result.edge_chance(parent, node)
        for node, own in result.parent_probability.items()
        for parent in own
        if result.edge_chance(parent, node) > 0.1
    ]
    assert count >= 100 and len(link_errors) > 40
    for errors in (node_errors, link_errors):
        assert abs(np.mean(errors)) < 0.015 and np.abs(errors).max() < 0.16


def test_an_unlinked_case_has_no_say_whatever_its_date():
    graph, days = as_graph({"ab": 0.5, "bc": 0.5, "ac": 0.5}, list("abcz")), {"a": 1.0, "b": 5.0, "c": 10.0}
    near, far = (infer(graph, Observation.from_times(days | {"z": day, "y": day})) for day in (6.0, 400.0))
    assert near.parent_probability == far.parent_probability and far.timing.unlinked == ("y", "z")


@pytest.mark.parametrize(
    ("parent", "outside", "is_drawn"), [(0.13, 0.41, False), (0.25, 0.3, True), (0.35, 0.65, True)]
)
def test_a_parent_far_less_likely_than_the_outside_is_not_drawn(parent, outside, is_drawn):
    problem = TimedProblem(as_graph({"ab": 0.5}), np.arange(2), np.array([0.0, 5.0]))
    senders = {0: {OUTSIDE: 1.0}, 1: {OUTSIDE: outside, 0: parent}}
    forest = decode(problem, Estimate({0: 1.0, 1: 1.0}, senders, {0: (0, 0, 0), 1: (5, 5, 5)}))
    assert (forest.parents[1] == 0) == is_drawn


def test_decoding_a_long_chain_takes_work_in_proportion(monkeypatch):
    size = 2_000
    graph = Graph(range(size), np.arange(size - 1), np.arange(1, size), np.full(size - 1, 0.9))
    senders = {0: {OUTSIDE: 1.0}} | {node: {OUTSIDE: 0.0, node - 1: 1.0} for node in range(1, size)}
    estimate = Estimate(dict.fromkeys(senders, 1.0), senders, {node: (node,) * 3 for node in senders})
    looks = create_autospec(Schedule._chances, side_effect=Schedule._chances)
    monkeypatch.setattr(Schedule, "_chances", looks)
    forest = decode(TimedProblem(graph, np.arange(size), np.arange(size, dtype=float)), estimate)
    assert forest.parents[size - 1] == size - 2 and looks.call_count < 3 * size
