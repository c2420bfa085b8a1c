"""The dated outbreak of a lesson: running a solver on it, and marking the answer against the truth."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from cascinfer.clocks.clock import Clock
from cascinfer.clocks.delays import Interval
from cascinfer.data.cascade import Cascade
from cascinfer.data.graph import Graph, Node
from cascinfer.data.observation import Observation
from cascinfer.data.result import Result
from cascinfer.inference import solve
from cascinfer.support.control import Control
from cascinfer.viz.lessons.slides import Edge, EdgeKind, NodeKind

CASE_LEGEND: dict[NodeKind, str] = {"observed": "A case", "fresh": "Came from outside"}
PARENT_LEGEND: dict[EdgeKind, str] = {"tree": "Right parent", "failed": "Wrong parent"}


@dataclass(frozen=True)
class Outbreak:
    graph: Graph
    truth: Cascade
    parents: Mapping[Node, Node]
    clock: Clock
    # Every case, on the day it was reported.
    seen: Observation
    interval: Interval
    lag: float | None
    control: Control

    def solved(self, solver: str, seen: Observation, sigma: float = 0.0) -> Result:
        told: dict[str, Any] = {"sigma": sigma, "interval": self.interval, "lag": self.lag, "control": self.control}
        return solve(self.graph, seen, solver, time_limit=None, **told)

    @property
    def links(self) -> list[Edge]:
        return [(parent, child) for child, parent in self.parents.items()]

    def right_parents(self, result: Result) -> int:
        return len(result.parents.items() & self.parents.items())

    def marked(self, result: Result) -> dict[Edge, EdgeKind]:
        return {(u, v): "tree" if self.parents.get(v) == u else "failed" for v, u in result.parents.items()}
