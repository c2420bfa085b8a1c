"""What a solver answers. Result adds the ways to show it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, TypeAlias

from cascinfer.data.draws import Draws
from cascinfer.data.graph import Node
from cascinfer.data.observation import Observation
from cascinfer.data.sampled import Posterior, Sampled, Timing

Status: TypeAlias = Literal["optimal", "feasible", "infeasible", "not_found"]
Objective: TypeAlias = Literal["likelihood", "size"]
OBJECTIVES: tuple[Objective, ...] = ("likelihood", "size")


@dataclass(frozen=True, repr=False)
class Answer:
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
    # From the sampling solvers: whole cascades, each as likely as the next.
    draws: Draws | None = field(default=None, compare=False)
    # What the solver was given, with its facts. Its steps may have another length than the caller's.
    observed: Observation | None = field(default=None, compare=False)

    @property
    def has_tree(self) -> bool:
        return self.status in ("optimal", "feasible")

    @property
    def sampled(self) -> Sampled | None:
        """What sampling found, or None from one of the paper's solvers."""
        return self.posterior or self.timing

    @cached_property
    def parent_chances(self) -> Mapping[Node, Mapping[Node | None, float]] | None:
        """From either sampler: node -> parent -> its probability if the node was reached."""
        if self.posterior is None:
            return self.parent_probability
        chances: dict[Node, dict[Node | None, float]] = {}
        for (parent, child), chance in self.posterior.edge_probability.items():
            chances.setdefault(child, {})[parent] = min(1.0, chance / (self.node_chance(child) or 1.0))
        return chances

    def node_chance(self, node: Node) -> float:
        return (self.node_probability or {}).get(node, 0.0)

    def parent_chance(self, parent: Node | None, node: Node) -> float | None:
        """Return the probability of this parent if the node was reached, or None from a solver that gives none."""
        return None if self.parent_chances is None else self.parent_chances.get(node, {}).get(parent, 0.0)

    def edge_chance(self, parent: Node | None, node: Node) -> float | None:
        """Return the probability that the node was reached, and from this parent."""
        chance = self.parent_chance(parent, node)
        return None if chance is None else chance * self.node_chance(node)
