"""How a cascade in real time is timed and recorded."""

from __future__ import annotations

import math
from dataclasses import dataclass
from datetime import date

import numpy as np

from cascinfer.clocks.clock import DAY, Clock
from cascinfer.clocks.delays import Interval
from cascinfer.clocks.moments import as_numbers
from cascinfer.data.contacts import Contacts
from cascinfer.data.graph import Node
from cascinfer.data.openings import Openings
from cascinfer.support.arrays import Floats

_DATES = Clock(DAY, dated=True, resolution=1)


@dataclass(frozen=True)
class Timetable:
    interval: Interval
    introductions: int
    lag: float | None
    clock: Clock
    # A time that the clock can record. The cascade begins then, unless the contacts decide.
    origin: float
    openings: Openings | None
    begins_at_a_contact: bool

    @classmethod
    def of(
        cls, interval: Interval, introductions: int, lag: float | None, start: date | None, contacts: Contacts | None
    ) -> Timetable:
        """With dates, from a start or from the contacts, lengths are in days."""
        if start:
            first_day = math.floor(as_numbers({"start": start})[0]["start"])
            return cls(interval, introductions, lag, _DATES, first_day, Openings.of(contacts, _DATES), False)
        clock = _clock_for(contacts.clock) if contacts else Clock()
        openings = Openings.of(contacts, clock)
        # The log's first contact shows where its ticks fall. Dates fall on whole days.
        origin = 0.0 if openings is None or clock == _DATES else _first_tick(contacts, clock)
        return cls(interval, introductions, lag, clock, origin, openings, openings is not None)

    def delays(self, count: int, generator: np.random.Generator) -> Floats:
        mean, deviation = self.interval
        return (
            generator.gamma((mean / deviation) ** 2, deviation**2 / mean, count) if deviation else np.full(count, mean)
        )

    def share_within(self, delays: Floats) -> Floats:
        from scipy.special import gammainc

        shape, scale = self._shape_and_scale
        return gammainc(shape, np.maximum(0, delays) / scale)

    def delays_at(self, shares: Floats) -> Floats:
        from scipy.special import gammaincinv

        shape, scale = self._shape_and_scale
        return gammaincinv(shape, shares) * scale

    @property
    def _shape_and_scale(self) -> tuple[float, float]:
        mean, deviation = self.interval
        deviation = max(deviation, mean / 1_000)
        return (mean / deviation) ** 2, deviation**2 / mean

    def recorded(self, times: dict[Node, float]) -> dict[Node, float]:
        """Turn times since the origin into what the clock shows."""
        tick = self.clock.resolution
        return {
            node: float(self.origin + (round(time / tick) * tick if tick else time)) for node, time in times.items()
        }


def _clock_for(contacts: Clock) -> Clock:
    if not contacts.dated:
        return Clock(contacts.unit, resolution=contacts.resolution)
    return Clock(DAY, dated=True, resolution=min(1, contacts.resolution * (contacts.unit or DAY) / DAY))


def _first_tick(contacts: Contacts | None, clock: Clock) -> float:
    assert contacts is not None
    ends = np.concatenate((contacts.first, contacts.last))
    first = contacts.clock.on(clock, ends[np.isfinite(ends)].min(keepdims=True))
    return 0.0 if first is None else float(first[0])
