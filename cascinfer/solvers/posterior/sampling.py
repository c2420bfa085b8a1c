"""Run several chains on a budget of work, and pool what they saw."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import reduce

import numpy as np

from cascinfer.solvers.posterior import model
from cascinfer.solvers.posterior.chain import empty_chain, empty_workspace
from cascinfer.solvers.posterior.sweep import Batch, run_sweeps
from cascinfer.solvers.problem import Problem
from cascinfer.solvers.shared.chains import BURN_IN, run_chains
from cascinfer.support.arrays import Floats, Ints
from cascinfer.support.randomness import random_generator

BATCH_SWEEPS = 50
BATCH_WORK = 10_000_000
# From so many nodes, at most so many chains.
MOST_CHAINS = {1_000: 4, 8_000: 3}


@dataclass(frozen=True)
class Budget:
    """Each chain runs until it has done the work (in arcs scanned), but within the limits on sweeps."""

    chains: int = 6
    work: float = 3e7
    least_sweeps: int = 50
    most_sweeps: int = 1_000

    def for_size(self, nodes: float) -> "Budget":
        """A large cascade gets only the least sweeps, and loses far less by fewer chains than by shorter ones."""
        return replace(self, chains=min([self.chains, *(most for size, most in MOST_CHAINS.items() if nodes >= size)]))


@dataclass(frozen=True)
class Run:
    # For each chain that kept any, its cascades. A node at a step is coded as step * len(graph) + node.
    chains: list[list[Ints]]
    # By incoming arc: its chance of being a tree edge, summed over all the cascades.
    edge_total: Floats
    finished: bool


def sample(problem: Problem, starts: Sequence[Mapping[int, int]], budget: Budget) -> Run:
    """Run chains from these consistent cascades (node -> step), taken in turn."""
    network = model.network_of(problem.graph)
    most = model.most_hidden(problem, max(map(len, starts)) - len(problem.nodes))
    evidence = model.evidence_of(problem, network, most)
    runners = [
        _Runner(problem, network, evidence, budget, starts[number % len(starts)], generator)
        for number, generator in enumerate(random_generator(problem.seed).spawn(budget.chains))
    ]
    finished = run_chains(runners, problem.control)
    edge_total = reduce(np.add, (runner.space.edge_total for runner in runners))
    return Run([runner.cascades for runner in runners if runner.cascades], edge_total, finished)


class _Runner:
    def __init__(
        self,
        problem: Problem,
        network: model.Network,
        evidence: model.Evidence,
        budget: Budget,
        start: Mapping[int, int],
        generator: np.random.Generator,
    ) -> None:
        self.problem, self.network, self.evidence, self.budget = problem, network, evidence, budget
        self.space = space = empty_workspace(
            evidence.observed + evidence.most_hidden, BATCH_SWEEPS, problem.graph.edge_count
        )
        self.generator = generator
        self.cascades: list[Ints] = []
        self.sweeps, self.done, self.moves = 0, 0.0, 0
        self.chain = chain = empty_chain(len(problem.graph), len(space.hits), problem.last_step + 1)
        members = sorted(start, key=lambda node: evidence.free[node])
        chain.members[: len(members)] = members
        chain.step[members], chain.strength[members] = [start[node] for node in members], 1
        chain.totals["size"] = len(members)
        self.first_hidden = len(members) - evidence.observed

    def advance(self, hurried: bool) -> None:
        totals, space, budget = self.chain.totals, self.space, self.budget
        keep = hurried or self.done >= BURN_IN
        if self.done < BURN_IN:
            self._adapt(1.0 if hurried else min(1.0, 2 * self.done / BURN_IN))
        # A call is short enough to cancel promptly and to leave many calls for burn-in.
        work = min(BATCH_WORK, budget.work / 25)
        sweeps = int(np.clip(work * self.sweeps / max(1, totals["work"]), 1, BATCH_SWEEPS))
        seed = int(self.generator.integers(2**32))
        run_sweeps(self.network, self.evidence, self.chain, space, Batch(sweeps, self.moves, keep, seed))
        self.sweeps += sweeps
        by_work = min(totals["work"] / budget.work, self.sweeps / budget.least_sweeps)
        self.done = max(by_work, self.sweeps / budget.most_sweeps)
        if keep:
            filled = space.ends[sweeps - 1]
            places = space.steps[:filled] * len(self.problem.graph) + space.nodes[:filled]
            self.cascades += np.split(places, space.ends[: sweeps - 1])

    def _adapt(self, grown: float) -> None:
        """Grow the cascade gradually to its expected size. A sudden pull would fill it with anything at hand."""
        expected = model.expected_hidden(self.problem)
        if expected is not None:
            expected += (self.first_hidden - expected) * (1 - grown)
        self.evidence = self.evidence._replace(
            sizes=model.size_weights(self.problem, self.evidence.most_hidden, expected)
        )
        self.moves = 20 + 6 * int(self.chain.totals["size"])
