"""Run several chains on a budget of work, and pool what they saw."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from itertools import pairwise

import numpy as np

from cascinfer.solvers.posterior import model
from cascinfer.solvers.posterior.chain import empty_chain, empty_workspace
from cascinfer.solvers.posterior.network import Network, network_of
from cascinfer.solvers.posterior.sweep import Batch, run_sweeps
from cascinfer.solvers.problem import UNOBSERVED, Problem
from cascinfer.solvers.shared.budget import Budget, BudgetedChain
from cascinfer.solvers.shared.chains import run_chains
from cascinfer.support.arrays import Floats, Ints
from cascinfer.support.randomness import random_generator

BUDGET = Budget(chains=6, work=3e7, least_sweeps=50, most_sweeps=1_000, least_batches=25, most_batch_sweeps=50)
# From so many nodes, at most so many chains.
MOST_CHAINS = {1_000: 4, 8_000: 3}


def budget_for(nodes: float) -> Budget:
    """A large cascade gets only the least sweeps, and loses far less by fewer chains than by shorter ones."""
    limits = [most for size, most in MOST_CHAINS.items() if nodes >= size]
    return replace(BUDGET, chains=min([BUDGET.chains, *limits]))


@dataclass(frozen=True)
class Run:
    # For each chain that kept any, its cascades. A node at a step is coded as step * len(graph) + node.
    chains: list[list[Ints]]
    # For each cascade of each chain in turn, a parent drawn for each of its nodes.
    parents: list[Ints]
    # By incoming arc: its chance of being a tree edge, summed over all the cascades.
    edge_total: Floats
    # The level and the place of the power, after each batch that was kept.
    hazards: list[tuple[float, int]]
    finished: bool


def sample(problem: Problem, starts: Sequence[Mapping[int, int]], budget: Budget) -> Run:
    """Run chains from these consistent cascades (node -> step), taken in turn."""
    network = network_of(problem.graph, problem.listed)
    most = model.most_hidden(problem, max(map(len, starts)) - len(problem.nodes))
    evidence = model.evidence_of(problem, network, most)
    runners = [
        _Runner(problem, network, evidence, budget, starts[number % len(starts)], generator)
        for number, generator in enumerate(random_generator(problem.seed).spawn(budget.chains))
    ]
    # WPCT's tree is a better answer than one sample taken in a hurry.
    finished = run_chains(runners, problem.control, insist=False)
    return Run(
        chains=[runner.cascades for runner in runners if runner.cascades],
        parents=[parents for runner in runners for parents in runner.parents],
        edge_total=reduce(np.add, (runner.space.edge_total for runner in runners)),
        hazards=[pair for runner in runners for pair in runner.hazards],
        finished=finished,
    )


class _Runner(BudgetedChain):
    def __init__(
        self,
        problem: Problem,
        network: Network,
        evidence: model.Evidence,
        budget: Budget,
        start: Mapping[int, int],
        generator: np.random.Generator,
    ) -> None:
        super().__init__(budget, generator)
        self.problem, self.network, self.evidence = problem, network, evidence
        room = evidence.observed + evidence.most_hidden
        self.space = empty_workspace(room, budget.most_batch_sweeps, problem.graph.edge_count)
        self.cascades: list[Ints] = []
        self.parents: list[Ints] = []
        self.hazards: list[tuple[float, int]] = []
        self.moves = 0
        self.first_hidden = len(start) - model.seen_count(problem)

        self.chain = chain = empty_chain(len(problem.graph), room, max(start.values()) + 1)
        members = sorted(start, key=lambda node: problem.step_of[node] == UNOBSERVED)
        chain.members[: len(members)] = members
        chain.step[members] = [start[node] for node in members]
        chain.strength[members] = 1
        chain.imported[problem.late_roots] = 1
        chain.totals["size"] = len(members)

    def adapt(self, grown: float) -> None:
        expected = model.expected_hidden(self.problem)
        if expected is not None:
            expected += (self.first_hidden - expected) * (1 - grown)
        weights = model.size_weights(self.problem, self.evidence.most_hidden, expected)
        self.evidence = self.evidence._replace(sizes=weights)
        self.moves = 20 + 6 * int(self.chain.totals["size"])

    def run(self, sweeps: int, keep: bool, seed: int) -> int:
        totals, space = self.chain.totals, self.space
        run_sweeps(self.network, self.evidence, self.chain, space, Batch(sweeps, self.moves, keep, seed))
        if keep:
            filled = space.ends[sweeps - 1]
            places = space.steps[:filled] * len(self.problem.graph) + space.nodes[:filled]
            parents = space.parents[:filled].copy()
            for first, last in pairwise([0, *space.ends[:sweeps].tolist()]):
                self.cascades.append(places[first:last])
                self.parents.append(parents[first:last])
            self.hazards.append((float(totals["level"]), int(totals["power"])))
        return int(totals["work"])
