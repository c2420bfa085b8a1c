"""Any of the paper's solvers when some links are known.

A known child has no other edge in, so a tree holds its link as soon as it holds the child. Two things are left that the
solvers cannot take by themselves: a root that came after step 0, and an unseen node that must be reached at any step.
Both become seen nodes on a scaffold, a chain of extra nodes with one at each step and edges that cost nothing.
"""

import math
from dataclasses import replace

import numpy as np

from cascinfer.data.graph import Graph
from cascinfer.solvers.problem import Problem, Solution
from cascinfer.solvers.registry import Solver
from cascinfer.solvers.shared.reach import FAR, hops_from, listed
from cascinfer.support.arrays import Floats, Ints

# How many steps after the last sighting an unseen node may be placed, tried in turn.
SPARE_STEPS = (1, 4, 12)
# A greedy choice then prefers the scaffold to leaving it, which places the node as early as it can be.
_ALL_BUT_CERTAIN = 1 - 1e-12
_TOLERANCE = 1e-9


def solve_holding(problem: Problem, solver: Solver) -> Solution:
    """Return a tree that holds every known link. "optimal" and "infeasible" are said only where they are proved."""
    if solver.bounded:
        problem = problem.with_roots_at_start()
    loose = _on_scaffold(problem, solver)
    if not loose.has_tree or all(node in loose.parents for node in problem.loose_ends.tolist()):
        return loose
    hops = _earliest_steps(problem)[problem.loose_ends]
    if (hops == FAR).any():
        return _without_tree(problem, problem.loose_ends[hops == FAR], proved=True)
    if solver.name == "wpct-sp":
        return _on_scaffold(problem.with_steps(problem.loose_ends, hops), solver)
    return _deepening(problem, solver, loose, max(problem.last_step, int(hops.max()) - 1))


def _earliest_steps(problem: Problem) -> Ints:
    earliest = hops_from(problem.graph.out, problem.sources, problem.usable).astype(np.int64)
    for root in problem.late_roots:
        hops = hops_from(problem.graph.out, np.array([root]), problem.usable).astype(np.int64)
        earliest = np.minimum(earliest, hops + problem.step_of[root])
    return earliest


def _deepening(problem: Problem, solver: Solver, loose: Solution, depth: int) -> Solution:
    """Allow the loose ends ever later steps, until a heuristic has a tree or no deeper tree can be lighter."""
    least = _lower_bound(problem, loose)
    trees: list[Solution] = []
    bound = least
    for spare in SPARE_STEPS:
        answer = _reaching_by(problem, solver, depth + spare)
        deeper = least + _least_cost_below(problem, depth + spare)
        if answer.status == "infeasible" and deeper == math.inf:
            return _without_tree(problem, problem.loose_ends, proved=True)
        if answer.has_tree and not solver.exact:
            return answer
        if answer.has_tree:
            trees.append(answer)
            bound = max(bound, min(deeper, _lower_bound(problem, answer)))
            if answer.status == "optimal" and problem.tree_cost(answer.parents) <= deeper + _TOLERANCE:
                return answer
        if answer.status == "feasible" or problem.control.stopped():
            break
    if not trees:
        return _without_tree(problem, problem.loose_ends, proved=False)
    best = min(trees, key=lambda tree: problem.tree_cost(tree.parents))
    return replace(best, status="feasible", lower_bound=bound)


def _lower_bound(problem: Problem, tree: Solution) -> float:
    return problem.tree_cost(tree.parents) if tree.status == "optimal" else tree.lower_bound or 0.0


def _least_cost_below(problem: Problem, depth: int) -> float:
    """A tree that is deeper than this has an unseen node at each step after the last sighting. What must they cost?"""
    into = problem.graph.into
    likeliest = np.zeros(len(problem.graph))
    np.maximum.at(likeliest, np.repeat(np.arange(len(likeliest)), into.degree), into.probability)
    likeliest[problem.nodes] = likeliest[problem.unreached] = 0
    costs = np.sort(problem.cost(likeliest[likeliest > 0]))
    needed = depth + 1 - problem.last_step
    return float(costs[:needed].sum()) if needed <= len(costs) else math.inf


def _reaching_by(problem: Problem, solver: Solver, depth: int) -> Solution:
    if solver.bounded:
        return solver(problem.with_steps(problem.loose_ends, np.full(len(problem.loose_ends), depth)))
    return _on_scaffold(problem, solver, depth)


def _on_scaffold(problem: Problem, solver: Solver, depth: int | None = None) -> Solution:
    """Solve with the late roots in place and, given a depth, with the loose ends at that step or before."""
    if depth is None and not len(problem.late_roots):
        return solver(problem)
    scaffold = _Scaffold(problem)
    if len(problem.late_roots):
        scaffold.hang_late_roots()
    if depth is not None:
        for node in problem.loose_ends.tolist():
            scaffold.require(node, depth)
    answer = solver(scaffold.problem())
    size = len(problem.graph)
    return replace(answer, parents={v: u for v, u in answer.parents.items() if v < size and u < size})


class _Extra:
    """The name of a scaffold's node, as a solver's reason may show it."""

    def __str__(self) -> str:
        return "outside"


class _Scaffold:
    def __init__(self, problem: Problem) -> None:
        self.base = problem
        self.size = len(problem.graph)
        self.edges: list[tuple[int, int, float]] = []
        self.steps: dict[int, int] = {}

    def _chain(self, length: int) -> range:
        chain = range(self.size, self.size + length)
        self.size += length
        self.edges += [(node - 1, node, 1.0) for node in chain[1:]]
        return chain

    def hang_late_roots(self) -> None:
        roots = self.base.late_roots
        steps = self.base.step_of[roots].tolist()
        chain = self._chain(max(steps))
        self.steps |= {node: step for step, node in enumerate(chain)}
        self.edges += [(chain[step - 1], root, 1.0) for root, step in zip(roots.tolist(), steps, strict=True)]

    def require(self, node: int, depth: int) -> None:
        """The chain's end is seen, and the only way on to the chain is from the node, at whichever step it has."""
        chain = self._chain(depth)
        self.steps[chain[-1]] = depth + 1
        self.edges += [(node, link, _ALL_BUT_CERTAIN) for link in chain]

    def problem(self) -> Problem:
        base = self.base
        tails, heads, probability = base.graph.edges()
        more_tails, more_heads, free = zip(*self.edges, strict=True)
        names = [*base.graph.names, *(_Extra() for _ in range(self.size - len(base.graph)))]
        chances = np.append(_as_probabilities(base, probability), free)
        graph = Graph(names, np.append(tails, more_tails), np.append(heads, more_heads), chances)
        problem = replace(base, graph=graph, objective="likelihood", known={}, trace=None)
        return problem.with_steps(np.array(list(self.steps)), np.array(list(self.steps.values())))


def _as_probabilities(problem: Problem, probability: Floats) -> Floats:
    """Under "size" the scaffold's edges would count too, so a real edge gets the probability that costs 1."""
    return np.exp(-problem.cost(probability)) if problem.objective == "size" else probability


def _without_tree(problem: Problem, nodes: Ints, *, proved: bool) -> Solution:
    links = f"the known link{'s' * (len(nodes) > 1)} to {listed(problem, nodes)}"
    if proved:
        return Solution("infeasible", reason=f"No tree that agrees with what was seen can hold {links}.")
    return Solution("not_found", reason=f"No tree was found that agrees with what was seen and holds {links}.")
