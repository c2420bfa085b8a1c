"""How long a sampler's chain runs, and the bookkeeping of its batches."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from cascinfer.solvers.shared.chains import BURN_IN

# A batch is short enough to cancel promptly.
MOST_BATCH_WORK = 10_000_000


@dataclass(frozen=True)
class Budget:
    """Each chain runs until it has done the work (in arcs scanned), but within the limits on sweeps."""

    chains: int
    work: float
    least_sweeps: int
    most_sweeps: int
    # The work is spent in at least so many batches, which leaves several for burn-in. None has more sweeps than this.
    least_batches: int
    most_batch_sweeps: int


class BudgetedChain(ABC):
    """A chain for run_chains() that spends a budget. A sampler says how to adapt and how to run a batch."""

    def __init__(self, budget: Budget, generator: np.random.Generator) -> None:
        self.budget = budget
        self.generator = generator
        self.work = 0
        self.sweeps = 0
        self.done = 0.0

    @abstractmethod
    def adapt(self, grown: float) -> None:
        """Tune the moves during burn-in, and pull the cascade this share of the way to its expected size.

        It is grown gradually, because a sudden pull would fill it with anything at hand.
        """

    @abstractmethod
    def run(self, sweeps: int, keep: bool, seed: int) -> int:
        """Run one batch, and return all the work that the chain has done so far."""

    def advance(self, hurried: bool) -> None:
        budget = self.budget
        burning_in = self.done < BURN_IN
        if burning_in:
            self.adapt(1.0 if hurried else min(1.0, 2 * self.done / BURN_IN))
        batch_work = min(MOST_BATCH_WORK, budget.work / budget.least_batches)
        sweeps = int(np.clip(batch_work * self.sweeps / max(1, self.work), 1, budget.most_batch_sweeps))
        seed = int(self.generator.integers(2**32))
        self.work = self.run(sweeps, hurried or not burning_in, seed)
        self.sweeps += sweeps
        by_work = min(self.work / budget.work, self.sweeps / budget.least_sweeps)
        self.done = max(by_work, self.sweeps / budget.most_sweeps)
