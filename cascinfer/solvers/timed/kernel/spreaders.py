"""Choosing a member by the summed hazard of its arcs, so that a hub is offered as many children as it should have.

The members' hazards are kept in a Fenwick tree by slot.
"""

import numpy as np

from cascinfer.solvers.timed.kernel.chain import Sampler
from cascinfer.solvers.timed.kernel.compiling import inlined


@inlined
def reach_of(sampler: Sampler, node: int) -> float:
    out = sampler.out
    return out.cumulative[out.start[node + 1]] - out.cumulative[out.start[node]]


@inlined
def add_reach(sampler: Sampler, slot: int, hazard: float) -> None:
    sampler.chain.totals.reach += hazard
    place = slot + 1
    while place <= sampler.evidence.seen + sampler.evidence.most_hidden:
        sampler.chain.reaches[place] += hazard
        place += place & -place


@inlined
def draw_spreader(sampler: Sampler) -> int:
    totals = sampler.chain.totals
    point, slot, stride = np.random.random() * totals.reach, 0, 1
    while 2 * stride < totals.size:
        stride *= 2
    while stride:
        if slot + stride < totals.size and sampler.chain.reaches[slot + stride] <= point:
            slot += stride
            point -= sampler.chain.reaches[slot]
        stride //= 2
    return slot
