"""Learning from cascades in real time, by expectation-maximisation on the timed solver's model.

Each arrival is credited by what the other cascades say of its edges. Otherwise an edge that was tried once would take
the credit for that one arrival, and grow on it.
"""

import math
from collections.abc import Sequence

import numpy as np

from cascinfer.clocks.interval_law import LEAST_VARIATION, MOST_VARIATION, density_and_share, table_for
from cascinfer.data.cascade import Cascade
from cascinfer.data.graph import Graph
from cascinfer.errors import InputError
from cascinfer.learning.learned import IMAGINED_ARRIVALS, MARGIN, Learned, learned_graph, similar_edges, untried_notice
from cascinfer.learning.tries import Tries, tries_in
from cascinfer.support.arrays import Floats, Ints, sums_by
from cascinfer.support.control import Control

MAX_ITERATIONS = 100
# Stop once the log-likelihood moves by less than this for each arrival.
TOLERANCE = 1e-4
_MOST_PROBABILITY = 0.99


def fit_times(graph: Graph, cascades: Sequence[Cascade], smoothing: float, cut_off: bool, control: Control) -> Learned:
    control.progress = "reading the cascades"
    tries = tries_in(graph, cascades)
    if not len(tries.link_arc):
        raise InputError(
            "There is nothing to learn from: no node was reached after a node that has an edge to it. "
            "Check the edges' direction and the nodes' names."
        )
    fit = _Fit(graph, tries, smoothing, cut_off)
    objective, converged = [fit.expect()], False
    while not converged and len(objective) <= MAX_ITERATIONS and not control.stopped():
        control.progress = f"iteration {len(objective)}"
        fit.update_edges()
        fit.update_outside()
        fit.update_interval()
        objective.append(fit.expect())
        converged = len(objective) > 5 and np.ptp(objective[-3:]) < TOLERANCE * len(tries.node)
    later = tries.passed > 0
    learned = learned_graph(
        graph,
        cascades,
        fit.probability,
        -np.expm1(-fit.taking_part * fit.pull.mean()),
        float(fit.from_outside[later].mean()),
        (fit.mean, fit.mean * fit.variation),
        tries.unit,
    )
    tried = np.bincount(np.concatenate([tries.link_arc, tries.miss_arc]), minlength=graph.edge_count)
    return Learned(learned, tuple(objective), bool(converged), tuple(untried_notice(tried)))


class _Fit:
    def __init__(self, graph: Graph, tries: Tries, smoothing: float, cut_off: bool) -> None:
        self.graph, self.tries, self.smoothing, self.cut_off = graph, tries, smoothing, cut_off
        self.probability = (0.5 / graph.into.degree[graph.out.neighbour]).astype(float)
        # A node comes from outside with the hazard taking_part[node] * pull[cascade], spread over the period.
        self.taking_part = np.full(len(graph), 1 / len(graph))
        self.pull = np.maximum(1, np.bincount(tries.cascade, minlength=len(tries.period)) / 4)
        # The same by link and by arrival, each without its own say.
        self.link_probability = self.probability[tries.link_arc]
        self.arrival_pull = self.taking_part[tries.node] * self.pull[tries.cascade]
        nearest = np.full(len(tries.node), np.inf)
        np.minimum.at(nearest, tries.link_arrival[tries.link_possible], tries.link_delay[tries.link_possible])
        self.mean, self.variation = float(np.median(nearest[nearest < np.inf])), 0.7
        self.reach = 0.5

    def _weigh(self, mean: float, variation: float) -> tuple[float, Floats, Floats, Floats, Floats]:
        """Return the log-likelihood, each link's and arrival's credit, and how far each try had run."""
        tries, table, chance = self.tries, table_for(variation), self.link_probability
        density, share = density_and_share(table, mean, tries.link_delay)
        run = density_and_share(table, mean, tries.miss_wait)[1] if self.cut_off else np.ones(1)
        rate = tries.link_possible * chance * density / (1 - chance * share)
        periods = np.maximum(tries.period, tries.period.max() * 1e-6)[tries.cascade]
        outside = ~tries.traced * self.arrival_pull / periods
        total = outside + np.bincount(tries.link_arrival, rate, len(outside))
        likelihood = np.log(total).sum() + np.log1p(-chance * share).sum()
        if self.cut_off:
            likelihood += np.log1p(-self.probability[tries.miss_arc] * run).sum()
        return float(likelihood), rate / total[tries.link_arrival], outside / total, share, run

    def expect(self) -> float:
        likelihood, self.credit, self.from_outside, self.share, self.run = self._weigh(self.mean, self.variation)
        missed = 0 if self.cut_off else np.log1p(-self.probability[self.tries.miss_arc]).sum()
        return float(likelihood + missed - (self.pull * self._open_share()).sum())

    def _open_share(self) -> Floats:
        """By cascade: how much of the outside's pull met nodes that had not arrived yet."""
        tries = self.tries
        spared = np.bincount(tries.cascade, self.taking_part[tries.node] * (1 - tries.passed), len(self.pull))
        return np.maximum(1e-9, self.taking_part.sum() - spared)

    def update_edges(self) -> None:
        """A try counts as far as it ran: in full if it worked, and else by the share of delays that it outlasted."""
        tries, size = self.tries, self.graph.edge_count
        made = self.credit + (1 - self.credit) * _outlasted(self.link_probability, self.share)
        missed = _outlasted(self.probability[tries.miss_arc], self.run)
        successes = sums_by(tries.link_arc, self.credit, size)
        attempts = sums_by(tries.link_arc, made, size) + sums_by(tries.miss_arc, missed, size)
        overall = np.full(size, (successes.sum() + MARGIN) / (attempts.sum() + 1))
        prior = self._pooled(similar_edges(self.graph), successes, attempts, overall)
        self.probability = self._shrunk(successes, attempts, prior).clip(MARGIN, 1 - MARGIN)
        arcs = tries.link_arc
        others = self._shrunk(successes[arcs] - self.credit, attempts[arcs] - made, prior[arcs])
        self.link_probability = others.clip(MARGIN, _MOST_PROBABILITY)

    def _shrunk(self, successes: Floats, attempts: Floats, prior: Floats) -> Floats:
        """Add imagined tries at the prior's rate: as many as it takes to expect smoothing successes."""
        imagined = max(self.smoothing, MARGIN) * (1 - prior) / prior
        return (successes + imagined * prior) / (np.maximum(0, attempts) + imagined)

    def _pooled(self, groups: Ints, successes: Floats, attempts: Floats, prior: Floats) -> Floats:
        successes, attempts = sums_by(groups, successes)[groups], sums_by(groups, attempts)[groups]
        return self._shrunk(successes, attempts, prior).clip(MARGIN, 1 - MARGIN)

    def update_outside(self) -> None:
        tries, nodes = self.tries, len(self.graph)
        self.pull = np.maximum(
            MARGIN, np.bincount(tries.cascade, self.from_outside, len(self.pull)) / self._open_share()
        )
        arrivals = np.bincount(tries.node, self.from_outside, nodes) + IMAGINED_ARRIVALS
        spared = np.bincount(tries.node, self.pull[tries.cascade] * (1 - tries.passed), nodes)
        exposure = self.pull.sum() - spared + IMAGINED_ARRIVALS * nodes
        self.taking_part = arrivals / exposure
        # Every cascade has a first node, which says nothing of whether more come from outside.
        later = self.from_outside * (tries.passed > 0)
        counts = np.bincount(tries.cascade, later, len(self.pull))
        others = (counts[tries.cascade] - later + 0.5) / (1 + 0.5 / max(MARGIN, counts.mean()))
        part = (arrivals[tries.node] - self.from_outside) / exposure[tries.node]
        self.arrival_pull = part * others / self._open_share()[tries.cascade]

    def update_interval(self) -> None:
        """One round of a compass search, whose stride shrinks when no direction gains."""
        best, moved = self._weigh(self.mean, self.variation)[0], False
        stride = math.exp(self.reach)
        for longer, wider in ((stride, 1.0), (1 / stride, 1.0), (1.0, stride), (1.0, 1 / stride)):
            mean, variation = self.mean * longer, self.variation * wider
            allowed = LEAST_VARIATION <= variation <= MOST_VARIATION and mean <= self.tries.period.max()
            if allowed and (likelihood := self._weigh(mean, variation)[0]) > best:
                self.mean, self.variation, best, moved = mean, variation, likelihood, True
        self.reach = self.reach if moved else max(0.01, self.reach / 2)


def _outlasted(chance: Floats, share: Floats) -> Floats:
    """How much a try counts that had not arrived by this share of delays. It makes the estimate a fixed point."""
    return share * (1 - chance) / (1 - chance * share)
