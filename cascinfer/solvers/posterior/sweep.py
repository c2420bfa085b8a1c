"""The compiled loop: sweeps of moves, each followed by one sample."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from cascinfer.solvers.posterior.chain import CALL_WORK, Chain, Workspace, refresh, row_at
from cascinfer.solvers.posterior.model import Evidence
from cascinfer.solvers.posterior.moves import NOBODY, grow, prune, reroute, shift, slide
from cascinfer.solvers.posterior.network import Network
from cascinfer.solvers.posterior.parameters import update_hazards, update_horizon, update_strengths
from cascinfer.solvers.shared.checksum import source_checksum
from cascinfer.solvers.shared.compiled import kernel
from cascinfer.solvers.shared.inner import as_pointers, inner

SLIDES_PER_SWEEP = 4


class Batch(NamedTuple):
    sweeps: int
    moves: int
    keep: bool
    seed: int


@inner
def _sweeps(network: Network, evidence: Evidence, chain: Chain, space: Workspace, batch: Batch) -> None:
    sweeps, moves, keep, seed = batch
    # numba's generator belongs to the thread, which is the chains' own.
    np.random.seed(seed)
    totals, filled = chain.totals, 0
    # Every sweep ends with a refresh, so only a new chain needs one.
    if totals.work == 0:
        refresh(network, chain)
    for sweep in range(sweeps):
        for _ in range(moves):
            kind = np.random.random()
            if kind < 0.32:
                grow(network, evidence, chain)
            elif kind < 0.64:
                prune(network, evidence, chain)
            elif kind < 0.76:
                shift(network, evidence, chain)
            else:
                reroute(network, evidence, chain, space)
        totals.work += 2 * CALL_WORK * moves
        for turn in range(SLIDES_PER_SWEEP * evidence.groups):
            slide(network, evidence, chain, turn % evidence.groups)
        hit_degrees = update_strengths(network, chain, space)
        if network.fitted:
            update_hazards(network, chain, space, hit_degrees)
            refresh(network, chain)
        update_horizon(network, chain, space)
        refresh(network, chain)
        if keep:
            filled = space.ends[sweep] = _record(network, chain, space, filled)


@inner
def _record(network: Network, chain: Chain, space: Workspace, filled: int) -> int:
    totals = chain.totals
    for slot in range(totals.size):
        node = chain.members[slot]
        step = chain.step[node]
        space.nodes[filled + slot], space.steps[filled + slot] = node, step
        row = row_at(chain, step - 1)
        parent, left = NOBODY, np.random.random()
        for arc in range(network.in_start[node], network.in_start[node + 1]):
            sender = network.in_node[arc]
            if chain.step[sender] == step - 1:
                hazard = chain.force[sender] * chain.tilt[node] * network.in_hazard[2 * arc + row]
                chance = hazard / chain.pressure[node]
                space.edge_total[arc] += chance
                if left >= 0:
                    parent = sender
                left -= chance
        space.parents[filled + slot] = parent
    return filled + totals.size


def _entry_point(checksum: int) -> Callable[..., int]:
    @kernel
    def run_sweeps(network: Network, evidence: Evidence, chain: Chain, space: Workspace, batch: Batch) -> int:
        _sweeps(as_pointers(network), as_pointers(evidence), as_pointers(chain), as_pointers(space), batch)
        # A closure's variables are part of its cache key.
        return checksum

    return run_sweeps


run_sweeps = _entry_point(source_checksum(__file__))
