"""What the timed solver is given and what it returns, in node indices."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from cascinfer.clocks.clock import Clock
from cascinfer.clocks.delays import Interval
from cascinfer.data.graph import Graph
from cascinfer.data.sampled import Fit
from cascinfer.support.arrays import Floats, Ints
from cascinfer.support.control import Control

# In place of a parent.
OUTSIDE = -1
# An exact time stands for a stretch of so many ticks, so that a chain of links fits into it.
LEAST_TICKS = 10_000


def _no_nodes() -> Ints:
    return np.empty(0, dtype=np.int64)


@dataclass(frozen=True, eq=False)
class TimedProblem:
    """A graph, times and facts. There are no steps here, because those can be the true generations."""

    graph: Graph
    # The nodes known to have been reached, in index order, and their recorded times: NaN for the undated.
    nodes: Ints
    times: Floats
    clock: Clock = field(default_factory=Clock)
    unreached: Ints = field(default_factory=_no_nodes)
    # Seen nodes of the graph that have no edge. They take no part.
    unlinked: Ints = field(default_factory=_no_nodes)
    # As in data/facts.py. Open sides are infinite. A known parent, and its child, are among the nodes.
    windows: Mapping[int, tuple[float, float]] = field(default_factory=dict)
    ends: Mapping[int, float] = field(default_factory=dict)
    parents: Mapping[int, int] = field(default_factory=dict)
    ruled_out: Sequence[tuple[int, int]] = ()
    # Children whose known link counts as always open, because none of its contacts fits.
    unbound: frozenset[int] = frozenset()
    sigma: float | None = None
    # The seen nodes that sigma is measured against, with those that have no edge.
    seen_count: int = 0
    # How many of the nodes were not seen, but are ends of known links.
    implied: int = 0
    interval: Interval | None = None
    # None if it is not known, and 0 if sightings are on time.
    lag: float | None = None
    seed: int = 0
    control: Control = field(default_factory=Control)

    @property
    def resolution(self) -> float:
        return self.clock.resolution

    @property
    def unit(self) -> float | None:
        return self.clock.unit

    @cached_property
    def marks(self) -> Floats:
        """Every time that the record gives for a node's being reached, in order."""
        marks = np.append(self.times, list(self.windows.values()))
        return np.unique(marks[np.isfinite(marks)])

    @property
    def period(self) -> tuple[float, float]:
        return (float(self.marks[0]), float(self.marks[-1])) if len(self.marks) else (0.0, 0.0)

    @cached_property
    def tick(self) -> float:
        """The least time from parent to child that survives rounding."""
        first, last = self.period
        return max(1e-11 * (last - first or 1), 4 * float(np.spacing(max(abs(first), abs(last)))))

    def stretch(self, times: Floats) -> tuple[Floats, Floats]:
        """Return the moments that recorded times may stand for."""
        return self._not_empty(*self.clock.stretch(times))

    def _not_empty(self, low: Floats, high: Floats) -> tuple[Floats, Floats]:
        """Stretches that only touch, as two days do, must not overlap."""
        room = LEAST_TICKS * self.tick / 2
        is_exact = high <= low + room
        return np.where(is_exact, low - room, low + self.tick), np.where(is_exact, high + room, high - self.tick)

    @cached_property
    def contacts(self) -> tuple[Floats, Floats] | None:
        """When each of the graph's contacts opened and closed. None if it has none that these times can be held to."""
        stretches = self.graph.contacts.stretches_on(self.clock) if self.graph.contacts and len(self.marks) else None
        return self._not_empty(*stretches) if stretches else None

    @cached_property
    def fits_lag(self) -> bool:
        """Contacts, ends and exposures date the passing itself, which a sighting follows after some time."""
        if self.lag is not None or np.isnan(self.times).all():
            return False
        return bool(self.contacts or self.ends or (self.window_bounds[1] < self.times).any())

    @property
    def is_late(self) -> bool:
        return bool(self.lag) or self.fits_lag

    @cached_property
    def window_bounds(self) -> tuple[Floats, Floats]:
        """In the order of nodes: the first and the last time of each one's window."""
        bounds = np.tile([-np.inf, np.inf], (len(self.nodes), 1))
        bounds[self.nodes.searchsorted(list(self.windows))] = np.reshape(list(self.windows.values()), (-1, 2))
        return bounds[:, 0], bounds[:, 1]

    @cached_property
    def stops(self) -> Floats:
        """By node of the graph: the last moment at which it could pass it on."""
        stops = np.full(len(self.graph), np.inf)
        stops[list(self.ends)] = self.stretch(np.array(list(self.ends.values()), dtype=float))[1]
        return stops


@dataclass(frozen=True)
class Estimate:
    """What the chains found, pooled."""

    node_probability: Mapping[int, float]
    # Node -> parent or OUTSIDE -> the probability that the node was reached, and from there.
    edge_probability: Mapping[int, Mapping[int, float]]
    # Node -> the 5%, 50% and 95% points of its time, if it was reached.
    times: Mapping[int, tuple[float, float, float]]
    # The mean and standard deviation of the sampled times from parent to child, and the 5% and 95% points of the mean.
    interval: Interval = (np.nan, np.nan)
    interval_range: tuple[float, float] = (0.0, np.inf)
    # For each kind of listed edge: its rate, and the expected number of nodes reached through it.
    rates: Floats = field(default_factory=lambda: np.zeros(0))
    through: Floats = field(default_factory=lambda: np.zeros(0))
    # The expected number reached along links that the network lacks.
    through_unlisted: float = 0.0
    hidden: float = 0.0
    lag: float = 0.0
    fit: Fit | None = None
    # Whole cascades: their nodes, each one's parent or OUTSIDE, and their times.
    draws: Sequence[tuple[Ints, Ints, Floats]] = ()
    disagreement: float = 0.0
    finished: bool = True


@dataclass(frozen=True)
class Forest:
    # Every node of the forest -> its parent or OUTSIDE, and -> its time.
    parents: Mapping[int, int]
    times: Mapping[int, float]
    estimate: Estimate
