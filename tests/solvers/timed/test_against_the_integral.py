"""The sampler's probabilities against the model itself, summed over hidden sets and integrated by importance sampling.

The likelihood below is written from the manual with scipy's distributions. Only the priors' numbers are shared.
"""

from collections import Counter
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from scipy.special import gammainc, ndtr
from scipy.stats import gamma

from cascinfer import Graph
from cascinfer.clocks.clock import Clock
from cascinfer.clocks.interval_law import OUTLIERS
from cascinfer.data.contacts import Contacts
from cascinfer.data.graph_facts import Guess, Ties
from cascinfer.solvers.timed.model import hazards
from cascinfer.solvers.timed.model.evidence import (
    EARLY,
    LAG_DOUBT,
    MEAN_DOUBT,
    STRENGTH_SHAPE_CHANCES,
    STRENGTH_SHAPES,
    TYPICAL_VARIATION,
    VARIATION_DOUBT,
    evidence_of,
)
from cascinfer.solvers.timed.model.network import network_of
from cascinfer.solvers.timed.model.scale import Scale
from cascinfer.solvers.timed.problem import OUTSIDE, TimedProblem
from cascinfer.solvers.timed.sampling import BUDGET
from cascinfer.solvers.timed.solver import timed

DRAWS = 200_000
ARCS = [(0, 1, 0.6), (0, 2, 0.3), (1, 2, 0.4), (2, 1, 0.2), (1, 3, 0.5), (2, 3, 0.9), (3, 4, 0.3), (0, 3, 0.03)]
DAYS = Clock(resolution=1)


def law(delay, mean, variation):
    """The interval's density and distribution function."""
    x, shape, spread = np.maximum(delay, 1e-300) / mean, variation**-2, np.sqrt(np.log1p(variation**2))
    z = np.log(x) / spread + spread / 2
    density = gamma.pdf(x, shape, scale=1 / shape) + np.exp(-(z**2) / 2) / (x * spread * np.sqrt(2 * np.pi))
    density = (1 - OUTLIERS) * density / 2 + OUTLIERS / (1 + x) ** 2
    share = (1 - OUTLIERS) * (gammainc(shape, x * shape) + ndtr(z)) / 2 + OUTLIERS * x / (1 + x)
    return (delay > 0) * density / mean, (delay > 0) * share


class Model:
    """One draw from the priors in each place of its arrays. Times are the user's."""

    def __init__(self, problem):
        self.problem, self.random, self.scale = problem, np.random.default_rng(0), Scale.of(problem)
        self.priors, self.kinds = evidence_of(problem, self.scale), network_of(problem)[2]
        random, priors, kinds, scale = self.random, self.priors, self.kinds, self.scale
        self.draw_interval()
        self.outside = random.exponential(0.4, DRAWS)
        self.prior = gamma.pdf(self.outside, priors.outside_shape, scale=1 / priors.outside_rate)
        self.prior *= np.exp(self.outside / 0.4) * (self.mean >= problem.resolution / 4)
        shapes = list(kinds.rate_shape)
        shapes[0] = np.where(random.random(DRAWS) < kinds.as_given, hazards.AS_GIVEN_SHAPE, shapes[0])
        self.rates = [random.gamma(a, m / a, DRAWS) for a, m in zip(shapes, kinds.rate_mean, strict=True)]
        self.power = random.normal(0, hazards.POWER_DOUBT, DRAWS) * kinds.fits_power
        self.end = scale.closing + scale.unit * priors.longest_aftermath * random.random(DRAWS) ** 5
        self.shape = random.choice(STRENGTH_SHAPES, DRAWS, p=STRENGTH_SHAPE_CHANCES)
        self.lag = scale.lag * random.lognormal(0, LAG_DOUBT * problem.fits_lag, DRAWS)

    def draw_interval(self):
        if self.problem.interval:
            self.mean, variation = (
                self.problem.interval[0],
                np.float64(self.problem.interval[1] / self.problem.interval[0]),
            )
            # One table serves all draws, which is several times quicker.
            grid = np.linspace(0, 100, 20_001)
            table = law(grid, self.mean, variation)
            self.law = lambda delay: [np.interp(delay, grid, column) for column in table]
        else:
            self.mean = self.random.lognormal(np.log(self.scale.interval), MEAN_DOUBT, DRAWS)
            variation = self.random.lognormal(np.log(TYPICAL_VARIATION), VARIATION_DOUBT, DRAWS)
            self.law = lambda delay: law(delay, self.mean, variation)

    def seen_time(self, node, recorded):
        """Return a time, and whether it lies in the node's window."""
        half, (first, last) = self.problem.resolution / 2, self.problem.windows.get(node, (-np.inf, np.inf))
        first, last = max(first - half, self.scale.opening), min(last + half, self.scale.closing)
        if np.isnan(recorded):
            return self.random.uniform(first, last, DRAWS), True
        time = recorded + self.random.uniform(-half, half, DRAWS) - self.random.exponential(self.lag)
        return time, (first <= time) & (time <= last)

    def arcs(self):
        """Each arc's ends, probability, rate and contacts, and whether the graph lists it."""
        graph = self.problem.graph
        if graph.contacts:
            for arc, (u, v, _) in enumerate(zip(*graph.edges(), strict=True)):
                own = graph.contacts.of_arc(arc)
                opened, closed = graph.contacts.first[own] - 0.5, graph.contacts.last[own] + 0.5
                contacts = list(zip(opened, closed, self.kinds.hazard[own], strict=True))
                yield u, v, hazards.TIE_HAZARD, self.rates[0], contacts, True
            return
        arcs = hazards.always_open(graph, by_overlap=False)
        for arc, (u, v, bits) in enumerate(zip(arcs.tails, arcs.heads, arcs.bits, strict=True)):
            rate = sum(rate for kind, rate in enumerate(self.rates) if bits >> kind & 1)
            if graph.guess:
                rate = rate * np.exp(-self.power * arcs.degree_class[v] / hazards.CLASSES_PER_E)
            yield u, v, 1 - np.exp(-arcs.hazard[arc]), rate, [], arc < graph.edge_count

    def along(self, u, v, f, contacts, time):
        """The rate at v's time, and the logarithm of the chance that nothing came sooner, or at all."""
        stop = self.problem.ends.get(u, np.inf) + self.problem.resolution / 2
        at = time.get(v, self.end)
        until = np.minimum(at, stop)
        density, share = self.law(until - time[u])
        density = density * (at <= stop)
        if not contacts:
            in_vain = (np.log(1 - f) + f) * share**4 - f * share
            return f * density / (1 - f * share), np.log(1 - f * share) if v in time else in_vain
        level = sum(hazard * (opened <= at) * (at <= closed) for opened, closed, hazard in contacts)
        edges = [(np.minimum(opened, until), np.minimum(closed, until), hazard) for opened, closed, hazard in contacts]
        return level * density, sum(h * (self.law(a - time[u])[1] - self.law(b - time[u])[1]) for a, b, h in edges)

    def weigh(self, hidden):
        """Return the weights of the draws in which these nodes are hidden, and each node's rates by parent."""
        problem, priors, scale = self.problem, self.priors, self.scale
        weight = self.prior * np.exp(priors.sizes[len(hidden)]) * (self.end - scale.opening) ** len(hidden)
        time = {v: self.random.uniform(scale.opening, self.end) for v in hidden}
        for v, recorded in zip(problem.nodes.tolist(), problem.times, strict=True):
            time[v], fits = self.seen_time(v, recorded)
            weight = weight * fits
        strength, rates = {v: self.random.gamma(self.shape, 1 / self.shape) for v in time}, {v: {} for v in time}
        window = priors.window * scale.unit
        for v in range(len(problem.graph)):
            until = np.minimum(time.get(v, np.inf), scale.closing)
            early = np.minimum(until, scale.beginning) - scale.opening
            waited = np.maximum(0, until - scale.beginning) + EARLY * early
            weight = weight * np.exp(-self.outside * priors.exposure[v] * waited / window)
            if v in time:
                season = np.where(time[v] < scale.beginning, EARLY, time[v] <= scale.closing)
                rates[v][OUTSIDE] = self.outside * priors.entry[v] / scale.unit * season
        for u, v, f, rate, contacts, is_listed in self.arcs():
            if u in time:
                own, spared = self.along(u, v, f, contacts, time)
                weight = weight * np.exp(strength[u] * rate * spared)
                if v in time and problem.parents.get(v, u) == u and (u, v) not in problem.ruled_out:
                    parent = u if is_listed else OUTSIDE
                    rates[v][parent] = rates[v].get(parent, 0) + strength[u] * rate * own
        return weight, rates


def integral(problem):
    """Return each node's probability, each (parent, child)'s, and the mean power of in-degree."""
    drawn = Model(problem)
    free = [v for v in range(len(problem.graph)) if v not in problem.nodes and v not in problem.unreached]
    total, power, nodes, edges = 0.0, 0.0, Counter(), Counter()
    for hidden in (chosen for size in range(drawn.priors.most_hidden + 1) for chosen in combinations(free, size)):
        weight, rates = drawn.weigh(hidden)
        sums = {v: sum(own.values()) + 1e-300 for v, own in rates.items()}
        weight = weight * np.prod(list(sums.values()), axis=0)
        total += weight.sum()
        power += (weight * drawn.power).sum()
        for v, own in rates.items():
            nodes[v] += weight.sum()
            edges.update({(u, v): (weight * rate / sums[v]).sum() for u, rate in own.items()})
    return {v: p / total for v, p in nodes.items()}, {edge: p / total for edge, p in edges.items()}, power / total


def problem_with(times, graph=None, **options):
    recorded = np.array(list(times.values()), dtype=float)
    return TimedProblem(graph or PLAIN, np.array(list(times)), recorded, **options)


def with_contacts(contacts):
    arcs, first, last, strength = np.array([(PLAIN.arc(*edge), *rest) for edge, *rest in contacts], dtype=float).T
    return PLAIN.knowing(contacts=Contacts.of(len(ARCS), arcs.astype(int), first, last, strength, DAYS), guess=Guess())


PLAIN = Graph.from_edges(ARCS, range(5))
TIED = PLAIN.knowing(ties=Ties(("near", "far"), np.array([1, 2, 2, 3, 1, 3, 2, 1])))
DATED = with_contacts(
    [
        *[((0, 1), 2, 4, 1), ((0, 2), 1, 1, 2), ((0, 2), 5, 7, 1), ((1, 2), 5, 6, 1), ((2, 1), -np.inf, 3, 1)],
        *[((1, 3), 7, 9, 1), ((1, 3), 8, 8, 2), ((2, 3), 6, 9, 1), ((0, 3), 20, 22, 1)],
    ]
)
# Four who all know each other, but for 0 and 3, and one who knows only 3.
CLIQUE = [(u, v, 0.3) for u in range(4) for v in range(4) if u != v and {u, v} != {0, 3}]
GUESSED = Graph.from_edges([*CLIQUE, (3, 4, 0.3)], range(5)).knowing(guess=Guess())
KNOWN = {"clock": DAYS, "interval": (5, 3)}
PROBLEMS = {
    "dates and a known sigma": problem_with({0: 0, 3: 9}, sigma=0.5, **KNOWN),
    "exact times, all estimated": problem_with({0: 0, 2: 4, 3: 10}),
    "late reports and one not reached": problem_with({0: 2, 2: 0, 3: 8}, lag=3, unreached=np.array([4]), **KNOWN),
    "an undated case, and kinds of tie": problem_with(
        {0: 0, 1: None, 3: 9}, TIED, sigma=0.25, unreached=np.array([4]), **KNOWN
    ),
    "contacts": problem_with({0: 0, 3: 8}, DATED, lag=0, **KNOWN),
    "contacts, and a lag that is estimated": problem_with({0: 1, 2: 7, 3: 10}, DATED, **KNOWN),
    "windows": problem_with({0: 0, 2: None, 3: 12}, windows={2: (1, 6), 3: (6, 9)}, **KNOWN),
    "an end of spreading": problem_with({0: 0, 2: 4, 3: 9}, ends={2: 8, 0: 5}, lag=1, **KNOWN),
    "a known parent": problem_with({0: 0, 1: None, 2: 6, 3: 9}, parents={3: 1}, implied=1, **KNOWN),
    "an import and a link ruled out": problem_with(
        {0: 0, 2: 4, 3: 9}, parents={2: OUTSIDE}, ruled_out=[(2, 3)], **KNOWN
    ),
    "guessed probabilities and a missing link": problem_with({0: 0, 3: 4, 4: 9}, GUESSED, **KNOWN),
}


@pytest.mark.parametrize("name", PROBLEMS)
def test_probabilities_match_the_integral(name):
    nodes, edges, power = integral(PROBLEMS[name])
    estimate = timed(PROBLEMS[name], replace(BUDGET, work=np.inf, most_sweeps=12_000, most_batch_sweeps=200)).estimate
    sampled = {(u, v): p for v, own in estimate.edge_probability.items() for u, p in own.items()}
    assert any(0.15 < p < 0.85 for p in edges.values())
    assert {node: estimate.node_probability.get(node, 0) for node in nodes} == pytest.approx(nodes, abs=0.02)
    assert {edge: sampled.get(edge, 0) for edge in edges} == pytest.approx(edges, abs=0.02)
    assert sampled.keys() <= edges.keys()
    if PROBLEMS[name].graph is GUESSED:
        assert estimate.through_unlisted > 0.01
        assert estimate.fit.degree_power == pytest.approx(hazards.TYPICAL_POWER + power, abs=0.04)
