"""Each edge's hazard before any rate is fitted, and the kinds of edge that each get a rate of their own."""

from dataclasses import dataclass, replace

import numpy as np

from cascinfer.data.graph import Graph
from cascinfer.solvers.timed.model.overlap import OVERLAPS, overlap_of
from cascinfer.solvers.timed.model.unlisted import unlisted_pairs
from cascinfer.support.arrays import Floats, Ints, sums_by

# A contact list gives most edges the probability 1, which would rule out any other explanation.
LEAST_PROBABILITY, MOST_PROBABILITY = 1e-9, 0.95
# Where rates are fitted for kinds of tie or for contacts, edges have this hazard, and the rates do the rest.
TIE_HAZARD = 1e-3
# The shapes of the rates' gamma priors. A small one says that the rate may well be next to nothing.
SCALE_SHAPE, CONTACT_SHAPE, TIE_SHAPE, OVERLAP_SHAPE, UNLISTED_SHAPE = 1.5, 0.5, 0.3, 0.2, 0.3
# Links missing for each that is listed, before the data has a say.
TYPICAL_MISSING = 0.15
# How often given probabilities are right, give or take a tenth, and that doubt as a shape.
AS_GIVEN, AS_GIVEN_SHAPE = 0.9, 100.0
# A guessed hazard falls as in-degree to a power, whose normal prior lies between all links alike and 1 / in-degree.
TYPICAL_POWER, POWER_DOUBT = 0.5, 0.5
# In-degrees are sorted into so many classes to a factor of e.
CLASSES_PER_E = 4


@dataclass(frozen=True)
class Hazards:
    """By arc: first the graph's own, in their order, and then any that it may lack."""

    tails: Ints
    heads: Ints
    hazard: Floats
    # The arc's kinds, as bits. Its rates add up.
    bits: Ints
    # By kind: the gamma prior of its rate.
    rate_shape: Floats
    rate_mean: Floats
    # The prior chance that the first rate is 1, so that the probabilities hold as given.
    as_given: float = 0.0
    # By node, if the power is fitted: the class of its in-degree, with 0 for that of a typical arc's head.
    degree_class: Ints | None = None
    # The last kind is that of the arcs that the graph lacks.
    has_unlisted: bool = False


def always_open(graph: Graph, *, by_overlap: bool) -> Hazards:
    """Groups hold all their pairs, so only other networks can lack links."""
    if graph.ties:
        return by_kind(graph, np.full(graph.edge_count, TIE_HAZARD))
    listed = _guessed(graph) if graph.guess else given(graph)
    return _with_unlisted(graph, _with_overlap(graph, listed) if by_overlap else listed)


def given_hazard(graph: Graph) -> Floats:
    return -np.log1p(-graph.out.probability.clip(LEAST_PROBABILITY, MOST_PROBABILITY))


def by_kind(graph: Graph, hazard: Floats) -> Hazards:
    """Beforehand each kind of tie is as important as another, and a node passes it on to about one other."""
    tails, heads, _ = graph.edges()
    bits = graph.ties.of_arc if graph.ties else np.ones(len(hazard), dtype=np.int64)
    kinds = len(graph.ties.kinds) if graph.ties else 1
    totals = np.array([hazard[bits >> kind & 1 == 1].sum() or TIE_HAZARD for kind in range(kinds)])
    shapes = np.full(kinds, TIE_SHAPE if graph.ties else CONTACT_SHAPE)
    return Hazards(tails, heads, hazard, bits, shapes, graph.has_edge.sum() / (kinds * totals))


def given(graph: Graph) -> Hazards:
    tails, heads, _ = graph.edges()
    bits = np.ones(len(heads), dtype=np.int64)
    return Hazards(tails, heads, given_hazard(graph), bits, np.array([SCALE_SHAPE]), np.ones(1), AS_GIVEN)


def _guessed(graph: Graph) -> Hazards:
    """An edge counts by its strength, and so towards its head's in-degree. A node's hazards add up to about 1."""
    assert graph.guess
    plain = given(graph)
    strength = np.ones(graph.edge_count) if graph.guess.strength is None else graph.guess.strength
    strength = (strength / strength.mean()).clip(LEAST_PROBABILITY)
    degree = sums_by(plain.heads, strength, len(graph))
    # Bent so that the power 1 gives the hazard of the probability 1 / in-degree, which is far more for a lone edge.
    count = np.maximum(1, graph.into.degree)
    degree /= count * -np.log1p(-(1 / count).clip(max=MOST_PROBABILITY))
    hazard = strength * degree[plain.heads] ** -TYPICAL_POWER
    hazard *= np.count_nonzero(degree) / hazard.sum()
    logs = np.log(np.where(degree > 0, degree, 1))
    classes = np.rint(CLASSES_PER_E * (logs - logs[plain.heads].mean())).astype(np.int64)
    return replace(plain, hazard=hazard, as_given=0.0, degree_class=classes)


def _with_overlap(graph: Graph, listed: Hazards) -> Hazards:
    bits, kinds = (2 << np.searchsorted(OVERLAPS, overlap_of(graph), side="right")) - 1, 1 + len(OVERLAPS)
    counts = np.array([max(1, np.count_nonzero(bits >> kind & 1)) for kind in range(kinds)])
    shapes = np.array([1.0] + [OVERLAP_SHAPE] * len(OVERLAPS))
    return replace(listed, bits=bits, rate_shape=shapes, rate_mean=graph.edge_count / (kinds * counts), as_given=0.0)


def _with_unlisted(graph: Graph, listed: Hazards) -> Hazards:
    """A link that is missing would be like the others into its head."""
    pairs = unlisted_pairs(graph)
    if not len(pairs.odds):
        return listed
    degree = graph.into.degree
    usual = np.where(degree > 0, sums_by(listed.heads, listed.hazard, len(graph)), listed.hazard.mean())
    usual /= np.maximum(1, degree)
    return replace(
        listed,
        tails=np.append(listed.tails, pairs.tails),
        heads=np.append(listed.heads, pairs.heads),
        hazard=np.append(listed.hazard, pairs.odds * usual[pairs.heads]),
        bits=np.append(listed.bits, np.full(len(pairs.odds), 1 << len(listed.rate_shape))),
        rate_shape=np.append(listed.rate_shape, UNLISTED_SHAPE),
        rate_mean=np.append(listed.rate_mean, TYPICAL_MISSING),
        has_unlisted=True,
    )
