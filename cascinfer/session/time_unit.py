"""The unit in which a user is asked for lengths of time, and giving one to times that are plain numbers."""

from dataclasses import dataclass, replace

from cascinfer.clocks.clock import DAY, SECONDS, Clock
from cascinfer.data.cascade import Cascade
from cascinfer.data.graph import Graph
from cascinfer.data.observation import Observation
from cascinfer.session.belonging import records_of
from cascinfer.session.case import record_for
from cascinfer.session.workspace import Dataset, Settings

# What plain numbers can be said to count, in seconds.
UNITS = {"milliseconds": 0.001} | {f"{name}s": seconds for name, seconds in reversed(SECONDS.items())}


@dataclass(frozen=True)
class TimeUnit:
    name: str
    # On the scale of the data's times.
    length: float = 1.0

    def count(self, time: float | None) -> float | None:
        return None if time is None else float(f"{time / self.length:.6g}")


def unit_for(dataset: Dataset, settings: Settings) -> TimeUnit:
    """The longest unit of which the record spans several."""
    record = record_for(dataset, settings)
    if record is None or record.clock is None:
        return TimeUnit("steps")
    clock, times = record.clock, record.times.values()
    if clock.unit is None:
        return TimeUnit("time units")
    if not clock.dated and clock.unit > DAY:
        return TimeUnit(unit_name(clock))
    span = (max(times, default=0) - min(times, default=0)) * clock.unit
    fits = (name for name in ("day", "hour", "minute") if clock.whole_days or span >= 5 * SECONDS[name])
    name = next(fits, "second")
    return TimeUnit(f"{name}s", SECONDS[name] / clock.unit)


def unit_name(clock: Clock | None) -> str:
    """Name the unit that the clock's own numbers count in."""
    return next((name for name, seconds in UNITS.items() if clock and clock.unit == seconds), "time units")


def number_clock(dataset: Dataset) -> Clock | None:
    """Return the clock of the first record whose times are numbers and not dates."""
    return next((record.clock for record in records_of(dataset) if record.clock and not record.clock.dated), None)


def in_unit(dataset: Dataset, unit: float | None) -> Dataset:
    """Say how many seconds one of the data's plain numbers stands for. No number changes."""
    present = number_clock(dataset)
    if present is None or present.unit == unit:
        return dataset

    def on_that_scale(clock: Clock | None) -> Clock | None:
        return replace(clock, unit=unit) if clock and not clock.dated and clock.unit == present.unit else clock

    def cascade_in_unit(cascade: Cascade) -> Cascade:
        return replace(cascade, clock=on_that_scale(cascade.clock))

    def observation_in_unit(seen: Observation) -> Observation:
        return seen.with_steps(seen, on_that_scale(seen.clock))

    return replace(
        dataset,
        graph=_graph_in_unit(dataset.graph, present.unit, unit),
        cascades=tuple(map(cascade_in_unit, dataset.cascades)),
        observation=None if dataset.observation is None else observation_in_unit(dataset.observation),
    )


def _graph_in_unit(graph: Graph, old: float | None, new: float | None) -> Graph:
    """What was learned from the numbers is on their scale. Contacts with plain numbers follow the cases anyway."""
    history = graph.history
    if history and history.interval and history.unit == old:
        return graph.knowing(history=replace(history, unit=new))
    return graph
