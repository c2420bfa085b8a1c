"""From an observation in real time to the timed solver's problem, and from its forest to a checked result."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from cascinfer.clocks.clock import Clock
from cascinfer.clocks.delays import Interval
from cascinfer.data.cascade import depths
from cascinfer.data.graph import Graph, Node
from cascinfer.data.observation import Observation
from cascinfer.data.result import Result
from cascinfer.data.sampled import LEAST_LINKS, MOST_RATIO, Timing
from cascinfer.inference.consistency import find_fault_in_forest
from cascinfer.inference.notices import notices_of
from cascinfer.solvers.registry import Solver
from cascinfer.solvers.timed.problem import OUTSIDE, Estimate, Forest, TimedProblem
from cascinfer.support.control import Control

_NOTHING = Estimate({}, {}, {}, (math.nan, math.nan), (0.0, math.inf), np.zeros(0), np.zeros(0), 0.0, 0.0, True)


def solve_in_time(
    graph: Graph,
    observation: Observation,
    solver: Solver,
    *,
    sigma: float | None,
    interval: Interval | None,
    lag: float | None,
    seed: int,
    control: Control,
) -> Result:
    clock = observation.clock or Clock(resolution=1)
    learned = None if interval else _learned_interval(graph, clock)
    problem = replace(
        problem_of(graph, observation), sigma=sigma, interval=interval or learned, lag=lag, seed=seed, control=control
    )
    forest = solver(problem) if len(problem.nodes) else Forest({}, {}, _NOTHING)
    if forest is None:
        return Result("not_found", solver.name, reason="It was cancelled before the solver was ready.")
    result = _named(problem, observation, clock, solver, forest)
    if fault := find_fault_in_forest(graph, observation, result):
        raise RuntimeError(f"{solver.name} built a faulty forest, which is a bug in cascinfer: {fault}.")
    return replace(result, notices=notices_of(problem, result, forest.estimate, interval_learned=bool(learned)))


def problem_of(graph: Graph, observation: Observation) -> TimedProblem:
    """Nodes with no edge are left to be roots: they say nothing of the others."""
    nodes = np.sort(graph.locate(node for node in observation.reached if node in graph))
    nodes = nodes[graph.has_edge[nodes]]
    times = observation.times.values()
    return TimedProblem(
        graph,
        nodes,
        np.array([observation.times.get(graph.names[node], np.nan) for node in nodes.tolist()], dtype=float),
        (float(min(times, default=0)), float(max(times, default=0))),
        float(observation.clock.resolution) if observation.clock else 1.0,
        graph.locate(node for node in observation.unreached if node in graph),
        seen_count=len(observation.reached),
        unit=observation.clock.unit if observation.clock else None,
    )


def _learned_interval(graph: Graph, clock: Clock) -> Interval | None:
    history = graph.history
    if not history or not history.interval or (factor := history.unit_in(clock.unit)) is None:
        return None
    return history.interval[0] * factor, history.interval[1] * factor


def _named(problem: TimedProblem, observation: Observation, clock: Clock, solver: Solver, forest: Forest) -> Result:
    graph, estimate, name = problem.graph, forest.estimate, problem.graph.names.__getitem__
    times = {name(node): time for node, time in forest.times.items()}
    ranges = {}
    for node, time in forest.times.items():
        low, _, high = estimate.times[node]
        is_exact = not problem.lag and name(node) in observation.times
        ranges[name(node)] = (time, time) if is_exact else (min(low, time), max(high, time))
    unlinked = sorted((node for node in observation.reached if node not in times), key=str)
    for node in unlinked:
        times[node], ranges[node] = _unlinked_time(problem, observation.times.get(node))

    order = sorted(times, key=lambda node: (times[node], str(node)))
    links = {name(node): name(parent) for node, parent in forest.parents.items() if parent != OUTSIDE}
    parents = {node: links[node] for node in order if node in links}
    sources = tuple(node for node in order if node not in parents)
    steps = depths(sources, parents)
    chances = {name(node): chance for node, chance in estimate.node_probability.items()}
    senders = {name(node): _shares(graph, own) for node, own in estimate.edge_probability.items()}
    return Result(
        "feasible",
        solver.name,
        parents=parents,
        sources=sources,
        steps={node: steps[node] for node in sorted(order, key=steps.__getitem__)},
        weight=graph.weight_of(parents),
        node_probability=chances | dict.fromkeys(unlinked, 1.0),
        times={node: times[node] for node in order},
        parent_probability=senders | {node: {None: 1.0} for node in unlinked},
        timing=_timing(problem, clock, estimate, ranges, _backwards(problem, parents), tuple(unlinked)),
        observed=observation,
    )


def _unlinked_time(problem: TimedProblem, recorded: float | None) -> tuple[float, tuple[float, float]]:
    if recorded is None:
        return sum(problem.period) / 2, problem.period
    # The 95%, 50% and 5% points of an exponential lag.
    low, middle, high = (recorded + (problem.lag or 0) * math.log(share) for share in (0.05, 0.5, 0.95))
    return middle, (low, high)


def _shares(graph: Graph, senders: Mapping[int, float]) -> dict[Node | None, float]:
    total = math.fsum(senders.values()) or 1.0
    likeliest_first = sorted(senders.items(), key=lambda sender: -sender[1])
    return {None if parent == OUTSIDE else graph.names[parent]: chance / total for parent, chance in likeliest_first}


def _backwards(problem: TimedProblem, parents: Mapping[Node, Node]) -> tuple[tuple[Node, Node], ...]:
    graph, recorded = problem.graph, np.full(len(problem.graph), np.nan)
    recorded[problem.nodes] = problem.times
    arcs, tails = graph.out.arcs_of(problem.nodes)
    heads = graph.out.neighbour[arcs].astype(np.int64)
    suspect, forwards = recorded[heads] < recorded[tails], recorded[heads] > recorded[tails]
    tails, heads, listed = tails[suspect], heads[suspect], heads[forwards] * len(graph) + tails[forwards]
    one_way = ~np.isin(tails * len(graph) + heads, listed)
    pairs = ((graph.names[u], graph.names[v]) for u, v in zip(tails[one_way], heads[one_way], strict=True))
    return tuple((u, v) for u, v in pairs if parents.get(v) != u)


def _timing(
    problem: TimedProblem,
    clock: Clock,
    estimate: Estimate,
    ranges: Mapping[Node, tuple[float, float]],
    backwards: tuple[tuple[Node, Node], ...],
    unlinked: tuple[Node, ...],
) -> Timing:
    from cascinfer.solvers.shared.chains import AGREEMENT

    ties, edges, (low, high) = problem.graph.ties, float(estimate.through.sum()), estimate.interval_range
    hidden = max(0.0, estimate.hidden)
    shares = zip(ties.kinds, (estimate.through / edges).tolist(), strict=True) if ties and edges else ()
    return Timing(
        clock=clock,
        ranges=ranges,
        interval=problem.interval or (estimate.interval if edges else None),
        interval_estimated=problem.interval is None,
        interval_determined=bool(problem.interval) or (edges >= LEAST_LINKS and high <= MOST_RATIO * low),
        lag=problem.lag,
        sigma=hidden / (hidden + problem.seen_count) if problem.sigma is None else problem.sigma,
        sigma_estimated=problem.sigma is None,
        chains_agree=estimate.disagreement <= AGREEMENT,
        disagreement=estimate.disagreement,
        backwards=backwards,
        unlinked=unlinked,
        tie_shares=dict(sorted(shares, key=lambda share: -share[1])),
    )
