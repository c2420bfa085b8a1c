"""Solving the app's cases, remembering recent answers so that going back to a setting costs nothing."""

import threading
from collections import OrderedDict
from collections.abc import Hashable
from dataclasses import replace
from typing import Any
from weakref import WeakKeyDictionary

from cascinfer.data.observation import Observation
from cascinfer.data.result import Result
from cascinfer.errors import InputError
from cascinfer.inference.step_search import solve_at_fitting_length
from cascinfer.session.case import Case
from cascinfer.session.workspace import Dataset
from cascinfer.solvers.posterior.decode import at_threshold
from cascinfer.solvers.registry import solver_named
from cascinfer.support.control import Control

# In nodes and edges held; some tens of MB for each dataset in use.
BUDGET = 400_000
# Draws are arrays, so this many of their rows take the room of one node in a dictionary.
_DRAWN_ROWS_A_NODE = 6


class RecentResults:
    """The most recently used results that fit a budget. Threads share it, so it locks."""

    def __init__(self, budget: int) -> None:
        self._room = budget
        self._results: OrderedDict[Hashable, Result] = OrderedDict()
        self._lock = threading.Lock()

    def get(self, key: Hashable) -> Result | None:
        with self._lock:
            if key in self._results:
                self._results.move_to_end(key)
            return self._results.get(key)

    def put(self, key: Hashable, result: Result) -> None:
        with self._lock:
            if key not in self._results:
                self._results[key] = result
                self._room -= _size(result)
            while self._room < 0:
                self._room += _size(self._results.popitem(last=False)[1])


def _size(result: Result) -> int:
    sampled = result.posterior
    size = 50 + len(result.steps) + len(result.observed or ()) + len(result.node_probability or ())
    size += sum(2 + len(parents) for parents in (result.parent_probability or {}).values())
    if result.draws is not None:
        size += len(result.draws.names) + len(result.draws.node) // _DRAWN_ROWS_A_NODE
    return size + (2 * len(sampled.step_probability) + len(sampled.edge_probability) if sampled else 0)


# Keyed by the dataset's identity, since a result holds its columns. Tabs have only the untouched samples in common:
# every upload or correction makes a new dataset, whose results go when it does.
_recent: WeakKeyDictionary[Dataset, RecentResults] = WeakKeyDictionary()


def _recent_for(case: Case) -> RecentResults:
    return _recent.setdefault(case.dataset, RecentResults(BUDGET))


def told_sigma(case: Case) -> float | None:
    """A solver that uses sigma is told what we hid, or else what the user says that the list lacks."""
    if not solver_named(case.settings.solver).uses_sigma:
        return None
    return case.settings.sigma if case.hidden_from else case.settings.missed


def _options(case: Case) -> dict[str, Any]:
    chosen = case.settings
    options: dict[str, Any] = {"objective": chosen.objective, "seed": chosen.seed, "time_limit": chosen.time_limit}
    if solver_named(chosen.solver).uses_times:
        options |= {"interval": chosen.interval, "lag": chosen.lag}
    return options | {"sigma": told_sigma(case)}


def question(case: Case) -> Hashable:
    """All that a solver's answer depends on, but for the dataset."""
    return case.observation.key, case.settings.solver, *_options(case).values()


def remembered(case: Case) -> Result | None:
    return _recent_for(case).get(question(case))


def solve_case(case: Case, control: Control) -> Result:
    """Solve the case, or recall its result. A solve that was cancelled or ran out of time is not remembered."""
    if result := remembered(case):
        return result
    result = solve_at_fitting_length(
        case.dataset.graph, case.observation, case.settings.solver, control=control, **_options(case)
    )
    if not control.stopped():
        _recent_for(case).put(question(case), result)
    return result


def solve_or_explain(case: Case, control: Control) -> Result:
    """As solve_case, but input that the solver refuses gives a result that has no tree and says why."""
    try:
        return solve_case(case, control)
    except InputError as error:
        return Result("not_found", case.settings.solver, case.settings.objective, str(error))


def observation_of(case: Case, result: Result) -> Observation:
    """What the solver was given, whose steps may be of another length than the case's."""
    return case.observation if result.observed is None else result.observed


def as_solved(case: Case, result: Result | None) -> Case:
    """The case with the steps that the result was built on."""
    if result is None or result.observed is None or result.observed.clock == case.observation.clock:
        return case
    return replace(case, observation=case.observation.with_steps(result.observed, result.observed.clock))


def thresholded(case: Case, result: Result) -> Result:
    """Apply the user's threshold to a posterior result, without sampling again."""
    threshold = case.settings.threshold
    return (
        result
        if threshold is None
        else at_threshold(case.dataset.graph, observation_of(case, result), result, threshold)
    )
