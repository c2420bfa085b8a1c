"""Whether a network explains who was seen when better than rewired copies of it do, or than its reverse."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from cascinfer.arrays import Floats, Ints
from cascinfer.control import Control
from cascinfer.graph import Graph
from cascinfer.observation import Observation
from cascinfer.times.interval_law import density_and_share, table_for

# A network that beats all of these would do so by chance once in 40 times.
REWIRINGS = 39
# The reverse must be likelier by this much, in the logarithm: 150 times.
CLEAR_GAIN = 5.0
# Each network gets the best of these mean intervals, as shares of the period.
_MEANS = (0.003, 0.01, 0.03, 0.1, 0.3)
_TABLE = table_for(0.7)
_ITERATIONS = 20


@dataclass(frozen=True)
class NetworkTest:
    # Log-likelihoods above that of no network at all. A network whose links all go both ways has no reverse.
    gain: float
    rewired: tuple[float, ...]
    reversed: float | None

    @property
    def beats_chance(self) -> bool:
        return self.gain > max(self.rewired, default=np.inf) + 1e-9

    @property
    def reverse_is_better(self) -> bool:
        return self.reversed is not None and self.reversed > max(self.gain, *self.rewired) + CLEAR_GAIN

    @property
    def verdicts(self) -> Iterator[str]:
        if len(self.rewired) < REWIRINGS:
            return
        if self.reverse_is_better:
            yield "The network explains the data better with its edges reversed. Check which way they point."
        if self.beats_chance:
            yield f"The network explains who was seen and when better than all {REWIRINGS} rewired copies of it."
        else:
            yield (
                f"The network explains the data no better than chance: "
                f"{sum(gain >= self.gain - 1e-9 for gain in self.rewired)} of {REWIRINGS} rewired copies did as well. "
                "Take its parents as guesses."
            )


def try_network(graph: Graph, seen: Observation, generator: np.random.Generator, control: Control) -> NetworkTest:
    """Rewiring deals the arcs' heads out anew, so every node keeps its degrees and a hub stays a hub."""
    dated = [node for node in seen.times if node in graph]
    times, recorded = np.full(len(graph), np.nan), np.array([seen.times[node] for node in dated], dtype=float)
    recorded += (seen.clock.resolution if seen.clock else 1) * generator.uniform(0, 1, len(dated))
    times[nodes := graph.locate(dated)] = (recorded - recorded.min()) / (np.ptp(recorded) or 1)
    arcs, tails = graph.out.arcs_of(nodes)
    heads, chances = graph.out.neighbour, graph.out.probability
    rewired: list[float] = []
    while len(rewired) < REWIRINGS and not control.cancelled.is_set():
        control.progress = f"Rewiring the network: {len(rewired) + 1} of {REWIRINGS}"
        dealt = generator.choice(graph.edge_count, len(arcs), replace=False)
        rewired.append(_gain(times, tails, heads[dealt], chances[dealt]))
    back, owners = graph.into.arcs_of(nodes)
    both_ways = np.array_equal(graph.out.start, graph.into.start) and np.array_equal(heads, graph.into.neighbour)
    reverse = None if both_ways else _gain(times, owners, graph.into.neighbour[back], graph.into.probability[back])
    return NetworkTest(_gain(times, tails, heads[arcs], chances[arcs]), tuple(rewired), reverse)


def _gain(times: Floats, tails: Ints, heads: Ints, chances: Floats) -> float:
    """Fit the timed model to the seen nodes alone: one scale for these arcs, and one rate from outside."""
    seen = np.flatnonzero(~np.isnan(times))
    arrival, delays = seen.searchsorted(heads), np.fmin(times[heads], 1) - times[tails]
    is_link = ~np.isnan(times[heads]) & (delays > 0)
    outside_exposure, best = np.fmin(times, 1).sum() + 1e-9, 0.0
    without = len(seen) * np.log(len(seen) / outside_exposure)
    for mean in _MEANS if is_link.any() else ():
        density, share = density_and_share(_TABLE, mean, np.maximum(0, delays))
        pressure = np.bincount(arrival[is_link], (chances * density)[is_link], len(seen)) / (chances * share).sum()
        through = 0.5
        for _ in range(_ITERATIONS):
            rates = through * pressure + (1 - through) / outside_exposure
            through = min(1 - 1e-9, (through * pressure / rates).mean())
        best = max(best, float(np.log(len(seen) * rates).sum() - without))
    return best
