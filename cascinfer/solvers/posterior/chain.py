"""One chain's current cascade, and how its likelihood changes as a node enters or leaves.

The cascade is a step for each node. Parents are summed out: a node needs only some sender one step before it.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from cascinfer.solvers.posterior.model import STRENGTH_SHAPES
from cascinfer.solvers.posterior.network import MIDDLE, POWER_STEP, POWERS, Network
from cascinfer.solvers.shared.inner import inner
from cascinfer.support.arrays import Floats, Ints

NEVER = 1 << 30
LEAST_STRENGTH = 1e-4
LONGEST_ROUTE = 24
WIDE_BLOCK, NARROW_BLOCK = 1024, 32
# Work is counted in arcs scanned. A logarithm or a random draw costs about this many.
CALL_WORK = 25

TOTALS = np.dtype(
    [
        ("size", np.int64),
        ("roots", np.int64),
        # Nodes with no sender one step before them. Only a move in progress leaves any.
        ("orphans", np.int64),
        # The last step, and the share of its attempts that were made.
        ("horizon", np.int64),
        ("share", np.float64),
        ("shape", np.float64),
        # A factor on all hazards, and the place of the power of in-degree. They move only if the network is fitted.
        ("level", np.float64),
        ("power", np.int64),
        ("output", np.float64),
        ("work", np.int64),
    ]
)


class Chain(NamedTuple):
    # By node. force is strength times the level, and the share of the node's attempts that were made.
    step: Ints
    strength: Floats
    force: Floats
    # A factor on the hazards into the node, from the power of its in-degree.
    tilt: Floats
    # Whether it is known to have come from outside, and so needs no sender.
    imported: Ints
    # Of a node's senders one step before it: their summed hazard, their number, and the chance that any succeeds
    # (1 if there is none).
    pressure: Floats
    senders: Ints
    chance: Floats
    slot: Ints
    # By slot: the reached nodes, observed ones first, and the summed hazard of each one's arcs, untilted.
    members: Ints
    output: Floats
    # output summed over blocks of slots, so that drawing a member by its output need not read them all.
    wide_output: Floats
    narrow_output: Floats
    # A TOTALS record.
    totals: Any


def empty_chain(nodes: int, room: int, horizon: int) -> Chain:
    totals = np.zeros(1, TOTALS)[0]
    totals["horizon"], totals["share"], totals["shape"] = horizon, 1, STRENGTH_SHAPES[-1]
    totals["level"], totals["power"] = 1, MIDDLE
    return Chain(
        step=np.full(nodes, NEVER, dtype=np.int32),
        strength=np.zeros(nodes),
        force=np.zeros(nodes),
        tilt=np.ones(nodes),
        imported=np.zeros(nodes, dtype=np.uint8),
        pressure=np.zeros(nodes),
        senders=np.zeros(nodes, dtype=np.int32),
        chance=np.zeros(nodes),
        slot=np.zeros(nodes, dtype=np.int32),
        members=np.zeros(room, dtype=np.int32),
        output=np.zeros(room),
        wide_output=np.zeros(room // WIDE_BLOCK + 1),
        narrow_output=np.zeros(room // NARROW_BLOCK + 1),
        totals=totals,
    )


class Workspace(NamedTuple):
    """Room for the kernels to work in."""

    old_route: Ints
    new_route: Ints
    old_strengths: Floats
    hits: Floats
    exposure: Floats
    # By row of hazards: the pressure on each deepest node, and the hazard of the attempts that failed at the deepest
    # step and at the one after.
    deepest: Floats
    failed: Floats
    failed_after: Floats
    # By power: the hazard of all attempts at level 1.
    attempted: Floats
    # The samples of the latest batch, end to end: each member, its step and its parent, and where each sample ends.
    nodes: Ints
    steps: Ints
    parents: Ints
    ends: Ints
    # By incoming arc: its chance of being a tree edge, summed over all samples.
    edge_total: Floats


def empty_workspace(room: int, sweeps: int, arcs: int) -> Workspace:
    return Workspace(
        old_route=np.zeros(LONGEST_ROUTE + 1, dtype=np.int64),
        new_route=np.zeros(LONGEST_ROUTE + 1, dtype=np.int64),
        old_strengths=np.zeros(LONGEST_ROUTE + 1),
        hits=np.zeros(room),
        exposure=np.zeros(room),
        deepest=np.zeros(2 * room),
        failed=np.zeros(2),
        failed_after=np.zeros(2),
        attempted=np.zeros(POWERS),
        nodes=np.zeros(room * sweeps, dtype=np.int64),
        steps=np.zeros(room * sweeps, dtype=np.int64),
        parents=np.zeros(room * sweeps, dtype=np.int32),
        ends=np.zeros(sweeps, dtype=np.int64),
        edge_total=np.zeros(arcs),
    )


@inner
def row_at(chain: Chain, step: int) -> int:
    """The row of hazards for senders at this step."""
    return 1 if step + 1 == chain.totals.horizon else 0


@inner
def share_at(chain: Chain, step: int) -> float:
    """The share of their attempts that senders at this step made, times the level."""
    totals = chain.totals
    if step + 1 == totals.horizon:
        return totals.share * totals.level
    return totals.level if step < totals.horizon else 0.0


@inner
def total_hazard(network: Network, chain: Chain, node: int, row: int) -> float:
    if network.fitted:
        return float(network.tilted_total[POWERS * node + chain.totals.power])
    return network.out_total[2 * node + row]


@inner
def _take_seat(network: Network, chain: Chain, node: int, slot: int) -> None:
    """Work out what follows for a member from its step and strength alone."""
    step = chain.step[node]
    chain.slot[node] = slot
    chain.force[node] = chain.strength[node] * share_at(chain, step)
    if network.fitted:
        chain.tilt[node] = math.exp(POWER_STEP * (MIDDLE - chain.totals.power) * network.log_degree[node])
    _set_output(chain, slot, chain.force[node] * network.out_total[2 * node + row_at(chain, step)])


@inner
def _attempts(network: Network, chain: Chain, node: int) -> float:
    """The summed hazard of all of a member's attempts."""
    return chain.force[node] * total_hazard(network, chain, node, row_at(chain, chain.step[node]))


@inner
def chance_reached(pressure: float) -> float:
    return -math.expm1(-max(pressure, 1e-30))


@inner
def fresh_strength(chain: Chain) -> float:
    shape = chain.totals.shape
    return max(LEAST_STRENGTH, np.random.gamma(shape, 1 / shape))


@inner
def place(network: Network, chain: Chain, node: int, step: int, strength: float) -> float:
    """Add a node to the cascade, and return the change in log likelihood, orphans' own terms left out."""
    totals = chain.totals
    chain.step[node], chain.strength[node] = step, strength
    chain.members[totals.size] = node
    _take_seat(network, chain, node, totals.size)
    totals.size += 1
    change = _as_receiver(network, chain, node, 1.0) + _as_sender(network, chain, node, 1.0)
    return change - _attempts(network, chain, node)


@inner
def lift(network: Network, chain: Chain, node: int) -> float:
    """Undo place()."""
    totals, slot = chain.totals, chain.slot[node]
    change = _as_receiver(network, chain, node, -1.0) + _as_sender(network, chain, node, -1.0)
    change += _attempts(network, chain, node)
    totals.size -= 1
    last = chain.members[totals.size]
    chain.slot[last], chain.members[slot] = slot, last
    _set_output(chain, slot, chain.output[totals.size])
    _set_output(chain, totals.size, 0.0)
    chain.step[node] = NEVER
    return change


@inner
def _set_output(chain: Chain, slot: int, output: float) -> None:
    totals, change = chain.totals, output - chain.output[slot]
    chain.output[slot] = output
    chain.wide_output[slot // WIDE_BLOCK] += change
    chain.narrow_output[slot // NARROW_BLOCK] += change
    totals.output += change


@inner
def slot_at(chain: Chain, left: float) -> tuple[int, float]:
    """With the members' outputs laid end to end, return the slot at this point and how far into it that is."""
    slot, left = _skip(chain, chain.wide_output, WIDE_BLOCK, 0, left)
    slot, left = _skip(chain, chain.narrow_output, NARROW_BLOCK, slot, left)
    return _skip(chain, chain.output, 1, slot, left)


@inner
def _skip(chain: Chain, sums: Floats, width: int, slot: int, left: float) -> tuple[int, float]:
    totals, block = chain.totals, slot // width
    while slot + width < totals.size and left >= sums[block]:
        left -= sums[block]
        slot, block = slot + width, block + 1
        totals.work += 1
    return slot, left


@inner
def _as_receiver(network: Network, chain: Chain, node: int, sign: float) -> float:
    totals, step = chain.totals, chain.step[node]
    first, last = network.in_start[node], network.in_start[node + 1]
    # Attempts that came at the node's own step or later need not have failed.
    excused, pressure, senders = 0.0, 0.0, 0
    for arc in range(first, last):
        sender = network.in_node[arc]
        sent = chain.step[sender]
        if sent != NEVER and sent >= step - 1:
            hazard = chain.force[sender] * network.in_hazard[2 * arc + (sent + 1 == totals.horizon)]
            excused += hazard
            if sent == step - 1:
                pressure += hazard
                senders += 1
    totals.work += last - first + 4 * CALL_WORK
    if network.fitted:
        excused *= chain.tilt[node]
        pressure *= chain.tilt[node]
    chain.pressure[node], chain.senders[node] = pressure, senders
    chain.chance[node] = chance_reached(pressure) if senders else 1.0
    if step == 0:
        totals.roots += int(sign)
    elif senders == 0 and not chain.imported[node]:
        totals.orphans += int(sign)
    return sign * (excused + math.log(chain.chance[node]))


@inner
def _as_sender(network: Network, chain: Chain, node: int, sign: float) -> float:
    totals, step, force = chain.totals, chain.step[node], chain.force[node]
    if step >= totals.horizon:
        return 0.0
    # Receivers' chances are multiplied up in factor, as a logarithm for each would take most of the time.
    row, change, factor = row_at(chain, step), 0.0, 1.0
    first, last = network.out_start[node], network.out_start[node + 1]
    for arc in range(first, last):
        receiver = network.out_node[arc]
        if chain.step[receiver] > step + 1:
            continue
        hazard = sign * force * network.out_hazard[2 * arc + row]
        if network.fitted:
            hazard *= chain.tilt[receiver]
        change += hazard
        if chain.step[receiver] == step + 1:
            before, had = chain.pressure[receiver], chain.senders[receiver]
            has = had + int(sign)
            after = before + hazard if has else 0.0
            chain.pressure[receiver], chain.senders[receiver] = after, has
            totals.orphans += int(has == 0) - int(had == 0)
            chance = chance_reached(after) if has else 1.0
            factor *= chance / chain.chance[receiver]
            chain.chance[receiver] = chance
            if not 1e-200 < factor < 1e200:
                change, factor = change + math.log(factor), 1.0
            totals.work += 2 * CALL_WORK
    totals.work += last - first
    return change + math.log(factor)


@inner
def is_needed(network: Network, chain: Chain, node: int) -> bool:
    """Whether the node is a root or another's only sender."""
    step, totals = chain.step[node], chain.totals
    if step >= totals.horizon:
        return False
    totals.work += (network.out_start[node + 1] - network.out_start[node]) // 2
    for arc in range(network.out_start[node], network.out_start[node + 1]):
        receiver = network.out_node[arc]
        if chain.step[receiver] == step + 1 and chain.senders[receiver] == 1:
            return True
    return step == 0


@inner
def refresh(network: Network, chain: Chain) -> None:
    """Work out everything that follows from the members' steps and strengths, and from the parameters."""
    totals = chain.totals
    totals.output, totals.roots = 0.0, 0
    for slot in range(0, totals.size, NARROW_BLOCK):
        chain.wide_output[slot // WIDE_BLOCK] = chain.narrow_output[slot // NARROW_BLOCK] = 0.0
    for slot in range(totals.size):
        chain.output[slot] = 0.0
        _take_seat(network, chain, chain.members[slot], slot)
    for slot in range(totals.size):
        _as_receiver(network, chain, chain.members[slot], 1.0)
