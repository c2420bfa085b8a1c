import math
from itertools import pairwise

import numpy as np
import pytest
from scipy.optimize import minimize

from cascinfer.data.cascade import Cascade
from cascinfer.data.graph import Graph
from cascinfer.errors import InputError
from cascinfer.learning import fit
from cascinfer.session.held_out import learn_from_share
from cascinfer.session.workspace import Dataset
from cascinfer.simulation import simulate
from cascinfer.simulation.generators import small_world
from cascinfer.support.control import Control

CHAIN = Graph.from_edges([("a", "b", 0.5), ("b", "c", 0.5), ("c", "d", 0.5)])


def random_graph(nodes, seed):
    shape = small_world(nodes, 4, rewiring=0.3, seed=seed)
    return Graph(shape.names, *shape.edges()[:2], np.random.default_rng(seed).uniform(0.05, 0.7, shape.edge_count))


def cascades_on(graph, number, **options):
    return [simulate(graph, seed=seed, name=str(seed), **options) for seed in range(number)]


def steps(*cascades):
    return [Cascade(str(number), cascade) for number, cascade in enumerate(cascades)]


def plain_log_likelihood(graph, probability, cascades):
    arcs = [(graph.names[u], graph.names[v], f) for u, v, f in zip(*graph.edges()[:2], probability, strict=True)]
    total = 0.0
    for cascade in cascades:
        step = cascade.steps
        total += sum(math.log(1 - f) for u, v, f in arcs if u in step and step.get(v, math.inf) > step[u] + 1)
        for node in step.keys() - cascade.sources:
            total += math.log(1 - math.prod(1 - f for u, v, f in arcs if v == node and step.get(u) == step[node] - 1))
    return total


def test_with_one_possible_parent_the_estimate_is_successes_over_tries():
    cascades = steps({"a": 0}, {"a": 0, "b": 1}, {"a": 0, "b": 1}, {"a": 0, "b": 1, "c": 2})
    learned = fit(CHAIN, cascades, smoothing=0).graph
    assert [learned.probability(*edge) for edge in ("ab", "bc", "cd")] == pytest.approx([3 / 4, 1 / 3, 0], abs=1e-5)


def test_smoothing_adds_imagined_tries_at_the_pooled_rate():
    learned = fit(CHAIN, steps({"a": 0, "b": 1}, {"a": 0}), smoothing=4)
    # One success in three tries; the pooled rate is itself steadied by two tries at 1 / (3 + 1).
    rate = (1 + 2 / 4) / (3 + 2)
    expected = [(1 + 4 * rate) / (2 + 4), 4 * rate / (1 + 4), rate]
    assert [learned.graph.probability(*edge) for edge in ("ab", "bc", "cd")] == pytest.approx(expected)
    assert "1 of 3 edges were never tried" in learned.notices[0]


def test_plain_em_reaches_the_maximum_of_the_likelihood():
    graph = random_graph(5, seed=0)
    cascades = cascades_on(graph, 40)
    learned = fit(graph, cascades, smoothing=0)
    bounds = [(1e-6, 1 - 1e-6)] * graph.edge_count
    best = minimize(lambda f: -plain_log_likelihood(graph, f, cascades), graph.edges()[2], bounds=bounds)
    assert learned.objective[-1] == pytest.approx(plain_log_likelihood(graph, learned.graph.edges()[2], cascades))
    assert learned.objective[-1] == pytest.approx(-best.fun, abs=0.01)


@pytest.mark.parametrize("smoothing", [0, 0.3, 2, 50])
@pytest.mark.parametrize("seed", range(5))
def test_the_objective_never_falls(seed, smoothing):
    graph = random_graph(30, seed)
    objective = fit(graph, cascades_on(graph, 25), smoothing=smoothing, cut_off=seed % 2).objective
    assert objective[-1] > objective[0]
    assert all(later >= earlier - 1e-9 for earlier, later in pairwise(objective))


def test_the_error_falls_as_cascades_are_added():
    graph = random_graph(40, seed=1)
    cascades = cascades_on(graph, 1_600)
    errors = [abs(fit(graph, cascades[:n]).graph.edges()[2] - graph.edges()[2]).mean() for n in (25, 100, 400, 1_600)]
    assert all(later < 0.8 * earlier for earlier, later in pairwise(errors))
    assert errors[-1] < 0.03


def test_cut_off_cascades_do_not_drag_the_estimates_down():
    shape = small_world(60, 8, rewiring=0.5)
    graph = Graph(shape.names, *shape.edges()[:2], np.full(shape.edge_count, 0.4))
    cascades = cascades_on(graph, 400, size=30, min_size=30)
    naive, told = (fit(graph, cascades, cut_off=flag).graph.edges()[2] - graph.edges()[2] for flag in (False, True))
    assert naive.mean() < -0.05
    assert abs(told.mean()) < 0.02


def test_the_present_probabilities_are_not_used():
    graph = random_graph(20, seed=2)
    flat = Graph(graph.names, *graph.edges()[:2], np.ones(graph.edge_count))
    cascades = cascades_on(graph, 20)
    assert fit(graph, cascades).objective == fit(flat, cascades).objective


def test_a_node_that_no_edge_explains_is_a_notice():
    assert "1 times a node was reached" in fit(CHAIN, steps({"a": 0, "b": 1, "d": 1})).notices[-1]


def test_cancelling_stops_the_iterations():
    control = Control()
    control.cancelled.set()
    assert "Stopped before converging, after 0" in fit(CHAIN, steps({"a": 0, "b": 1}), control=control).outcome


@pytest.mark.parametrize(("share", "seen"), [(0.01, 1), (0.5, 5), (0.99, 9), (1, 10)])
def test_only_the_named_share_is_seen(share, seen):
    graph = random_graph(20, seed=3)
    dataset = Dataset("d", graph, tuple(cascades_on(graph, 10, min_size=3)))
    new, learned = learn_from_share(dataset, share)
    assert (len(new.learned_from), new.cascades, new.graph) == (seen, dataset.cascades, learned.graph)
    named = [cascade for cascade in dataset.cascades if cascade.name in new.learned_from]
    assert learned.objective == pytest.approx(fit(graph, named).objective)


@pytest.mark.parametrize(
    ("cascades", "options", "message"),
    [
        ([], {}, "needs cascades"),
        (steps({"b": 0, "a": 1}), {}, "nothing to learn from"),
        (steps({"a": 0, "z": 1}), {}, "nothing to learn"),
        (steps({"a": 0, "b": 1}), {"smoothing": -1}, "smoothing is -1"),
        (steps({"a": 0, "b": 1}), {"share": 0}, "above 0"),
    ],
)
def test_bad_input_is_explained(cascades, options, message):
    with pytest.raises(InputError, match=message):
        learn_from_share(Dataset("d", CHAIN, tuple(cascades)), **{"share": 1, **options})
