"""How far an answer can be trusted when there is no true tree to score it by."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cascinfer.clocks.delays import Interval
from cascinfer.data.graph import Graph
from cascinfer.data.observation import Observation
from cascinfer.errors import InputError
from cascinfer.inference.forest import problem_of
from cascinfer.solvers.timed.likeness import repeats_a_past_cascade
from cascinfer.support.control import Control
from cascinfer.support.randomness import random_generator
from cascinfer.trust.holding_out import Row, hold_out
from cascinfer.trust.network import NetworkTest, try_network

LEAST_CASES = 6


@dataclass(frozen=True)
class Trust:
    # How many seen nodes were hidden, over all rounds.
    held_out: int
    # One for each solver, and last the naive guess.
    rows: tuple[Row, ...]
    network: NetworkTest
    verdicts: tuple[str, ...]


def check_trust(
    graph: Graph,
    observation: Observation,
    solvers: Sequence[str],
    *,
    seed: int = 0,
    sigma: float | None = None,
    interval: Interval | None = None,
    lag: float | None = None,
    time_limit: float | None = 10,
    control: Control | None = None,
) -> Trust:
    """Hide some seen nodes to see whether they come back, and set the network against rewired and reversed ones."""
    control, generator = control or Control(), random_generator(seed)
    problem = problem_of(graph, observation)
    linked = [graph.names[node] for node in problem.nodes[~np.isnan(problem.times)].tolist()]
    if len(linked) < LEAST_CASES:
        raise InputError(
            f"The check needs {LEAST_CASES} seen nodes that have a time and a link, and there are {len(linked)}."
        )
    if repeats_a_past_cascade(problem):
        raise InputError(
            "The network learned from a cascade that holds these very cases at these times, "
            "so a check would flatter it. Learn without that cascade first."
        )
    network = try_network(graph, observation, generator, control)
    options = {"seed": seed, "interval": interval, "lag": lag, "time_limit": time_limit}
    held_out, rows = hold_out(graph, observation, linked, solvers, sigma, options, generator, control)
    verdicts = [*network.verdicts, *_on_the_solvers(rows)]
    if len(problem.nodes) > 0.9 * graph.has_edge.sum():
        verdicts.append(
            "Nearly everyone in the network is a case, so a hidden one is easy to name. Go by the time error."
        )
    return Trust(held_out, rows, network, tuple(verdicts))


def _on_the_solvers(rows: Sequence[Row]) -> list[str]:
    *solvers, naive = rows
    verdicts = [f"{row.title} gave no tree in {row.failed} of {row.rounds} rounds." for row in solvers if row.failed]
    if not solvers or not naive.rounds:
        return verdicts
    best = max(solvers, key=lambda row: row.returned)
    if best.returned > naive.returned:
        finding = (
            f"{best.title} brought back {best.returned:.0%} of the hidden cases, a naive guess {naive.returned:.0%}."
        )
    else:
        finding = "No solver brought back more of the hidden cases than a naive guess."
    if best.time_error is not None and naive.time_error is not None:
        nearer = "nearer than" if best.time_error < naive.time_error else "no nearer than"
        finding += f" With {best.title}, their times were {nearer} the guess's."
    return [finding, *verdicts]
