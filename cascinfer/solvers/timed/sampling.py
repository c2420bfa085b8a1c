"""Run several chains on a budget of work."""

from dataclasses import dataclass, replace

import numpy as np

from cascinfer.solvers.shared.chains import BURN_IN, run_chains
from cascinfer.solvers.timed import model
from cascinfer.solvers.timed.chain import empty_chain, empty_scratch, empty_tally
from cascinfer.solvers.timed.network import Arcs, Network, network_of
from cascinfer.solvers.timed.problem import TimedProblem
from cascinfer.solvers.timed.sweep import Batch, run_sweeps
from cascinfer.support.arrays import Floats, Ints
from cascinfer.support.randomness import random_generator

BATCH_WORK = 10_000_000
DECODING_SECONDS_PER_NODE = 7e-5
# A chain's budget is spent in at least this many calls, and each gives one sample of times and parameters.
LEAST_BATCHES = 50
# A cascade of more nodes than this gets more work, less than in proportion and up to so many times.
SMALL, MOST_GROWTH = 40, 18


@dataclass(frozen=True)
class Budget:
    """Each chain runs until it has done the work (in arcs scanned), but within the limits on sweeps."""

    chains: int = 4
    work: float = 4.5e7
    least_sweeps: int = 80
    most_sweeps: int = 2_000


@dataclass(frozen=True)
class Snapshot:
    nodes: Ints
    times: Floats
    # The drawn tree's edges: their number, and the sum of their delays and of the squares.
    delays: tuple[float, float, float]
    rates: Floats
    through: Floats


class Runner:
    def __init__(
        self,
        problem: TimedProblem,
        graph: tuple[Arcs, Arcs, Network],
        evidence: model.Evidence,
        budget: Budget,
        place: float,
        generator: np.random.Generator,
    ) -> None:
        self.problem, self.evidence, self.budget, self.generator = problem, evidence, budget, generator
        self.graph = out, into, network = graph
        self.chain, self.scratch = empty_chain(evidence, network), empty_scratch(out, into, network)
        self.tally = empty_tally(evidence.nodes, problem.graph.edge_count)
        self.snapshots: list[Snapshot] = []
        self.sweeps, self.kept, self.shifts, self.moves, self.done = 0, 0, 0, 0, 0.0
        totals, seen = self.chain.totals, self.chain.members[: evidence.seen]
        guessed = generator.uniform(0, evidence.closing, evidence.seen)
        jitter = evidence.resolution * generator.uniform(-0.5, 0.5, evidence.seen) - evidence.lag / 2
        seen["node"], seen["strength"] = problem.nodes, 1
        seen["time"] = np.where(np.isnan(evidence.recorded), guessed, evidence.recorded + jitter)
        self.chain.slot[problem.nodes] = np.arange(evidence.seen)
        totals["size"], totals["end"] = evidence.seen, evidence.closing + 0.1 * evidence.longest_aftermath
        totals["mean"], totals["row"] = model.first_mean(problem, place), evidence.rows // 2
        totals["variation"], self.chain.table[:] = evidence.variations[totals["row"]], evidence.tables[totals["row"]]

    def advance(self, hurried: bool) -> None:
        totals, budget = self.chain.totals, self.budget
        keep = hurried or self.done >= BURN_IN
        if self.done < BURN_IN or not self.sweeps:
            self._adapt(1.0 if hurried else min(1.0, 2 * self.done / BURN_IN))
        work = min(BATCH_WORK, budget.work / LEAST_BATCHES)
        sweeps = int(
            np.clip(work * self.sweeps / max(1, totals["work"]), 1, max(1, budget.most_sweeps / LEAST_BATCHES))
        )
        batch = Batch(sweeps, self.shifts, self.moves, keep, int(self.generator.integers(2**32)))
        run_sweeps(*self.graph, self.evidence, self.chain, self.scratch, self.tally, batch)
        self.sweeps += sweeps
        by_work = min(totals["work"] / budget.work, self.sweeps / budget.least_sweeps)
        self.done = max(by_work, self.sweeps / budget.most_sweeps)
        if keep:
            self.kept += sweeps
            members = self.chain.members[: totals["size"]]
            delays = totals["edges"], totals["delay"], totals["delay_squared"]
            rates, through = self.chain.rates.copy(), self.scratch.through.copy()
            self.snapshots.append(Snapshot(members["node"].copy(), members["time"].copy(), delays, rates, through))

    def _adapt(self, grown: float) -> None:
        """Grow the cascade gradually to its expected size. A sudden pull would fill it with anything at hand."""
        most = self.evidence.most_hidden
        roots = 1 - self.chain.totals["edges"] / self.chain.totals["size"]
        self.evidence = self.evidence._replace(
            sizes=model.size_weights(self.problem, most, grown), outside_proposals=float(np.clip(roots, 0.05, 0.8))
        )
        size = max(int(self.chain.totals["size"]), self.evidence.seen + int(model.expected_hidden(self.problem) or 0))
        # Seen nodes are shifted as often as their times are in doubt, beside the interval.
        doubt = 2 * (self.evidence.resolution + self.evidence.lag) / self.chain.totals["mean"]
        undated = np.isnan(self.evidence.recorded).any()
        self.shifts = 1 + int(self.evidence.seen * (1 if undated else np.clip(doubt, 0.05, 1)))
        self.moves = min(20 + 5 * size, 30 * most)


def sample(problem: TimedProblem, budget: Budget) -> tuple[list[Runner], bool]:
    """Return the chains that kept samples, and whether all ran to their end."""
    graph, evidence = network_of(problem), model.evidence_of(problem, model.Scale.of(problem))
    size = len(problem.nodes) + (model.expected_hidden(problem) or 0)
    budget = replace(budget, work=budget.work * min(MOST_GROWTH, max(1, size / SMALL) ** 0.75))
    runners = [
        Runner(problem, graph, evidence, budget, (number + 0.5) / budget.chains, generator)
        for number, generator in enumerate(random_generator(problem.seed).spawn(budget.chains))
    ]
    with problem.control.keeping_back(min(DECODING_SECONDS_PER_NODE * size, 0.75 * problem.control.remaining())):
        finished = run_chains(runners, problem.control)
    if not any(runner.kept for runner in runners):  # Stopped during burn-in: one rough sample is still an answer.
        runners[0].advance(hurried=True)
    return [runner for runner in runners if runner.kept], finished
