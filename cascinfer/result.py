"""What a solver answers."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from cascinfer.graph import Node
from cascinfer.observation import Observation
from cascinfer.timing import Timing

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
    # From the timed solver, for every node of the forest, on the scale of the observation's times.
    times: Mapping[Node, float] | None = None
    # From the timed solver: node -> parent -> its probability if the node was reached. None is "from outside".
    parent_probability: Mapping[Node, Mapping[Node | None, float]] | None = None
    timing: Timing | None = None
    # What the solver was given. Its steps may have another length than the caller's.
    observed: Observation | None = field(default=None, compare=False, repr=False)

    @property
    def has_tree(self) -> bool:
        return self.status in ("optimal", "feasible")
