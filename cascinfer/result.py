"""What a solver answers."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal, TypeAlias

from cascinfer.graph import Node
from cascinfer.node_table import node_table
from cascinfer.observation import Observation
from cascinfer.timing import Timing

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd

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


@dataclass(frozen=True, repr=False)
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
    observed: Observation | None = field(default=None, compare=False)

    @property
    def has_tree(self) -> bool:
        return self.status in ("optimal", "feasible")

    def to_frame(self) -> pd.DataFrame:
        """Return a row for each node: seen or inferred, when, from whom and how surely, and the user's own columns."""
        return node_table(self).to_frame()

    def to_networkx(self) -> nx.DiGraph:
        """Return the forest, with the columns of to_frame() on its nodes. Dates are text, so that it can be saved."""
        return node_table(self).to_networkx()

    def __repr__(self) -> str:
        if not self.has_tree:
            return f"<Result of {self.solver}: {self.status}. {self.reason}>"
        nodes, roots = len(self.steps), len(self.sources)
        facts = [self.status, f"{nodes:,} node{'s' * (nodes != 1)}"]
        if self.observed is not None:
            facts[-1] += f" ({len(self.steps.keys() - self.observed.reached):,} inferred)"
        facts.append(f"source {self.sources[0]!r}" if roots == 1 else f"{roots:,} sources")
        if self.timing and self.times:
            clock, times = self.timing.clock, self.times.values()
            facts.append(f"{clock.label(min(times))} to {clock.label(max(times))}")
            if self.timing.interval:
                facts.append(f"interval {clock.span(self.timing.interval[0])}")
        else:
            facts.append(f"depth {max(self.steps.values(), default=0)}")
        return f"<Result of {self.solver}: {', '.join(facts)}>"
