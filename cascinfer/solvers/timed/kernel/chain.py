"""One chain's current cascade: a time for each reached node. Parents are summed out."""

from typing import Any, NamedTuple

import numpy as np

from cascinfer.clocks.interval_law import CELLS
from cascinfer.solvers.timed.model.evidence import STRENGTH_SHAPES, Evidence
from cascinfer.solvers.timed.model.network import Arcs, Network
from cascinfer.support.arrays import Floats, Ints

ABSENT = -1
# Work is counted in arcs scanned. A reached neighbour, and a move's own logarithms and draws, cost about this many.
NEIGHBOUR_WORK, MOVE_WORK = 6, 120
CONTACT_WORK = 8

_COUNTS = ("size", "senders", "receivers", "links", "work", "row")
# power is what the fit adds to the power of in-degree that the guessed hazards start with.
_PARAMETERS = ("mean", "variation", "shape", "end", "outside", "lag", "power", "reach")
# Of the neighbourhood last gathered, the place last weighed, and the parents last drawn.
_SUMS = ("missed", "missed_chance", "spared", "incoming", "forwards", "backwards", "nearby")
_SUMS_OF_EDGES = ("edges", "delay", "delay_squared", "log_degree")


def _record(whole: tuple[str, ...], real: tuple[str, ...]) -> np.dtype[np.void]:
    return np.dtype([(name, np.int64) for name in whole] + [(name, np.float64) for name in real])


TOTALS = _record(_COUNTS, _PARAMETERS + _SUMS + _SUMS_OF_EDGES)
# A reached neighbour. weight is its arc's rate, times its strength if it is a sender, whose end of spreading is stop.
# hazard is what a sender's arc would spend if the node were never reached.
NEIGHBOUR = _record(
    ("slot", "position", "barred"), ("time", "probability", "weight", "guide", "stop", "hazard", "others", "own")
)
# An arc between two reached nodes, from the earlier to the later.
LINK = np.dtype([("sender", np.int32), ("receiver", np.int32), ("arc", np.int64), ("rate", np.float64)])
# arc is the one it came by, as last drawn. pressure is its senders' rate at its time. missed is the hazard of its arcs
# to unreached nodes, but for those that have contacts, and missed_chance the sum of their probabilities.
MEMBER = _record(
    ("node", "arc"), ("time", "strength", "pressure", "missed", "missed_chance", "sum", "children", "attempts")
)


class Chain(NamedTuple):
    # By node: its place among the members, or ABSENT.
    slot: Ints
    # MEMBER records: the reached nodes, seen ones first.
    members: Any
    # See spreaders.py. totals.reach is the sum of all.
    reaches: Floats
    # The interval's distribution, and room for a proposed one.
    table: Floats
    proposed_table: Floats
    # By kind of tie, and their sums by pattern.
    rates: Floats
    pattern_rates: Floats
    # A TOTALS record.
    totals: Any


class Scratch(NamedTuple):
    senders: Any
    receivers: Any
    links: Any
    # By pattern, and by kind.
    pattern_attempts: Floats
    through: Floats


class Tally(NamedTuple):
    """Sums over the samples kept."""

    # By outgoing arc: its chance of being a tree edge.
    edges: Floats
    # By node.
    reached: Floats
    outside: Floats
    time: Floats


def empty_chain(evidence: Evidence, network: Network) -> Chain:
    totals = np.zeros(1, TOTALS)[0]
    totals["shape"], totals["end"], totals["outside"] = STRENGTH_SHAPES[-2], evidence.closing, 1
    totals["lag"] = evidence.lag
    return Chain(
        np.full(evidence.nodes, ABSENT, dtype=np.int32),
        np.zeros(evidence.seen + evidence.most_hidden, MEMBER),
        np.zeros(evidence.seen + evidence.most_hidden + 1),
        np.zeros(CELLS + 1),
        np.zeros(CELLS + 1),
        network.rate_mean.copy(),
        np.zeros(network.patterns),
        totals,
    )


def empty_scratch(out: Arcs, into: Arcs, network: Network) -> Scratch:
    # Only the pages that are written to take memory.
    return Scratch(
        np.empty(np.diff(into.start).max() + 1, NEIGHBOUR),
        np.empty(np.diff(out.start).max() + 1, NEIGHBOUR),
        np.empty(len(out.node) + 1, LINK),
        np.zeros(network.patterns),
        np.zeros(network.kinds),
    )


def empty_tally(nodes: int, arcs: int) -> Tally:
    return Tally(np.zeros(arcs), np.zeros(nodes), np.zeros(nodes), np.zeros(nodes))


class Sampler(NamedTuple):
    """All that a move reads and writes."""

    out: Arcs
    into: Arcs
    network: Network
    evidence: Evidence
    chain: Chain
    scratch: Scratch
