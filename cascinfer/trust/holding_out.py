"""Hiding some of the seen nodes, and counting how many each solver brings back."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from statistics import fmean, median
from typing import Any

import numpy as np

from cascinfer.data.graph import Graph, Node
from cascinfer.data.observation import Observation
from cascinfer.data.result import Result
from cascinfer.errors import NeedsTimed
from cascinfer.inference.step_search import solve_at_fitting_length
from cascinfer.solvers.registry import solver_named
from cascinfer.support.control import Control

# Each round hides another quarter, so every node but the first is hidden once.
ROUNDS = 4
NAIVE = "Naive guess"


@dataclass
class Row:
    title: str
    rounds: int = 0
    # Rounds that gave no tree.
    failed: int = 0
    hidden: int = 0
    # The unseen nodes that it named, the hidden ones among them.
    named: int = 0
    # For each hidden node that came back: how far its time was off.
    errors: list[float] = field(default_factory=list)

    @property
    def returned(self) -> float:
        return len(self.errors) / self.hidden if self.hidden else 0.0

    @property
    def time_error(self) -> float | None:
        return fmean(self.errors) if self.errors else None

    def add(self, guesses: Mapping[Node, float] | None, hidden: Mapping[Node, float]) -> None:
        self.rounds, self.failed, self.hidden = (
            self.rounds + 1,
            self.failed + (guesses is None),
            self.hidden + len(hidden),
        )
        self.named += len(guesses or ())
        self.errors += [abs(time - hidden[node]) for node, time in (guesses or {}).items() if node in hidden]


def hold_out(
    graph: Graph,
    observation: Observation,
    candidates: Sequence[Node],
    solvers: Sequence[str],
    sigma: float | None,
    options: Mapping[str, Any],
    generator: np.random.Generator,
    control: Control,
) -> tuple[int, tuple[Row, ...]]:
    """Return how many nodes were hidden, and the rows. A round that Cancel cut short does not count."""
    later = sorted(candidates, key=lambda node: (observation.times[node], str(node)))[1:]
    shuffled = [later[position] for position in generator.permutation(len(later))]
    rows = (*(Row(solver_named(name).title) for name in solvers), Row(NAIVE))
    for turn in range(ROUNDS):
        hidden = {node: observation.times[node] for node in shuffled[turn::ROUNDS]}
        seen = observation.keeping(node for node in observation.reached if node not in hidden)
        told = None if sigma is None else 1 - (1 - sigma) * len(seen.reached) / len(observation.reached)
        answers = []
        for name in solvers:
            control.progress = f"Round {turn + 1} of {ROUNDS}: {solver_named(name).title}"
            try:
                result = solve_at_fitting_length(
                    graph, seen, name, sigma=told, control=Control(control.cancelled), **options
                )
                answers.append(_guesses(result, seen))
            except NeedsTimed:
                answers.append(None)
        if control.cancelled.is_set():
            break
        # It may name as many as the boldest solver, or naming more would be enough to win.
        count = max([len(hidden), *(len(guesses or ()) for guesses in answers)])
        for row, guesses in zip(rows, [*answers, naive_guesses(graph, seen, count)], strict=True):
            row.add(guesses, hidden)
    return rows[-1].hidden, rows


def _guesses(result: Result, seen: Observation) -> dict[Node, float] | None:
    """The unseen nodes of a tree, with their times. A step stands for the middle time of those seen at it."""
    if not result.has_tree:
        return None
    reached, used = seen.reached, result.observed or seen
    if result.times:
        return {node: time for node, time in result.times.items() if node not in reached}
    at_step: dict[int, list[float]] = {}
    for node in sorted(used.keys() & used.times.keys(), key=used.__getitem__):
        at_step.setdefault(used[node], []).append(used.times[node])
    steps, times = list(at_step), [median(own) for own in at_step.values()]
    return {node: float(np.interp(step, steps, times)) for node, step in result.steps.items() if node not in reached}


def naive_guesses(graph: Graph, seen: Observation, count: int) -> dict[Node, float]:
    """The unseen nodes with the most seen neighbours, each at those neighbours' mean time."""
    dated = [node for node in seen.times if node in graph]
    time_of, links, sums = np.zeros(len(graph)), np.zeros(len(graph)), np.zeros(len(graph))
    time_of[nodes := graph.locate(dated)] = [seen.times[node] for node in dated]
    for side in (graph.out, graph.into):
        arcs, owners = side.arcs_of(nodes)
        links += np.bincount(side.neighbour[arcs], minlength=len(graph))
        sums += np.bincount(side.neighbour[arcs], time_of[owners], len(graph))
    links[graph.locate(node for node in (*seen.reached, *seen.unreached) if node in graph)] = -1
    best = [node for node in np.argsort(-links, kind="stable")[:count].tolist() if links[node] >= 0]
    middle = median(seen.times.values())
    return {graph.names[node]: float(sums[node] / links[node]) if links[node] else middle for node in best}
