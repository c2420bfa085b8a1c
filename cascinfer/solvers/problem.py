"""What a solver is given and what it returns, in node indices."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from cascinfer.data.answer import Objective, Status
from cascinfer.data.cascade import depths
from cascinfer.data.draws import Draws
from cascinfer.data.graph import Graph, Node
from cascinfer.data.observation import Observation
from cascinfer.data.sampled import Posterior
from cascinfer.solvers.shared.trace import Event
from cascinfer.support.arrays import Floats, Ints, Mask
from cascinfer.support.control import Control

UNOBSERVED = -1
# In place of a known parent.
OUTSIDE = -1


@dataclass(frozen=True, eq=False)
class Problem:
    """A graph and an observation. The true cascade is not here, so no solver can see it."""

    graph: Graph
    # Observed nodes in index order, and their steps. An unseen node whose step follows from known links is one too.
    nodes: Ints
    steps: Ints
    unreached: Ints
    objective: Objective = "likelihood"
    seed: int = 0
    sigma: float | None = None
    control: Control = field(default_factory=Control)
    # Solvers that can explain themselves append to this list when it is given.
    trace: list[Event] | None = None
    # Child -> its known parent, or OUTSIDE. The graph has no other edge into such a child.
    known: Mapping[int, int] = field(default_factory=dict)
    # Those among nodes that were not really seen.
    implied: frozenset[int] = frozenset()
    # The graph as it was before what is known changed its edges.
    listed: Graph | None = None

    @classmethod
    def of(cls, graph: Graph, observation: Observation) -> Problem:
        nodes, steps = graph.locate(observation), np.array(list(observation.values()), dtype=np.int64)
        order = np.argsort(nodes)
        return cls(graph, nodes[order], steps[order], np.sort(graph.locate(observation.unreached)))

    def with_source(self, source: int) -> Problem:
        """Return the problem in which this node was seen at step 0."""
        return self.with_steps(np.array([source]), np.array([0]))

    def with_roots_at_start(self) -> Problem:
        """In a bounded tree a sighting may be late, so whoever came from outside can have come at step 0."""
        return self.with_steps(self.late_roots, np.zeros_like(self.late_roots)) if len(self.late_roots) else self

    def with_steps(self, nodes: Ints, steps: Ints) -> Problem:
        """Return the problem in which these nodes were seen at these steps."""
        others = ~np.isin(self.nodes, nodes)
        nodes, steps = np.append(self.nodes[others], nodes), np.append(self.steps[others], steps)
        order = np.argsort(nodes)
        return replace(self, nodes=nodes[order], steps=steps[order])

    @cached_property
    def sources(self) -> Ints:
        return self.nodes[self.steps == 0]

    @cached_property
    def late_roots(self) -> Ints:
        """The nodes that came from outside after step 0."""
        roots = np.array([node for node, parent in self.known.items() if parent == OUTSIDE], dtype=np.int64)
        return roots[self.step_of[roots] > 0]

    @cached_property
    def loose_ends(self) -> Ints:
        """The unseen nodes at which chains of known links end. A tree must hold them, at whichever step."""
        ends = np.array(sorted(self.known.keys() - self.known.values()), dtype=np.int64)
        return ends[self.step_of[ends] == UNOBSERVED]

    @cached_property
    def last_step(self) -> int:
        return int(self.steps.max())

    @cached_property
    def step_of(self) -> Ints:
        """Every node's observed step, or UNOBSERVED."""
        step_of = np.full(len(self.graph), UNOBSERVED, dtype=np.int32)
        step_of[self.nodes] = self.steps
        return step_of

    @cached_property
    def seen_at(self) -> list[Ints]:
        """The observed nodes of each step."""
        return np.split(self.nodes[np.argsort(self.steps, kind="stable")], np.cumsum(np.bincount(self.steps))[:-1])

    @cached_property
    def usable(self) -> Mask:
        usable = np.ones(len(self.graph), dtype=bool)
        usable[self.unreached] = False
        return usable

    def cost(self, probability: Floats) -> Floats:
        """What arcs with these probabilities cost under the objective."""
        return np.ones(len(probability)) if self.objective == "size" else 0.0 - np.log(probability)

    def tree_cost(self, parents: Mapping[int, int]) -> float:
        names = self.graph.names
        return float(
            self.cost(np.array([self.graph.probability(names[u], names[v]) for v, u in parents.items()])).sum()
        )

    def steps_in(self, tree: Solution) -> dict[int, int]:
        """Return each node's step in a tree, roots first and parents before children."""
        roots = self.sources.tolist() + ([] if tree.source is None else [tree.source])
        first_steps = dict.fromkeys(roots, 0) | {root: int(self.step_of[root]) for root in self.late_roots.tolist()}
        steps: dict[int, int] = {}
        for node in depths(first_steps, tree.parents):
            steps[node] = steps[tree.parents[node]] + 1 if node in tree.parents else first_steps[node]
        return steps

    def name(self, node: int | np.integer) -> Node:
        return self.graph.names[node]


@dataclass(frozen=True)
class Solution:
    """A tree as child -> parent, or the reason why there is none."""

    status: Status
    parents: Mapping[int, int] = field(default_factory=dict)
    reason: str | None = None
    # No consistent tree costs less than this.
    lower_bound: float | None = None
    # When the source was unknown: the tree's root, and all candidates, best first.
    source: int | None = None
    source_ranking: tuple[int, ...] = ()
    posterior: Posterior | None = None
    draws: Draws | None = None
    notices: tuple[str, ...] = ()

    @property
    def has_tree(self) -> bool:
        return self.status in ("optimal", "feasible")


OUT_OF_TIME = Solution(
    "not_found",
    reason="The search was stopped, or outgrew its limits, before it found a tree. Allow more time, or use wbct.",
)
