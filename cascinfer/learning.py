"""Learning edge probabilities from the steps of past cascades, by expectation-maximisation.

Saito, Nakano and Kimura, "Prediction of Information Diffusion Probabilities for Independent Cascade Model", KES 2008,
with a Beta prior added. Neither the graph's present probabilities nor the cascades' parents are used.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cascinfer.arrays import Floats, Ints
from cascinfer.cascade import Cascade
from cascinfer.control import Control
from cascinfer.errors import InputError
from cascinfer.graph import Graph

SMOOTHING = 2.0
MAX_ITERATIONS = 500
# Stop once no probability moves by more than this.
TOLERANCE = 1e-5
# Probabilities keep this far from 0 and 1, so that no edge is lost and every logarithm is finite.
_MARGIN = 1e-6


@dataclass(frozen=True)
class Learned:
    graph: Graph
    # The log-likelihood plus the log prior, at the start and after each iteration.
    objective: tuple[float, ...]
    converged: bool
    notices: tuple[str, ...]

    @property
    def outcome(self) -> str:
        ending = "Converged after" if self.converged else "Stopped before converging, after"
        first, last = self.objective[0], self.objective[-1]
        return f"{ending} {len(self.objective) - 1} iterations. The objective went from {first:,.1f} to {last:,.1f}."


@dataclass(frozen=True)
class _Evidence:
    """What the cascades say of the arcs. A suspect is a try just before its target was reached: it may have worked."""

    failures: Ints
    suspect_arc: Ints
    # Which activation each suspect may explain, numbered from 0.
    suspect_activation: Ints
    unexplained: int

    @property
    def tries(self) -> Ints:
        return self.failures + np.bincount(self.suspect_arc, minlength=len(self.failures))


def learn(
    graph: Graph,
    cascades: Sequence[Cascade],
    *,
    smoothing: float = SMOOTHING,
    cut_off: bool = False,
    control: Control | None = None,
) -> Learned:
    """Estimate every edge's probability.

    smoothing is the number of imagined tries of each edge, at the rate of similar edges; 0 gives the plain algorithm.
    cut_off says that the cascades were stopped before their end, so that their last tries prove nothing.
    """
    if not 0 <= smoothing < math.inf:
        raise InputError(f"The smoothing is {smoothing!r}; it is a number of imagined tries, from 0.")
    control = control or Control()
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
        updated = ((successes + imagined_successes) / (tries[tried] + smoothing)).clip(_MARGIN, 1 - _MARGIN)
        moved, estimate = abs(updated - estimate).max(), updated
    probability[tried] = estimate
    learned = Graph(graph.names, *graph.edges()[:2], probability)
    return Learned(learned, tuple(objective), bool(moved <= TOLERANCE), _notices(evidence))


def _gather_evidence(graph: Graph, cascades: Sequence[Cascade], cut_off: bool) -> _Evidence:
    if not cascades:
        raise InputError("Learning needs cascades, and there are none. Load or simulate some first.")
    never = np.iinfo(np.int32).max
    step_of = np.full(len(graph), never)
    failures = np.zeros(graph.edge_count, dtype=np.int64)
    suspects, activations, expected = [], [], 0
    for number, cascade in enumerate(cascades):
        nodes, steps = graph.locate(cascade.steps), np.array(list(cascade.steps.values()), dtype=np.int64)
        last_whole_step = cascade.depth - 1 if cut_off else never
        step_of[nodes] = steps
        arcs, senders = graph.out.arcs_of(nodes[steps < last_whole_step])
        wait = step_of[graph.out.neighbour[arcs]] - step_of[senders]
        failures[arcs[wait > 1]] += 1
        suspects.append(arcs[wait == 1])
        activations.append(number * len(graph) + graph.out.neighbour[suspects[-1]].astype(np.int64))
        expected += int(np.sum((steps > 0) & (steps <= last_whole_step)))
        step_of[nodes] = never
    explained, activation = np.unique(np.concatenate(activations), return_inverse=True)
    if not len(explained):
        raise InputError(
            "There is nothing to learn from: no node was reached one step after a node that has an edge to it. "
            "Check the edges' direction and the step length."
        )
    return _Evidence(failures, np.concatenate(suspects), activation, expected - len(explained))


def _rate_of_similar_edges(graph: Graph, evidence: _Evidence) -> Floats:
    """Pool the edges whose heads have about the same in-degree: someone who hears from many heeds each one less."""
    kind = np.log2(graph.into.degree[graph.out.neighbour]).astype(np.int64)
    credit = 1 / np.bincount(evidence.suspect_activation)[evidence.suspect_activation]
    tries = np.bincount(kind, evidence.tries)
    successes = np.bincount(kind[evidence.suspect_arc], credit, len(tries))
    overall = successes.sum() / (tries.sum() + 1)
    return ((successes + SMOOTHING * overall) / (tries + SMOOTHING)).clip(_MARGIN, 1 - _MARGIN)[kind]


def _notices(evidence: _Evidence) -> tuple[str, ...]:
    notices = []
    if untried := np.count_nonzero(evidence.tries == 0):
        notices.append(
            f"{untried:,} of {len(evidence.failures):,} edges were never tried in these cascades. "
            "They get the rate of edges into nodes of similar in-degree."
        )
    if evidence.unexplained:
        notices.append(
            f"{evidence.unexplained:,} times a node was reached although no neighbour was reached one step before. "
            "No edge gets the credit for those."
        )
    return tuple(notices)
