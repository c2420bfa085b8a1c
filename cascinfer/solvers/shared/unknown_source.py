"""Any of the paper's solvers when nothing was seen at step 0: run it from the likeliest candidates."""

import math
from dataclasses import replace

from cascinfer.solvers.problem import Problem, Solution
from cascinfer.solvers.registry import Solver
from cascinfer.solvers.shared.known_links import solve_holding
from cascinfer.solvers.shared.longest_path import too_deep
from cascinfer.solvers.shared.source_candidates import Candidates, find_candidates

# A heuristic stops once it has this many trees, or has given up on this many candidates.
TREES_COMPARED = 5
MOST_FAILURES = 30
RANKING_LENGTH = 100
TOLERANCE = 1e-9


def solve_from_any_source(problem: Problem, solver: Solver) -> Solution:
    """Run one of the paper's solvers, from the sources that were seen or else from one that it has to find."""
    if len(problem.sources):
        return solve_holding(problem, solver)
    if len(problem.late_roots) and (alone := solve_holding(problem, solver)).has_tree:
        # Those who came from outside account for everyone, though a further source might make a lighter tree.
        return replace(alone, status="feasible", lower_bound=None)
    return try_sources(problem, solver)


def try_sources(problem: Problem, solver: Solver) -> Solution:
    """Return the cheapest tree over the sources tried. An exact solver tries all that no bound excludes."""
    if not solver.bounded and (refusal := too_deep(problem)):
        return refusal
    candidates = find_candidates(problem, bounded=solver.bounded)
    answers, costs = solve_from_each(problem, solver, candidates)
    if not costs:
        return without_tree(problem, candidates, answers)
    solved = sorted(costs, key=lambda source: round(costs[source], 9))
    source = solved[0]
    if problem.trace is not None:
        solve_holding(problem.with_source(source), solver)
    best = replace(
        answers[source],
        status="feasible",
        lower_bound=None,
        source=source,
        source_ranking=ranking(solved, candidates, answers),
    )
    if not solver.exact:
        return best
    bound = min(_bound(first, answers.get(node), costs.get(node)) for node, first in candidates.items())
    proved = bound >= costs[source] - TOLERANCE
    return replace(best, status="optimal" if proved else "feasible", lower_bound=min(bound, costs[source]))


def solve_from_each(
    problem: Problem, solver: Solver, candidates: Candidates, trees: int = TREES_COMPARED
) -> tuple[dict[int, Solution], dict[int, float]]:
    """Return the solver's answer for each candidate tried, and the cost of those that are trees."""
    answers: dict[int, Solution] = {}
    costs: dict[int, float] = {}
    least, failures, control = math.inf, 0, problem.control
    for position, (source, bound) in enumerate(candidates.items(), 1):
        if answers and control.stopped():
            break
        if not solver.exact and (len(costs) == trees or failures == MOST_FAILURES):
            break
        if solver.exact and bound >= least - TOLERANCE:
            continue
        control.progress = f"Trying source {position:,} of {len(candidates):,}"
        # One hard candidate must not use up the time of all the others.
        own = control.at_most(control.remaining() / 2 if solver.exact and position < len(candidates) else math.inf)
        answer = answers[source] = solve_holding(replace(problem.with_source(source), control=own, trace=None), solver)
        failures += answer.status == "not_found"
        if answer.has_tree:
            costs[source] = problem.tree_cost(answer.parents)
            least = min(least, costs[source])
    return answers, costs


def ranking(first: list[int], candidates: Candidates, answers: dict[int, Solution]) -> tuple[int, ...]:
    """These sources, then the other candidates that were not ruled out."""
    others = (node for node in candidates if node not in answers or answers[node].status != "infeasible")
    return tuple(dict.fromkeys([*first, *others]))[:RANKING_LENGTH]


def without_tree(problem: Problem, candidates: Candidates, answers: dict[int, Solution]) -> Solution:
    """Say why no source gave a tree. Only ruling out every candidate proves that there is none."""
    if not candidates:
        earliest = problem.nodes[problem.steps.argsort(kind="stable")[:3]]
        listed = ", ".join(f"{problem.name(node)} at step {problem.step_of[node]}" for node in earliest)
        others = " and the others" if len(problem.nodes) > len(earliest) else ""
        return Solution(
            "infeasible", reason=f"Nothing was seen at step 0, and no single source can reach {listed}{others}."
        )
    source, answer = next(iter(answers.items()))
    example = f"From {problem.name(source)}, the likeliest: {answer.reason}"
    if sum(answer.status == "infeasible" for answer in answers.values()) == len(candidates):
        return Solution("infeasible", reason=f"Nothing was seen at step 0, and no source gives a tree. {example}")
    return Solution(
        "not_found",
        reason=f"No tree was found from {len(answers):,} of the {len(candidates):,} possible sources. {example}",
    )


def _bound(first_bound: float, answer: Solution | None, cost: float | None) -> float:
    """The least that a tree from one candidate can cost, given all that is now known of it."""
    if answer is None:
        return first_bound
    if answer.status == "infeasible":
        return math.inf
    return cost if answer.status == "optimal" and cost is not None else max(first_bound, answer.lower_bound or 0.0)
