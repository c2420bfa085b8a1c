"""How far an answer can be trusted, judged from the observation alone."""

from collections.abc import Sequence

from cascinfer.clocks.delays import Interval
from cascinfer.data.graph import Graph
from cascinfer.data.observation import Observation
from cascinfer.errors import InputError
from cascinfer.inference.timed_problem import problem_of
from cascinfer.solvers.timed.model.likeness import repeats_a_past_cascade
from cascinfer.support.control import Control
from cascinfer.support.randomness import random_generator
from cascinfer.trust.asking import Panel
from cascinfer.trust.holding_out import hold_out
from cascinfer.trust.network import LEAST_CASES, linked_cases, try_network
from cascinfer.trust.recorded_links import RecordedLinks
from cascinfer.trust.verdict import Trust

__all__ = ["FLATTERED", "LEAST_CASES", "Trust", "check_trust"]

FLATTERED = (
    "The network learned from this very cascade, so a check would flatter it. "
    "Choose another cascade, or learn without this one."
)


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
    """Set the network and the times against chance, and see whether hidden cases and recorded links come back.

    The verdict is about the first of the solvers.
    """
    control, generator = control or Control(), random_generator(seed)
    linked = linked_cases(graph, observation)
    if len(linked) < LEAST_CASES:
        raise InputError(f"The check needs {LEAST_CASES} seen nodes that have a link, and there are {len(linked)}.")
    if graph.history and repeats_a_past_cascade(problem_of(graph, observation)):
        raise InputError(FLATTERED)
    network = try_network(graph, observation, generator, control)
    panel = Panel(graph, solvers, {"seed": seed, "interval": interval, "lag": lag, "time_limit": time_limit}, control)
    rows, links = hold_out(panel, observation, linked, sigma, generator), RecordedLinks.of(graph, observation)
    if links.parents and not control.cancelled.is_set():
        for row, share in zip(rows, links.shares_named(panel, observation, sigma), strict=True):
            row.right_parents = share
    nodes, companies = set(graph.locate(linked).tolist()), graph.history.companies if graph.history else ()
    return Trust(
        len(linked),
        rows,
        network,
        links,
        nearly_all_are_cases=bool(len(linked) > 0.9 * graph.has_edge.sum()),
        within_a_past_cascade=any(nodes.issubset(company) for company in companies),
    )
