"""Learning edge probabilities from the steps of past cascades, by expectation-maximisation.

Saito, Nakano and Kimura, "Prediction of Information Diffusion Probabilities for Independent Cascade Model", KES 2008,
with a Beta prior added. Neither the graph's present probabilities nor the cascades' parents are used.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cascinfer.data.cascade import Cascade
from cascinfer.data.graph import Graph
from cascinfer.errors import InputError
from cascinfer.learning.learned import (
    IMAGINED_ARRIVALS,
    MARGIN,
    SMOOTHING,
    Learned,
    learned_graph,
    similar_edges,
    untried_notice,
)
from cascinfer.support.arrays import Floats, Ints
from cascinfer.support.control import Control

MAX_ITERATIONS = 500
# Stop once no probability moves by more than this.
TOLERANCE = 1e-5


@dataclass(frozen=True)
class _Evidence:
    """What the cascades say of the arcs. A suspect is a try just before its target was reached: it may have worked."""

    failures: Ints
    suspect_arc: Ints
    # Which activation each suspect may explain, numbered from 0.
    suspect_activation: Ints
    unexplained: int
    # By node: how often it was a source, or reached with no neighbour one step before.
    arrivals: Ints

    @property
    def tries(self) -> Ints:
        return self.failures + np.bincount(self.suspect_arc, minlength=len(self.failures))


def fit_steps(graph: Graph, cascades: Sequence[Cascade], smoothing: float, cut_off: bool, control: Control) -> Learned:
    """smoothing is the number of imagined tries of each edge, at the rate of similar edges."""
    evidence = _gather_evidence(graph, cascades, cut_off)
    tries = evidence.tries
    tried = np.flatnonzero(tries)
    probability = _rate_of_similar_edges(graph, evidence)
    # An edge that was never tried stays at that rate, so the iterations leave it out.
    imagined_successes = smoothing * probability[tried]
    all_failures = evidence.failures[tried] + smoothing - imagined_successes
    suspect = np.searchsorted(tried, evidence.suspect_arc)
    estimate, objective, moved = probability[tried], [], math.inf
    while True:
        log_miss = np.log1p(-estimate)
        reached = -np.expm1(np.bincount(evidence.suspect_activation, log_miss[suspect]))
        prior_and_failures = imagined_successes * np.log(estimate) + all_failures * log_miss
        objective.append(float(np.log(reached).sum() + prior_and_failures.sum()))
        if moved <= TOLERANCE or len(objective) > MAX_ITERATIONS or control.stopped():
            break
        control.progress = f"iteration {len(objective)}"
        successes = np.bincount(suspect, estimate[suspect] / reached[evidence.suspect_activation], len(tried))
        updated = ((successes + imagined_successes) / (tries[tried] + smoothing)).clip(MARGIN, 1 - MARGIN)
        moved, estimate = abs(updated - estimate).max(), updated
    probability[tried] = estimate
    arrivals = evidence.arrivals + IMAGINED_ARRIVALS
    outside = arrivals / arrivals.sum() * evidence.arrivals.sum() / len(cascades)
    share = evidence.unexplained / (evidence.unexplained + evidence.suspect_activation.max() + 1)
    learned = learned_graph(graph, cascades, probability, outside, float(share))
    return Learned(learned, tuple(objective), bool(moved <= TOLERANCE), _notices(evidence))


def _gather_evidence(graph: Graph, cascades: Sequence[Cascade], cut_off: bool) -> _Evidence:
    never = np.iinfo(np.int32).max
    step_of = np.full(len(graph), never)
    failures = np.zeros(graph.edge_count, dtype=np.int64)
    suspects, activations, expected = [], [], 0
    arrivals = np.zeros(len(graph), dtype=np.int64)
    for number, cascade in enumerate(cascades):
        known = {node: step for node, step in cascade.steps.items() if node in graph}
        nodes, steps = graph.locate(known), np.array(list(known.values()), dtype=np.int64)
        last_whole_step = cascade.depth - 1 if cut_off else never
        step_of[nodes] = steps
        arcs, senders = graph.out.arcs_of(nodes[steps < last_whole_step])
        wait = step_of[graph.out.neighbour[arcs]] - step_of[senders]
        failures[arcs[wait > 1]] += 1
        suspects.append(arcs[wait == 1])
        activations.append(number * len(graph) + graph.out.neighbour[suspects[-1]].astype(np.int64))
        expected += int(np.sum((steps > 0) & (steps <= last_whole_step)))
        arrivals[np.setdiff1d(nodes[steps <= last_whole_step], graph.out.neighbour[suspects[-1]])] += 1
        step_of[nodes] = never
    explained, activation = np.unique(np.concatenate(activations), return_inverse=True)
    if not len(explained):
        raise InputError(
            "There is nothing to learn from: no node was reached one step after a node that has an edge to it. "
            "Check the edges' direction and the step length."
        )
    return _Evidence(failures, np.concatenate(suspects), activation, expected - len(explained), arrivals)


def _rate_of_similar_edges(graph: Graph, evidence: _Evidence) -> Floats:
    kind = similar_edges(graph)
    credit = 1 / np.bincount(evidence.suspect_activation)[evidence.suspect_activation]
    tries = np.bincount(kind, evidence.tries)
    successes = np.bincount(kind[evidence.suspect_arc], credit, len(tries))
    overall = successes.sum() / (tries.sum() + 1)
    return ((successes + SMOOTHING * overall) / (tries + SMOOTHING)).clip(MARGIN, 1 - MARGIN)[kind]


def _notices(evidence: _Evidence) -> tuple[str, ...]:
    notices = untried_notice(evidence.tries)
    if evidence.unexplained:
        notices.append(
            f"{evidence.unexplained:,} times a node was reached although no neighbour was reached one step before. "
            "No edge gets the credit for those."
        )
    return tuple(notices)
