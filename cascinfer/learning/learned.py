"""What learning returns, in steps or in real time."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cascinfer.data.cascade import Cascade
from cascinfer.data.graph import Graph
from cascinfer.data.graph_facts import History
from cascinfer.support.arrays import Floats, Ints

SMOOTHING = 2.0
# Probabilities keep this far from 0 and 1, so that no edge is lost and every logarithm is finite.
MARGIN = 1e-6
# Each node is imagined to have come from outside this often, so that a newcomer is not ruled out.
IMAGINED_ARRIVALS = 0.2


@dataclass(frozen=True)
class Learned:
    graph: Graph
    # The log-likelihood, in steps with the log prior, at the start and after each iteration.
    objective: tuple[float, ...]
    converged: bool
    notices: tuple[str, ...]

    @property
    def outcome(self) -> str:
        ending = "Converged after" if self.converged else "Stopped before converging, after"
        first, last = self.objective[0], self.objective[-1]
        return f"{ending} {len(self.objective) - 1} iterations. The objective went from {first:,.1f} to {last:,.1f}."


def learned_graph(
    graph: Graph,
    cascades: Sequence[Cascade],
    probability: Floats,
    outside: Floats,
    outside_share: float,
    interval: tuple[float, float] | None = None,
    unit: float | None = None,
) -> Graph:
    """The learned probabilities take the place of the graph's kinds of tie, whose rates would override them."""
    fingerprints = frozenset(cascade.fingerprint for cascade in cascades)
    companies = tuple(company_of(graph, cascade) for cascade in cascades)
    moments = tuple(_moments(graph, *pair, unit) for pair in zip(cascades, companies, strict=True)) if interval else ()
    history = History(outside.clip(MARGIN, 1 - MARGIN), interval, unit, fingerprints, outside_share, companies, moments)
    return Graph(graph.names, *graph.edges()[:2], probability).knowing(attributes=graph.attributes, history=history)


def company_of(graph: Graph, cascade: Cascade) -> tuple[int, ...]:
    return tuple(sorted(graph.index[node] for node in cascade.reached if node in graph))


def _moments(graph: Graph, cascade: Cascade, company: tuple[int, ...], unit: float | None) -> tuple[float | None, ...]:
    assert cascade.clock
    first, factor = min(cascade.times.values(), default=0), (cascade.clock.unit or 1) / (unit or 1)
    times = (cascade.times.get(graph.names[node]) for node in company)
    return tuple(None if time is None else float(time - first) * factor for time in times)


def similar_edges(graph: Graph) -> Ints:
    """Number the edges by their head's rough in-degree: someone who hears from many heeds each one less."""
    return np.log2(graph.into.degree[graph.out.neighbour]).astype(np.int64)


def untried_notice(tries: Floats | Ints) -> list[str]:
    if not (untried := np.count_nonzero(tries == 0)):
        return []
    return [
        f"{untried:,} of {len(tries):,} edges were never tried in these cascades. "
        "They get the rate of edges into nodes of similar in-degree."
    ]
