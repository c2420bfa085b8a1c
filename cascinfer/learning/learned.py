"""What learning returns, in steps or in real time."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cascinfer.data.cascade import Cascade
from cascinfer.data.graph import Graph
from cascinfer.data.graph_facts import History
from cascinfer.learning.fingerprints import fingerprints_of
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
    """The learned probabilities take the place of a guess and of kinds of tie, whose rates would override them."""
    companies = tuple(company_of(graph, cascade) for cascade in cascades)
    outside = outside.clip(MARGIN, 1 - MARGIN)
    history = History(outside, interval, unit, fingerprints_of(graph, cascades), outside_share, companies)
    learned = Graph(graph.names, *graph.edges()[:2], probability)
    return learned.knowing(attributes=graph.attributes, history=history, contacts=graph.contacts)


def company_of(graph: Graph, cascade: Cascade) -> tuple[int, ...]:
    return tuple(sorted(graph.index[node] for node in cascade.reached if node in graph))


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
