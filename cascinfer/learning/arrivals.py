"""Past cascades in real time as arrays: who was reached when, and what the record says of their parents."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from hashlib import sha256

import numpy as np

from cascinfer.clocks.clock import Clock
from cascinfer.data.cascade import Cascade
from cascinfer.data.graph import Graph, Node
from cascinfer.support.arrays import Floats, Ints

# In place of a parent: none is listed, it came from outside, or the one listed is no node of the graph.
UNKNOWN, OUTSIDE, STRANGER = -1, -2, -3


@dataclass(frozen=True)
class Arrivals:
    """One cascade. Times are on its own clock, and NaN for the undated."""

    clock: Clock
    node: Ints
    parent: Ints
    recorded: Floats
    # Within the stretch that the recorded time stands for. Two of one day may then be linked, but only one way.
    moment: Floats
    # When it could no longer pass it on.
    end: Floats


def arrivals_in(graph: Graph, cascades: Sequence[Cascade]) -> list[Arrivals]:
    """Only what the cascades hold decides the result: not their names, their order or the order of their rows."""
    copies: Counter[bytes] = Counter()
    found = []
    for content, cascade in sorted(((_digest(one), one) for one in cascades), key=lambda pair: pair[0]):
        copies[content] += 1
        found.append(_arrivals(graph, cascade, np.random.default_rng([*content, copies[content]])))
    return found


def _digest(cascade: Cascade) -> bytes:
    listed = _listed_parents(cascade)
    rows = sorted(
        f"{node}\0{float(cascade.times.get(node, np.nan))}\0{listed.get(node, '')}\0{cascade.facts.ends.get(node)}"
        for node in cascade.reached
    )
    return sha256("\0".join(rows).encode(errors="replace")).digest()


def _listed_parents(cascade: Cascade) -> dict[Node, Node | None]:
    return {**cascade.facts.parents, **(cascade.parents or {})}


def _arrivals(graph: Graph, cascade: Cascade, generator: np.random.Generator) -> Arrivals:
    assert cascade.clock
    names, listed = sorted((node for node in cascade.reached if node in graph), key=str), _listed_parents(cascade)
    parents = [_position(graph, listed[node]) if node in listed else UNKNOWN for node in names]
    recorded = np.array([cascade.times.get(node, np.nan) for node in names], dtype=float)
    generations = np.array([cascade.steps.get(node, 0) if cascade.parents else 0 for node in names])
    ends = np.array([cascade.facts.ends.get(node, np.inf) for node in names], dtype=float)
    return Arrivals(
        cascade.clock,
        graph.locate(names),
        np.array(parents, dtype=np.int64),
        recorded,
        _moments(recorded, generations, cascade.clock, generator),
        cascade.clock.stretch(ends)[1],
    )


def _position(graph: Graph, parent: Node | None) -> int:
    return OUTSIDE if parent is None else graph.index.get(parent, STRANGER)


def _moments(recorded: Floats, generations: Ints, clock: Clock, generator: np.random.Generator) -> Floats:
    """Random moments, dealt out among those of one recorded time so that a parent comes before its child."""
    shares = generator.uniform(0, 1, len(recorded))
    shares[np.lexsort((shares, generations, recorded))] = shares[np.lexsort((shares, recorded))]
    earliest, latest = clock.stretch(recorded)
    return earliest + shares * (latest - earliest)
