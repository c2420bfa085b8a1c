"""What the timed solver says beside its forest."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from cascinfer.graph import Graph, Node
from cascinfer.times.clock import Clock

# An estimated interval is well determined if it rests on this many links, and its mean is known within this ratio.
LEAST_LINKS, MOST_RATIO = 5, 1.8


@dataclass(frozen=True)
class Timing:
    """How sure the timed solver is, and what it assumed. Lengths of time are in the observation's unit."""

    clock: Clock
    # For each node of the forest: the stretch that holds its time with probability 0.9.
    ranges: Mapping[Node, tuple[float, float]]
    # The mean and standard deviation of the time from parent to child. None if no two nodes could be linked.
    interval: tuple[float, float] | None
    interval_estimated: bool
    # False where it was estimated and the data hardly narrows it down.
    interval_determined: bool
    lag: float | None
    sigma: float
    sigma_estimated: bool
    chains_agree: bool
    disagreement: float
    # Edges between seen nodes whose head was seen before their tail, and that are not listed the other way too.
    backwards: tuple[tuple[Node, Node], ...] = ()
    # Seen nodes that have no edge, or are not in the graph. Each is a root, but need not be an introduction.
    unlinked: tuple[Node, ...] = ()
    # For a graph built from groups or positions: the share of the spread that ran through each kind of tie.
    tie_shares: Mapping[str, float] = field(default_factory=dict)


def many_run_backwards(timing: Timing, graph: Graph) -> bool:
    """Whether the links may say only who met whom, and not who passed it on."""
    return len(timing.backwards) > max(2, graph.edge_count / 10)
