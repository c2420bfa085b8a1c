"""How one case's scores change with sigma and with the posterior's threshold, and how well calibrated it is."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from cascinfer.cascade import Cascade
from cascinfer.case import Case
from cascinfer.control import Control
from cascinfer.metrics import count
from cascinfer.result import Result
from cascinfer.solved import solve_case, thresholded
from cascinfer.solvers.posterior.decode import at_threshold
from cascinfer.solvers.registry import SOLVERS

SIGMAS = tuple(tenths / 10 for tenths in range(1, 10))
THRESHOLDS = (0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0)
# Nodes given less than this are too many, and too surely unreached, to tell anything about calibration.
LEAST_PROBABILITY = 0.05
_BINS = 5

Scores = dict[str, float | None]
# The probability that a node was given, and whether it was reached.
Forecast = tuple[float, bool]


@dataclass(frozen=True)
class Point:
    solver: str
    sigma: float
    scores: Scores
    forecasts: list[Forecast]


@dataclass(frozen=True)
class Bin:
    forecast: float
    reached: float
    nodes: int


def point_of(case: Case, truth: Cascade, result: Result) -> Point:
    chances = result.node_probability or {}
    forecasts = [
        (chance, node in truth.steps)
        for node, chance in chances.items()
        if chance >= LEAST_PROBABILITY and node not in case.observation
    ]
    return Point(result.solver, case.settings.sigma, count(truth, case.observation, result).scores(), forecasts)


def trace_sigma(case: Case, truth: Cascade, solvers: Sequence[str], points: list[Point], control: Control) -> None:
    """Append each solver's scores at each sigma as they come, fast solvers first, until done or cancelled."""
    for solver in sorted(solvers, key=lambda name: not SOLVERS[name].fast):
        for sigma in SIGMAS:
            control.progress = f"{SOLVERS[solver].title}, σ = {sigma}"
            other = Case.of(case.dataset, replace(case.settings, solver=solver, sigma=sigma))
            result = solve_case(other, Control(control.cancelled))
            if control.cancelled.is_set():
                return
            points.append(point_of(other, truth, thresholded(other, result)))


def trace_threshold(case: Case, truth: Cascade, result: Result) -> dict[float, Scores]:
    graph, observation = case.dataset.graph, case.observation
    return {
        threshold: count(truth, observation, at_threshold(graph, observation, result, threshold)).scores()
        for threshold in THRESHOLDS
    }


def calibration(forecasts: Iterable[Forecast]) -> list[Bin]:
    """Sort forecasts into equal bins of probability, and give the mean forecast and the share reached in each."""
    bins: list[list[Forecast]] = [[] for _ in range(_BINS)]
    for forecast in forecasts:
        bins[min(_BINS - 1, int(forecast[0] * _BINS))].append(forecast)
    return [
        Bin(sum(chance for chance, _ in held) / len(held), sum(hit for _, hit in held) / len(held), len(held))
        for held in bins
        if held
    ]
