"""One network from several kinds of tie, and from a list of contacts beside them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from cascinfer.clocks.clock import Clock
from cascinfer.data.contacts import Contacts
from cascinfer.data.graph import Graph
from cascinfer.data.graph_facts import Guess, Ties
from cascinfer.io.graphs.ties.kinds import Kind
from cascinfer.io.options import GraphOptions
from cascinfer.preparing.graph_building import EdgeList, build_graph, uses_weights
from cascinfer.support.arrays import Floats, Ints

LISTED = "listed contact"
# How many others one node is first assumed to reach through each kind of tie.
_REACHED_BY_KIND = 0.5


@dataclass(frozen=True, eq=False)
class _Layer:
    name: str
    # tail * the count of nodes + head, in order.
    keys: Ints
    hazard: Floats
    contacts: Contacts | None


def joined(
    names: Sequence[str], kinds: Sequence[Kind], listed: Graph | None, options: GraphOptions, notices: list[str]
) -> Graph:
    """listed is a graph of the same nodes, whose edges become one more kind of tie."""
    layers = [_listed_layer(listed)] if listed is not None and listed.edge_count else []
    layers += [_layer(kind, len(names)) for kind in kinds]
    keys = _distinct([layer.keys for layer in layers])
    bits, hazard = np.zeros(len(keys), dtype=np.int64), np.zeros(len(keys))
    arcs = [keys.searchsorted(layer.keys) for layer in layers]
    for bit, (layer, own) in enumerate(zip(layers, arcs, strict=True)):
        bits[own] |= 1 << bit
        hazard[own] += layer.hazard
    ties = Ties(tuple(layer.name for layer in layers), bits)
    notices.append(
        f"Built the network from these ties: {'; '.join(ties.kinds)}. The timed solver fits a rate for each. "
        "The paper's solvers use assumed probabilities, which are higher in small groups."
    )
    assumed = -np.expm1(-hazard)
    edges = EdgeList(names, keys // len(names), keys % len(names), assumed, are_probabilities=True)
    graph, said = build_graph(edges, probabilities=options.probabilities, scale=options.scale, seed=options.seed)
    notices += said
    is_guess = uses_weights(options.probabilities) and options.scale == 1 and (listed is None or bool(listed.guess))
    contacts = _contacts(layers, arcs, len(keys), notices)
    return graph.knowing(ties=ties, contacts=contacts, guess=Guess(assumed) if is_guess else None)


def _listed_layer(graph: Graph) -> _Layer:
    tails, heads, probability = graph.edges()
    with np.errstate(divide="ignore"):
        return _Layer(LISTED, tails.astype(np.int64) * len(graph) + heads, -np.log1p(-probability), graph.contacts)


def _layer(kind: Kind, count: int) -> _Layer:
    each_way = [kind.these.astype(np.int64) * count + kind.those, kind.those.astype(np.int64) * count + kind.these]
    keys = _distinct(each_way)
    tails = keys // count
    contacts = None
    if spans := kind.spans:
        _, arcs = np.unique(np.concatenate(each_way), return_inverse=True)
        first, last = np.tile(spans.first, 2), np.tile(spans.last, 2)
        contacts = Contacts.of(len(keys), arcs, first, last, np.ones(len(arcs)), spans.clock)
    return _Layer(kind.name, keys, _REACHED_BY_KIND / (1 + np.bincount(tails)[tails]), contacts)


def _distinct(parts: Sequence[Ints]) -> Ints:
    """np.unique hashes, which is several times slower than sorting here."""
    keys = np.sort(np.concatenate(parts))
    return keys[np.diff(keys, prepend=-1) != 0]


def _contacts(layers: list[_Layer], arcs: Sequence[Ints], arc_count: int, notices: list[str]) -> Contacts | None:
    """Gather the layers' contacts on the finest of their clocks."""
    if len(layers) == 1:
        return layers[0].contacts
    if not (clocks := [layer.contacts.clock for layer in layers if layer.contacts]):
        return None
    comparable = [clock for clock in clocks if clock.dated == clocks[0].dated]
    clock = min(comparable, key=lambda clock: clock.resolution * (clock.unit or clocks[0].unit or 1))
    parts: list[tuple[Ints, Floats, Floats, Floats]] = []
    is_dated, always_open = np.zeros((2, arc_count), dtype=bool)
    for layer, own in zip(layers, arcs, strict=True):
        if layer.contacts and (contacts := _on_clock(layer.contacts, clock)):
            parts.append((own[contacts.arcs], contacts.first, contacts.last, contacts.strength))
            is_dated[own] = True
            continue
        always_open[own] = True
        if layer.contacts:
            notices.append(f"Only one of the two files has dates, so the times of {layer.name!r} were not used.")
    both = np.flatnonzero(is_dated & always_open)
    parts.append((both, np.full(len(both), -np.inf), np.full(len(both), np.inf), np.ones(len(both))))
    owners, first, last, strength = (np.concatenate(values) for values in zip(*parts, strict=True))
    return Contacts.of(arc_count, owners, first, last, strength, clock)


def _on_clock(contacts: Contacts, clock: Clock) -> Contacts | None:
    if contacts.clock == clock:
        return contacts
    first = contacts.clock.bound(clock, contacts.first, last=False)
    last = contacts.clock.bound(clock, contacts.last, last=True)
    return None if first is None or last is None else replace(contacts, first=first, last=last, clock=clock)
