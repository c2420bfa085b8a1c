"""Cutting a cascade's time into round periods, and naming them."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np

from cascinfer.clocks.clock import DAY, SECONDS, Clock, round_lengths
from cascinfer.findings.finding import DATE
from cascinfer.support.arrays import Floats

STEPS = Clock(resolution=1)
_MOST_GRAINS = 100
# Dated times that span this many days are told by their dates alone.
_DAYS_FOR_DATES = 10
_ISO_DAY = re.compile(r"\d{4}-\d\d-\d\d")


@dataclass(frozen=True)
class Timeline:
    """A period runs from one edge up to the next. No edge cuts through the stretch that a recorded time stands for."""

    clock: Clock
    # The first and the last time that was recorded.
    first: float
    last: float

    def edges(self, start: float, stop: float, most: int, *, through: float | None = None) -> Floats:
        """Cover start to stop with about this many equal periods. One edge is the last possible one up to through."""
        width = self._grain * max(1, round(self._round_length((stop - start) / most) / self._grain))
        anchor = self.edge_before(start if through is None else through)
        # One to spare at each end, as an edge may move to the start of a month.
        counts = np.arange(math.floor((start - anchor) / width) - 1, math.floor((stop - anchor) / width) + 3)
        edges = self._on_calendar(anchor + width * counts)
        return edges[edges.searchsorted(start, side="right") - 1 : edges.searchsorted(stop, side="right") + 1]

    def edge_before(self, time: float) -> float:
        has_time_of_day = self.clock.dated and not self.clock.whole_days
        origin = self.stretch(0.0 if has_time_of_day or not self.clock.resolution else self.first)[0]
        edge = origin + self._grain * math.floor((time - origin) / self._grain + 1e-9)
        return float(self._on_calendar(np.array([edge]))[0])

    def stretch(self, time: float) -> tuple[float, float]:
        opened, closed = self.clock.stretch(np.array([time]))
        return float(opened[0]), float(closed[0])

    def _on_calendar(self, edges: Floats) -> Floats:
        """Months differ in length, so each edge moves to where the nearest one starts."""
        if not self.clock.dated or self.clock.resolution * self._seconds < SECONDS["month"]:
            return edges
        day = DAY / self._seconds
        months = np.round(edges / day + 15).astype("datetime64[D]").astype("datetime64[M]")
        return months.astype("datetime64[D]").astype(float) * day - day / 2 + self.clock.time_of_day / self._seconds

    @property
    def heading(self) -> str:
        """What a column of these times is called: "date", "step", "time" or a unit such as "hour"."""
        return DATE if self.clock.dated else self._unit[0]

    def opening(self, edge: float) -> float | str:
        """The first time of the period that starts here, as a table holds it."""
        return self._cell(edge + self._tick / 2)

    def closing(self, edge: float) -> float | str:
        """The last time of the period that ends here."""
        is_fine = not self._dates_only and self._grain > self.clock.resolution
        return self.opening(edge) if is_fine else self._cell(edge - self._tick / 2)

    def by(self, edge: float) -> str:
        return f"by {self._name(self.closing(edge))}"

    def during(self, start: float, stop: float) -> str:
        """Such as "from 4 Mar to 17 Mar 2024", "on 4 Mar 2024" or "at step 3"."""
        opening, closing = self._name(self.opening(start)), self._name(self.closing(stop))
        if opening == closing:
            return f"{'on' if self._dates_only else 'at'} {opening}"
        if self._dates_only:
            opening = opening.removesuffix(closing[-len(" 2024") :])
        return f"from {opening} to {closing}"

    def since(self, edge: float) -> str:
        return f"from {self._name(self.opening(edge))} on"

    def _name(self, cell: float | str) -> str:
        if not isinstance(cell, str):
            return f"{self.heading} {cell:,.10g}" if abs(cell) >= 10_000 else f"{self.heading} {cell:.4g}"
        if not _ISO_DAY.match(cell):
            return cell
        day = date.fromisoformat(cell[:10])
        return f"{day.day} {day:%b %Y}{cell[10:]}"

    def _cell(self, time: float) -> float | str:
        if self.clock.dated:
            label = self.clock.label(time)
            return label[:10] if self._dates_only else label
        number = float(f"{time / self._unit[1]:.10g}")
        return int(number) if number.is_integer() else number

    @property
    def _seconds(self) -> float:
        return self.clock.unit or 1

    @cached_property
    def _unit(self) -> tuple[str, float]:
        """The unit in which undated times are told, and its length on the clock."""
        if self.clock.unit is None:
            return "step" if self.clock is STEPS else "time", 1
        lengths = {name: seconds / self.clock.unit for name, seconds in SECONDS.items()}
        span = self.last - self.first
        own = [name for name, length in lengths.items() if length == 1 and span < 1000]
        fits = [name for name in ("year", "day", "hour", "minute") if span >= 5 * lengths[name]]
        name = [*own, *fits, "second"][0]
        return name, lengths[name]

    @property
    def _dates_only(self) -> bool:
        is_long = (self.last - self.first) * self._seconds >= _DAYS_FOR_DATES * DAY
        return self.clock.dated and (self.clock.whole_days or is_long)

    @property
    def _tick(self) -> float:
        """The shortest length that the names tell apart."""
        return DAY / self._seconds if self._dates_only else self.clock.resolution

    @cached_property
    def _grain(self) -> float:
        """Every edge is a whole number of these from the next."""
        if self._dates_only:
            return max(self._tick, self.clock.resolution)
        length = self._round_length((self.last - self.first) / _MOST_GRAINS or self._tick or 1)
        return self._tick * max(1, round(length / self._tick)) if self._tick else length

    def _round_length(self, least: float) -> float:
        return next((length for length in round_lengths(self.clock.unit) if length >= least), least)
