"""The graph as the sampler reads it: arcs in both directions, with their kinds, their contacts and the facts."""

from dataclasses import replace
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from scipy.sparse import coo_array

from cascinfer.data.graph import Graph
from cascinfer.data.openings import Openings
from cascinfer.solvers.timed.model import hazards
from cascinfer.solvers.timed.model.hazards import (
    CLASSES_PER_E,
    LEAST_PROBABILITY,
    MOST_PROBABILITY,
    TIE_HAZARD,
    Hazards,
)
from cascinfer.solvers.timed.model.overlap import uses_overlap
from cascinfer.solvers.timed.model.scale import Scale
from cascinfer.solvers.timed.problem import TimedProblem
from cascinfer.support.arrays import Floats, Ints, ranges, sums_by

# A dated arc is proposed as if it were open at least this share of the time, beside the average arc.
LEAST_OPENNESS = 0.01


class Arcs(NamedTuple):
    """One direction of the graph. Proposals choose among a node's arcs by the running sum of their hazards."""

    start: Ints
    node: Ints
    probability: Floats
    cumulative: Floats
    # Which combination of kinds and class of in-degree each arc is.
    pattern: Ints
    # Its place in Graph.edges(), or a later one if the graph lacks it.
    position: Ints
    # 1 if the facts say that it did not pass this way.
    barred: Ints


class Network(NamedTuple):
    # By pattern: its kinds as bits, and the logarithm of its heads' in-degree, less that of a typical one.
    kinds_of: Ints
    log_degree: Floats
    patterns: int
    kinds: int
    listed_kinds: int
    # As in Hazards.
    rate_shape: Floats
    rate_mean: Floats
    as_given: float
    fits_power: bool
    # If dated, the arc at position p has the contacts from first[p] up to last[p]. With none it is always open.
    dated: bool
    first: Ints
    last: Ints
    # By contact, in the order of opening. While it is open, the arc's hazard is this.
    opened: Floats
    closed: Floats
    hazard: Floats


Layout = tuple[Arcs, Arcs, Network]
_layouts: WeakKeyDictionary[Graph, dict[bool, Layout]] = WeakKeyDictionary()


def network_of(problem: TimedProblem) -> Layout:
    """Return the outgoing arcs, the incoming ones, and what they share."""
    if problem.contacts:
        return _with_facts(problem, *_dated(problem, *problem.contacts))
    graph, by_overlap = problem.graph, uses_overlap(problem)
    known = _layouts.setdefault(graph, {})
    if by_overlap not in known:
        known[by_overlap] = _laid_out(len(graph), hazards.always_open(graph, by_overlap=by_overlap))
    return _with_facts(problem, *known[by_overlap])


def _laid_out(size: int, arcs: Hazards) -> Layout:
    kinds = len(arcs.rate_shape)
    classes = np.zeros(1, dtype=np.int64) if arcs.degree_class is None else arcs.degree_class[arcs.heads]
    patterns, pattern = np.unique(classes << kinds | arcs.bits, return_inverse=True)
    probability = (-np.expm1(-arcs.hazard)).clip(LEAST_PROBABILITY, MOST_PROBABILITY)
    # scipy sorts by counting. The positions count from 1 there, so that none is a zero to be dropped.
    numbered = coo_array((np.arange(1, len(pattern) + 1), (arcs.tails, arcs.heads)), shape=(size, size)).tocsr()

    def side(start: Ints, node: Ints, position: Ints) -> Arcs:
        cumulative = np.concatenate(([0], np.cumsum(-np.log1p(-probability[position]))))
        return Arcs(
            start.astype(np.int64),
            node.astype(np.int32),
            probability[position],
            cumulative,
            pattern[position].astype(np.int32),
            position.astype(np.int32),
            np.zeros(len(node), dtype=np.uint8),
        )

    out, into = (side(matrix.indptr, matrix.indices, matrix.data - 1) for matrix in (numbered, numbered.tocsc()))
    no_places, no_times = np.zeros(1, dtype=np.int64), np.zeros(1)
    network = Network(
        kinds_of=patterns & (1 << kinds) - 1,
        log_degree=(patterns >> kinds) / CLASSES_PER_E,
        patterns=len(patterns),
        kinds=kinds,
        listed_kinds=kinds - arcs.has_unlisted,
        rate_shape=arcs.rate_shape,
        rate_mean=arcs.rate_mean,
        as_given=arcs.as_given,
        fits_power=arcs.degree_class is not None,
        dated=False,
        first=no_places,
        last=no_places,
        opened=no_times,
        closed=no_times,
        hazard=no_times,
    )
    return out, into, network


def _dated(problem: TimedProblem, opened: Floats, closed: Floats) -> Layout:
    graph, scale, contacts = problem.graph, Scale.of(problem), problem.graph.contacts
    assert contacts
    hazard = _contact_hazards(problem, closed - opened)
    first, last = contacts.start[:-1].astype(np.int64), contacts.start[1:].astype(np.int64)
    for child in problem.unbound:
        arc = graph.arc(graph.names[problem.parents[child]], graph.names[child])
        last[arc] = first[arc]
    lengths = closed.clip(scale.opening, scale.closing) - opened.clip(scale.opening, scale.closing)
    average = sums_by(contacts.arcs, hazard * lengths, graph.edge_count) / (scale.closing - scale.opening)
    always = np.full(graph.edge_count, TIE_HAZARD) if graph.guess else hazards.given_hazard(graph)
    average = np.where(last > first, average + LEAST_OPENNESS * (average.mean() or TIE_HAZARD), always)
    arcs = (
        hazards.by_kind(graph, average) if graph.guess or graph.ties else replace(hazards.given(graph), hazard=average)
    )
    out, into, network = _laid_out(len(graph), arcs)
    opened, closed = scale.inward(opened), scale.inward(closed)
    return out, into, network._replace(dated=True, first=first, last=last, opened=opened, closed=closed, hazard=hazard)


def _contact_hazards(problem: TimedProblem, lengths: Floats) -> Floats:
    """Each contact carries a risk of its own, unless its edge has a probability: then they share that."""
    graph = problem.graph
    assert graph.contacts
    if not graph.guess and (openings := Openings.of(graph.contacts, problem.clock)):
        return hazards.given_hazard(graph)[graph.contacts.arcs] * openings.weight
    hazard = TIE_HAZARD * graph.contacts.strength / graph.contacts.strength.mean()
    # One brief contact should weigh about as much as a link that is always open.
    if (is_brief := np.isfinite(lengths)).any():
        hazard[is_brief] *= max(1.0, Scale.of(problem).interval / float(np.median(lengths[is_brief])))
    return hazard


def _with_facts(problem: TimedProblem, out: Arcs, into: Arcs, network: Network) -> Layout:
    """Bar the arcs that are ruled out, and the rivals of each known parent."""
    if not (problem.parents or problem.ruled_out):
        return out, into, network
    size = len(problem.graph)
    heads = np.unique([*problem.parents, *(child for _, child in problem.ruled_out)])
    arcs = ranges(into.start[heads], into.start[heads + 1])
    keys = np.repeat(heads, np.diff(into.start)[heads]) * size + into.node[arcs]
    known = [child * size + parent for child, parent in problem.parents.items() if parent >= 0]
    is_rival = np.isin(keys // size, list(problem.parents)) & ~np.isin(keys, known)
    is_ruled_out = np.isin(keys, [child * size + parent for parent, child in problem.ruled_out])
    barred = np.zeros(len(into.node), dtype=np.uint8)
    barred[into.position[arcs[is_rival | is_ruled_out]]] = 1
    return out._replace(barred=barred[out.position]), into._replace(barred=barred[into.position]), network
