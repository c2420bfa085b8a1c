"""From a graph and an observation to a checked result."""

from __future__ import annotations

import math
import time
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import partial
from numbers import Real
from typing import TYPE_CHECKING, Any

from cascinfer.clocks.delays import Interval, checked_interval, checked_lag
from cascinfer.data.answer import OBJECTIVES, Objective
from cascinfer.data.graph import Graph, Node
from cascinfer.data.graph_facts import merged
from cascinfer.data.observation import Observation, check_sigma
from cascinfer.data.result import Result
from cascinfer.errors import InputError, warn_all
from cascinfer.inference.corrections import corrections_of, solve_corrected
from cascinfer.inference.forest import solve_in_time
from cascinfer.inference.tree import solve_in_steps
from cascinfer.preparing.arguments import as_graph, as_observation
from cascinfer.preparing.renaming import spelled_as_in
from cascinfer.solvers.registry import solver_named
from cascinfer.solvers.shared.trace import Event
from cascinfer.support.control import STRETCH, Control
from cascinfer.support.randomness import random_generator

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
    known: Mapping[Node, Node | None] | None = None,
    ruled_out: Iterable[tuple[Node, Node]] = (),
) -> Result:
    """Infer the cascade behind an observation: who else was reached, and from whom.

    Args:
        graph: The network, from `read_graph` or networkx.
        observed: The nodes that were seen: from `read_observation` or `hide`, or a mapping or Series of node to step.
            "timed" also takes dates and other times. Several nodes at step 0 give a forest; with none, the source is
            inferred too.
        solver: "timed" for real times, or "posterior" for exact steps; both give probabilities and draws. The paper's
            solvers give one light tree: "wpct", "wpct-sp", "pct-greedy", "pct-random" and "pct-lp" for exact steps,
            and "wbct", "bct-random" and "bct-lp" for steps that may be late.
        objective: What the paper's solvers seek: the tree of the greatest "likelihood", or of the least "size".
        seed: The same seed gives the same result, unless the time limit ends the run.
        time_limit: In seconds, or None for no limit. When it runs out, the best answer so far is returned.
        sigma: The hidden share of the cascade, for "posterior" and "timed". They estimate it if it is None.
        unreached: Nodes known not to have been reached.
        interval: For "timed": the mean and standard deviation of the time from parent to child. Estimated if None.
        lag: For "timed": how late a sighting is on average.
        known: Child -> its parent, or None for "from outside". The tree holds these links, even those that the graph
            lacks. They are added to the parents that `observed` recorded, and overrule them.
        ruled_out: (parent, child) pairs that the tree must not hold.

    Returns:
        A Result, with `status`, `parents` (child -> parent), `sources` and `steps`; `to_frame()` has a row for each
        node. With no tree, `has_tree` is False and `reason` says why. What was assumed or estimated is in `notices`,
        and is also raised as Notice warnings.

    Raises:
        InputError: If an argument cannot be used. The message says why.

    Example:
        >>> import cascinfer
        >>> edges = [("Ann", "Bill", 0.9), ("Ann", "Tom", 0.2), ("Bill", "Mary", 0.5), ("Tom", "Mary", 0.5)]
        >>> graph = cascinfer.Graph.from_edges(edges)
        >>> cascinfer.infer(graph, {"Ann": 0, "Mary": 2}).parents
        {'Bill': 'Ann', 'Mary': 'Bill'}
        >>> cascinfer.infer(graph, {"Ann": 0, "Mary": 2}, ruled_out=[("Bill", "Mary")]).parents
        {'Tom': 'Ann', 'Mary': 'Tom'}
    """
    graph, notices = as_graph(graph)
    warn_all(notices)
    observation = as_observation(observed, unreached, as_times=solver_named(solver).uses_times)
    observation = spelled_as_in(graph, observation)
    solve_one = partial(
        solve,
        graph,
        solver=solver,
        objective=objective,
        seed=seed,
        time_limit=time_limit,
        sigma=sigma,
        interval=interval,
        lag=lag,
    )
    result = solve_corrected(solve_one, observation, corrections_of(graph, observation, known, ruled_out))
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
    """infer() for the app's own use: it can be cancelled and traced, and leaves its notices in the result.

    It holds to all of observation.facts. Where they leave no tree, the result's reason names them.
    """
    started = time.monotonic()
    method = solver_named(solver)
    _check_options(observation, objective, seed, time_limit, sigma)
    interval, lag = checked_interval(interval), checked_lag(lag)
    control = control or Control()
    control.deadline, paused = math.inf if time_limit is None else started + STRETCH * time_limit, control.paused
    if method.uses_times:
        result = solve_in_time(
            graph, observation, method, sigma=sigma, interval=interval, lag=lag, seed=seed, control=control
        )
    else:
        result = solve_in_steps(
            graph, observation, method, objective=objective, sigma=sigma, seed=seed, control=control, trace=trace
        )
    observed = observation.knowing(merged([graph.attributes, observation.attributes]))
    seconds = time.monotonic() - started - (control.paused - paused)
    return replace(result, objective=objective, observed=observed, seconds=seconds)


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
