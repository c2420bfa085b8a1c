"""The compiled loop: sweeps of moves, each followed by one sample."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from cascinfer.arrays import Floats, Ints
from cascinfer.solvers.compiled import kernel
from cascinfer.solvers.posterior.chain import CALL_WORK, Chain, refresh, row_at
from cascinfer.solvers.posterior.inner import SOURCE_CHECKSUM, inner
from cascinfer.solvers.posterior.model import Evidence, Network
from cascinfer.solvers.posterior.moves import LONGEST_ROUTE, grow, prune, reroute, shift
from cascinfer.solvers.posterior.parameters import update_horizon, update_strengths


class Workspace(NamedTuple):
    routes: Ints
    scratch: Floats
    # The samples of the latest call, end to end: each member and its step, and where each sample ends.
    nodes: Ints
    steps: Ints
    ends: Ints
    # By incoming arc: its chance of being a tree edge, summed over all samples.
    edge_total: Floats


def empty_workspace(room: int, sweeps: int, arcs: int) -> Workspace:
    return Workspace(
        np.zeros((2, LONGEST_ROUTE + 1), dtype=np.int64),
        np.zeros((4, room + LONGEST_ROUTE)),
        np.zeros(room * sweeps, dtype=np.int32),
        np.zeros(room * sweeps, dtype=np.int32),
        np.zeros(sweeps, dtype=np.int64),
        np.zeros(arcs),
    )


@inner
def _sweeps(
    network: Network,
    evidence: Evidence,
    sizes: Floats,
    chain: Chain,
    space: Workspace,
    sweeps: int,
    moves: int,
    keep: bool,
    seed: int,
) -> None:
    # numba's generator belongs to the thread, so other solves cannot disturb it.
    np.random.seed(seed)
    totals, filled = chain.totals[0], 0
    refresh(network, chain)
    for sweep in range(sweeps):
        for _ in range(moves):
            kind = np.random.random()
            if kind < 0.32:
                grow(network, evidence, sizes, chain)
            elif kind < 0.64:
                prune(network, evidence, sizes, chain)
            elif kind < 0.76:
                shift(network, evidence, chain)
            else:
                reroute(network, evidence, sizes, chain, space.routes, space.scratch[0])
        totals.work += 2 * CALL_WORK * moves
        update_strengths(network, chain, space.scratch)
        update_horizon(network, chain, space.scratch)
        refresh(network, chain)
        if keep:
            filled = space.ends[sweep] = _record(network, chain, space, filled)


@inner
def _record(network: Network, chain: Chain, space: Workspace, filled: int) -> int:
    totals = chain.totals[0]
    for slot in range(totals.size):
        node = chain.members[slot]
        step = np.int64(chain.step[node])
        space.nodes[filled + slot], space.steps[filled + slot] = node, step
        row = row_at(chain, step - 1)
        for arc in range(network.in_start[node], network.in_start[node + 1]):
            sender = network.in_node[arc]
            if chain.step[sender] == step - 1:
                space.edge_total[arc] += chain.force[sender] * network.in_hazard[row, arc] / chain.pressure[node]
    return filled + totals.size


def _entry_point(checksum: int) -> Callable[..., int]:
    @kernel
    def run_sweeps(arguments: Any) -> int:
        _sweeps(*arguments)
        # A closure's variables are part of its cache key.
        return checksum

    return lambda *arguments: run_sweeps(arguments)


run_sweeps = _entry_point(SOURCE_CHECKSUM)
