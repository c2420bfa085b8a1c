"""From sampled cascades to probabilities, and to how far the chains agree on them."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np

from cascinfer.data.graph import Graph, Node
from cascinfer.solvers.posterior.sampling import Run
from cascinfer.solvers.shared.chains import disagreement
from cascinfer.support.arrays import Floats, Ints

# An edge is left out of the result if all its chances together make less than this share of one sample.
LEAST_EDGE = 0.01
# The typical cascades hold about this many nodes in all. Large ones are much alike in worth, and slow to decode.
TYPICAL_NODES = 2_000


@dataclass(frozen=True)
class Summary:
    step_probability: dict[Node, dict[int, float]]
    edge_probability: dict[tuple[Node, Node], float]
    mean_size: float
    disagreement: float
    # The nodes that were ever at step 0, likeliest first.
    sources: list[int]
    # From some chains, the cascade (node -> step) from the likeliest source that is most like all the others.
    typical: list[dict[Node, int]]


def summarise(graph: Graph, run: Run, candidates: Sequence[int]) -> Summary:
    """Chains that stay with different sources give them equal votes, so the order of the candidates breaks ties."""
    seen = [np.unique(np.concatenate(chain), return_counts=True) for chain in run.chains]
    places = np.unique(np.concatenate([own for own, _ in seen]))
    counts = np.zeros((len(seen), len(places)))
    for row, (own, own_counts) in zip(counts, seen, strict=True):
        row[places.searchsorted(own)] = own_counts
    lengths = np.array([len(chain) for chain in run.chains])
    probability = counts.sum(axis=0) / lengths.sum()
    by_chain, at_source = counts / lengths[:, None], places < len(graph)

    votes = dict(zip(places[at_source].tolist(), by_chain[:, at_source].sum(axis=0).tolist(), strict=True))
    sources = sorted(dict.fromkeys([*(c for c in candidates if c in votes), *votes]), key=lambda node: -votes[node])
    from_likeliest = filter(None, ([cascade for cascade in chain if sources[0] in cascade] for chain in run.chains))
    some = islice(from_likeliest, max(1, int(TYPICAL_NODES / probability.sum())))

    step_probability: dict[Node, dict[int, float]] = {}
    for (node, step), chance in zip(_named(graph, places), probability.tolist(), strict=True):
        step_probability.setdefault(node, {})[step] = chance
    return Summary(
        step_probability,
        _edge_probability(graph, run.edge_total, int(lengths.sum())),
        float(probability.sum()),
        max(disagreement(by_chain), disagreement(by_chain[:, at_source])),
        sources,
        [dict(_named(graph, _typical(chain, places, probability))) for chain in some],
    )


def _named(graph: Graph, places: Ints) -> list[tuple[Node, int]]:
    steps, nodes = np.divmod(places, len(graph))
    return [(graph.names[node], step) for node, step in zip(nodes.tolist(), steps.tolist(), strict=True)]


def _edge_probability(graph: Graph, totals: Floats, samples: int) -> dict[tuple[Node, Node], float]:
    arcs = np.flatnonzero(totals >= LEAST_EDGE)
    tails, heads = graph.into.neighbour[arcs], graph.into.start.searchsorted(arcs, side="right") - 1
    edges = zip(tails.tolist(), heads.tolist(), np.minimum(1, totals[arcs] / samples).tolist(), strict=True)
    return {(graph.names[tail], graph.names[head]): chance for tail, head, chance in edges}


def _typical(cascades: list[Ints], places: Ints, probability: Floats) -> Ints:
    some = cascades[:: max(1, len(cascades) // 100)]
    return max(some, key=lambda cascade: (probability[places.searchsorted(cascade)] - 0.5).sum())
