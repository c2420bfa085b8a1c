"""Run several chains on a budget of work."""

from dataclasses import dataclass, replace

import numpy as np

from cascinfer.solvers.shared.budget import Budget, BudgetedChain
from cascinfer.solvers.shared.chains import run_chains
from cascinfer.solvers.timed.kernel.chain import empty_chain, empty_scratch, empty_tally
from cascinfer.solvers.timed.kernel.sweep import Batch, run_sweeps
from cascinfer.solvers.timed.model.evidence import Evidence, evidence_of, expected_hidden, first_mean, size_weights
from cascinfer.solvers.timed.model.network import Layout, network_of
from cascinfer.solvers.timed.model.scale import Scale
from cascinfer.solvers.timed.problem import TimedProblem
from cascinfer.solvers.timed.schedule import Schedule
from cascinfer.support.arrays import Floats, Ints
from cascinfer.support.randomness import random_generator

BUDGET = Budget(chains=4, work=4.5e7, least_sweeps=80, most_sweeps=2_000, least_batches=50, most_batch_sweeps=40)
DECODING_SECONDS_PER_NODE = 7e-5
# A cascade of more nodes than this gets more work, less than in proportion and up to so many times.
SMALL, MOST_GROWTH = 40, 18
# A move that reads contacts takes several times the work.
WORK_WITH_CONTACTS = 2
# A large cascade's size moves slowly. If sigma is unknown, the chains first grow to hidden shares spread up to this, so
# that they do not agree merely because all started small.
MOST_FIRST_SIGMA = 0.75


@dataclass(frozen=True)
class Snapshot:
    """One drawn cascade, and the parameters that it was drawn with."""

    nodes: Ints
    # The outgoing arc that each came by, or ABSENT.
    arcs: Ints
    times: Floats
    # A copy of the chain's totals.
    totals: np.void
    rates: Floats
    pattern_rates: Floats
    through: Floats


class Runner(BudgetedChain):
    """Each batch that is kept gives one snapshot."""

    def __init__(
        self,
        problem: TimedProblem,
        graph: Layout,
        evidence: Evidence,
        budget: Budget,
        place: float,
        generator: np.random.Generator,
    ) -> None:
        super().__init__(budget, generator)
        self.problem, self.evidence, self.first_sigma = problem, evidence, MOST_FIRST_SIGMA * place
        self.graph = out, into, network = graph
        self.chain, self.scratch = empty_chain(evidence, network), empty_scratch(out, into, network)
        self.tally = empty_tally(evidence.nodes, len(out.node))
        self.snapshots: list[Snapshot] = []
        self.kept = self.shifts = self.moves = 0
        totals, seen = self.chain.totals, self.chain.members[: evidence.seen]
        seen["node"], seen["strength"], seen["time"] = problem.nodes, 1, self._first_times()
        self.chain.slot[problem.nodes] = np.arange(evidence.seen)
        totals["size"], totals["end"] = evidence.seen, evidence.closing + 0.1 * evidence.longest_aftermath
        totals["mean"], totals["row"] = first_mean(problem, evidence, place), evidence.rows // 2
        totals["variation"], self.chain.table[:] = evidence.variations[totals["row"]], evidence.tables[totals["row"]]

    def _first_times(self) -> Floats:
        """Times for the seen nodes that break no fact."""
        problem, evidence, uniform = self.problem, self.evidence, self.generator.uniform
        guessed = uniform(np.clip(0, evidence.earliest, evidence.latest), evidence.latest)
        sighted = evidence.sighted_from + uniform(size=evidence.seen) * (evidence.sighted_until - evidence.sighted_from)
        times = np.where(np.isnan(sighted), guessed, sighted - evidence.lag / 2)
        times = times.clip(evidence.earliest, evidence.latest)
        if not problem.parents:
            return times
        scale, nodes = Scale.of(problem), problem.nodes.tolist()
        fitting = Schedule(problem).times(dict(zip(nodes, scale.outward(times).tolist(), strict=True)))
        return scale.inward(np.array([fitting[node] for node in nodes]))

    def run(self, sweeps: int, keep: bool, seed: int) -> int:
        chain, batch = self.chain, Batch(sweeps, self.shifts, self.moves, keep, seed)
        run_sweeps(*self.graph, self.evidence, chain, self.scratch, self.tally, batch)
        if keep:
            self.kept += sweeps
            self.snapshots.append(self._snapshot())
        return int(chain.totals["work"])

    def _snapshot(self) -> Snapshot:
        chain = self.chain
        members = chain.members[: chain.totals["size"]]
        return Snapshot(
            members["node"].astype(np.int32),
            members["arc"].astype(np.int32),
            members["time"].copy(),
            chain.totals.copy(),
            chain.rates.copy(),
            chain.pattern_rates.copy(),
            self.scratch.through.copy(),
        )

    def adapt(self, grown: float) -> None:
        most, problem = self.evidence.most_hidden, self.problem
        if problem.sigma is None and grown < 1:
            problem, grown = replace(problem, sigma=self.first_sigma), min(1.0, 1.5 * grown)
        roots = 1 - self.chain.totals["edges"] / self.chain.totals["size"]
        self.evidence = self.evidence._replace(
            sizes=size_weights(problem, most, grown), outside_proposals=float(np.clip(roots, 0.05, 0.8))
        )
        size = max(int(self.chain.totals["size"]), self.evidence.seen + int(expected_hidden(problem) or 0))
        # Seen nodes are shifted as often as their times are in doubt, beside the interval.
        totals = self.chain.totals
        doubt = 2 * (self.evidence.resolution + totals["lag"]) / totals["mean"]
        if self.problem.contacts or np.isnan(self.problem.times).any():
            doubt = 1
        self.shifts = 1 + int(self.evidence.seen * np.clip(doubt, 0.05, 1))
        self.moves = min(20 + 5 * size, 30 * most)


def sample(problem: TimedProblem, budget: Budget) -> tuple[list[Runner], bool]:
    """Return the chains that kept samples, and whether all ran to their end."""
    graph, evidence = network_of(problem), evidence_of(problem, Scale.of(problem))
    size = len(problem.nodes) + (expected_hidden(problem) or 0)
    budget = replace(budget, work=budget.work * min(MOST_GROWTH, max(1, size / SMALL) ** 0.75))
    if problem.contacts:
        budget = replace(budget, work=WORK_WITH_CONTACTS * budget.work)
    runners = [
        Runner(problem, graph, evidence, budget, (number + 0.5) / budget.chains, generator)
        for number, generator in enumerate(random_generator(problem.seed).spawn(budget.chains))
    ]
    with problem.control.keeping_back(min(DECODING_SECONDS_PER_NODE * size, 0.75 * problem.control.remaining())):
        finished = run_chains(runners, problem.control)
    return [runner for runner in runners if runner.kept], finished
