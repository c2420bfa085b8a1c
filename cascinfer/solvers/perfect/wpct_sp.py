"""WPCT_sp: perfect trees whose paths are all shortest paths."""

from cascinfer.solvers.perfect.wpct import level_by_level
from cascinfer.solvers.problem import Problem, Solution
from cascinfer.solvers.shared.reach import likewise, source_distance, source_phrase, too_far


def wpct_sp(problem: Problem) -> Solution:
    """Run WPCT with each node pinned to its distance from the source, which rules dead ends out.

    The tree is within d · log f_min / log f_max of the lightest (Proposition 2).
    """
    distance = source_distance(problem)
    if refusal := too_far(problem, distance):
        return refusal
    if len(late := problem.nodes[distance[problem.nodes] < problem.steps]):
        hops = distance[late[0]]
        return Solution(
            "infeasible",
            reason=f"{problem.name(late[0])} is seen at step {problem.step_of[late[0]]} but is only {hops} "
            f"hop{'s' * int(hops != 1)} from {source_phrase(problem)}, so the cascade did not follow shortest paths."
            f"{likewise(problem, late[1:])} wpct allows longer paths.",
        )
    return level_by_level(problem, level_of=distance)
