"""Facts that cannot all hold. The timed solver sets the weaker one aside, and says so."""

import math
from collections.abc import Iterator
from dataclasses import replace

from cascinfer.data.cascade import depths
from cascinfer.solvers.timed.problem import OUTSIDE, TimedProblem
from cascinfer.solvers.timed.schedule import Schedule
from cascinfer.support.wording import named


def reconciled(problem: TimedProblem) -> tuple[TimedProblem, list[str]]:
    """Return a problem whose facts all fit. A known link outranks dates, contacts and ends of spreading."""
    notices: list[str] = []
    for mend in (_windows_against_dates, _rings, _links_against_dates, _links_against_contacts):
        problem = mend(problem, notices)
    return problem, notices


def _links(problem: TimedProblem, children: list[int]) -> str:
    names = problem.graph.names
    return named([f"{names[problem.parents[child]]} → {names[child]}" for child in children])


def _nodes(problem: TimedProblem, nodes: list[int]) -> str:
    return named([problem.graph.names[node] for node in nodes])


def _known_links(problem: TimedProblem) -> dict[int, int]:
    return {child: parent for child, parent in problem.parents.items() if parent != OUTSIDE}


def _windows_against_dates(problem: TimedProblem, notices: list[str]) -> TimedProblem:
    first, last = problem.window_bounds
    wrong = (first > last) | (first > problem.times) | ((last < problem.times) & (not problem.is_late))
    if not (nodes := problem.nodes[wrong].tolist()):
        return problem
    notices.append(
        f"These cases' windows of time cannot hold with their dates, and were not used: {_nodes(problem, nodes)}."
    )
    dropped = set(nodes)
    return replace(problem, windows={node: window for node, window in problem.windows.items() if node not in dropped})


def _rings(problem: TimedProblem, notices: list[str]) -> TimedProblem:
    links = _known_links(problem)
    recorded = dict(zip(problem.nodes.tolist(), problem.times.tolist(), strict=True))
    # The link into a ring's earliest node is the one to doubt.
    cut = [min(ring, key=lambda node: (math.isnan(recorded[node]), recorded[node])) for ring in _rings_in(links)]
    if not cut:
        return problem
    notices.append(f"Known links form a ring, so these were not used: {_links(problem, cut)}.")
    dropped = set(cut)
    return replace(problem, parents={node: parent for node, parent in problem.parents.items() if node not in dropped})


def _rings_in(links: dict[int, int]) -> Iterator[list[int]]:
    visited: set[int] = set()
    for node in links:
        climb = []
        while node in links and node not in visited:
            visited.add(node)
            climb.append(node)
            node = links[node]
        if node in climb:
            yield climb[climb.index(node) :]


def _links_against_dates(problem: TimedProblem, notices: list[str]) -> TimedProblem:
    """A child that is dated before its known parent is moved to the parent's time."""
    links, slot = _known_links(problem), {node: place for place, node in enumerate(problem.nodes.tolist())}
    times, windows, (first, last) = problem.times.copy(), dict(problem.windows), problem.window_bounds
    floor: dict[int, float] = {}
    moved = []
    for node in depths(set(links.values()) - links.keys(), links):
        time, above = float(times[slot[node]]), floor[links[node]] if node in links else -math.inf
        # Comparisons with NaN fail, so the undated pass.
        floor[node] = max(above, first[slot[node]], -math.inf if problem.is_late else time)
        if above > time or above > last[slot[node]]:
            moved.append(node)
            times[slot[node]] = above
            windows.pop(node, None)
    if not moved:
        return problem
    notices.append(
        f"The dates of these known links run backwards: {_links(problem, moved)}. "
        "The links were kept, and each child is placed at its parent's time."
    )
    # Whether sightings are late was settled by the facts as they were given.
    return replace(problem, times=times, windows=windows, lag=problem.lag if problem.is_late else 0.0)


def _links_against_contacts(problem: TimedProblem, notices: list[str]) -> TimedProblem:
    """Hold each known link to its contacts and its parent's end of spreading, or to as much of that as can be."""
    links = _known_links(problem)
    if not (links and (problem.contacts or problem.ends)):
        return problem
    schedule = Schedule(problem, loose=True)
    after_the_end = []
    for child, parent in links.items():
        if parent in problem.ends and not schedule.hold_to_end(child):
            after_the_end.append(child)
    without_contact = [child for child in links if problem.contacts and not schedule.hold_to_contacts(child)]
    if after_the_end:
        notices.append(
            f"These known links came after the parent's spreading is said to have ended: "
            f"{_links(problem, after_the_end)}. The links were kept, and those ends were not used."
        )
    if without_contact:
        notices.append(
            f"No dated contact fits these known links, which were kept anyway: {_links(problem, without_contact)}."
        )
    leaking = {links[child] for child in after_the_end}
    ends = {node: end for node, end in problem.ends.items() if node not in leaking}
    return replace(problem, ends=ends, unbound=frozenset(without_contact))
