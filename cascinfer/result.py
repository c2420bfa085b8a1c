"""What a solver answers."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from cascinfer.graph import Node

Status: TypeAlias = Literal["optimal", "feasible", "infeasible", "not_found"]
Objective: TypeAlias = Literal["likelihood", "size"]
OBJECTIVES: tuple[Objective, ...] = ("likelihood", "size")


@dataclass(frozen=True)
class Posterior:
    """How sure the posterior solver is. Nodes and edges that no sample held are left out."""

    step_probability: Mapping[Node, Mapping[int, float]]
    edge_probability: Mapping[tuple[Node, Node], float]
    sigma: float
    sigma_estimated: bool
    chains_agree: bool
    # How far apart the chains' probabilities are, from 0 (the same) to 1.
    disagreement: float
    # The probability a hidden node needed to enter the tree unless it joins observed nodes.
    threshold: float


@dataclass(frozen=True)
class Result:
    """One solver's answer to one observation. With no tree, weight is None and reason says why."""

    status: Status
    solver: str
    objective: Objective = "likelihood"
    reason: str | None = None
    parents: Mapping[Node, Node] = field(default_factory=dict)
    sources: tuple[Node, ...] = ()
    steps: Mapping[Node, int] = field(default_factory=dict)
    weight: float | None = None
    # (cost - proved lower bound) / cost under the objective; None from solvers that prove no bound.
    gap: float | None = None
    seconds: float = field(default=0.0, compare=False)
    # Candidate sources, best first, when nothing was observed at step 0.
    source_ranking: tuple[Node, ...] = ()
    node_probability: Mapping[Node, float] | None = None
    posterior: Posterior | None = None
    notices: tuple[str, ...] = ()

    @property
    def has_tree(self) -> bool:
        return self.status in ("optimal", "feasible")
