"""PCT_g and PCT_r: WPCT's bottom-up pass with each node choosing its parent alone, and no way out of a dead end."""

from collections.abc import Callable

import numpy as np

from cascinfer.solvers.problem import OUT_OF_TIME, Problem, Solution
from cascinfer.solvers.shared.longest_path import too_deep
from cascinfer.solvers.shared.reach import off_schedule, reachable_by_level, stranded
from cascinfer.support.arrays import Floats, cheapest_per_group


def pct_greedy(problem: Problem) -> Solution:
    """Each node takes its likeliest possible parent, whatever it costs to connect that parent."""
    return _bottom_up(problem, problem.cost)


def pct_random(problem: Problem) -> Solution:
    """Each node takes any possible parent."""
    generator = np.random.default_rng(problem.seed)
    return _bottom_up(problem, lambda probability: generator.random(len(probability)))


def _bottom_up(problem: Problem, rank: Callable[[Floats], Floats]) -> Solution:
    if refusal := too_deep(problem):
        return refusal
    into, size = problem.graph.into, len(problem.graph)
    packed = []
    for reached in reachable_by_level(problem):
        if problem.control.stopped():
            return OUT_OF_TIME
        packed.append(np.packbits(reached))
    if len(missed := stranded(problem, (np.unpackbits(bits).view(bool) for bits in packed))):
        return off_schedule(problem, missed)

    parents: dict[int, int] = {}
    used_below, chosen = np.zeros(size, dtype=bool), problem.nodes[:0]
    for level in range(problem.last_step, 0, -1):
        children = np.union1d(chosen, problem.seen_at[level])
        used_below[children] = True
        arcs, heads = into.arcs_of(children)
        tails = into.neighbour[arcs]
        possible = np.unpackbits(packed[level - 1]).view(bool)[tails] & ~used_below[tails]
        ranks = np.where(possible, rank(into.probability[arcs]), np.inf)
        _, best = cheapest_per_group(children.searchsorted(heads), ranks, len(children))
        if (best < 0).any():
            return Solution(
                "not_found",
                reason=f"Dead end: every possible parent of {problem.name(children[best.argmin()])} at step "
                f"{level - 1} was already used at a later step. A tree may still exist: wpct repairs such dead ends.",
            )
        chosen = tails[best]
        parents.update(zip(children.tolist(), chosen.tolist(), strict=True))
    return Solution("feasible", parents)
