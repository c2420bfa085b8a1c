"""Metropolis-Hastings moves that change which hidden nodes were reached, and when.

A node that enters draws its strength from the prior, which cancels.
"""

import math

import numpy as np

from cascinfer.solvers.posterior.chain import (
    CALL_WORK,
    LONGEST_ROUTE,
    NEVER,
    Chain,
    Workspace,
    fresh_strength,
    is_needed,
    lift,
    place,
    row_at,
    share_at,
    slot_at,
)
from cascinfer.solvers.posterior.model import Evidence
from cascinfer.solvers.posterior.network import Network
from cascinfer.solvers.shared.inner import inner
from cascinfer.support.arrays import Ints

# A re-routing goes on up through a hidden node with this chance.
CLIMB = 0.7
NOBODY = -1
# A group of known links slides by at most this many steps at a time.
LONGEST_SLIDE = 2


@inner
def accept(log_ratio: float) -> bool:
    return log_ratio >= 0 or np.random.random() < math.exp(log_ratio)


@inner
def passed_over(network: Network, node: int) -> bool:
    """A move and its reverse are dropped alike, so this changes no acceptance ratio."""
    return network.attention[node] < 1 and np.random.random() >= network.attention[node]


@inner
def any_member(chain: Chain, first: int, last: int) -> int:
    return chain.members[first + int(np.random.random() * (last - first))]


@inner
def grow(network: Network, evidence: Evidence, chain: Chain) -> None:
    """Propose that an attempt, drawn by its untilted hazard, succeeded."""
    totals = chain.totals
    hidden, output = totals.size - evidence.observed, totals.output
    slot, left = slot_at(chain, np.random.random() * output)
    if not 0 <= left < chain.output[slot] or hidden == evidence.most_hidden:
        return
    sender = chain.members[slot]
    step = chain.step[sender]
    row, low, high = row_at(chain, step), network.out_start[sender], network.out_start[sender + 1]
    wanted = network.out_cumulative[2 * low + row] + left / chain.force[sender]
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if network.out_cumulative[2 * middle + row] <= wanted else (low, middle)
    node = network.out_node[low]
    if chain.step[node] != NEVER or not evidence.free[node] or passed_over(network, node):
        return
    change = (
        place(network, chain, node, step + 1, fresh_strength(chain))
        + evidence.sizes[hidden + 1]
        - evidence.sizes[hidden]
    )
    if not accept(change + math.log(output * chain.tilt[node] / (chain.pressure[node] * (hidden + 1)))):
        lift(network, chain, node)


@inner
def prune(network: Network, evidence: Evidence, chain: Chain) -> None:
    """Propose that a hidden node was not reached: the reverse of grow()."""
    totals = chain.totals
    hidden = totals.size - evidence.observed
    if hidden == 0:
        return
    node = any_member(chain, evidence.observed, totals.size)
    if not evidence.free[node] or passed_over(network, node) or is_needed(network, chain, node):
        return
    step = chain.step[node]
    change = lift(network, chain, node) + evidence.sizes[hidden - 1] - evidence.sizes[hidden]
    pressure = chain.pressure[node] / chain.tilt[node]
    if not accept(change + math.log(pressure * hidden / max(totals.output, pressure))):
        place(network, chain, node, step, chain.strength[node])


@inner
def shift(network: Network, evidence: Evidence, chain: Chain) -> None:
    """Propose that a hidden node was reached by another sender, at another step."""
    totals = chain.totals
    if totals.size == evidence.observed:
        return
    node = any_member(chain, evidence.observed, totals.size)
    if passed_over(network, node) or is_needed(network, chain, node):
        return
    old_step, new_step, total = chain.step[node], 0, 0.0
    for arc in range(network.in_start[node], network.in_start[node + 1]):
        sender = network.in_node[arc]
        sent = chain.step[sender]
        if sent < totals.horizon:
            hazard = chain.force[sender] * network.in_hazard[2 * arc + (sent + 1 == totals.horizon)]
            total += hazard
            if np.random.random() * total < hazard:
                new_step = sent + 1
            totals.work += CALL_WORK // 3
    totals.work += network.in_start[node + 1] - network.in_start[node]
    if new_step == old_step or new_step == 0:
        return
    old_pressure, strength = chain.pressure[node], chain.strength[node]
    change = lift(network, chain, node) + place(network, chain, node, new_step, strength)
    if not accept(change + math.log(max(old_pressure, 1e-30) / chain.pressure[node])):
        lift(network, chain, node)
        place(network, chain, node, old_step, strength)


@inner
def slide(network: Network, evidence: Evidence, chain: Chain, group: int) -> None:
    """Propose that a group of unseen nodes, which known links tie together, all came earlier or later."""
    first, last = evidence.group_start[group], evidence.group_start[group + 1]
    steps = int(np.random.random() * 2 * LONGEST_SLIDE) - LONGEST_SLIDE
    steps += steps >= 0
    top, bottom = chain.step[evidence.grouped[first]], chain.step[evidence.grouped[last - 1]]
    if min(top, top + steps) < 1 or bottom + steps > chain.totals.horizon:
        return
    change = _move_by(network, evidence, chain, first, last, steps)
    if chain.totals.orphans or not accept(change):
        _move_by(network, evidence, chain, first, last, -steps)


@inner
def _move_by(network: Network, evidence: Evidence, chain: Chain, first: int, last: int, steps: int) -> float:
    change = 0.0
    for position in range(first, last):
        node = evidence.grouped[position]
        step = chain.step[node]
        change += lift(network, chain, node)
        change += place(network, chain, node, step + steps, chain.strength[node])
    return change


@inner
def choose_sender(
    network: Network, evidence: Evidence, chain: Chain, node: int, outsiders: bool, given: int
) -> tuple[int, float]:
    """Draw a sender for the node, unless one is given, and return it with the log chance of drawing it.

    Senders are the members one step before it and, with outsiders, the nodes that could be placed there.
    """
    step = chain.step[node] - 1
    row, guide_row = row_at(chain, step), min(step, evidence.last_guide) * evidence.nodes
    outsider_force = share_at(chain, step) if outsiders and (step > 0 or chain.totals.roots == 0) else 0.0
    first, last = network.in_start[node], network.in_start[node + 1]
    chain.totals.work += 2 * (last - first) + 2 * CALL_WORK
    chosen, chosen_weight, total, next_draw = NOBODY, 0.0, 0.0, 0.0
    for arc in range(first, last):
        sender = network.in_node[arc]
        if chain.step[sender] == step:
            weight = chain.force[sender] * network.in_hazard[2 * arc + row]
        elif outsider_force and chain.step[sender] == NEVER:
            weight = outsider_force * evidence.guide[guide_row + sender] * network.in_hazard[2 * arc + row]
        else:
            continue
        total += weight
        # Weighted reservoir sampling with jumps: one pass, and few random draws.
        if given == NOBODY and total > next_draw:
            chosen, chosen_weight, next_draw = sender, weight, total / (1 - np.random.random())
        elif given == sender:
            chosen, chosen_weight = sender, weight
    return chosen, math.log(chosen_weight / total) if chosen_weight > 0 else -math.inf


@inner
def reroute(network: Network, evidence: Evidence, chain: Chain, space: Workspace) -> None:
    """Propose to replace the hidden nodes on the way up from a member by others, as many or not.

    This is the only move that can shift a node on which others depend, or an unknown source.
    """
    totals = chain.totals
    size, from_observed = totals.size, np.random.random() < 0.5
    end = any_member(chain, 0, evidence.observed if from_observed else size)
    end_step = chain.step[end]
    if chain.senders[end] == 0 or passed_over(network, end):
        return
    old, new, saved = space.old_route, space.new_route, space.old_strengths
    old[0] = new[0] = end
    removed, anchor, ratio = _climb(network, evidence, chain, old)
    if removed == LONGEST_ROUTE:
        return
    # Lift from the top down, so that each link is weighed in just the state from which it would grow back.
    if removed and anchor != NOBODY:
        ratio += choose_sender(network, evidence, chain, old[removed], True, anchor)[1]
    for position in range(removed, 0, -1):
        saved[position] = chain.strength[old[position]]
        ratio += lift(network, chain, old[position])
        ratio += choose_sender(network, evidence, chain, old[position - 1], True, old[position])[1]

    added, old_anchor, anchor, joined = 0, anchor, NOBODY, False
    while not joined:
        sender, chance = choose_sender(network, evidence, chain, new[added], True, NOBODY)
        if sender == NOBODY:
            break
        ratio -= chance
        if chain.step[sender] != NEVER:
            anchor, joined = sender, True
        elif (
            added + 1 == LONGEST_ROUTE
            or totals.size - evidence.observed == evidence.most_hidden
            or passed_over(network, sender)
        ):
            break
        else:
            # Put off until now, as most proposals from a bare end change nothing.
            if added + removed == 0:
                ratio += choose_sender(network, evidence, chain, end, True, old_anchor)[1]
            added += 1
            new[added] = sender
            ratio += place(network, chain, sender, end_step - added, fresh_strength(chain))
            joined = added == end_step

    if joined and totals.orphans == 0 and added + removed:
        ratio += _climb_chance(network, evidence, chain, new, added, anchor)
        ratio += evidence.sizes[totals.size - evidence.observed] - evidence.sizes[size - evidence.observed]
        if accept(ratio if from_observed else ratio + math.log(size / totals.size)):
            return
    for position in range(1, added + 1):
        lift(network, chain, new[position])
    for position in range(1, removed + 1):
        place(network, chain, old[position], end_step - position, saved[position])


@inner
def _climb(network: Network, evidence: Evidence, chain: Chain, route: Ints) -> tuple[int, int, float]:
    """Fill the route upwards with hidden senders. Return their number, the node above, and -log of the chance.

    The chance leaves out the attention of the nodes passed, which cancels with that of placing them again.
    """
    length, surprise = 0, 0.0
    while length < LONGEST_ROUTE and chain.step[route[length]] > 0:
        sender, chance = choose_sender(network, evidence, chain, route[length], False, NOBODY)
        surprise -= chance
        if not evidence.free[sender]:
            return length, sender, surprise
        if np.random.random() >= CLIMB * network.attention[sender]:
            return length, sender, surprise - math.log(1 - CLIMB * network.attention[sender])
        length += 1
        route[length] = sender
        surprise -= math.log(CLIMB)
    return length, NOBODY, surprise


@inner
def _climb_chance(network: Network, evidence: Evidence, chain: Chain, route: Ints, length: int, anchor: int) -> float:
    """The log chance that _climb() takes this very route."""
    chance = length * math.log(CLIMB)
    for position in range(length):
        chance += choose_sender(network, evidence, chain, route[position], False, route[position + 1])[1]
    if anchor != NOBODY:
        chance += choose_sender(network, evidence, chain, route[length], False, anchor)[1]
        chance += math.log(1 - CLIMB * network.attention[anchor]) if evidence.free[anchor] else 0.0
    return chance
