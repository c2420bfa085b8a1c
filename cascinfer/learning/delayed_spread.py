"""Learning from cascades in real time, by expectation-maximisation on the timed solver's model.

Each arrival is credited by what the other cascades say of its edges. Otherwise an edge that was tried once would take
the credit for that one arrival, and grow on it.
"""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from cascinfer.clocks.interval_law import LEAST_VARIATION, MOST_VARIATION, density_and_share, table_for
from cascinfer.data.cascade import Cascade
from cascinfer.data.graph import Graph
from cascinfer.errors import InputError
from cascinfer.learning.learned import IMAGINED_ARRIVALS, MARGIN, Learned, learned_graph, similar_edges, untried_notice
from cascinfer.learning.tally import Tally
from cascinfer.learning.tries import Tries, tries_in
from cascinfer.support.arrays import Floats, sums_by
from cascinfer.support.control import Control
from cascinfer.support.wording import counted

MAX_ITERATIONS = 100
# Stop once the log-likelihood moves by less than this for each arrival.
TOLERANCE = 1e-4
_MOST_PROBABILITY = 0.99
# So many mean intervals stand for a wait without end.
_ENDLESS = 1e9


def fit_times(graph: Graph, cascades: Sequence[Cascade], smoothing: float, cut_off: bool, control: Control) -> Learned:
    control.progress = "reading the cascades"
    tries = tries_in(graph, cascades, cut_off)
    if not len(tries.link):
        when = ", while that link was open" if tries.mean_strength.any() else ""
        raise InputError(
            f"There is nothing to learn from: no node was reached after a node that has an edge to it{when}. "
            "Check the edges' direction, the nodes' names and the times."
        )
    fit = _Fit(graph, tries, smoothing)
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
        float(fit.from_outside[later].mean()) if later.any() else 0.0,
        (fit.mean, fit.mean * fit.variation) if fit.timed.any() else None,
        tries.unit,
    )
    return Learned(learned, tuple(objective), bool(converged), tuple(_notices(graph, tries)))


def _notices(graph: Graph, tries: Tries) -> Iterator[str]:
    ran = np.concatenate([tries.link, tries.contact_try, np.flatnonzero(~tries.follows_contacts)])
    yield from untried_notice(np.bincount(np.append(tries.arc[ran], tries.failed_arc), minlength=graph.edge_count))
    if graph.contacts and not tries.mean_strength.any():
        yield "The contacts' times cannot be set against the cascades', so every link was taken as always open."
    if shut_out := int(tries.shut_out.sum()):
        yield (
            f"{counted(shut_out, 'node')} came after a neighbour, but while no link between them was open, "
            "so no edge gets the credit. Learning needs the times of being reached, not of a later onset or report."
        )
    if stray := int(tries.stray.sum()):
        yield f"The network has no edge for {counted(stray, 'listed parent')}. Those children count as from outside."


class _Fit:
    def __init__(self, graph: Graph, tries: Tries, smoothing: float) -> None:
        self.graph, self.tries, self.smoothing = graph, tries, smoothing
        self.failures = np.bincount(tries.failed_arc, minlength=graph.edge_count)
        self.probability = (0.5 / graph.into.degree[graph.out.neighbour]).astype(float)
        # A node comes from outside with the hazard taking_part[node] * pull[cascade], spread over the period.
        self.taking_part = np.full(len(graph), 1 / len(graph))
        self.pull = np.maximum(1, np.bincount(tries.cascade, minlength=len(tries.period)) / 4)
        # The same by try and by arrival, each without its own say.
        self.try_probability = self.probability[tries.arc]
        self.arrival_pull = self.taking_part[tries.node] * self.pull[tries.cascade]
        self.timed = ~np.isnan(tries.link_delay)
        nearest = np.full(len(tries.node), np.inf)
        np.minimum.at(nearest, tries.link_arrival[self.timed], tries.link_delay[self.timed])
        self.mean = float(np.median(nearest[nearest < np.inf])) if self.timed.any() else 1.0
        self.variation = 0.7
        self.reach = 0.5

    def _weigh(self, mean: float, variation: float) -> tuple[float, Floats, Floats, Floats]:
        """Return the log-likelihood, each link's and arrival's credit, and how far each try had run."""
        tries, table, chance = self.tries, table_for(variation), self.try_probability
        run = _how_far_run(tries, table, mean)
        hazard, always_open = -np.log1p(-chance), ~tries.follows_contacts
        failing = 1 - chance * run * always_open
        log_spared = np.where(always_open, np.log(failing), -hazard * run)
        periods = np.maximum(tries.period, (tries.period.max() or 1) * 1e-6)[tries.cascade]
        # Where the times do not tell, a link is spread over the period as the outside is.
        density = 1 / periods[tries.link_arrival]
        density[self.timed] = density_and_share(table, mean, tries.link_delay[self.timed])[0]
        rate = tries.link_weight * density * np.where(always_open, chance / failing, hazard)[tries.link]
        outside = ~tries.traced * self.arrival_pull / periods
        total = outside + np.bincount(tries.link_arrival, rate, len(outside))
        return float(np.log(total).sum() + log_spared.sum()), rate / total[tries.link_arrival], outside / total, run

    def expect(self) -> float:
        likelihood, self.credit, self.from_outside, self.run = self._weigh(self.mean, self.variation)
        missed = (self.failures * np.log1p(-self.probability)).sum()
        return float(likelihood + missed - (self.pull * self._open_share()).sum())

    def _open_share(self) -> Floats:
        """By cascade: how much of the outside's pull met nodes that had not arrived yet."""
        tries = self.tries
        spared = np.bincount(tries.cascade, self.taking_part[tries.node] * (1 - tries.passed), len(self.pull))
        return np.maximum(1e-9, self.taking_part.sum() - spared)

    def update_edges(self) -> None:
        """A try counts as far as it ran: in full if it worked, and else by the share of delays that it outlasted.

        On a dated arc it counts by its contacts, so that arcs are pooled by their rate for each unit of contact.
        """
        tries, size = self.tries, self.graph.edge_count
        dated = tries.mean_strength > 0
        worth = np.where(dated, tries.mean_strength, 1)
        credit = sums_by(tries.link, self.credit, len(tries.arc))
        outlasted = _outlasted(self.try_probability, self.run * ~tries.follows_contacts)
        made = np.where(tries.follows_contacts, self.run, credit + (1 - credit) * outlasted) * worth[tries.arc]
        tally = Tally(sums_by(tries.arc, credit, size), sums_by(tries.arc, made, size) + self.failures, dated)
        prior = tally.pooled(similar_edges(self.graph)).shrunk(tally.overall_rate(worth), self.smoothing)
        self.probability = _probability(tally.shrunk(prior, self.smoothing), tries.mean_strength)
        arcs = tries.arc[tries.link]
        others = tally.without(arcs, self.credit, made[tries.link]).shrunk(prior[arcs], self.smoothing)
        self.try_probability = self.probability[tries.arc]
        self.try_probability[tries.link] = _probability(others, tries.mean_strength[arcs]).clip(max=_MOST_PROBABILITY)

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


def _how_far_run(tries: Tries, table: Floats, mean: float) -> Floats:
    """By try: the share of delays within its wait, or on a dated arc within its contacts and times their weight."""

    def share(delays: Floats) -> Floats:
        return density_and_share(table, mean, np.minimum(delays, _ENDLESS * mean))[1]

    during = tries.contact_weight * (share(tries.contact_closed) - share(tries.contact_opened))
    return np.where(tries.follows_contacts, sums_by(tries.contact_try, during, len(tries.arc)), share(tries.wait))


def _probability(rate: Floats, mean_strength: Floats) -> Floats:
    return np.where(mean_strength > 0, -np.expm1(-rate * mean_strength), rate).clip(MARGIN, 1 - MARGIN)


def _outlasted(chance: Floats, share: Floats) -> Floats:
    """How much a try counts that had not arrived by this share of delays. It makes the estimate a fixed point."""
    return share * (1 - chance) / (1 - chance * share)
