"""The model's priors, and what was seen as the sampler reads it."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from cascinfer.clocks.interval_law import LEAST_VARIATION, MOST_VARIATION, table_for
from cascinfer.solvers.shared import sizes
from cascinfer.solvers.timed.model.outside import outside_prior, outside_shares
from cascinfer.solvers.timed.model.scale import Scale, bounds_of
from cascinfer.solvers.timed.problem import OUTSIDE, TimedProblem
from cascinfer.support.arrays import Floats, Ints

# Spreaders' strengths are gamma distributed with mean 1 and one of these shapes; the last says that all are alike.
# With smaller shapes, strengths soak up whatever else the model lacks, and real outbreaks' parents seem too sure.
STRENGTH_SHAPES, STRENGTH_SHAPE_CHANCES = (2.0, 4.0, 1e4), (0.05, 0.05, 0.9)
# Before the first sighting, introductions are this much rarer than after it.
EARLY = 0.15
# A child whose parent is known can all but not come from outside. A rate of 0 would have no logarithm.
NEVER = 1e-40
# Lognormal priors: of the mean interval and the mean lag, and of the interval's deviation as a share of its mean.
MEAN_DOUBT, LAG_DOUBT = 1.5, 1.0
TYPICAL_VARIATION, VARIATION_DOUBT, VARIATIONS = 0.6, 0.6, 150
# The spread went on for up to this many periods after the last sighting.
LONGEST_AFTERMATH = 3.0


class Evidence(NamedTuple):
    # Nodes that are neither seen nor known to be unreached.
    free: Ints
    # By node: its share of the introductions, and the running sum of those.
    exposure: Floats
    exposure_sum: Floats
    # By node: its rate from outside, for each introduction expected.
    entry: Floats
    nodes: int
    # By node: when it could last pass it on.
    stop: Floats
    # By slot, for the seen nodes: the stretch of the sighting, NaN for the undated, and the bounds on the true time.
    sighted_from: Floats
    sighted_until: Floats
    earliest: Floats
    latest: Floats
    has_window: Ints
    is_fixed: Ints
    seen: int
    resolution: float
    # The mean lag, or its prior's median.
    lag: float
    fits_lag: bool
    # Introductions come between these two times, and nothing is reached before the first.
    opening: float
    closing: float
    # Until beginning they are EARLY times as likely. window is the length that all that time counts for.
    beginning: float
    window: float
    outside_shape: float
    outside_rate: float
    # The share of new nodes that are proposed from outside. It guides proposals and biases nothing.
    outside_proposals: float
    longest_aftermath: float
    typical_mean: float
    # The interval's variations that a chain may take, and a table for each. A given interval has one.
    variations: Floats
    tables: Floats
    rows: int
    most_hidden: int
    # See size_weights().
    sizes: Floats


def evidence_of(problem: TimedProblem, scale: Scale) -> Evidence:
    graph = problem.graph
    free = np.ones(len(graph), dtype=np.uint8)
    free[problem.nodes] = free[problem.unreached] = free[problem.unlinked] = 0
    opening, beginning, closing = scale.inward(np.array([scale.opening, scale.beginning, scale.closing])).tolist()
    window = closing - beginning + EARLY * (beginning - opening)
    exposure = outside_shares(problem)
    entry = exposure / window
    # In half of all records the first case is there because it was the first, and not by chance.
    seen_share = 0.5 if problem.sigma is None else max(0.05, 1 - problem.sigma)
    is_dated = ~np.isnan(problem.times)
    if is_dated.all():
        entry[problem.nodes[problem.times == problem.times.min()]] *= 1 + 1 / seen_share
    entry[[child for child, parent in problem.parents.items() if parent != OUTSIDE]] *= NEVER
    sighted, bounds = problem.stretch(problem.times), bounds_of(problem, scale)
    expected = expected_hidden(problem)
    most = 0 if problem.sigma == 0 else min(int(free.sum()), sizes.most_hidden(len(problem.nodes), expected))
    outside_shape, outside_rate = outside_prior(problem, len(problem.nodes) + (expected or 0))
    variations, tables = _interval_tables(problem.interval[1] / problem.interval[0] if problem.interval else None)
    return Evidence(
        free=free,
        exposure=exposure,
        exposure_sum=np.concatenate(([0], np.cumsum(exposure))),
        entry=entry,
        nodes=len(graph),
        stop=scale.inward(problem.stops),
        sighted_from=scale.inward(sighted[0]),
        sighted_until=scale.inward(sighted[1]),
        earliest=scale.inward(bounds[0]),
        latest=scale.inward(bounds[1]),
        has_window=np.isin(problem.nodes, list(problem.windows)).astype(np.uint8),
        is_fixed=(is_dated & (problem.resolution == 0 and not problem.is_late)).astype(np.uint8),
        seen=len(problem.nodes),
        resolution=problem.resolution / scale.unit,
        lag=scale.lag / scale.unit,
        fits_lag=problem.fits_lag,
        opening=opening,
        closing=closing,
        beginning=beginning,
        window=window,
        outside_shape=outside_shape,
        outside_rate=outside_rate,
        outside_proposals=0.1,
        # Only a known sigma can say that hidden nodes came after the last sighting. Without, that is a forecast.
        longest_aftermath=0.0 if problem.sigma is None else LONGEST_AFTERMATH,
        typical_mean=scale.interval / scale.unit,
        variations=variations,
        tables=tables,
        rows=len(tables),
        most_hidden=most,
        sizes=size_weights(problem, most),
    )


@lru_cache(maxsize=8)
def _interval_tables(variation: float | None) -> tuple[Floats, Floats]:
    variations = (
        np.geomspace(LEAST_VARIATION, MOST_VARIATION, VARIATIONS) if variation is None else np.array([variation])
    )
    return variations.clip(LEAST_VARIATION, MOST_VARIATION), np.array(list(map(table_for, variations)))


def expected_hidden(problem: TimedProblem) -> float | None:
    """How many more of the graph's nodes sigma says were reached, or None if it does not say."""
    room = len(problem.graph) - len(problem.nodes) - len(problem.unreached) - len(problem.unlinked)
    seen = max(problem.seen_count, len(problem.nodes) - problem.implied)
    unseen = sizes.expected_hidden(problem.sigma, seen, room + problem.implied)
    return None if unseen is None else max(0.0, unseen - problem.implied)


def size_weights(problem: TimedProblem, most: int, grown: float = 1.0) -> Floats:
    """The log chance of the observation if 0, 1, ... most nodes are hidden, up to a constant."""
    expected, implied = expected_hidden(problem), problem.implied
    wanted = None if expected is None else implied + grown * expected
    return sizes.size_weights(implied + np.arange(most + 1.0), len(problem.nodes) - implied, problem.sigma, wanted)


def first_mean(problem: TimedProblem, evidence: Evidence, place: float) -> float:
    """The mean interval that a chain starts with. Chains take places from 0 to 1, to start at several scales."""
    if problem.interval:
        return evidence.typical_mean
    return max(evidence.typical_mean * math.exp(2.5 * (0.35 - place)), evidence.resolution / 2)
