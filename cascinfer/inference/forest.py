"""Running the timed solver, and turning its forest into a checked result with names."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from cascinfer.clocks.clock import Clock
from cascinfer.clocks.delays import Interval
from cascinfer.data.cascade import depths
from cascinfer.data.draws import LEAST_DRAWS, NO_PARENT, Draws
from cascinfer.data.graph import Graph, Node
from cascinfer.data.observation import Observation
from cascinfer.data.result import Result
from cascinfer.inference.conflicts import reconciled
from cascinfer.inference.consistency import find_fault_in_forest
from cascinfer.inference.node_times import as_recorded, times_and_ranges
from cascinfer.inference.notices import notices_of
from cascinfer.inference.timed_problem import problem_of, usable_parents
from cascinfer.inference.timing import timing_of
from cascinfer.solvers.registry import Solver
from cascinfer.solvers.timed.problem import OUTSIDE, Estimate, Forest, TimedProblem
from cascinfer.support.arrays import Floats
from cascinfer.support.control import Control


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
    unlinked = sorted({*observation.reached, *usable_parents(observation)}.difference(map(name, forest.times)), key=str)
    times, ranges = times_and_ranges(problem, observation, forest, unlinked)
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
        timing=timing_of(problem, estimate, ranges, parents, tuple(unlinked)),
        draws=draws,
        observed=observation,
    )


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
