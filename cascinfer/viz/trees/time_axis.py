"""Where nodes lie in time, for dated data and timed results. The view counts in ticks from the axis's origin."""

import math
import statistics
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from cascinfer.clocks.clock import SECONDS, Clock, round_lengths
from cascinfer.data.graph import Node
from cascinfer.support.arrays import Floats

# Playback moves by the records' own resolution if that takes no more moves than this.
_MOST_TICKS = 400


@dataclass(frozen=True)
class TimeAxis:
    clock: Clock
    origin: float
    tick: float

    @classmethod
    def over(cls, times: Collection[float], clock: Clock) -> "TimeAxis":
        first, last = min(times, default=0.0), max(times, default=0.0)
        finest = (last - first) / _MOST_TICKS
        if clock.resolution and clock.resolution >= finest:
            return cls(clock, first, clock.resolution)
        lengths = [length for length in round_lengths(clock.unit) if length >= 2 * finest > 0]
        # Times finer than a second would all share the shortest round length.
        tick = lengths[0] if lengths and lengths[0] <= 20 * finest else 2 * finest or 1.0
        return cls(clock, math.floor(first / tick) * tick, tick)

    @property
    def discrete(self) -> bool:
        """Whether every record falls on a tick. Estimates are then rounded to one too, so that a day is a column."""
        return self.tick == self.clock.resolution

    @cached_property
    def _centre(self) -> float:
        """The time at position 0. A week is recorded as its first day, but its column stands for all seven."""
        return float(self.clock.stretch(np.array(self.origin))[0]) + self.tick / 2 if self.discrete else self.origin

    @cached_property
    def _months(self) -> int:
        """The calendar months in a tick, or 0 if ticks are all of one length."""
        months = self.tick * (self.clock.unit or 0) / SECONDS["month"]
        return round(months) if self.discrete and self.clock.dated and math.isclose(months, round(months)) else 0

    def exact_positions(self, times: Floats) -> Floats:
        return (times - self._centre) / self.tick

    def position(self, time: float) -> float:
        if self._months:
            month, first = (np.datetime64(self.clock.label(one), "M") for one in (time, self.origin))
            return int((month - first).astype(int)) // self._months
        ticks = (time - self._centre) / self.tick
        return math.floor(ticks + 0.5) if self.discrete else round(ticks, 4)

    def described(self) -> dict[str, Any]:
        clock = self.clock
        on_calendar = clock.moment(self.origin) is not None
        # Days that were all stamped 18:00 still stand under their own dates.
        origin = self.origin - clock.time_of_day / (clock.unit or 1)
        scale = {"origin": origin, "tick": self.tick, "discrete": self.discrete, "resolution": clock.resolution}
        return scale | {"unit": clock.unit, "dated": on_calendar, "months": self._months}


def filled_in(
    times: Mapping[Node, float], steps: Mapping[Node, int], parents: Mapping[Node, Node]
) -> dict[Node, float]:
    """Add a place for each linked node that has no time: evenly between its parent and its next dated descendant."""
    downwards = sorted({*parents, *parents.values()}, key=steps.__getitem__)
    gaps = [times[child] - times[parent] for child, parent in parents.items() if child in times and parent in times]
    first, last = min(times.values(), default=0.0), max(times.values(), default=0.0)
    gap = statistics.median([gap for gap in gaps if gap > 0] or [(last - first) / max([1, *steps.values()])])
    # The time of the earliest dated descendant, and the hops to it.
    below: dict[Node, tuple[float, int]] = {}
    for node in reversed(downwards):
        if node in times:
            below[node] = times[node], 0
        if node in below and node in parents:
            time, hops = below[node]
            below[parents[node]] = min(below.get(parents[node], (math.inf, 0)), (time, hops + 1))
    placed = dict(times)
    for node in (node for node in downwards if node not in times):
        if node not in parents:
            placed[node] = below[node][0] - gap * below[node][1] if node in below else first
        elif node in below:
            start, (end, hops) = placed[parents[node]], below[node]
            placed[node] = start + (end - start) / (hops + 1)
        else:
            placed[node] = placed[parents[node]] + gap
    return placed
