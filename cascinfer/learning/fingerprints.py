"""Knowing a past cascade again under another name, without storing its times."""

from collections.abc import Sequence
from hashlib import sha256

import numpy as np

from cascinfer.data.cascade import Cascade
from cascinfer.data.graph import Graph
from cascinfer.support.arrays import Floats, Ints

# Fewer different times than this can match another cascade's by chance.
LEAST_TIMES = 6
# Times count in hundredths of the cascade's length. The odd offset keeps whole days off the edge of a hundredth.
_PARTS, _OFFSET = 100, 0.318_309


def fingerprints_of(graph: Graph, cascades: Sequence[Cascade]) -> frozenset[str]:
    """One that depends on each cascade's name, and where it has enough times, one that does not."""
    found = {cascade.fingerprint for cascade in cascades}
    for cascade in cascades:
        names = [node for node in cascade.times if node in graph]
        times = np.array([cascade.times[node] for node in names], dtype=float)
        if cascade.clock and (nameless := nameless_fingerprint(graph, graph.locate(names), times)):
            found.add(nameless)
    return frozenset(found)


def nameless_fingerprint(graph: Graph, nodes: Ints, times: Floats) -> str | None:
    """A hash of who came roughly when, among the dated nodes that have an edge. Shifts and units do not change it."""
    kept = graph.has_edge[nodes] & ~np.isnan(times)
    nodes, times = nodes[kept], times[kept]
    if len(np.unique(times)) < LEAST_TIMES:
        return None
    parts = np.floor((times - times.min()) / np.ptp(times) * _PARTS + _OFFSET).astype(int)
    entries = sorted(f"{graph.names[node]}\0{part}" for node, part in zip(nodes.tolist(), parts.tolist(), strict=True))
    return sha256("\0".join(entries).encode(errors="replace")).hexdigest()[:16]
