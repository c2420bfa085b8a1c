"""The paper's scores. Counts add up, so pooling over cascades is a sum."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import astuple, dataclass

from cascinfer.data.cascade import Cascade
from cascinfer.data.graph import Node
from cascinfer.data.observation import Observation
from cascinfer.data.result import Result


@dataclass(frozen=True)
class Metric:
    """A score as a ratio of sums of Counts fields."""

    title: str
    meaning: str
    top: tuple[str, ...]
    bottom: tuple[str, ...]


METRICS = {
    "prec": Metric("Precision", "Of the nodes the solver added, the share truly reached.", ("hits",), ("guessed",)),
    "rec": Metric("Recall", "Of the hidden nodes, the share the solver found.", ("hits",), ("hidden",)),
    "f1": Metric("Node F1", "Precision and recall in one number.", ("hits", "hits"), ("guessed", "hidden")),
    "prec_v": Metric("Right step", "Of the nodes found, the share at their true step.", ("same_step",), ("hits",)),
    "prec_e": Metric("Edge precision", "Of the inferred edges, the share that are true.", ("edge_hits",), ("edges",)),
    "f1_e": Metric(
        "Edge F1", "Edge precision and edge recall in one number.", ("edge_hits", "edge_hits"), ("edges", "true_edges")
    ),
}
# Takes the place of prec_v where the answer has times. It is a length of time, and lower is better.
TIME_ERROR = Metric(
    "Time error", "How far the found nodes' times are from the true ones, on average.", ("time_error",), ("timed_hits",)
)


@dataclass(frozen=True)
class Counts:
    """Node counts leave observed nodes out. Edge counts stay 0 when the true parents are unknown."""

    hidden: int = 0
    guessed: int = 0
    hits: int = 0
    same_step: int = 0
    true_edges: int = 0
    edges: int = 0
    edge_hits: int = 0
    # The hits that have both a true and an estimated time, and the sum of the differences.
    timed_hits: int = 0
    time_error: float = 0.0

    def __add__(self, other: Counts) -> Counts:
        return Counts(*(mine + theirs for mine, theirs in zip(astuple(self), astuple(other), strict=True)))

    def scores(self) -> dict[str, float | None]:
        """Return every score in METRICS, and time_error where times were compared. None stands for 0/0."""
        metrics = {**METRICS, "time_error": TIME_ERROR} if self.timed_hits else METRICS
        return {name: self._ratio(metric) for name, metric in metrics.items()}

    def _ratio(self, metric: Metric) -> float | None:
        top, bottom = (sum(getattr(self, name) for name in names) for names in (metric.top, metric.bottom))
        return top / bottom if bottom else None


def count(truth: Cascade, observed: Mapping[Node, int], result: Result) -> Counts:
    """Compare an inferred tree with the true cascade. A result with no tree only costs recall."""
    seen = set(observed.reached if isinstance(observed, Observation) else observed)
    hidden, guessed = set(truth.reached) - seen, result.steps.keys() - seen
    times = result.times or {}
    errors = [abs(times[node] - truth.times[node]) for node in hidden & times.keys() & truth.times.keys()]
    true_edges, edges = (set(), set()) if truth.parents is None else (truth.parents.items(), result.parents.items())
    return Counts(
        hidden=len(hidden),
        guessed=len(guessed),
        hits=len(hidden & guessed),
        same_step=sum(truth.steps.get(node) == result.steps[node] for node in hidden & guessed),
        true_edges=len(true_edges),
        edges=len(edges),
        edge_hits=len(true_edges & edges),
        timed_hits=len(errors),
        time_error=math.fsum(errors),
    )


def score(truth: Cascade, observed: Mapping[Node, int], result: Result) -> dict[str, float | None]:
    """Compare an inferred tree with the true cascade. Node scores leave out the nodes that were seen.

    Args:
        truth: What really happened, from `simulate` or `read_cascades`.
        observed: What the solver was shown of it.
        result: The answer of `infer`.

    Returns:
        A dictionary of scores from 0 to 1, with None for one that would be 0/0. `prec` is the share of the added nodes
        that were truly reached, `rec` the share of the hidden nodes that were found, and `f1` both in one number.
        `prec_v` is the share of the found nodes at their true step. `prec_e` and `f1_e` are precision and F1 of the
        edges. With a result that has times, `time_error` is how far the found nodes' times are off, on average.

    Example:
        >>> import cascinfer
        >>> graph = cascinfer.Graph.from_edges([("Ann", "Bill", 0.5), ("Bill", "Mary", 0.5), ("Ann", "Tom", 0.5)])
        >>> truth = cascinfer.Cascade.from_parents("true", ["Ann"], {"Bill": "Ann", "Mary": "Bill", "Tom": "Ann"})
        >>> seen = {"Ann": 0, "Mary": 2}
        >>> scores = cascinfer.score(truth, seen, cascinfer.infer(graph, seen))
        >>> scores["prec"], scores["rec"]
        (1.0, 0.5)
    """
    return count(truth, observed, result).scores()
