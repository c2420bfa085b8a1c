"""From a graph and an observation to a checked result."""

from __future__ import annotations

import math
import time
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from numbers import Real
from typing import TYPE_CHECKING, Any

from cascinfer.clocks.delays import Interval, checked_interval, checked_lag
from cascinfer.data.answer import OBJECTIVES, Objective
from cascinfer.data.cascade import depths
from cascinfer.data.graph import Graph, Node
from cascinfer.data.graph_facts import merged
from cascinfer.data.observation import Observation, check_sigma
from cascinfer.data.result import Result
from cascinfer.errors import InputError, NeedsTimed, warn_all
from cascinfer.inference.consistency import find_inconsistency
from cascinfer.inference.forest import solve_in_time
from cascinfer.preparing.arguments import as_graph, as_observation
from cascinfer.preparing.renaming import spelled_as_in
from cascinfer.solvers.problem import Problem, Solution
from cascinfer.solvers.registry import Solver, solver_named
from cascinfer.solvers.shared.trace import Event
from cascinfer.solvers.shared.unknown_source import try_sources
from cascinfer.support.control import Control
from cascinfer.support.randomness import random_generator
from cascinfer.support.wording import counted, named

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd


def infer(
    graph: Graph | nx.Graph,
    observed: Mapping[Node, Any] | pd.Series,
    solver: str = "wpct",
    *,
    objective: Objective = "likelihood",
    seed: int = 0,
    time_limit: float | None = 10,
    sigma: float | None = None,
    unreached: Iterable[Node] = (),
    interval: Interval | None = None,
    lag: float | None = None,
) -> Result:
    """Infer the cascade behind an observation, a mapping of node to step.

    objective is "likelihood" or "size". time_limit is in seconds, or None for no limit. sigma, the hidden share of
    the cascade, is used by "posterior" and "timed", which estimate it if it is None. unreached names nodes known not
    to have been reached. Several nodes at step 0 give a forest; with none, the source is inferred too.

    "timed" reads the observation's times. interval is the mean and standard deviation of the time from parent to
    child, estimated if it is None, and lag the mean lateness of a sighting.
    """
    graph, notices = as_graph(graph)
    warn_all(notices)
    observation = as_observation(observed, unreached, as_times=solver_named(solver).uses_times)
    result = solve(
        graph,
        spelled_as_in(graph, observation),
        solver,
        objective=objective,
        seed=seed,
        time_limit=time_limit,
        sigma=sigma,
        interval=interval,
        lag=lag,
    )
    warn_all(result.notices)
    return result


def solve(
    graph: Graph,
    observation: Observation,
    solver: str = "wpct",
    *,
    objective: Objective = "likelihood",
    seed: int = 0,
    time_limit: float | None = 10,
    sigma: float | None = None,
    interval: Interval | None = None,
    lag: float | None = None,
    control: Control | None = None,
    trace: list[Event] | None = None,
) -> Result:
    """infer() for the app's own use: it can be cancelled and traced, and leaves its notices in the result."""
    started = time.monotonic()
    method = solver_named(solver)
    _check_options(observation, objective, seed, time_limit, sigma)
    interval, lag = checked_interval(interval), checked_lag(lag)
    control = control or Control()
    control.deadline, paused = math.inf if time_limit is None else started + time_limit, control.paused
    if method.uses_times:
        result = solve_in_time(
            graph, observation, method, sigma=sigma, interval=interval, lag=lag, seed=seed, control=control
        )
    else:
        _check_steps(graph, observation)
        problem = replace(
            Problem.of(graph, observation), objective=objective, seed=seed, sigma=sigma, control=control, trace=trace
        )
        solution = method(problem) if len(problem.sources) or method.finds_source else try_sources(problem, method)
        result = checked_result(problem, observation, method, solution)
        result = replace(result, notices=(*_left_out(observation), *result.notices))
    observed = observation.knowing(merged([graph.attributes, observation.attributes]))
    seconds = time.monotonic() - started - (control.paused - paused)
    return replace(result, objective=objective, observed=observed, seconds=seconds)


def _check_steps(graph: Graph, observation: Observation) -> None:
    try:
        graph.locate([*observation, *observation.unreached])
    except InputError as error:
        raise NeedsTimed(f"{error} The solver 'timed' keeps such nodes.") from None
    if not observation:
        raise NeedsTimed("No node has a step or a time. Only the solver 'timed' can do without.")


def _left_out(observation: Observation) -> Iterator[str]:
    if undated := sorted(observation.undated - observation.keys(), key=str):
        yield f"Left out {counted(len(undated), 'case')} with no date, which only 'timed' can use: {named(undated)}."


def _check_options(
    observation: Observation, objective: str, seed: int, time_limit: float | None, sigma: float | None
) -> None:
    if not observation.reached:
        raise InputError("The observation is empty: at least one node must have been seen.")
    if objective not in OBJECTIVES:
        raise InputError(f"There is no objective {objective!r}. Choose one of: {', '.join(OBJECTIVES)}.")
    if time_limit is not None and not (isinstance(time_limit, Real) and time_limit > 0):
        raise InputError(f"The time limit is {time_limit!r}; it must be a positive number of seconds.")
    if sigma is not None:
        check_sigma(sigma)
    random_generator(seed)


def checked_result(problem: Problem, observation: Observation, solver: Solver, solution: Solution) -> Result:
    """Put names on a solution, and refuse to hand out a tree that is not consistent."""
    result = Result(solution.status, solver.name, problem.objective, solution.reason, notices=solution.notices)
    if not solution.has_tree:
        return result
    name = problem.name
    sources = tuple(map(name, problem.sources)) if solution.source is None else (name(solution.source),)
    parents = {name(child): name(parent) for child, parent in solution.parents.items()}
    if fault := find_inconsistency(problem.graph, observation, sources, parents, bounded=solver.bounded):
        raise RuntimeError(f"{solver.name} built an inconsistent tree, which is a bug in cascinfer: {fault}.")
    steps = dict(sorted(depths(sources, parents).items(), key=lambda item: item[1]))
    weight = problem.graph.weight_of(parents)
    posterior = solution.posterior
    return replace(
        result,
        parents={node: parents[node] for node in steps if node in parents},
        sources=sources,
        steps=steps,
        weight=weight,
        gap=_gap(solution, len(parents) if problem.objective == "size" else weight),
        source_ranking=tuple(map(name, solution.source_ranking)),
        posterior=posterior,
        node_probability=None
        if posterior is None
        else {node: min(1.0, math.fsum(by_step.values())) for node, by_step in posterior.step_probability.items()},
    )


def _gap(solution: Solution, cost: float) -> float | None:
    if solution.status == "optimal":
        return 0.0
    if solution.lower_bound is None:
        return None
    return max(0.0, 1 - solution.lower_bound / cost) if cost else 0.0
