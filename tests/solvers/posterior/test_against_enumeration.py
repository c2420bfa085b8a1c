"""The sampler against the model in the manual, written out again and summed over every assignment of steps."""

import itertools
import math
import random
from collections import Counter

import numpy as np
import pytest

from cascinfer.data.graph import Graph
from cascinfer.data.observation import Observation
from cascinfer.solvers.posterior import model
from cascinfer.solvers.posterior.sampling import Budget
from cascinfer.solvers.posterior.solver import posterior
from cascinfer.solvers.problem import Problem

DRAWS = 40_000


def prior_draws(nodes, last_seen):
    """Strengths, the last step (given that it is no earlier than the last seen) and that step's share."""
    generator = np.random.default_rng(1)
    shape = generator.choice([0.25, 0.5, 1, 2, 4, 1e4], DRAWS, p=[0.1] * 5 + [0.5])
    strength = {node: generator.gamma(shape, 1 / shape) + 1e-12 for node in nodes}
    return strength, max(last_seen, 1) - 1 + generator.geometric(0.1, DRAWS), generator.random(DRAWS)


def chance_of_hiding(hidden, observed, sigma, room):
    seen = sum(step > 0 for step in observed.values())
    by_chance = hidden - (seen == len(observed))
    chance = 1 / math.comb(seen + by_chance, seen)
    if sigma is None:
        return chance / (seen + by_chance + 1)
    miss = hidden - min(room, len(observed) * sigma / (1 - sigma))
    return chance * math.exp(-0.5 * (miss / max(1, 0.3 / (1 - sigma))) ** 2)


def enumerate_posterior(edges, observed, unreached, sigma):
    f = {(u, v): min(probability, 0.999) for u, v, probability in edges}
    nodes = sorted({node for edge in f for node in edge})
    free = [node for node in nodes if node not in observed and node not in unreached]
    strength, last, share = prior_draws(nodes, max(observed.values()))
    roots = list(observed.values()).count(0) or 1

    def hazard(u, v, step):
        whole, cut = -math.log(1 - f[u, v]), share * f[u, v]
        return strength[u] * np.where(step + 1 < last, whole, np.where(step + 1 == last, cut, 0))

    hazards = {(u, v, step): hazard(u, v, step) for u, v in f for step in range(len(nodes))}
    total, at_step, as_edge = 0, Counter(), Counter()
    for choice in itertools.product([None, *range(len(nodes))], repeat=len(free)):
        steps = observed | {node: step for node, step in zip(free, choice, strict=True) if step is not None}
        senders = {v: [u for u in steps if (u, v) in f and steps[u] == steps[v] - 1] for v in steps if steps[v]}
        if len(steps) - len(senders) != roots or not all(senders.values()):
            continue
        failures = [hazards[u, v, steps[u]] for u, v in f if u in steps and steps.get(v, math.inf) > steps[u] + 1]
        pressure = {v: sum(hazards[u, v, steps[u]] for u in senders[v]) for v in senders}
        weight = np.exp(-sum(failures, np.zeros(DRAWS))) * math.prod(1 - np.exp(-each) for each in pressure.values())
        weight *= chance_of_hiding(len(steps) - len(observed), observed, sigma, len(free))
        total += weight.sum()
        at_step.update(dict.fromkeys(steps.items(), weight.sum()))
        for v, options in senders.items():
            for u in options:
                as_edge[u, v] += (weight * hazards[u, v, steps[u]] / (pressure[v] + 1e-300)).sum()
    return ({key: value / total for key, value in counts.items()} for counts in (at_step, as_edge))


def random_edges(seed):
    """A path 0 -> 1 -> ... -> 5 that makes the observations below feasible, and some more edges."""
    generator = random.Random(seed)
    pairs = [(u, v) for u, v in itertools.permutations(range(6), 2) if v == u + 1 or generator.random() < 0.4]
    return [(u, v, generator.choice([0.1, 0.3, 0.5, 0.8])) for u, v in pairs]


TWO_ROADS = [(0, 1, 0.6), (1, 2, 0.5), (2, 5, 0.7), (0, 3, 0.3), (3, 4, 0.9), (4, 5, 0.4)]
CERTAIN = [(0, 1, 1.0), (0, 2, 0.5), (1, 3, 0.3), (2, 3, 1.0), (3, 4, 1.0)]


@pytest.mark.parametrize(
    ("edges", "observed", "unreached", "sigma"),
    [
        pytest.param(random_edges(0), {0: 0, 3: 3}, [], 0.5, id="a long gap"),
        pytest.param(random_edges(1), {0: 0, 2: 2}, [], 0.75, id="mostly hidden"),
        pytest.param(random_edges(2), {0: 0, 1: 1, 3: 3}, [], None, id="sigma unknown"),
        pytest.param(random_edges(3), {0: 0, 2: 2}, [4], 0.5, id="an unreached node"),
        pytest.param(random_edges(4), {0: 0, 3: 0, 5: 2}, [], 0.4, id="a forest"),
        pytest.param(random_edges(5), {0: 0}, [], 0.7, id="a lone source"),
        pytest.param(random_edges(6), {2: 2, 3: 3}, [], 0.6, id="source unknown"),
        pytest.param(random_edges(7), {1: 1}, [], None, id="source and sigma unknown"),
        pytest.param(TWO_ROADS, {0: 0, 5: 3}, [], 0.5, id="two roads"),
        pytest.param(CERTAIN, {0: 0, 3: 2}, [], 0.5, id="certain edges"),
    ],
)
@pytest.mark.parametrize("with_hubs", [False, True])
def test_probabilities_match_enumeration(edges, observed, unreached, sigma, with_hubs, monkeypatch):
    if with_hubs:
        monkeypatch.setattr(model, "HUB_ARCS", 1)
        monkeypatch.setattr(model, "HUB_FACTOR", 0.7)
    exact_steps, exact_edges = enumerate_posterior(edges, observed, unreached, sigma)
    problem = Problem.of(Graph.from_edges(edges), Observation(observed, unreached))
    problem = Problem(problem.graph, problem.nodes, problem.steps, problem.unreached, sigma=sigma)
    sampled = posterior(problem, Budget(work=math.inf, most_sweeps=10_000 if with_hubs else 5_000)).posterior
    steps = {(node, step): p for node, by_step in sampled.step_probability.items() for step, p in by_step.items()}

    assert any(0.1 < p < 0.9 for p in exact_steps.values())
    assert sampled.chains_agree
    for found, exact in ((steps, exact_steps), (sampled.edge_probability, exact_edges)):
        assert found.keys() <= exact.keys()
        assert {key: found.get(key, 0) for key in exact} == pytest.approx(exact, abs=0.015)
