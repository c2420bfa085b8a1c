"""The timed solver: sample cascades in real time, and decode one forest with its probabilities."""

from dataclasses import replace

import numpy as np

from cascinfer.data.graph import Graph
from cascinfer.solvers.shared import compiled
from cascinfer.solvers.shared.budget import Budget
from cascinfer.solvers.timed.decode import decode
from cascinfer.solvers.timed.problem import Forest, TimedProblem
from cascinfer.solvers.timed.sampling import BUDGET, sample
from cascinfer.solvers.timed.summary import summarise


def timed(problem: TimedProblem, budget: Budget | None = None) -> Forest | None:
    """Return None only if cancelled before the sampler was compiled."""
    if not compiled.wait_for(warm_up, problem.control):
        return None
    return decode(problem, summarise(problem, *sample(problem, budget or BUDGET)))


def warm_up() -> None:
    """Compile the kernels, or load them from the cache."""
    problem = TimedProblem(Graph.from_edges([(0, 1, 0.5)]), np.array([0]), np.array([0.0]))
    sample(problem, replace(BUDGET, chains=1, most_sweeps=1))
