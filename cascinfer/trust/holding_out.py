"""Hiding some of the seen nodes, and counting how many each solver brings back."""

import math
from collections.abc import Collection, Sequence
from dataclasses import replace
from statistics import median

import numpy as np

from cascinfer.data.graph import Graph, Node
from cascinfer.data.observation import Observation
from cascinfer.data.result import Result
from cascinfer.trust.asking import Panel
from cascinfer.trust.rows import Row

# Each round hides another quarter, so every node but the first is hidden once.
ROUNDS = 4


def hold_out(
    panel: Panel,
    observation: Observation,
    candidates: Sequence[Node],
    sigma: float | None,
    generator: np.random.Generator,
) -> tuple[Row, ...]:
    """Return a row for each solver, and last the naive guess. A round that Cancel cut short does not count."""
    later = sorted(candidates, key=lambda node: (observation.times.get(node, math.inf), str(node)))[1:]
    shuffled = [later[position] for position in generator.permutation(len(later))]
    rows = tuple(Row(solver) for solver in (*panel.solvers, None))
    for turn in range(ROUNDS):
        hidden = {node: observation.times.get(node, math.nan) for node in shuffled[turn::ROUNDS]}
        seen = _without(observation, hidden)
        told = None if sigma is None else 1 - (1 - sigma) * len(seen.reached) / len(observation.reached)
        trees = panel.ask(seen, told, f"Round {turn + 1} of {ROUNDS}")
        if panel.control.cancelled.is_set():
            break
        answers = [None if tree is None else _guesses(tree, seen) for tree in trees]
        # It may name as many as the boldest solver, or naming more would be enough to win.
        count = max([len(hidden), *(len(guesses or ()) for guesses in answers)])
        for row, guesses in zip(rows, [*answers, naive_guesses(panel.graph, seen, count)], strict=True):
            row.add(guesses, hidden)
    return rows


def _without(observation: Observation, hidden: Collection[Node]) -> Observation:
    """No fact that is left names a hidden node."""
    seen = observation.keeping(node for node in observation.reached if node not in hidden)
    barred = frozenset(link for link in seen.facts.ruled_out if not any(node in hidden for node in link))
    return seen.knowing(facts=replace(seen.facts, ruled_out=barred))


def _guesses(result: Result, seen: Observation) -> dict[Node, float]:
    """The unseen nodes of a tree, and when each would be seen. A step stands for the middle time of those at it."""
    reached, used = seen.reached, result.observed or seen
    if result.timing:
        lag, times = result.timing.lag or 0.0, result.times or {}
        return {node: times.get(node, math.nan) + lag for node in result.steps if node not in reached}
    at_step: dict[int, list[float]] = {}
    for node in sorted(used.keys() & used.times.keys(), key=used.__getitem__):
        at_step.setdefault(used[node], []).append(used.times[node])
    steps, middles = list(at_step) or [0], [median(own) for own in at_step.values()] or [math.nan]
    return {node: float(np.interp(step, steps, middles)) for node, step in result.steps.items() if node not in reached}


def naive_guesses(graph: Graph, seen: Observation, count: int) -> dict[Node, float]:
    """The unseen nodes with the most seen neighbours, each at those neighbours' mean time."""
    names = [node for node in seen.reached if node in graph]
    middle = median(seen.times.values()) if seen.times else math.nan
    time_of, links, sums = np.zeros((3, len(graph)))
    time_of[nodes := graph.locate(names)] = [seen.times.get(node, middle) for node in names]
    for side in (graph.out, graph.into):
        arcs, owners = side.arcs_of(nodes)
        links += np.bincount(side.neighbour[arcs], minlength=len(graph))
        sums += np.bincount(side.neighbour[arcs], time_of[owners], len(graph))
    links[graph.locate(node for node in (*seen.reached, *seen.unreached) if node in graph)] = -1
    best = [node for node in np.argsort(-links, kind="stable")[:count].tolist() if links[node] >= 0]
    return {graph.names[node]: float(sums[node] / links[node]) if links[node] else middle for node in best}
