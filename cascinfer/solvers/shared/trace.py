"""What WPCT and WBCT record of their own run, for the step-through. Nodes are given by name."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypeAlias

from cascinfer.data.graph import Node


@dataclass(frozen=True)
class Pruned:
    """WPCT's backbone: the nodes the paper's distance rule keeps, and the levels the tighter layered rule allows."""

    by_distance: frozenset[Node]
    levels: Mapping[Node, tuple[int, ...]]


@dataclass(frozen=True)
class LevelSolved:
    """WPCT chose parents for the nodes at this level."""

    level: int
    # (parent, child) -> the edge's cost.
    candidates: Mapping[tuple[Node, Node], float]
    # What it costs to bring each candidate parent into the tree; 0 if it is observed.
    joining_cost: Mapping[Node, float]
    chosen: Mapping[Node, Node]


@dataclass(frozen=True)
class Revised:
    """WPCT replaced the whole tree: to get out of a dead end, or because re-routing made it lighter."""

    why: str
    parents: Mapping[Node, Node]


@dataclass(frozen=True)
class DagBuilt:
    """WBCT's BFS DAG: each node's distance from the source, and the edges that lead one step further."""

    distance: Mapping[Node, int]
    edges: tuple[tuple[Node, Node], ...]


@dataclass(frozen=True)
class PathAdded:
    """WBCT added the lightest path in the DAG from the source to the observed node at its end."""

    path: tuple[Node, ...]
    cost: float


Event: TypeAlias = Pruned | LevelSolved | Revised | DagBuilt | PathAdded
