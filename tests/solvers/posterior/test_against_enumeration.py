"""The sampler against the model in the manual, written out again and summed over every assignment of steps."""

import itertools
import math
import random
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from cascinfer.data.facts import Facts
from cascinfer.data.graph import Graph
from cascinfer.data.graph_facts import Guess
from cascinfer.data.observation import Observation
from cascinfer.inference import solve
from cascinfer.solvers.posterior import network, sampling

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


def given_hazards(edges):
    """For each edge: its hazard in a whole step, and in the last."""
    return {(u, v): (-math.log(1 - min(f, 0.999)), min(f, 0.999)) for u, v, f in edges}


def guessed_hazards(edges):
    """The same with level and power drawn from their priors, and the edges' numbers taken as strengths."""
    generator = np.random.default_rng(2)
    powers = np.linspace(-0.5, 1.5, 21)
    weights = np.exp(-0.5 * ((powers - 0.5) / 0.5) ** 2)
    power = generator.choice(powers, DRAWS, p=weights / weights.sum())
    in_degree = Counter(v for _, v, _ in edges)
    shapes = {(u, v): strength * in_degree[v] ** -power for u, v, strength in edges}
    node_count = len({node for edge in shapes for node in edge})
    level = generator.exponential(2, DRAWS) / (sum(shapes.values()) / node_count)
    return {edge: (level * shape, level * shape) for edge, shape in shapes.items()}, power


def enumerate_posterior(f, observed, unreached, sigma, known=None):
    """Return the probabilities of steps and of edges, and the weight of each draw from the prior."""
    nodes, known = sorted({node for edge in f for node in edge}), known or {}
    f = {(u, v): hazards for (u, v), hazards in f.items() if known.get(v, u) == u}
    free = [node for node in nodes if node not in observed and node not in unreached]
    strength, last, share = prior_draws(nodes, max(observed.values()))
    roots = list(observed.values()).count(0) or 1
    imports = {node for node, parent in known.items() if parent is None}

    def hazard(u, v, step):
        whole, cut = f[u, v]
        return strength[u] * np.where(step + 1 < last, whole, np.where(step + 1 == last, share * cut, 0))

    hazards = {(u, v, step): hazard(u, v, step) for u, v in f for step in range(len(nodes))}
    by_draw, at_step, as_edge = np.zeros(DRAWS), Counter(), Counter()
    for choice in itertools.product([None, *range(len(nodes))], repeat=len(free)):
        steps = observed | {node: step for node, step in zip(free, choice, strict=True) if step is not None}
        children = [v for v in steps if steps[v] and v not in imports]
        senders = {v: [u for u in steps if (u, v) in f and steps[u] == steps[v] - 1] for v in children}
        if list(steps.values()).count(0) != roots or not all(senders.values()):
            continue
        if not known.keys() <= senders.keys() | imports:
            continue
        failures = [hazards[u, v, steps[u]] for u, v in f if u in steps and steps.get(v, math.inf) > steps[u] + 1]
        pressure = {v: sum(hazards[u, v, steps[u]] for u in senders[v]) for v in senders}
        weight = np.exp(-sum(failures, np.zeros(DRAWS))) * math.prod(1 - np.exp(-each) for each in pressure.values())
        weight *= chance_of_hiding(len(steps) - len(observed), observed, sigma, len(free))
        by_draw += weight
        at_step.update(dict.fromkeys(steps.items(), weight.sum()))
        for v, options in senders.items():
            for u in options:
                as_edge[u, v] += (weight * hazards[u, v, steps[u]] / (pressure[v] + 1e-300)).sum()
    total = by_draw.sum()
    return *({key: value / total for key, value in counts.items()} for counts in (at_step, as_edge)), by_draw / total


@pytest.fixture
def sample(monkeypatch):
    def sampled(graph, observation, sigma, sweeps=5_000):
        monkeypatch.setattr(sampling, "BUDGET", replace(sampling.BUDGET, work=math.inf, most_sweeps=sweeps))
        return solve(graph, observation, "posterior", sigma=sigma, time_limit=None).posterior

    return sampled


def assert_alike(sampled, exact_steps, exact_edges):
    steps = {(node, step): p for node, by_step in sampled.step_probability.items() for step, p in by_step.items()}
    assert any(0.1 < p < 0.9 for p in exact_steps.values())
    assert sampled.chains_agree
    for found, exact in ((steps, exact_steps), (sampled.edge_probability, exact_edges)):
        assert found.keys() <= exact.keys()
        assert {key: found.get(key, 0) for key in exact} == pytest.approx(exact, abs=0.015)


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
def test_probabilities_match_enumeration(edges, observed, unreached, sigma, sample, monkeypatch):
    *exact, _ = enumerate_posterior(given_hazards(edges), observed, unreached, sigma)
    assert_alike(sample(Graph.from_edges(edges), Observation(observed, unreached), sigma), *exact)
    monkeypatch.setattr(network, "HUB_ARCS", 1)
    monkeypatch.setattr(network, "HUB_FACTOR", 0.7)
    assert_alike(sample(Graph.from_edges(edges), Observation(observed, unreached), sigma, 10_000), *exact)


@pytest.mark.parametrize(
    ("seed", "observed", "sigma", "known"),
    [
        pytest.param(0, {0: 0, 3: 3}, 0.5, {3: 2}, id="an unseen parent"),
        pytest.param(2, {0: 0, 1: 1}, None, {3: 1}, id="an unseen child"),
        pytest.param(1, {0: 0, 1: 1}, 0.6, {4: 3}, id="a link between two unseen nodes"),
        pytest.param(5, {0: 0}, None, {3: 2, 4: 3}, id="a chain of unseen nodes"),
        pytest.param(4, {0: 0, 3: 1, 5: 3}, 0.4, {3: None}, id="a late import"),
        pytest.param(6, {1: 1, 3: 3}, 0.6, {1: 0}, id="an unseen source"),
    ],
)
def test_with_known_links(seed, observed, sigma, known, sample):
    edges = random_edges(seed)
    edges += [(u, v, 0.3) for v, u in known.items() if u is not None and (u, v) not in {edge[:2] for edge in edges}]
    *exact, _ = enumerate_posterior(given_hazards(edges), observed, [], sigma, known)
    assert_alike(sample(Graph.from_edges(edges), Observation(observed, facts=Facts(known)), sigma, 10_000), *exact)


# Node 0 reaches everyone whom nobody else can reach, and not the hub.
STAR = [(0, 1, 1), (0, 2, 1), (0, 3, 1), (0, 4, 1), (1, 4, 1), (2, 4, 1), (3, 4, 1), (5, 4, 1), (1, 5, 1), (4, 5, 1)]


@pytest.mark.parametrize(
    ("edges", "observed", "unreached", "sigma"),
    [
        pytest.param(random_edges(0), {0: 0, 3: 3}, [], 0.5, id="a long gap"),
        pytest.param(random_edges(2), {0: 0, 1: 1, 3: 3}, [], None, id="sigma unknown"),
        pytest.param(random_edges(6), {2: 2, 3: 3}, [], 0.6, id="source unknown"),
        pytest.param(STAR, {0: 0, 1: 1, 2: 1}, [4], None, id="a hub that was spared"),
        pytest.param(STAR, {0: 0, 4: 1, 5: 2}, [2, 3], None, id="a hub that was reached"),
    ],
)
def test_with_probabilities_that_were_only_guessed(edges, observed, unreached, sigma, sample):
    hazards, power = guessed_hazards(edges)
    *exact, weight = enumerate_posterior(hazards, observed, unreached, sigma)
    graph = Graph.from_edges(edges)
    graph = graph.knowing(guess=Guess(strength=7 * graph.edges()[2]))
    sampled = sample(graph, Observation(observed, unreached), sigma, 10_000)
    assert_alike(sampled, *exact)
    assert sampled.fit.degree_power == pytest.approx(weight @ power, abs=0.04)
    typical = [np.exp(weight @ np.log(hazard)) for (u, _), (hazard, _) in hazards.items() if u in observed]
    assert sampled.fit.mean_probability == pytest.approx(np.mean(1 - np.exp(-np.array(typical))), rel=0.08)
