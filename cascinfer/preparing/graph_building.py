"""From edges as people have them (weighted or not, with loops and repeats) to a clean Graph."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from numbers import Real

import numpy as np

from cascinfer.clocks.clock import Clock
from cascinfer.data.contacts import Contacts
from cascinfer.data.graph import Graph, Node
from cascinfer.data.graph_facts import Guess
from cascinfer.errors import InputError
from cascinfer.support.arrays import Floats, Ints, Mask
from cascinfer.support.randomness import random_generator
from cascinfer.support.wording import counted

PROBABILITY_RULES = ("strength", "in-degree", "uniform")
_FITTED = "The timed and posterior solvers fit their own."


@dataclass(frozen=True, eq=False)
class Spans:
    """When each row's contact or stay began and ended, as in Contacts."""

    first: Floats
    last: Floats
    clock: Clock
    # None goes by the weights.
    strength: Floats | None = None


@dataclass(frozen=True, eq=False)
class EdgeList:
    """Edges as a file gave them, in indices into names."""

    names: Sequence[Node]
    tails: Ints
    heads: Ints
    # NaN marks an edge that has no weight although others do.
    weights: Floats | None = None
    weight_name: str = "weight"
    # The file calls its weights probabilities, so one outside [0, 1] is a mistake.
    are_probabilities: bool = False
    # One answer for all edges or one for each.
    undirected: bool | Mask = False
    # Says where an edge stands in the file, such as "Line 7".
    place: Callable[[int], str] | None = None
    spans: Spans | None = None

    def taking(self, rows: Ints) -> EdgeList:
        place, spans = self.place, self.spans
        return replace(
            self,
            tails=self.tails[rows],
            heads=self.heads[rows],
            weights=None if self.weights is None else self.weights[rows],
            undirected=np.broadcast_to(self.undirected, len(self.tails))[rows],
            place=place and (lambda row: place(int(rows[row]))),
            spans=spans and Spans(spans.first[rows], spans.last[rows], spans.clock),
        )

    def describe(self, edge: int) -> str:
        arrow = f"{self.names[self.tails[edge]]!r} → {self.names[self.heads[edge]]!r}"
        return f"{self.place(edge)} ({arrow})" if self.place else f"Edge {arrow}"


def uses_weights(probabilities: float | str | None) -> bool:
    return probabilities in (None, "strength")


def build_graph(
    edges: EdgeList,
    *,
    reverse: bool = False,
    probabilities: float | str | None = None,
    scale: float = 1.0,
    seed: int = 0,
) -> tuple[Graph, list[str]]:
    """Return the graph, and notices of all that was assumed or dropped.

    probabilities is None (go by the weights), one of PROBABILITY_RULES or a constant; scale multiplies the outcome.
    """
    _check_choices(probabilities, scale)
    notices: list[str] = []
    weights, rule = _weights_and_rule(edges, probabilities, notices)
    row_weights = weights
    tails, heads = (edges.heads, edges.tails) if reverse else (edges.tails, edges.heads)
    both_ways = np.full(len(tails), edges.undirected)

    loops, zeros = tails == heads, weights == 0
    if loops.any():
        notices.append(f"Dropped {counted(int(loops.sum()), 'self-loop')}.")
    if zero_count := int((zeros & ~loops).sum()):
        notices.append(f"Dropped {counted(zero_count, 'edge')} with probability 0.")
    if not (kept := ~(loops | zeros)).all():
        tails, heads, weights, both_ways = tails[kept], heads[kept], weights[kept], both_ways[kept]

    # In a log of contacts a pair comes again, and no repeat is lost.
    tails, heads, weights = _distinct_arcs(tails, heads, weights, both_ways, rule, [] if edges.spans else notices)
    probability = _probabilities(heads, weights, rule, seed)
    if scale != 1:
        probability = probability * scale
        if capped := int((probability > 1).sum()):
            notices.append(f"Scaling by {scale:g} took {counted(capped, 'edge')} past probability 1; they stay at 1.")
    if scale != 1 or rule == "strength":
        probability = probability.clip(math.ulp(0.0), 1)  # the floor keeps an edge whose share underflows
    graph = Graph(edges.names, tails, heads, probability)
    if edges.spans:
        rows, arcs = arcs_of_rows(graph, replace(edges, weights=row_weights), reverse=reverse)
        strength = row_weights[rows] / weights[arcs] if rule == "given" else row_weights[rows]
        graph = graph.knowing(contacts=_contacts(edges.spans, rows, arcs, strength, graph.edge_count))
    is_unweighted = probabilities is None and (edges.weights is None or _counts_single_contacts(edges))
    if scale == 1 and (rule == "strength" or is_unweighted):
        graph = graph.knowing(guess=Guess(weights if rule == "strength" else None))
    return graph, notices


def arcs_of_rows(graph: Graph, edges: EdgeList, *, reverse: bool) -> tuple[Ints, Ints]:
    """Return the rows that became arcs, and those arcs' positions. An undirected row comes twice."""
    tails, heads = (edges.heads, edges.tails) if reverse else (edges.tails, edges.heads)
    rows = np.flatnonzero((tails != heads) & (edges.weights != 0))
    mirrored = rows[np.broadcast_to(edges.undirected, len(tails))[rows]]
    keys = np.append(tails[rows], heads[mirrored]).astype(np.int64) * len(graph)
    keys += np.append(heads[rows], tails[mirrored])
    arc_tails, arc_heads, _ = graph.edges()
    # In order, the searches stay in the processor's cache.
    order = np.argsort(keys)
    arcs = np.empty(len(keys), dtype=np.int32)
    arcs[order] = (arc_tails.astype(np.int64) * len(graph) + arc_heads).searchsorted(keys[order])
    return np.append(rows, mirrored), arcs


def _contacts(spans: Spans, rows: Ints, arcs: Ints, strength: Floats, arc_count: int) -> Contacts | None:
    first, last = spans.first[rows], spans.last[rows]
    strength = strength if spans.strength is None else spans.strength[rows]
    is_dated = np.zeros(arc_count, dtype=bool)
    is_dated[arcs[np.isfinite(first) | np.isfinite(last)]] = True
    if not (kept := is_dated[arcs]).any():
        return None
    return Contacts.of(arc_count, arcs[kept], first[kept], last[kept], strength[kept], spans.clock)


def _counts_single_contacts(edges: EdgeList) -> bool:
    """A log whose every count is 1 does not say that every contact was certain to pass it on."""
    return bool(edges.spans and not edges.are_probabilities and np.all(edges.weights == 1))


def _check_choices(probabilities: float | str | None, scale: float) -> None:
    is_constant = isinstance(probabilities, Real) and 0 < probabilities <= 1
    if not (is_constant or probabilities in (None, *PROBABILITY_RULES)):
        raise InputError(
            f"probabilities is {probabilities!r}; "
            f"choose {', '.join(PROBABILITY_RULES)} or a number above 0 and at most 1.",
            option="probabilities",
        )
    if not (isinstance(scale, Real) and 0 < scale < math.inf):
        raise InputError(f"The scale factor is {scale!r}; it must be a positive number.", option="scale")


def _weights_and_rule(edges: EdgeList, chosen: float | str | None, notices: list[str]) -> tuple[Floats, float | str]:
    """Check the weights and settle what they mean: "given" (probabilities as they are), or one of the rules."""
    if chosen is not None and not uses_weights(chosen):
        return np.ones(len(edges.tails)), chosen
    if edges.weights is None and chosen == "strength":
        notices.append("The edges have no weights, so each counts as often as it is listed.")
        return np.ones(len(edges.tails)), chosen
    if edges.weights is None:
        if len(edges.tails):
            notices.append(
                f"The edges have no weights, so their probabilities are a guess: 1 / in-degree of the target. {_FITTED}"
            )
        return np.ones(len(edges.tails)), "in-degree"

    weights, name = edges.weights, edges.weight_name
    strict = edges.are_probabilities and chosen is None
    if (missing := np.isnan(weights)).any():
        if strict:
            raise InputError(f"{edges.describe(int(missing.argmax()))} has no {name!r}, though other edges do.")
        notices.append(f"{counted(int(missing.sum()), 'edge')} without a {name!r} got weight 1.")
        weights = np.where(missing, 1.0, weights)
    if (wrong := (weights < 0) | (weights > 1 if strict else np.isinf(weights))).any():
        edge = int(wrong.argmax())
        raise InputError(
            f"{edges.describe(edge)}: {name!r} is {weights[edge]:g}{_why_wrong(weights[edge], strict)}",
            option="probabilities",
        )
    if chosen is not None:
        return weights, chosen
    if weights.max(initial=0) > 1:
        notices.append(
            f"{name!r} goes up to {weights.max():g}, so it is read as a strength: "
            f"an edge's probability is guessed as its share of the weight that enters its target. {_FITTED}"
        )
        return weights, "strength"
    if not strict and len(weights) and (weights == 1).all():
        notices.append(
            f"Every {name!r} is 1, which as a probability makes every edge certain. "
            "If the graph is simply unweighted, set the probabilities to in-degree."
        )
    return weights, "given"


def _why_wrong(weight: float, strict: bool) -> str:
    if strict:
        hint = " If these are percentages or counts, add % signs or set the probabilities to strength."
        return f", but a probability lies between 0 and 1.{hint if weight > 1 else ''}"
    if weight < 0:
        return (
            ". The weights are signed, and a negative weight cannot become a probability. "
            "To ignore the weights, set the probabilities to in-degree, uniform or a constant."
        )
    return ", but a weight must be finite."


def _distinct_arcs(
    tails: Ints, heads: Ints, weights: Floats, both_ways: Mask, rule: float | str, notices: list[str]
) -> tuple[Ints, Ints, Floats]:
    """Turn each undirected edge into two arcs, sort them and merge repeats."""
    if rule == "strength" and len(weights) and weights.max() > 1e100:
        weights = (weights / weights.max()).clip(math.ulp(0.0))  # sums must not overflow
    if both_ways.any():
        tails, heads = np.append(tails, heads[both_ways]), np.append(heads, tails[both_ways])
        weights = np.append(weights, weights[both_ways])
    tails, heads, weights = _sorted_arcs(tails, heads, weights)
    if not (repeated := (tails[1:] == tails[:-1]) & (heads[1:] == heads[:-1])).any():
        return tails, heads, weights
    firsts = np.flatnonzero(np.append(True, ~repeated))
    merge = np.add if rule == "strength" else np.maximum
    outcome = {"strength": ", adding up their weights", "given": ", keeping the highest probability"}.get(str(rule), "")
    repeats = int(repeated.sum()) // (2 if both_ways.all() else 1)
    advice = " To let repeats count, set the probabilities to strength." if rule == "in-degree" else ""
    notices.append(f"Dropped {counted(repeats, 'repeated edge')}{outcome}.{advice}")
    return tails[firsts], heads[firsts], merge.reduceat(weights, firsts)


def _sorted_arcs(tails: Ints, heads: Ints, weights: Floats) -> tuple[Ints, Ints, Floats]:
    node_bits, arc_bits = int(max(tails.max(initial=0), heads.max(initial=0))).bit_length(), len(tails).bit_length()
    keys = tails.astype(np.int64)
    keys <<= node_bits
    keys |= heads
    if (keys[1:] >= keys[:-1]).all():
        return tails, heads, weights
    if 2 * node_bits + arc_bits > 63:
        order = np.argsort(keys)
    else:
        # Sorting numbers that carry their own position is several times quicker than argsort.
        keys <<= arc_bits
        keys |= np.arange(len(keys), dtype=np.int32)
        keys.sort()
        order = np.bitwise_and(keys, (1 << arc_bits) - 1, out=keys)
    return tails.take(order), heads.take(order), weights.take(order)


def _probabilities(heads: Ints, weights: Floats, rule: float | str, seed: int) -> Floats:
    if rule == "given":
        return weights
    if rule == "uniform":
        return 1 - random_generator(seed).random(len(heads))
    if isinstance(rule, str):
        return weights / np.bincount(heads, weights)[heads]
    return np.full(len(heads), float(rule))
