"""Where nodes lie in time, for dated data and timed results. The view counts in ticks from the axis's origin."""

import math
import statistics
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

from cascinfer.clocks.clock import Clock, round_lengths
from cascinfer.data.graph import Node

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

    def position(self, time: float) -> float:
        ticks = (time - self.origin) / self.tick
        return math.floor(ticks + 0.5) if self.discrete else round(ticks, 4)

    def described(self) -> dict[str, Any]:
        clock = self.clock
        on_calendar = clock.moment(self.origin) is not None
        scale = {"origin": self.origin, "tick": self.tick, "discrete": self.discrete, "resolution": clock.resolution}
        return scale | {"unit": clock.unit, "dated": on_calendar}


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
