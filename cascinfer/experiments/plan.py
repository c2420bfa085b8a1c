"""What an experiment varies, and the cases that follow from it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product
from typing import Literal, TypeAlias

from cascinfer.clocks.delays import checked_interval, checked_lag
from cascinfer.data.answer import Objective
from cascinfer.data.observation import check_sigma
from cascinfer.errors import InputError
from cascinfer.session.case import taught_the_graph
from cascinfer.session.runnable import runnable
from cascinfer.session.workspace import Dataset, Settings
from cascinfer.solvers.registry import SOLVERS, solver_named
from cascinfer.support.randomness import random_generator

Study: TypeAlias = Literal["accuracy", "late", "speed"]
# A cascade's name, sigma, the greatest delay and the seed: all that an observation depends on.
Trial: TypeAlias = tuple[str, float, int, int]

MAX_DELAY = 5
MAX_REPETITIONS = 1_000
_HEURISTICS = ("wpct", "pct-greedy", "pct-random", "wbct", "bct-random")
# The timed solver is slow, so a dated sweep starts with about this many observations at each point.
_DATED_OBSERVATIONS = 12


@dataclass(frozen=True)
class Plan:
    """accuracy varies sigmas. late varies the delay from 0 to delay, at sigma. speed varies the size, then sigmas."""

    study: Study = "accuracy"
    solvers: tuple[str, ...] = _HEURISTICS
    sigmas: tuple[float, ...] = (0.25, 0.5, 0.7, 0.85)
    sigma: float = 0.5
    delay: int = 0
    # Repetition r has the seed seed + r, for hiding, for delaying and for the solver.
    repetitions: int = 10
    seed: int = 0
    objective: Objective = "likelihood"
    time_limit: float = 10.0
    # What the timed solver is told, in the unit of the cascades' times.
    interval: tuple[float, float] | None = None
    lag: float | None = None

    def __post_init__(self) -> None:
        if not self.solvers or not self.sigmas:
            raise InputError(f"Choose at least one {'value of σ' if self.solvers else 'solver'}.")
        object.__setattr__(self, "solvers", tuple(dict.fromkeys(solver_named(name).name for name in self.solvers)))
        object.__setattr__(self, "sigmas", tuple(sorted(set(self.sigmas))))
        for sigma in (self.sigma, *self.sigmas):
            check_sigma(sigma)
        random_generator(self.seed)
        object.__setattr__(self, "interval", checked_interval(self.interval))
        checked_lag(self.lag)
        if not 1 <= self.repetitions <= MAX_REPETITIONS:
            raise InputError(f"There can be 1 to {MAX_REPETITIONS:,} repetitions, not {self.repetitions:,}.")
        if not 0 <= self.delay <= MAX_DELAY:
            raise InputError(f"The delay is {self.delay}; it must be from 0 to {MAX_DELAY} steps.")
        if not 0 < self.time_limit < math.inf:
            raise InputError(f"The time limit is {self.time_limit!r}; it must be a positive number of seconds.")

    @property
    def seeds(self) -> range:
        return range(self.seed, self.seed + self.repetitions)

    @property
    def uses_times(self) -> bool:
        return any(SOLVERS[name].uses_times for name in self.solvers)

    @property
    def varied(self) -> str:
        """The column of the results that the scores are plotted against."""
        return "delay" if self.study == "late" else "sigma"

    @property
    def nearest_sigma(self) -> float:
        """The one of sigmas at which to show the table by depth."""
        return min(self.sigmas, key=lambda sigma: abs(sigma - self.sigma))

    def cases(self, trials: list[Trial]) -> Iterator[Settings]:
        """Give every trial to every solver, as the settings with which Explore shows the same case."""
        common = Settings(objective=self.objective, time_limit=self.time_limit, interval=self.interval, lag=self.lag)
        for (cascade, sigma, delay, seed), solver in product(trials, self.solvers):
            yield replace(common, cascade=cascade, sigma=sigma, seed=seed, solver=solver, delay=delay)


DEFAULT_PLANS: dict[Study, Plan] = {
    "accuracy": Plan(),
    "late": Plan("late", ("wpct", "pct-greedy", "wbct", "bct-random"), delay=3, repetitions=3, time_limit=2.0),
    "speed": Plan("speed", (*_HEURISTICS, "pct-lp", "bct-lp"), repetitions=5, time_limit=2.0),
}


def starting_plan(dataset: Dataset, study: Study) -> Plan:
    """The plan that the page opens with. On dated cascades it sets the timed solver against the paper's two."""
    plan = DEFAULT_PLANS[study]
    if study == "speed" or not dataset.cascades:
        return plan
    wanted = ("wpct", "wbct", "timed") if study == "accuracy" and dataset.has_dated_cascades else plan.solvers
    plan = replace(plan, solvers=runnable(wanted, dataset.graph, dataset.cascades))
    if not plan.uses_times:
        return plan
    return replace(plan, repetitions=min(plan.repetitions, math.ceil(_DATED_OBSERVATIONS / len(dataset.cascades))))


def scored_cascades(dataset: Dataset) -> list[str]:
    """Name the cascades that may be scored: those that the probabilities were not learned from."""
    if not dataset.cascades:
        raise InputError("Scores need true cascades, and there are none. Load or simulate some first.")
    if names := [cascade.name for cascade in dataset.cascades if not taught_the_graph(dataset, cascade)]:
        return names
    raise InputError(
        "The probabilities were learned from every cascade, so none is left to score fairly. "
        "Learn them again from a smaller share, or add cascades."
    )


def scoring_trials(dataset: Dataset, plan: Plan) -> list[Trial]:
    """List the trials of the accuracy or the late study, so that any beginning of the list covers the whole axis."""
    if plan.study == "late":
        axis = [(plan.sigma, delay) for delay in range(plan.delay + 1)]
    else:
        axis = [(sigma, plan.delay) for sigma in plan.sigmas]
    return [(name, *point, seed) for seed, name, point in product(plan.seeds, scored_cascades(dataset), axis)]
