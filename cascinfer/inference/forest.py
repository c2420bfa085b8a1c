"""Running the timed solver, and turning its forest into a checked result with names."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from cascinfer.clocks.clock import DAY, Clock
from cascinfer.clocks.delays import Interval
from cascinfer.data.cascade import depths
from cascinfer.data.draws import LEAST_DRAWS, NO_PARENT, Draws
from cascinfer.data.graph import Graph, Node
from cascinfer.data.observation import Observation
from cascinfer.data.result import Result
from cascinfer.data.sampled import LEAST_LINKS, MOST_RATIO, Timing
from cascinfer.inference.conflicts import reconciled
from cascinfer.inference.consistency import find_fault_in_forest
from cascinfer.inference.notices import notices_of
from cascinfer.inference.timed_problem import problem_of, usable_parents
from cascinfer.solvers.registry import Solver
from cascinfer.solvers.timed.problem import OUTSIDE, Estimate, Forest, TimedProblem
from cascinfer.support.arrays import Floats
from cascinfer.support.control import Control

# Two fitted numbers only approximate the edges, and more cases do not mend that. So however well the draws agree, the
# number hidden may be off by this share.
FITTED_DOUBT = 0.5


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
    problem = problem_of(graph, observation)
    learned = None if interval else _learned_interval(graph, problem.clock)
    problem = replace(problem, sigma=sigma, interval=interval or learned, lag=lag, seed=seed, control=control)
    problem, conflicts = reconciled(problem)
    forest = solver(problem) if len(problem.nodes) else Forest({}, {}, Estimate({}, {}, {}))
    if forest is None:
        return Result("not_found", solver.name, reason="It was cancelled before the solver was ready.")
    result = _named(problem, observation, solver, forest)
    if fault := find_fault_in_forest(problem.graph, observation, result):
        raise RuntimeError(f"{solver.name} built a faulty forest, which is a bug in cascinfer: {fault}.")
    notices = notices_of(problem, result, forest.estimate, interval_learned=bool(learned))
    return replace(result, notices=(*conflicts, *notices))


def _learned_interval(graph: Graph, clock: Clock) -> Interval | None:
    history = graph.history
    if not history or not history.interval or (factor := history.unit_in(clock.unit)) is None:
        return None
    return history.interval[0] * factor, history.interval[1] * factor


def _named(problem: TimedProblem, observation: Observation, solver: Solver, forest: Forest) -> Result:
    graph, estimate, name = problem.graph, forest.estimate, problem.graph.names.__getitem__
    points = np.reshape([(time, *estimate.times[node]) for node, time in forest.times.items()], (-1, 4))
    points = as_recorded(problem, points)
    lows, highs = points.min(axis=1).tolist(), points.max(axis=1).tolist()
    times = dict(zip(map(name, forest.times), points[:, 0].tolist(), strict=True))
    ranges = dict(zip(times, zip(lows, highs, strict=True), strict=True))
    unlinked = sorted({*observation.reached, *usable_parents(observation)} - times.keys(), key=str)
    middle = _middle_of(observation)
    for node in unlinked:
        times[node], ranges[node] = _unlinked_time(observation, node, estimate.lag or problem.lag or 0, middle)

    ranges = _to_the_periods_end(problem.clock, ranges)
    order = sorted(times, key=lambda node: (times[node], str(node)))
    links = {name(node): name(parent) for node, parent in forest.parents.items() if parent != OUTSIDE}
    parents = {node: links[node] for node in order if node in links}
    sources = tuple(node for node in order if node not in parents)
    steps = depths(sources, parents)
    chances = {name(node): chance for node, chance in estimate.node_probability.items()}
    senders = {name(node): _shares(graph, own) for node, own in estimate.edge_probability.items()}
    known_times = [times[node] if node in observation.times else math.nan for node in unlinked]
    draws = _draws(problem, estimate, unlinked, np.array(known_times))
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
        timing=_timing(problem, estimate, ranges, _backwards(problem, parents), tuple(unlinked)),
        draws=draws,
        observed=observation,
    )


def as_recorded(problem: TimedProblem, moments: Floats) -> Floats:
    """Give a moment that lies within a recorded time, such as a day, that time itself. This keeps their order."""
    marks = np.unique(np.append(problem.marks, list(problem.ends.values())))
    lows, highs = problem.stretch(marks)
    # Where a fact is finer than the sightings their stretches overlap, and the sightings' must stay whole.
    crowded = np.append(highs[:-1] > lows[1:], False) | np.append(False, highs[:-1] > lows[1:]) if len(marks) else []
    kept = ~np.array(crowded, dtype=bool) | np.isin(marks, problem.times)
    if not kept.any():
        return moments
    marks, lows, highs = marks[kept], lows[kept] - problem.tick / 2, highs[kept] + problem.tick / 2
    place = (lows.searchsorted(moments, side="right") - 1).clip(0)
    return np.where((lows[place] <= moments) & (moments <= highs[place]), marks[place], moments)


def _to_the_periods_end(clock: Clock, ranges: dict[Node, tuple[float, float]]) -> dict[Node, tuple[float, float]]:
    """A week or a month is recorded as its first day, and a range that ends in one must not end on that day."""
    if not (clock.dated and clock.unit and clock.resolution * clock.unit > DAY):
        return ranges
    highs = np.array([high for _, high in ranges.values()])
    last_days = clock.stretch(highs)[1] - DAY / 2 / clock.unit
    # Only a recorded time is a whole day.
    highs = np.where(highs * clock.unit % DAY == 0, np.maximum(highs, last_days), highs)
    return {node: (low, high) for (node, (low, _)), high in zip(ranges.items(), highs.tolist(), strict=True)}


def _middle_of(observation: Observation) -> tuple[float, tuple[float, float]]:
    first, last = min(observation.times.values(), default=0.0), max(observation.times.values(), default=0.0)
    return (first + last) / 2, (first, last)


def _unlinked_time(
    observation: Observation, node: Node, lag: float, unknown: tuple[float, tuple[float, float]]
) -> tuple[float, tuple[float, float]]:
    middle, (low, high) = unknown
    if node in observation.times:
        # The 95%, 50% and 5% points of an exponential lag.
        low, middle, high = (observation.times[node] + lag * math.log(share) for share in (0.05, 0.5, 0.95))
        if not lag:
            return middle, (low, high)
    first, last = observation.facts.windows.get(node, (None, None))
    if node not in observation.times and first is not None and last is not None:
        return (first + last) / 2, (first, last)
    low, middle, high = np.clip([low, middle, high], first, math.inf if last is None else last).tolist()
    return middle, (low, high)


def _draws(problem: TimedProblem, estimate: Estimate, unlinked: list[Node], times: Floats) -> Draws:
    """The unlinked cases are roots in every draw."""
    nodes, roots = len(problem.graph) + np.arange(len(unlinked)), np.full(len(unlinked), NO_PARENT)
    drawn = [
        (np.append(own, nodes), np.append(parents, roots), np.append(as_recorded(problem, moments), times))
        for own, parents, moments in estimate.draws
    ]
    return Draws.of([*problem.graph.names, *unlinked], drawn or [(nodes, roots, times)] * LEAST_DRAWS, problem.clock)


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
    if graph.contacts:  # Anyone may write to somebody who heard it first.
        suspect &= np.diff(graph.contacts.start)[arcs] == 0
    tails, heads, listed = tails[suspect], heads[suspect], heads[forwards] * len(graph) + tails[forwards]
    one_way = ~np.isin(tails * len(graph) + heads, listed)
    pairs = ((graph.names[u], graph.names[v]) for u, v in zip(tails[one_way], heads[one_way], strict=True))
    return tuple((u, v) for u, v in pairs if parents.get(v) != u)


def _timing(
    problem: TimedProblem,
    estimate: Estimate,
    ranges: Mapping[Node, tuple[float, float]],
    backwards: tuple[tuple[Node, Node], ...],
    unlinked: tuple[Node, ...],
) -> Timing:
    from cascinfer.solvers.shared.chains import AGREEMENT

    ties, edges, (low, high) = problem.graph.ties, float(estimate.through.sum()), estimate.interval_range
    shares = zip(ties.kinds, (estimate.through / edges).tolist(), strict=True) if ties and edges else ()
    sigma, sigma_range = _estimated_sigma(problem, estimate) if problem.sigma is None else (problem.sigma, None)
    return Timing(
        clock=problem.clock,
        ranges=ranges,
        interval=problem.interval or (estimate.interval if edges else None),
        interval_estimated=problem.interval is None,
        interval_determined=bool(problem.interval) or (edges >= LEAST_LINKS and high <= MOST_RATIO * low),
        lag=estimate.lag if problem.fits_lag else problem.lag or None,
        lag_estimated=problem.fits_lag,
        missing_share=estimate.through_unlisted / ((edges + estimate.through_unlisted) or 1),
        sigma=sigma,
        sigma_estimated=problem.sigma is None,
        sigma_range=sigma_range,
        fit=estimate.fit,
        chains_agree=estimate.disagreement <= AGREEMENT,
        disagreement=estimate.disagreement,
        backwards=backwards,
        unlinked=unlinked,
        tie_shares=dict(sorted(shares, key=lambda share: -share[1])),
    )


def _estimated_sigma(problem: TimedProblem, estimate: Estimate) -> tuple[float, tuple[float, float]]:
    drawn = [len(nodes) - len(problem.nodes) for nodes, _, _ in estimate.draws] or [0]
    mean = max(0.0, estimate.hidden)
    low, high = np.quantile(drawn, [0.05, 0.95]).tolist()
    doubt = FITTED_DOUBT * mean if estimate.fit else 0.0
    low = max(0.0, mean - math.hypot(max(0.0, mean - low), doubt / (1 + FITTED_DOUBT)))
    high = mean + math.hypot(max(0.0, high - mean), doubt)
    hidden = np.array([mean, low, high]) + problem.implied
    sigma, low, high = (hidden / (hidden + problem.seen_count)).tolist()
    return sigma, (low, high)
