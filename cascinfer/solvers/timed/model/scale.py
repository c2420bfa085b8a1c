"""The stretch of time that the model covers. The sampler counts time from the first sighting, in periods."""

from dataclasses import dataclass

import numpy as np

from cascinfer.solvers.timed.problem import TimedProblem
from cascinfer.support.arrays import Floats

# The number of mean intervals in the period, before the data has a say.
TYPICAL_GENERATIONS = 8
# A lag that is not given is expected to be this share of the mean interval.
TYPICAL_LAG = 0.5


@dataclass(frozen=True)
class Scale:
    """All fields are on the user's clock."""

    origin: float
    unit: float
    # The mean interval and the mean lag that were given, or else those that the priors expect.
    interval: float
    lag: float
    # Nothing is reached before opening. The spread is expected from beginning on, and the record ends at closing.
    opening: float
    beginning: float
    closing: float

    @classmethod
    def of(cls, problem: TimedProblem) -> "Scale":
        first, last = problem.period
        # A few close sightings must still leave room for some generations.
        least = max(3 * problem.interval[0] if problem.interval else 0, problem.lag or 0, problem.resolution)
        unit = max(last - first, least) or 1.0
        # A few sightings suggest a few generations.
        typical = unit / min(TYPICAL_GENERATIONS, max(2, len(problem.marks)))
        interval = problem.interval[0] if problem.interval else typical
        lag = TYPICAL_LAG * interval if problem.fits_lag else problem.lag or 0.0
        lows, highs = problem.stretch(np.array([first, last]))
        start, closing = float(lows[0]) - problem.tick, float(highs[1]) + problem.tick
        opening = start - max(unit / 2, 4 * typical) - 5 * lag
        # An undated case may be the first, and then the dates do not say when it began.
        may_be_first = np.isnan(problem.times) & np.isinf(problem.window_bounds[0])
        return cls(first, unit, interval, lag, opening, opening if may_be_first.any() else start - 2 * lag, closing)

    def inward(self, times: Floats) -> Floats:
        return (times - self.origin) / self.unit

    def outward(self, times: Floats) -> Floats:
        return self.origin + self.unit * times


def bounds_of(problem: TimedProblem, scale: Scale) -> tuple[Floats, Floats]:
    """In the order of problem.nodes: the earliest and the latest moment at which each can have been reached."""
    first, last = problem.window_bounds
    low, high = problem.stretch(problem.times)
    earliest = np.maximum(problem.stretch(first)[0], scale.opening + problem.tick)
    latest = np.minimum(problem.stretch(last)[1], scale.closing - problem.tick)
    # A late report says only that the node was reached before it. fmax and fmin pass over the undated.
    return earliest if problem.is_late else np.fmax(earliest, low), np.fmin(latest, high)
