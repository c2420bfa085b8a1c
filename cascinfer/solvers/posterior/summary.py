"""From sampled cascades to probabilities, draws and fitted hazards, and to how far the chains agree."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np

from cascinfer.data.draws import LEAST_DRAWS, Draws
from cascinfer.data.graph import Graph, Node
from cascinfer.data.sampled import Fit
from cascinfer.solvers.posterior.network import TYPICAL_POWER, network_of, power_at
from cascinfer.solvers.posterior.sampling import Run
from cascinfer.solvers.problem import Problem
from cascinfer.solvers.shared.chains import disagreement
from cascinfer.support.arrays import Floats, Ints

# An edge is left out of the result if all its chances together make less than this share of one sample.
LEAST_EDGE = 0.01
# The typical cascades hold about this many nodes in all. Large ones are much alike in worth, and slow to decode.
TYPICAL_NODES = 2_000
# Small cascades get more than the least draws, up to so many, while they hold no more than so many nodes in all.
MOST_DRAWS, DRAWN_NODES = 400, 40_000


@dataclass(frozen=True)
class Summary:
    step_probability: dict[Node, dict[int, float]]
    edge_probability: dict[tuple[Node, Node], float]
    # The number of nodes in each sample.
    sizes: Ints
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
    from_likeliest = ([cascade for cascade in chain if not sources or sources[0] in cascade] for chain in run.chains)
    some = islice(filter(None, from_likeliest), max(1, int(TYPICAL_NODES / probability.sum())))

    step_probability: dict[Node, dict[int, float]] = {}
    for (node, step), chance in zip(_named(graph, places), probability.tolist(), strict=True):
        step_probability.setdefault(node, {})[step] = chance
    return Summary(
        step_probability,
        _edge_probability(graph, run.edge_total, int(lengths.sum())),
        np.array([len(parents) for parents in run.parents]),
        max(disagreement(by_chain), disagreement(by_chain[:, at_source])),
        sources,
        [dict(_named(graph, _typical(chain, places, probability))) for chain in some],
    )


def draws_of(graph: Graph, run: Run) -> Draws:
    """Take samples at even intervals through all chains. If sampling was cut very short, they repeat."""
    cascades = [cascade for chain in run.chains for cascade in chain]
    wanted = min(MOST_DRAWS, DRAWN_NODES // len(cascades[0]), len(cascades))
    count = max(LEAST_DRAWS, wanted)
    drawn = []
    for number in range(count):
        sample = number * len(cascades) // count
        steps, nodes = np.divmod(cascades[sample], len(graph))
        drawn.append((nodes, run.parents[sample], steps))
    return Draws.of(graph.names, drawn)


def fit_of(problem: Problem, run: Run) -> Fit | None:
    """Describe the hazards at the mean of the power and of the level's logarithm, or return None if they were given."""
    network = network_of(problem.graph, problem.listed)
    if not network.fitted:
        return None
    levels, places = np.array(run.hazards).T
    power = float(power_at(places).mean())
    arcs, _ = problem.graph.out.arcs_of(problem.nodes)
    if not len(arcs):
        arcs = np.arange(problem.graph.edge_count)
    log_tilts = (TYPICAL_POWER - power) * network.log_degree[network.out_node[arcs]]
    hazards = network.out_hazard[arcs, 0] * np.exp(np.log(levels).mean() + log_tilts)
    return Fit(mean_probability=float(-np.expm1(-hazards).mean()), degree_power=power)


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
