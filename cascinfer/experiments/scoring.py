"""One case, solved and scored: a row of the results table. This is what the workers run."""

import os
import time
from contextlib import suppress
from dataclasses import fields, replace
from functools import cache, lru_cache
from importlib import import_module
from typing import Any

import numpy as np

from cascinfer.data.cascade import Cascade
from cascinfer.data.graph import Graph
from cascinfer.data.observation import hide
from cascinfer.data.result import Result
from cascinfer.inference import solve
from cascinfer.metrics import Counts, count
from cascinfer.session.case import observation_for, truth_for
from cascinfer.session.workspace import Dataset, Settings
from cascinfer.simulation import simulate
from cascinfer.simulation.generators import small_world
from cascinfer.solvers.registry import SOLVERS
from cascinfer.solvers.shared.reach import hops_from

COUNTS = tuple(field.name for field in fields(Counts))
# Only a sweep with a solver that estimates times has these, as its last columns.
TIME_COUNTS = ("timed_hits", "time_error")
_STEP_COUNTS = tuple(name for name in COUNTS if name not in TIME_COUNTS)
COLUMNS = (
    *("cascade", "size", "depth", "on_shortest_path", "sigma", "delay", "seed", "solver", "objective"),
    *("status", "timed_out", "seconds", "weight", *_STEP_COUNTS, "error", *TIME_COUNTS),
)
Row = tuple[Any, ...]


def score_case(dataset: Dataset, case: Settings) -> Row:
    """Solve the case. A solver that raises gives a row with the status "error"."""
    warm_up_for(case)
    started = time.process_time()
    try:
        result = solve(
            dataset.graph,
            _observation(dataset, replace(case, solver="")),
            case.solver,
            objective=case.objective,
            seed=case.seed,
            time_limit=case.time_limit,
            sigma=case.sigma,
            interval=case.interval,
            lag=case.lag,
        )
    except Exception as error:
        return failed_case(dataset, case, f"{type(error).__name__}: {error}")
    # Time spent waiting for a core is not the solver's. Windows counts processor time too coarsely to tell.
    on_core = time.process_time() - started if os.name == "posix" else result.seconds
    return _row(dataset, case, result, min(result.seconds, on_core), None)


def failed_case(dataset: Dataset, case: Settings, error: str) -> Row:
    """Like any case with no tree it costs recall, so all solvers are still scored on the same observations."""
    return _row(dataset, case, Result("not_found", case.solver), np.nan, error)


def _row(dataset: Dataset, case: Settings, result: Result, seconds: float, error: str | None) -> Row:
    truth = truth_for(dataset, case)
    assert truth is not None
    # An exact solver stops without a proof only for lack of time, and may do so a little early.
    out_of_time = SOLVERS[case.solver].exact or result.seconds >= case.time_limit
    timed_out = not error and result.status in ("feasible", "not_found") and out_of_time
    counts = count(truth, _observation(dataset, replace(case, solver="")), result)
    return (
        *(truth.name, len(truth), truth.depth, _nodes_on_shortest_paths(dataset, truth.name)),
        *(case.sigma, case.delay, case.seed, case.solver, case.objective),
        *("error" if error else result.status, timed_out, seconds),
        np.nan if result.weight is None else result.weight,
        *(getattr(counts, name) for name in _STEP_COUNTS),
        error,
        *(getattr(counts, name) for name in TIME_COUNTS),
    )


# Neighbouring cases differ only in their solver. These caches fill only in workers, which end with their sweep.
_observation = lru_cache(maxsize=1)(observation_for)


@lru_cache(maxsize=1_000)
def _nodes_on_shortest_paths(dataset: Dataset, cascade: str) -> int:
    truth = truth_for(dataset, Settings(cascade))
    assert truth is not None
    return on_shortest_path(dataset.graph, truth)


def on_shortest_path(graph: Graph, cascade: Cascade) -> int:
    """Count the nodes whose step is their distance from the source. If all are, the cascade lies in the BFS DAG."""
    sources = graph.locate(source for source in cascade.sources if source in graph)
    distance = hops_from(graph.out, sources, np.ones(len(graph), dtype=bool))
    return sum(node in graph and int(distance[graph.index[node]]) == step for node, step in cascade.steps.items())


def warm_up_for(case: Settings) -> None:
    _warm_up(case.solver)
    # Late observations often send wpct to the exact search.
    if SOLVERS[case.solver].exact or (case.solver == "wpct" and case.delay):
        _warm_up_exact_search()


@cache
def _warm_up(solver: str) -> None:
    """Import and compile the solver, which must count neither as its time nor against its limit."""
    graph = small_world(30, 6)
    # If the solver is broken, the real case will say so.
    with suppress(Exception):
        solve(graph, hide(simulate(graph, size=10, min_size=10, min_depth=3), 0.6), solver, time_limit=None)


@cache
def _warm_up_exact_search() -> None:
    """A small case is solved without PuLP and the compiled kernel, so it would leave them cold."""
    import_module("cascinfer.solvers.shared.program")
    import_module("cascinfer.solvers.exact.dual_ascent").warm_up()
