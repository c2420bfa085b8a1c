"""How much better a set of edges explains the seen nodes and their times than no network does."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from cascinfer.clocks.interval_law import density_and_share, table_for
from cascinfer.data.openings import Openings
from cascinfer.support.arrays import Floats, Ints

# Each network gets the best of these intervals: the mean as a share of the period, and the deviation of the mean.
_INTERVALS = (*((mean, 0.8) for mean in (0.003, 0.01, 0.03, 0.1, 0.3)), *((0.6 / 1.5**k, 0.3) for k in range(7)))
# On dated links it also gets the best of these: how long before a sighting its contact may lie, as such a share.
_LOOKS_BACK = (0.0, 0.03, 0.1, 0.3)
_ITERATIONS = 20
_table_for = cache(table_for)


@dataclass(frozen=True)
class Sightings:
    """By node, and NaN for the unseen."""

    # The stretch that its recorded time stands for, and a random moment in it, so that no two are equal.
    earliest: Floats
    latest: Floats
    moment: Floats


@dataclass(frozen=True)
class Edges:
    """Those that leave the seen nodes. Each takes its probability and its contacts from one arc of the graph."""

    tails: Ints
    heads: Ints
    arcs: Ints


def gain(seen: Sightings, edges: Edges, probability: Floats, openings: Openings | None) -> float:
    """Fit the timed model to the seen nodes alone, with one scale for the edges and one rate from outside.

    Return its log-likelihood above that of the outside alone.
    """
    nodes = np.flatnonzero(~np.isnan(seen.moment))
    period = float(np.ptp(seen.moment[nodes])) or 1.0
    times = (seen.moment - seen.moment[nodes].min()) / period
    delays = np.fmin(times[edges.heads], 1) - times[edges.tails]
    is_link = ~np.isnan(times[edges.heads]) & (delays > 0)
    if not is_link.any():
        return 0.0
    chances, receivers = probability[edges.arcs], edges.heads[is_link]
    arrival, outside = nodes.searchsorted(receivers), 1 / (np.fmin(times, 1).sum() + 1e-9)
    weights = _open_weights(seen, receivers, edges.arcs[is_link], openings, period)
    pressures = []
    for mean, variation in _INTERVALS:
        density, share = density_and_share(_table_for(variation), mean, np.maximum(0, delays))
        rates = (chances * density)[is_link] / (chances * share).sum()
        pressures += [np.bincount(arrival, rates * weight, len(nodes)) for weight in weights]
    return _best_mixture(np.array(pressures) / outside)


def _open_weights(
    seen: Sightings, receivers: Ints, arcs: Ints, openings: Openings | None, period: float
) -> list[Floats]:
    """For each look back: how far each link was open before its receiver was seen."""
    if openings is None:
        return [np.ones(len(arcs))]
    dated = openings.are_dated(arcs)
    earliest, latest = seen.earliest[receivers[dated]], seen.latest[receivers[dated]]
    weights = [np.ones(len(arcs)) for _ in _LOOKS_BACK]
    for weight, look_back in zip(weights, _LOOKS_BACK, strict=True):
        weight[dated] = openings.mean_weight(arcs[dated], earliest - look_back * period, latest)
    return weights


def _best_mixture(pressures: Floats) -> float:
    """A row holds each arrival's rate through the edges, as a multiple of that from outside."""
    through = np.full((len(pressures), 1), 0.5)
    for _ in range(_ITERATIONS):
        rates = through * pressures + 1 - through
        through = (through * pressures / rates).mean(axis=1, keepdims=True).clip(max=1 - 1e-9)
    return max(0.0, float(np.log(rates).sum(axis=1).max()))
