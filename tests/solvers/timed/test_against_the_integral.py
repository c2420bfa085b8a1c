"""The sampler's probabilities against the model itself, summed over hidden sets and integrated by importance sampling.

The likelihood below is written from the manual with scipy's distributions. Only the priors' numbers are shared.
"""

from collections import Counter
from itertools import combinations

import numpy as np
import pytest
from scipy.special import gammainc, ndtr
from scipy.stats import gamma

from cascinfer import Graph
from cascinfer.clocks.interval_law import OUTLIERS
from cascinfer.data.graph_facts import Ties
from cascinfer.solvers.timed import model
from cascinfer.solvers.timed.network import AS_GIVEN_SHAPE, TIE_PROBABILITY, network_of
from cascinfer.solvers.timed.problem import OUTSIDE, TimedProblem
from cascinfer.solvers.timed.sampling import Budget
from cascinfer.solvers.timed.solver import timed

DRAWS = 500_000
ARCS = [(0, 1, 0.6), (0, 2, 0.3), (1, 2, 0.4), (2, 1, 0.2), (1, 3, 0.5), (2, 3, 0.9), (3, 4, 0.3), (0, 3, 0.03)]


def law(delay, mean, variation):
    """The interval's density and distribution function."""
    x, shape, spread = np.maximum(delay, 1e-300) / mean, variation**-2, np.sqrt(np.log1p(variation**2))
    z = np.log(x) / spread + spread / 2
    density = gamma.pdf(x, shape, scale=1 / shape) + np.exp(-(z**2) / 2) / (x * spread * np.sqrt(2 * np.pi))
    density = (1 - OUTLIERS) * density / 2 + OUTLIERS / (1 + x) ** 2
    share = (1 - OUTLIERS) * (gammainc(shape, x * shape) + ndtr(z)) / 2 + OUTLIERS * x / (1 + x)
    return (delay > 0) * density / mean, (delay > 0) * share


def draw_parameters(problem, priors, random):
    unit, kinds = model.Scale.of(problem).unit, network_of(problem)[2]
    if problem.interval:
        mean, variation = problem.interval[0] / unit, np.float64(problem.interval[1] / problem.interval[0])
    else:
        mean = random.lognormal(np.log(priors.typical_mean), model.MEAN_DOUBT, DRAWS)
        variation = random.lognormal(np.log(model.TYPICAL_VARIATION), model.VARIATION_DOUBT, DRAWS)
    outside = random.exponential(0.4, DRAWS)
    weight = gamma.pdf(outside, priors.outside_shape, scale=1 / priors.outside_rate) * np.exp(outside / 0.4)
    shapes = [np.where(random.random(DRAWS) < kinds.as_given, AS_GIVEN_SHAPE, a) for a in kinds.rate_shape]
    rates = [random.gamma(a, m / a) for a, m in zip(shapes, kinds.rate_mean, strict=True)]
    end = priors.closing + priors.longest_aftermath * random.random(DRAWS) ** 5
    shape = random.choice(model.STRENGTH_SHAPES, DRAWS, p=model.STRENGTH_SHAPE_CHANCES)
    return weight * (mean >= priors.resolution / 4), mean, variation, outside, rates, end, shape


def integral(problem):
    """Return each node's probability, and each (parent, child)'s."""
    graph, priors, random = problem.graph, model.evidence_of(problem, model.Scale.of(problem)), np.random.default_rng(0)
    prior, mean, variation, outside, rates, end, shape = draw_parameters(problem, priors, random)
    free = [v for v in range(len(graph)) if v not in problem.nodes and v not in problem.unreached]
    bits = graph.ties.of_arc if graph.ties else np.ones(graph.edge_count, dtype=int)
    total, nodes, edges = 0.0, Counter(), Counter()
    for hidden in (chosen for size in range(priors.most_hidden + 1) for chosen in combinations(free, size)):
        weight = prior * np.exp(priors.sizes[len(hidden)]) * (end - priors.opening) ** len(hidden)
        time = {v: random.uniform(priors.opening, end) for v in hidden}
        for v, recorded in zip(problem.nodes.tolist(), priors.recorded, strict=True):
            noted = (
                recorded + priors.resolution * random.uniform(-0.5, 0.5, DRAWS) - random.exponential(priors.lag, DRAWS)
            )
            time[v] = random.uniform(priors.opening, priors.closing, DRAWS) if np.isnan(recorded) else noted
        strength, pressure = {v: random.gamma(shape, 1 / shape) for v in time}, {v: {} for v in time}
        for v in range(len(graph)):
            until = np.minimum(time.get(v, np.inf), priors.closing)
            waited = np.maximum(0, until - priors.beginning) + model.EARLY * (
                np.minimum(until, priors.beginning) - priors.opening
            )
            weight = weight * np.exp(-outside * priors.exposure[v] * waited / priors.window)
            if v in time:
                season = np.where(time[v] < priors.beginning, model.EARLY, time[v] <= priors.closing)
                pressure[v][OUTSIDE] = outside * priors.entry[v] * season * (time[v] > priors.opening)
        for u, v, f, kinds in zip(*(column.tolist() for column in graph.edges()), bits, strict=True):
            if u in time:
                f = TIE_PROBABILITY if graph.ties else f
                force = strength[u] * sum(rate for kind, rate in enumerate(rates) if kinds >> kind & 1)
                density, share = law(time.get(v, end) - time[u], mean, variation)
                weight = weight * ((1 - f * share) ** force if v in time else (1 - f) ** (force * share))
                if v in time:
                    pressure[v][u] = force * f * density / (1 - f * share)
        sums = {v: sum(own.values()) + 1e-300 for v, own in pressure.items()}
        weight = weight * np.prod(list(sums.values()), axis=0)
        total += weight.sum()
        for v, own in pressure.items():
            nodes[v] += weight.sum()
            edges.update({(u, v): (weight * rate / sums[v]).sum() for u, rate in own.items()})
    return {v: p / total for v, p in nodes.items()}, {edge: p / total for edge, p in edges.items()}


def problem_with(times, graph=None, **options):
    known = [time for time in times.values() if time is not None]
    graph = graph or Graph.from_edges(ARCS, range(5))
    recorded = np.array(list(times.values()), dtype=float)
    return TimedProblem(graph, np.array(list(times)), recorded, (min(known), max(known)), **options)


TIED = Graph.from_edges(ARCS, range(5)).knowing(ties=Ties(("near", "far"), np.array([1, 2, 2, 3, 1, 3, 2, 1])))
PROBLEMS = {
    "dates and a known sigma": problem_with({0: 0, 3: 9}, resolution=1, sigma=0.5, interval=(5, 3)),
    "exact times, all estimated": problem_with({0: 0, 2: 4, 3: 10}),
    "late reports and one not reached": problem_with(
        {0: 2, 2: 0, 3: 8}, resolution=1, lag=3, interval=(4, 2), unreached=np.array([4])
    ),
    "an undated case, and kinds of tie": problem_with({0: 0, 1: None, 3: 9}, TIED, sigma=0.3, interval=(5, 3)),
}


@pytest.mark.parametrize("name", PROBLEMS)
def test_probabilities_match_the_integral(name):
    nodes, edges = integral(PROBLEMS[name])
    estimate = timed(PROBLEMS[name], Budget(work=np.inf, most_sweeps=20_000)).estimate
    sampled = {(u, v): p for v, own in estimate.edge_probability.items() for u, p in own.items()}
    assert any(0.15 < p < 0.85 for p in edges.values())
    assert estimate.node_probability == pytest.approx(nodes, abs=0.02)
    assert {edge: sampled.get(edge, 0) for edge in edges} == pytest.approx(edges, abs=0.02)
