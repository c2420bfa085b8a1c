"""The model's priors, and the arrays that the sampler reads. Its times count from the first sighting, in periods."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.special import gammaln

from cascinfer.clocks.interval_law import LEAST_VARIATION, MOST_VARIATION, table_for
from cascinfer.solvers.timed.outside import outside_prior, outside_shares
from cascinfer.solvers.timed.problem import TimedProblem
from cascinfer.support.arrays import Floats, Ints

# Spreaders' strengths are gamma distributed with mean 1 and one of these shapes; the last says that all are alike.
# With smaller shapes, strengths soak up whatever else the model lacks, and real outbreaks' parents seem too sure.
STRENGTH_SHAPES, STRENGTH_SHAPE_CHANCES = (2.0, 4.0, 1e4), (0.05, 0.05, 0.9)
# Before the first sighting, introductions are this much rarer than after it.
EARLY = 0.15
# Lognormal priors: the number of mean intervals in the period, and its deviation as a share of the mean.
TYPICAL_GENERATIONS, MEAN_DOUBT = 8, 1.5
TYPICAL_VARIATION, VARIATION_DOUBT, VARIATIONS = 0.6, 0.6, 150
# The spread went on for up to this many periods after the last sighting.
LONGEST_AFTERMATH = 3.0
MOST_HIDDEN_PER_SEEN, MOST_HIDDEN_EXTRA = 20, 200


class Evidence(NamedTuple):
    # Nodes that are neither seen nor known to be unreached.
    free: Ints
    # By node: its share of the introductions, and the running sum of those.
    exposure: Floats
    exposure_sum: Floats
    # By node: its rate from outside, for each introduction expected.
    entry: Floats
    nodes: int
    # By slot: the seen nodes' recorded times, NaN for the undated.
    recorded: Floats
    seen: int
    resolution: float
    lag: float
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


@dataclass(frozen=True)
class Scale:
    """Turns the user's times into the sampler's."""

    origin: float
    unit: float

    @classmethod
    def of(cls, problem: TimedProblem) -> "Scale":
        first, last = problem.period
        # A few close sightings must still leave room for some generations.
        least = max(3 * problem.interval[0] if problem.interval else 0, problem.lag or 0, problem.resolution)
        return cls(first, max(last - first, least) or 1.0)


def evidence_of(problem: TimedProblem, scale: Scale) -> Evidence:
    graph = problem.graph
    free = np.ones(len(graph), dtype=np.uint8)
    free[problem.nodes] = free[problem.unreached] = 0
    recorded = (problem.times - scale.origin) / scale.unit
    resolution, lag = problem.resolution / scale.unit, (problem.lag or 0) / scale.unit
    opening = -max(0.5, 4 * typical_mean(problem)) - resolution / 2 - 5 * lag
    closing = (problem.period[1] - scale.origin) / scale.unit + resolution / 2 + 1e-9
    exposure = outside_shares(problem)
    # An undated case may be the first, and then the dates do not say when it began.
    all_dated = not np.isnan(recorded).any()
    beginning = -resolution / 2 - 2 * lag - 1e-9 if all_dated else opening
    window = closing - beginning + EARLY * (beginning - opening)
    entry = exposure / window
    # In half of all records the first case is there because it was the first, and not by chance.
    seen_share = 0.5 if problem.sigma is None else max(0.05, 1 - problem.sigma)
    if all_dated:
        entry[problem.nodes[recorded == 0]] *= 1 + 1 / seen_share
    expected = expected_hidden(problem)
    likely = MOST_HIDDEN_PER_SEEN * len(problem.nodes) if expected is None else 2 * expected
    most = 0 if problem.sigma == 0 else min(int(free.sum()), int(likely) + MOST_HIDDEN_EXTRA)
    outside_shape, outside_rate = outside_prior(problem, len(recorded) + (expected or 0))
    variations, tables = _interval_tables(problem.interval[1] / problem.interval[0] if problem.interval else None)
    return Evidence(
        free=free,
        exposure=exposure,
        exposure_sum=np.concatenate(([0], np.cumsum(exposure))),
        entry=entry,
        nodes=len(graph),
        recorded=recorded,
        seen=len(recorded),
        resolution=resolution,
        lag=lag,
        opening=opening,
        closing=closing,
        beginning=beginning,
        window=window,
        outside_shape=outside_shape,
        outside_rate=outside_rate,
        outside_proposals=0.1,
        # Only a known sigma can say that hidden nodes came after the last sighting. Without, that is a forecast.
        longest_aftermath=0.0 if problem.sigma is None else LONGEST_AFTERMATH,
        typical_mean=typical_mean(problem),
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
    """How many of the graph's nodes sigma says are hidden, or None if it does not say."""
    if problem.sigma is None or problem.sigma == 1:
        return None
    room = len(problem.graph) - len(problem.nodes) - len(problem.unreached)
    return min(room, max(problem.seen_count, len(problem.nodes)) * problem.sigma / (1 - problem.sigma))


def size_weights(problem: TimedProblem, most: int, grown: float = 1.0) -> Floats:
    """The log chance of the observation if 0, 1, ... most nodes are hidden, up to a constant."""
    hidden, seen, expected = np.arange(most + 1.0), len(problem.nodes), expected_hidden(problem)
    which_are_seen = gammaln(hidden + 1) - gammaln(hidden + seen + 1)
    if problem.sigma is None or expected is None:
        return which_are_seen - np.log(hidden + seen + 1)
    # The number seen was rounded, which leaves this much doubt about the number hidden.
    doubt = max(1.0, 0.3 / (1 - problem.sigma))
    return which_are_seen - 0.5 * ((hidden - grown * expected) / doubt) ** 2


def typical_mean(problem: TimedProblem) -> float:
    """The prior's mean interval. A few sightings suggest a few generations."""
    times = np.unique(problem.times[~np.isnan(problem.times)])
    return 1 / min(TYPICAL_GENERATIONS, max(2, len(times)))


def first_mean(problem: TimedProblem, place: float) -> float:
    """The mean interval that a chain starts with. Chains take places from 0 to 1, to start at several scales."""
    unit = Scale.of(problem).unit
    if problem.interval:
        return problem.interval[0] / unit
    return max(typical_mean(problem) * math.exp(2.5 * (0.35 - place)), problem.resolution / unit / 2)
