"""What the timed solver is given and what it returns, in node indices."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from cascinfer.clocks.delays import Interval
from cascinfer.data.graph import Graph
from cascinfer.support.arrays import Floats, Ints
from cascinfer.support.control import Control

# In place of a parent.
OUTSIDE = -1


@dataclass(frozen=True, eq=False)
class TimedProblem:
    """A graph and times. There are no steps here, because those can be the true generations."""

    graph: Graph
    # Seen nodes in index order, and their recorded times: NaN for the undated.
    nodes: Ints
    times: Floats
    # The first and the last time in the record, which may be those of nodes that the graph lacks.
    period: tuple[float, float]
    resolution: float = 0.0
    unreached: Ints = field(default_factory=lambda: np.empty(0, dtype=np.int64))
    sigma: float | None = None
    # The seen nodes that sigma is measured against, with those that have no edge.
    seen_count: int = 0
    interval: Interval | None = None
    lag: float | None = None
    seed: int = 0
    control: Control = field(default_factory=Control)
    # The seconds in one unit of time; None for plain numbers and steps.
    unit: float | None = None


@dataclass(frozen=True)
class Estimate:
    """What the chains found, pooled."""

    node_probability: Mapping[int, float]
    # Node -> parent or OUTSIDE -> the probability that the node was reached, and from there.
    edge_probability: Mapping[int, Mapping[int, float]]
    # Node -> the 5%, 50% and 95% points of its time, if it was reached.
    times: Mapping[int, tuple[float, float, float]]
    # The mean and standard deviation of the sampled times from parent to child, and the 5% and 95% points of the mean.
    interval: Interval
    interval_range: tuple[float, float]
    # For each kind of tie, or for all edges alike: its rate, and the expected number of nodes reached through it.
    rates: Floats
    through: Floats
    hidden: float
    disagreement: float
    finished: bool


@dataclass(frozen=True)
class Forest:
    # Every node of the forest -> its parent or OUTSIDE, and -> its time.
    parents: Mapping[int, int]
    times: Mapping[int, float]
    estimate: Estimate
