"""How one case's scores change with sigma and with the posterior's threshold, and how well calibrated it is."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import product

from cascinfer.data.cascade import Cascade
from cascinfer.data.result import Result
from cascinfer.metrics import Counts, count
from cascinfer.session.case import Case
from cascinfer.session.solved import observation_of, remembered, solve_or_explain, thresholded
from cascinfer.solvers.posterior.decode import at_threshold
from cascinfer.solvers.registry import SOLVERS
from cascinfer.support.control import Control

SIGMAS = tuple(tenths / 10 for tenths in range(1, 10))
HIDINGS = 5
THRESHOLDS = (0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0)
# Nodes given less than this are too many, and too surely unreached, to tell anything about calibration.
LEAST_PROBABILITY = 0.05
_BINS = 5

Scores = dict[str, float | None]
# The probability that a node was given, and whether it was reached.
Forecast = tuple[float, bool]


@dataclass(frozen=True)
class Point:
    """How one solver did at one sigma, on one hiding."""

    solver: str
    sigma: float
    counts: Counts
    forecasts: list[Forecast]
    has_tree: bool = True
    # The probability that a seen node's parent was given, and whether it is the true one.
    parent_forecasts: list[Forecast] = field(default_factory=list)


@dataclass(frozen=True)
class Bin:
    forecast: float
    reached: float
    nodes: int


def point_of(case: Case, truth: Cascade, result: Result) -> Point:
    chances, reached, seen = result.node_probability or {}, truth.reached, case.observation.reached
    forecasts = [
        (chance, node in reached)
        for node, chance in chances.items()
        if chance >= LEAST_PROBABILITY and node not in seen
    ]
    counts, parents = count(truth, case.observation, result), _parent_forecasts(case, truth, result)
    return Point(result.solver, case.settings.sigma, counts, forecasts, result.has_tree, parents)


def _parent_forecasts(case: Case, truth: Cascade, result: Result) -> list[Forecast]:
    """For the seen nodes whose true parent is recorded, and was not told to the solver."""
    true_parents, seen = truth.parents or {}, case.observation
    open_nodes = (true_parents.keys() & seen.reached) - seen.facts.parents.keys()
    return [
        (chance, parent == true_parents[node])
        for node, chances in (result.parent_chances or {}).items()
        if node in open_nodes
        for parent, chance in chances.items()
        if parent is not None and chance >= LEAST_PROBABILITY
    ]


def hidings(case: Case, truth: Cascade, solver: str) -> int:
    """One hiding gives a jagged curve, so several are pooled where that is cheap."""
    small = case.dataset.graph.edge_count <= 30_000 and len(truth) <= 300 and not case.settings.hide_source
    return HIDINGS if small and SOLVERS[solver].fast else 1


def trace_sigma(case: Case, truth: Cascade, solvers: Sequence[str], points: list[Point], control: Control) -> None:
    """Append each solver's points as they come, fast solvers first, until done or cancelled."""
    for solver in sorted(solvers, key=lambda name: not SOLVERS[name].fast):
        for sigma, turn in product(SIGMAS, range(hidings(case, truth, solver))):
            control.progress = f"{SOLVERS[solver].label}, σ = {sigma}"
            chosen = replace(case.settings, solver=solver, sigma=sigma, seed=case.settings.seed + turn)
            other = Case.of(case.dataset, chosen)
            if not other.observation:  # All that this sigma leaves was hidden by hand.
                continue
            result = solve_or_explain(other, Control(control.cancelled))
            if control.cancelled.is_set():
                return
            points.append(point_of(other, truth, thresholded(other, result)))


def pooled(points: Iterable[Point]) -> dict[str, dict[float, Scores]]:
    """Return each solver's scores by sigma."""
    totals: dict[str, dict[float, Counts]] = defaultdict(lambda: defaultdict(Counts))
    for point in points:
        totals[point.solver][point.sigma] += point.counts
    return {solver: {sigma: counts.scores() for sigma, counts in own.items()} for solver, own in totals.items()}


def treeless(points: Sequence[Point]) -> dict[str, tuple[int, int]]:
    """For each solver that sometimes had no tree: how often, and out of how many cases."""
    tried, failed = Counter(point.solver for point in points), Counter(p.solver for p in points if not p.has_tree)
    return {solver: (times, tried[solver]) for solver, times in failed.items()}


def trace_threshold(case: Case, truth: Cascade, result: Result) -> dict[float, Scores]:
    graph, observation = case.dataset.graph, observation_of(case, result)
    # Start from the solver's own tree, as the slider does, not from one that a threshold has cut.
    original = remembered(case) or result
    return {
        threshold: count(truth, observation, at_threshold(graph, observation, original, threshold)).scores()
        for threshold in sorted({*THRESHOLDS, *([result.posterior.threshold] if result.posterior else [])})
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
