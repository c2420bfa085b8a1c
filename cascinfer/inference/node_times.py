"""The times that a result gives its nodes, in the terms of the user's record."""

import math
from collections.abc import Iterable

import numpy as np

from cascinfer.clocks.clock import DAY, Clock
from cascinfer.data.graph import Node
from cascinfer.data.observation import Observation
from cascinfer.solvers.timed.problem import Forest, TimedProblem
from cascinfer.support.arrays import Floats


def times_and_ranges(
    problem: TimedProblem, observation: Observation, forest: Forest, unlinked: Iterable[Node]
) -> tuple[dict[Node, float], dict[Node, tuple[float, float]]]:
    """By name, for the forest's nodes and the unlinked ones. The ranges are those of 90%."""
    estimate, names = forest.estimate, problem.graph.names
    points = np.reshape([(time, *estimate.times[node]) for node, time in forest.times.items()], (-1, 4))
    points = as_recorded(problem, points)
    lows, highs = points.min(axis=1).tolist(), points.max(axis=1).tolist()
    times = dict(zip(map(names.__getitem__, forest.times), points[:, 0].tolist(), strict=True))
    ranges = dict(zip(times, zip(lows, highs, strict=True), strict=True))
    middle = _middle_of(observation)
    for node in unlinked:
        times[node], ranges[node] = _unlinked_time(observation, node, estimate.lag or problem.lag or 0, middle)
    return times, _to_the_periods_end(problem.clock, ranges)


def as_recorded(problem: TimedProblem, moments: Floats) -> Floats:
    """Give a moment that lies within a recorded time, such as a day, that time itself. This keeps their order."""
    marks = np.unique(np.append(problem.marks, list(problem.ends.values())))
    lows, highs = problem.stretch(marks)
    # Where a fact is finer than the sightings their stretches overlap, and the sightings' must stay whole.
    crowded = np.append(highs[:-1] > lows[1:], False) | np.append(False, highs[:-1] > lows[1:]) if len(marks) else []
    kept = ~np.array(crowded, dtype=bool) | np.isin(marks, problem.times)
    if not kept.any():
        return moments
    marks, lows, highs = marks[kept], lows[kept] - problem.tick / 2, highs[kept] + problem.tick / 2
    place = (lows.searchsorted(moments, side="right") - 1).clip(0)
    return np.where((lows[place] <= moments) & (moments <= highs[place]), marks[place], moments)


def _to_the_periods_end(clock: Clock, ranges: dict[Node, tuple[float, float]]) -> dict[Node, tuple[float, float]]:
    """A week or a month is recorded as its first day, and a range that ends in one must not end on that day."""
    if not (clock.dated and clock.unit and clock.resolution * clock.unit > DAY):
        return ranges
    highs = np.array([high for _, high in ranges.values()])
    last_days = clock.stretch(highs)[1] - DAY / 2 / clock.unit
    # Only a recorded time is a whole day.
    highs = np.where(highs * clock.unit % DAY == 0, np.maximum(highs, last_days), highs)
    return {node: (low, high) for (node, (low, _)), high in zip(ranges.items(), highs.tolist(), strict=True)}


def _middle_of(observation: Observation) -> tuple[float, tuple[float, float]]:
    first, last = min(observation.times.values(), default=0.0), max(observation.times.values(), default=0.0)
    return (first + last) / 2, (first, last)


def _unlinked_time(
    observation: Observation, node: Node, lag: float, unknown: tuple[float, tuple[float, float]]
) -> tuple[float, tuple[float, float]]:
    middle, (low, high) = unknown
    if node in observation.times:
        # The 95%, 50% and 5% points of an exponential lag.
        low, middle, high = (observation.times[node] + lag * math.log(share) for share in (0.05, 0.5, 0.95))
        if not lag:
            return middle, (low, high)
    first, last = observation.facts.windows.get(node, (None, None))
    if node not in observation.times and first is not None and last is not None:
        return (first + last) / 2, (first, last)
    low, middle, high = np.clip([low, middle, high], first, math.inf if last is None else last).tolist()
    return middle, (low, high)
