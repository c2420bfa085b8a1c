"""How far and when the cascade can get from the sources, and what to say when that is not enough."""

from collections.abc import Iterable, Iterator

import numpy as np

from cascinfer.data.graph import Adjacency
from cascinfer.solvers.problem import UNOBSERVED, Problem, Solution
from cascinfer.support.arrays import Ints, Mask

FAR = np.iinfo(np.int32).max
_NAMES_SHOWN = 5


def hops_from(adjacency: Adjacency, starts: Ints, usable: Mask, until: Ints | None = None) -> Ints:
    """Return BFS distances over usable nodes, FAR where there is none. Stop once all nodes in until are found."""
    distance = np.full(len(usable), FAR, dtype=np.int32)
    unseen, frontier, hops = usable.copy(), starts, 0
    while len(frontier):
        distance[frontier] = hops
        unseen[frontier] = False
        if until is not None and not unseen[until].any():
            break
        frontier = np.flatnonzero(adjacency.neighbours_of(frontier) & unseen)
        hops += 1
    return distance


def source_distance(problem: Problem) -> Ints:
    """Return hops from the nearest source, as far out as the farthest observed node."""
    return hops_from(problem.graph.out, problem.sources, problem.usable, until=problem.nodes)


def reachable_by_level(problem: Problem) -> Iterator[Mask]:
    """Yield for each level the nodes that a walk of exactly that length reaches, meeting observed nodes on time."""
    free = problem.usable & (problem.step_of == UNOBSERVED)
    reached = problem.step_of == 0
    yield reached
    for level in range(1, problem.last_step + 1):
        reached = problem.graph.out.neighbours_of(np.flatnonzero(reached)) & (free | (problem.step_of == level))
        yield reached


def stranded(problem: Problem, levels: Iterable[Mask] | None = None) -> Ints:
    """Return the observed nodes that no walk reaches at exactly their step, earliest first."""
    levels = reachable_by_level(problem) if levels is None else levels
    missed = [problem.seen_at[level][~reached[problem.seen_at[level]]] for level, reached in enumerate(levels)]
    return np.concatenate(missed)


def too_far(problem: Problem, distance: Ints) -> Solution | None:
    """Refuse an observation in which some node is seen before anything can reach it."""
    early = problem.nodes[distance[problem.nodes] > problem.steps]
    if not len(early):
        return None
    node = early[np.argmin(problem.step_of[early])]
    seen = f"{problem.name(node)} is seen at step {problem.step_of[node]}"
    avoiding = " avoiding the nodes marked as not reached" if len(problem.unreached) else ""
    if distance[node] == FAR:
        why = f"{seen} but no path leads there from {source_phrase(problem)}{avoiding}."
        advice = "Check the direction of the edges, or leave the node out."
    else:
        why = f"{seen} but is {distance[node]} hops from {source_phrase(problem)}{avoiding}."
        advice = "Check its step, use a shorter step length, or leave the node out."
    return Solution("infeasible", reason=f"{why}{likewise(problem, early[early != node])} {advice}")


def off_schedule(problem: Problem, nodes: Ints) -> Solution:
    """Refuse an observation with stranded nodes, by the simplest reason that applies."""
    return too_far(problem, source_distance(problem)) or Solution(
        "infeasible",
        reason=f"{problem.name(nodes[0])} is seen at step {problem.step_of[nodes[0]]}, but no route from "
        f"{source_phrase(problem)} takes exactly that many steps and agrees with the rest of the observation."
        f"{likewise(problem, nodes[1:])} {TRY_BOUNDED}",
    )


TRY_BOUNDED = "If nodes may have been seen late, use a bounded solver such as wbct; or leave the named nodes out."


def source_phrase(problem: Problem) -> str:
    first = problem.name(problem.sources[0])
    return str(first) if len(problem.sources) == 1 else f"the nearest source ({listed(problem, problem.sources)})"


def likewise(problem: Problem, nodes: Ints) -> str:
    return f" There is a like problem with {listed(problem, nodes)}." if len(nodes) else ""


def listed(problem: Problem, nodes: Ints) -> str:
    names = [str(problem.name(node)) for node in nodes[:_NAMES_SHOWN]]
    if len(nodes) > _NAMES_SHOWN:
        names.append(f"{len(nodes) - _NAMES_SHOWN:,} more")
    return names[0] if len(names) == 1 else f"{', '.join(names[:-1])} and {names[-1]}"
