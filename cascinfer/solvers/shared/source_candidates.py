"""Which nodes could be the source, and how likely each is, from walks back from the earliest observed nodes."""

from typing import TypeAlias

import numpy as np

from cascinfer.solvers.problem import UNOBSERVED, Problem
from cascinfer.solvers.shared.reach import FAR, hops_from
from cascinfer.support.arrays import Floats, Ints

# Likeliest first: each candidate, and a lower bound on the cost of any tree from it.
Candidates: TypeAlias = dict[int, float]

# Walking back from fewer nodes only lets more candidates through, so these limits cost no correctness.
MOST_WITNESSES = 64
MOST_ARCS = 5_000_000
TINY = 1e-300


def find_candidates(problem: Problem, *, bounded: bool) -> Candidates:
    """Return every node that may be the source. No node left out can be."""
    walks = _Walks(problem, bounded)
    detour = np.where(walks.open, 0.0, np.inf)
    detour[list(problem.known)] = np.inf
    score = np.log(walks.quiet)
    for witness in _witnesses(problem):
        cheapest, chance = walks.back_from(witness)
        detour = np.maximum(detour, cheapest)
        score += np.log(chance + TINY)
        if walks.arcs_followed > MOST_ARCS or problem.control.stopped():
            break
    nodes = np.flatnonzero(detour < np.inf)
    nodes = nodes[np.argsort(-score[nodes], kind="stable")]
    # Every observed node but the root pays its cheapest arc, and the dearest walk pays the rest of its own arcs.
    bounds = walks.entry_cost.sum() - walks.entry_cost[nodes] + detour[nodes]
    return dict(zip(nodes.tolist(), bounds.tolist(), strict=True))


def _witnesses(problem: Problem) -> Ints:
    """The earliest observed nodes that only the source can account for."""
    nodes = problem.nodes[problem.steps.argsort(kind="stable")]
    if len(problem.late_roots):
        nodes = nodes[hops_from(problem.graph.out, problem.late_roots, problem.usable)[nodes] == FAR]
    return nodes[:MOST_WITNESSES]


class _Walks:
    def __init__(self, problem: Problem, bounded: bool) -> None:
        self.problem, self.bounded, self.arcs_followed = problem, bounded, 0
        graph = problem.graph
        self.hidden = problem.usable & (problem.step_of == UNOBSERVED)
        # Nodes that a walk may pass at any step.
        self.open = problem.usable if bounded else self.hidden
        arcs, heads = graph.into.arcs_of(problem.nodes)
        likeliest = np.zeros(len(graph))
        np.maximum.at(likeliest, heads, graph.into.probability[arcs])
        self.entry_cost = problem.cost(np.where(likeliest > 0, likeliest, 1)) * (likeliest > 0)
        # Roughly the chance that no other child of a node was seen: a hub is a poor guess unless its children show.
        offspring = np.bincount(graph.into.neighbour, graph.into.probability, len(graph))
        self.quiet = (1 + offspring / 4) ** -2

    def back_from(self, witness: int) -> tuple[Floats, Floats]:
        """For each node as the source: its cheapest walk to the witness, and the chance that the witness is reached.

        Costs leave out entry_cost. The chance adds that of being reached from an earlier observed node.
        """
        problem, into, size = self.problem, self.problem.graph.into, len(self.problem.graph)
        cheapest, chance = np.full(size, np.inf), np.zeros(size)
        cheapest[witness], chance[witness] = 0, 1
        from_observed, frontier = 0.0, np.array([witness])
        ever_cheapest, ever_chance = cheapest, chance
        for step in reversed(range(problem.step_of[witness])):
            if problem.control.stopped():
                return np.zeros(size), np.ones(size)
            arcs, heads = into.arcs_of(frontier)
            tails, probability = into.neighbour[arcs], into.probability[arcs]
            self.arcs_followed += len(arcs) + size // 10
            costs = cheapest[heads] + problem.cost(probability) - self.entry_cost[heads]
            cheapest = np.full(size, np.inf)
            np.minimum.at(cheapest, tails, costs)
            on_time = problem.step_of == step
            cheapest[~(self.open | on_time)] = np.inf
            chance = np.minimum(1.0, np.bincount(tails, probability * chance[heads], size))
            from_observed += chance[on_time].sum()
            if self.bounded:
                cheapest[cheapest >= ever_cheapest] = np.inf
                ever_cheapest, ever_chance = np.minimum(ever_cheapest, cheapest), np.maximum(ever_chance, chance)
            if step:
                chance *= self.hidden * self.quiet / 2
            frontier = np.flatnonzero(cheapest < np.inf)
            if not len(frontier):
                break
        if self.bounded:
            cheapest, chance = ever_cheapest, ever_chance
        return cheapest, chance + from_observed
