"""Whether a network explains who was seen when better than rewired copies of it do, or than its reverse."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

import numpy as np

from cascinfer.clocks.interval_law import density_and_share, table_for
from cascinfer.data.graph import Adjacency, Graph
from cascinfer.data.observation import Observation
from cascinfer.support.arrays import Floats, Ints
from cascinfer.support.control import Control

# A network that beats all of these would do so by chance once in 40 times.
REWIRINGS = 39
# The reverse must lead its rewired copies by so many times as much, and so much more.
CLEAR_RATIO, CLEAR_GAIN = 1.25, 4.0
# Each network gets the best of these intervals: the mean as a share of the period, and the deviation of the mean.
_INTERVALS = (*((mean, 0.8) for mean in (0.003, 0.01, 0.03, 0.1, 0.3)), *((0.6 / 1.5**k, 0.3) for k in range(7)))
_table_for = cache(table_for)
_ITERATIONS = 20


@dataclass(frozen=True)
class Gains:
    """Log-likelihoods above that of no network at all."""

    own: float
    rewired: tuple[float, ...]

    @property
    def lead(self) -> float:
        return self.own - max(self.rewired, default=np.inf)

    @property
    def rivals(self) -> int:
        return sum(gain >= self.own - 1e-9 for gain in self.rewired)


@dataclass(frozen=True)
class NetworkTest:
    as_given: Gains
    # A network whose links all go both ways has no reverse.
    reverse: Gains | None = None

    @property
    def beats_chance(self) -> bool:
        return self.as_given.lead > 1e-9

    @property
    def reverse_is_better(self) -> bool:
        """Each direction is set against its own rewirings, because reversing also changes who is easy to reach."""
        return self.reverse is not None and self.reverse.lead > CLEAR_RATIO * max(0, self.as_given.lead) + CLEAR_GAIN

    @property
    def verdicts(self) -> Iterator[str]:
        if len(self.as_given.rewired) < REWIRINGS:
            return
        if self.reverse_is_better:
            yield "The network explains the data better with its edges reversed. Check which way they point."
        if self.beats_chance:
            yield f"The network explains who was seen and when better than all {REWIRINGS} rewired copies of it."
        else:
            yield (
                f"The network explains the data no better than chance: "
                f"{self.as_given.rivals} of {REWIRINGS} rewired copies did as well. "
                "Take its parents as guesses."
            )


def try_network(graph: Graph, seen: Observation, generator: np.random.Generator, control: Control) -> NetworkTest:
    """Rewiring deals the arcs' heads out anew, so every node keeps its degrees and a hub stays a hub."""
    dated = [node for node in seen.times if node in graph]
    times, recorded = np.full(len(graph), np.nan), np.array([seen.times[node] for node in dated], dtype=float)
    recorded += (seen.clock.resolution if seen.clock else 1) * generator.uniform(0, 1, len(dated))
    times[nodes := graph.locate(dated)] = (recorded - recorded.min()) / (np.ptp(recorded) or 1)
    out, into = graph.out, graph.into
    both_ways = np.array_equal(out.start, into.start) and np.array_equal(out.neighbour, into.neighbour)
    gains = [_gains(side, nodes, times, generator, control) for side in ((out,) if both_ways else (out, into))]
    return NetworkTest(*gains)


def _gains(side: Adjacency, nodes: Ints, times: Floats, generator: np.random.Generator, control: Control) -> Gains:
    arcs, tails = side.arcs_of(nodes)
    rewired: list[float] = []
    while len(rewired) < REWIRINGS and not control.cancelled.is_set():
        control.progress = f"Rewiring the network: {len(rewired) + 1} of {REWIRINGS}"
        dealt = generator.choice(len(side.neighbour), len(arcs), replace=False)
        rewired.append(_gain(times, tails, side.neighbour[dealt], side.probability[dealt]))
    return Gains(_gain(times, tails, side.neighbour[arcs], side.probability[arcs]), tuple(rewired))


def _gain(times: Floats, tails: Ints, heads: Ints, chances: Floats) -> float:
    """Fit the timed model to the seen nodes alone: one scale for these arcs, and one rate from outside."""
    seen = np.flatnonzero(~np.isnan(times))
    arrival, delays = seen.searchsorted(heads), np.fmin(times[heads], 1) - times[tails]
    is_link = ~np.isnan(times[heads]) & (delays > 0)
    outside_exposure, best = np.fmin(times, 1).sum() + 1e-9, 0.0
    without = len(seen) * np.log(len(seen) / outside_exposure)
    for mean, variation in _INTERVALS if is_link.any() else ():
        density, share = density_and_share(_table_for(variation), mean, np.maximum(0, delays))
        pressure = np.bincount(arrival[is_link], (chances * density)[is_link], len(seen)) / (chances * share).sum()
        through = 0.5
        for _ in range(_ITERATIONS):
            rates = through * pressure + (1 - through) / outside_exposure
            through = min(1 - 1e-9, (through * pressure / rates).mean())
        best = max(best, float(np.log(len(seen) * rates).sum() - without))
    return best
