"""Refusing a step that is later than any path is long, which a search would take for ever to find out."""

import numpy as np

from cascinfer.solvers.problem import UNOBSERVED, Problem, Solution
from cascinfer.solvers.shared.reach import FAR, TRY_BOUNDED, hops_from, source_distance, too_far
from cascinfer.support.arrays import Ints, Mask

# The check reads the whole graph. For earlier steps, the search itself is quicker, and explains more.
_CHECK_FROM_STEP, _CHECK_SMALL_GRAPHS_FROM_STEP = 25, 8
_NODES_CHECKED = 3
# Dead ends are sought in Python, so only among few arcs, and only if nodes are scarce.
_DEAD_END_ARCS, _DEAD_END_NODES_PER_STEP = 30_000, 20


def too_deep(problem: Problem) -> Solution | None:
    """Refuse an observation whose latest nodes no perfect tree can reach that late."""
    # A path from a late root is shorter than its end's step.
    if len(problem.late_roots):
        return None
    if problem.last_step < min(_CHECK_FROM_STEP, max(_CHECK_SMALL_GRAPHS_FROM_STEP, len(problem.graph) // 2)):
        return None
    for node in problem.nodes[np.argsort(-problem.steps, kind="stable")[:_NODES_CHECKED]].tolist():
        step = int(problem.step_of[node])
        if step and (most := _most_arcs(*_arcs_towards(problem, node), len(problem.graph), step)) < step:
            simpler = too_far(problem, source_distance(problem)) if len(problem.sources) else None
            return simpler or Solution(
                "infeasible",
                reason=f"{problem.name(node)} is seen at step {step:,}, but no route to it that agrees with the rest "
                f"of the observation takes more than {most:,} step{'s' * (most != 1)} without reaching some node "
                f"twice. Check its step, or use a longer step length. {TRY_BOUNDED}",
            )
    return None


def _arcs_towards(problem: Problem, end: int) -> tuple[Ints, Ints]:
    """The arcs that could lie on a path from a source to end, sorted by tail."""
    graph, step_of = problem.graph, problem.step_of
    passable: Mask = problem.usable & (step_of < step_of[end])
    between = hops_from(graph.into, np.array([end]), passable) < FAR
    if len(problem.sources):
        between &= hops_from(graph.out, problem.sources, between) < FAR
    tails, heads, _ = graph.edges()
    both_seen = (step_of[tails] != UNOBSERVED) & (step_of[heads] != UNOBSERVED)
    in_order = np.where(both_seen, step_of[heads] == step_of[tails] + 1, step_of[heads] != 0)
    kept = between[tails] & between[heads] & (tails != end) & in_order
    tails, heads = tails[kept], heads[kept]
    scarce = np.count_nonzero(between) <= _DEAD_END_NODES_PER_STEP * step_of[end]
    if scarce and len(problem.sources) and len(tails) <= _DEAD_END_ARCS:
        return _without_dead_ends(tails, heads, problem.sources, end)
    return tails, heads


def _without_dead_ends(tails: Ints, heads: Ints, sources: Ints, end: int) -> tuple[Ints, Ints]:
    """Tie the end back to the sources. Every path then closes into a cycle, and all these lie in one block."""
    import networkx as nx

    start, way_back = -1, -2
    ties = [(end, way_back), (way_back, start), *((start, source) for source in sources.tolist())]
    blocks = nx.biconnected_components(nx.Graph([*zip(tails.tolist(), heads.tolist(), strict=True), *ties]))
    block = list(next(block for block in blocks if way_back in block))
    kept = np.isin(tails, block) & np.isin(heads, block)
    return tails[kept], heads[kept]


def _most_arcs(tails: Ints, heads: Ints, size: int, enough: int) -> int:
    """A path leaves and enters each node at most once, so it is no longer than a matching of tails with heads."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import maximum_bipartite_matching

    last_head = np.full(size, -1)
    last_head[tails] = heads
    if len(np.unique(last_head)) > enough:
        return enough
    arcs = csr_array((np.ones(len(tails), dtype=bool), (tails, heads)), shape=(size, size))
    matched = np.count_nonzero(maximum_bipartite_matching(arcs) >= 0)
    # A matching may close into cycles, while a path has one node more than it has arcs.
    return min(int(matched), max(0, len(np.union1d(tails, heads)) - 1))
