"""What a sampling solver says beside its tree: how sure it is, and what it fitted."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from cascinfer.clocks.clock import Clock
from cascinfer.data.graph import Graph, Node

# An estimated interval is well determined if it rests on this many links, and its mean is known within this ratio.
LEAST_LINKS, MOST_RATIO = 5, 1.8


@dataclass(frozen=True)
class Fit:
    """Edge probabilities that were only guessed, as fitted. An edge's hazard falls as in-degree to this power."""

    # Over the edges that leave the seen nodes.
    mean_probability: float
    # Near 0 where every link is alike, and near 1 where each node is as easy to reach as the next.
    degree_power: float


@dataclass(frozen=True, kw_only=True)
class Sampled:
    """What both samplers find."""

    sigma: float
    sigma_estimated: bool
    chains_agree: bool
    # How far apart the chains' probabilities are, from 0 (the same) to 1.
    disagreement: float
    # If it was estimated: the stretch that holds it with probability 0.9.
    sigma_range: tuple[float, float] | None = None
    fit: Fit | None = None


@dataclass(frozen=True, kw_only=True)
class Posterior(Sampled):
    """From the posterior solver. Nodes and edges that no sample held are left out."""

    step_probability: Mapping[Node, Mapping[int, float]]
    edge_probability: Mapping[tuple[Node, Node], float]
    # The probability a hidden node needed to enter the tree unless it joins observed nodes.
    threshold: float


@dataclass(frozen=True, kw_only=True)
class Timing(Sampled):
    """From the timed solver. Lengths of time are in the observation's unit."""

    clock: Clock
    # For each node of the forest: the stretch that holds its time with probability 0.9.
    ranges: Mapping[Node, tuple[float, float]]
    # The mean and standard deviation of the time from parent to child. None if no two nodes could be linked.
    interval: tuple[float, float] | None
    interval_estimated: bool
    # False where it was estimated and the data hardly narrows it down.
    interval_determined: bool
    lag: float | None
    lag_estimated: bool = False
    # The estimated share of the spread that ran along links that the network lacks.
    missing_share: float = 0.0
    # Edges between seen nodes whose head was seen before their tail, and that are not listed the other way too.
    backwards: tuple[tuple[Node, Node], ...] = ()
    # Seen nodes that have no edge, or are not in the graph. Each is a root, but need not be an introduction.
    unlinked: tuple[Node, ...] = ()
    # For a graph built from groups or positions: the share of the spread that ran through each kind of tie.
    tie_shares: Mapping[str, float] = field(default_factory=dict)


def many_run_backwards(timing: Timing, graph: Graph) -> bool:
    """Whether the links may say only who met whom, and not who passed it on."""
    return len(timing.backwards) > max(2, graph.edge_count / 10)
