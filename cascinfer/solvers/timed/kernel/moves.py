"""The Metropolis-Hastings moves on the cascade: add, drop, shift and swap one node."""

import math

import numpy as np

from cascinfer.solvers.shared.inner import inner
from cascinfer.solvers.timed.kernel.chain import ABSENT, Sampler
from cascinfer.solvers.timed.kernel.compiling import at, inlined
from cascinfer.solvers.timed.kernel.interval import draw_delay, last_at_most, look_up
from cascinfer.solvers.timed.kernel.neighbourhood import gather, place, remove, weigh
from cascinfer.solvers.timed.kernel.passing import draw_arrival
from cascinfer.solvers.timed.kernel.sightings import draw_before_sighting, has_sighting, sighting_gain
from cascinfer.solvers.timed.kernel.spreaders import draw_spreader, reach_of
from cascinfer.solvers.timed.model.network import Arcs

LEAST_STRENGTH = 1e-6
# A node with more arcs than this is moved less often, in proportion. Else a hub would make a sweep quadratic.
HUB_ARCS = 1_000
# Few times fit both a contact and a sighting, so more are tried.
TRIES_WITH_CONTACTS = 6


@inner
def pick(count: int) -> int:
    return int(np.random.random() * count)


@inner
def accept(log_ratio: float) -> bool:
    return log_ratio >= 0 or np.random.random() < math.exp(log_ratio)


@inlined
def _draw_arc(arcs: Arcs, node: int) -> int:
    """Draw one of the node's arcs by hazard, or ABSENT if it has none."""
    first, last = arcs.start[node], arcs.start[node + 1]
    if first == last:
        return ABSENT
    point = arcs.cumulative[first] + np.random.random() * (arcs.cumulative[last] - arcs.cumulative[first])
    return last_at_most(arcs.cumulative, first, last, point)


@inlined
def _draw_sender(sampler: Sampler, node: int) -> int:
    arc = _draw_arc(sampler.into, node)
    return ABSENT if arc == ABSENT else int(sampler.into.node[arc])


@inlined
def _is_tried(sampler: Sampler, node: int) -> bool:
    """A move and its reverse pass this test on the same nodes, so it cancels in their ratio."""
    out, into = sampler.out.start, sampler.into.start
    arcs = out[node + 1] - out[node] + into[node + 1] - into[node]
    return arcs <= HUB_ARCS or np.random.random() * arcs < HUB_ARCS


@inlined
def _is_open(sampler: Sampler, node: int) -> bool:
    return node != ABSENT and sampler.evidence.free[node] == 1 and sampler.chain.slot[node] == ABSENT


@inlined
def _in_period(sampler: Sampler, time: float) -> bool:
    return sampler.evidence.opening < time < sampler.chain.totals.end


@inlined
def _log_odds_of_adding(sampler: Sampler, node: int, time: float, strength: float, others: int) -> float:
    """The acceptance ratio for adding the gathered node to so many other members. Dropping it has the opposite."""
    evidence, totals = sampler.evidence, sampler.chain.totals
    gain, hidden = weigh(sampler, node, time, strength), others - evidence.seen
    reach = max(1e-300, totals.reach - reach_of(sampler, node) * (others < totals.size))
    proposed = (1 - evidence.outside_proposals) * (totals.forwards / reach + totals.backwards / others) / 2
    proposed += evidence.outside_proposals * evidence.exposure[node] / (totals.end - evidence.opening)
    return gain + evidence.sizes[hidden + 1] - evidence.sizes[hidden] - math.log(proposed * (hidden + 1))


@inlined
def add(sampler: Sampler) -> None:
    """Propose a node after a reached sender, before a reached receiver, or from outside."""
    evidence, chain = sampler.evidence, sampler.chain
    totals, way = chain.totals, np.random.random()
    if totals.size == evidence.seen + evidence.most_hidden:
        return
    if way < (1 - evidence.outside_proposals) / 2:
        member = at(chain.members, draw_spreader(sampler))
        arc = _draw_arc(sampler.out, member.node)
        if arc == ABSENT or not _is_open(sampler, sampler.out.node[arc]):
            return
        node = int(sampler.out.node[arc])
        time = draw_arrival(sampler, sampler.out.position[arc], member.time, evidence.stop[member.node])
    elif way < 1 - evidence.outside_proposals:
        member = at(chain.members, pick(totals.size))
        node, time = _draw_sender(sampler, member.node), member.time - draw_delay(chain.table, totals.mean)
    else:
        node = last_at_most(evidence.exposure_sum, 0, evidence.nodes, np.random.random())
        time = evidence.opening + np.random.random() * (totals.end - evidence.opening)
    if _is_open(sampler, node) and _in_period(sampler, time) and _is_tried(sampler, node):
        strength = max(LEAST_STRENGTH, np.random.gamma(totals.shape, 1 / totals.shape))
        gather(sampler, node)
        if accept(_log_odds_of_adding(sampler, node, time, strength, totals.size)):
            place(sampler, node, time, strength)


@inlined
def drop(sampler: Sampler) -> None:
    totals, seen = sampler.chain.totals, sampler.evidence.seen
    if totals.size > seen:
        member = at(sampler.chain.members, seen + pick(totals.size - seen))
        if not _is_tried(sampler, member.node):
            return
        gather(sampler, member.node)
        if accept(-_log_odds_of_adding(sampler, member.node, member.time, member.strength, totals.size - 1)):
            remove(sampler, member.node)


@inner
def shift(sampler: Sampler, slot: int) -> None:
    """Try other times for a member. Reading its arcs is the costly part, so one reading serves several tries."""
    evidence, member = sampler.evidence, at(sampler.chain.members, slot)
    node, strength = member.node, member.strength
    if (slot < evidence.seen and evidence.is_fixed[slot]) or not _is_tried(sampler, node):
        return
    gather(sampler, node)
    weight, density = weigh(sampler, node, member.time, strength), _leap_density(sampler)
    for attempt in range(TRIES_WITH_CONTACTS if sampler.network.dated else 2):
        leaps = attempt > 0 and (sampler.network.dated or not has_sighting(sampler, slot))
        if leaps:
            time = _leap(sampler)
            gain = sighting_gain(sampler, slot, time)
        else:
            time, gain = _step(sampler, slot)
        if gain == -math.inf or not _in_period(sampler, time):
            continue
        new_weight, new_density = weigh(sampler, node, time, strength), _leap_density(sampler)
        if accept(gain + new_weight - weight + (math.log(density / new_density) if leaps else 0.0)):
            place(sampler, node, time, strength)
            weight, density = new_weight, new_density


@inlined
def _step(sampler: Sampler, slot: int) -> tuple[float, float]:
    """Draw a time without regard to the neighbours. Return it with the log ratio of all but the likelihood."""
    evidence, totals = sampler.evidence, sampler.chain.totals
    reach = totals.mean * totals.variation
    time = at(sampler.chain.members, slot).time + reach * (2 * np.random.random() - 1)
    if slot < evidence.seen:
        earliest, latest = evidence.earliest[slot], evidence.latest[slot]
        is_late = has_sighting(sampler, slot) and totals.lag > 0
        # A window may lie where the lag seldom reaches, so there it guides only half of the tries.
        if is_late and not (evidence.has_window[slot] and np.random.random() < 0.5):
            time = draw_before_sighting(sampler, slot)
            return time, 0.0 if earliest <= time <= latest else -math.inf
        if latest - earliest < 4 * reach or (has_sighting(sampler, slot) and not is_late):
            time = earliest + np.random.random() * (latest - earliest)
    return time, sighting_gain(sampler, slot, time)


@inlined
def _leap(sampler: Sampler) -> float:
    """Draw a time at which a sender might pass it on, one interval before a receiver's, or any time."""
    totals, opening = sampler.chain.totals, sampler.evidence.opening
    choice = pick(totals.senders + totals.receivers + 1)
    if choice < totals.senders:
        sender = at(sampler.scratch.senders, choice)
        return draw_arrival(sampler, sender.position, sender.time, sender.stop)
    if choice < totals.senders + totals.receivers:
        return at(sampler.scratch.receivers, choice - totals.senders).time - draw_delay(
            sampler.chain.table, totals.mean
        )
    return opening + np.random.random() * (totals.end - opening)


@inlined
def _leap_density(sampler: Sampler) -> float:
    totals = sampler.chain.totals
    return totals.nearby + 1 / (totals.end - sampler.evidence.opening)


@inner
def swap(sampler: Sampler) -> None:
    """Put another node in the place of a member's hidden sender. Dropping first would leave the member an orphan."""
    chain = sampler.chain
    totals = chain.totals
    child = at(chain.members, pick(totals.size)).node
    new = _draw_sender(sampler, child)
    if not (_is_open(sampler, new) and _is_tried(sampler, child) and _is_tried(sampler, new)):
        return
    old, before = _hidden_sender(sampler, child)
    if old == ABSENT or not _is_tried(sampler, old):
        return
    time, strength = at(chain.members, chain.slot[old]).time, at(chain.members, chain.slot[old]).strength
    gather(sampler, old)
    loss = weigh(sampler, old, time, strength)
    remove(sampler, old)
    gather(sampler, new)
    gain = weigh(sampler, new, time, strength)
    # The old node was chosen by hazard times density and the new by hazard, so only the sums are left in the ratio.
    density = look_up(chain.table, totals.mean, at(chain.members, chain.slot[child]).time - time)[0]
    after = before + density * (_hazard(sampler.into, child, new) - _hazard(sampler.into, child, old))
    if not accept(gain - loss + math.log(before / after)):
        new = old
        gather(sampler, old)
        weigh(sampler, old, time, strength)
    place(sampler, new, time, strength)


@inner
def _hidden_sender(sampler: Sampler, node: int) -> tuple[int, float]:
    """Draw one of the node's hidden senders by hazard times density. Return it and the sum of those."""
    into, chain = sampler.into, sampler.chain
    totals, time = chain.totals, at(chain.members, chain.slot[node]).time
    chosen, total = ABSENT, 0.0
    for arc in range(into.start[node], into.start[node + 1]):
        slot = chain.slot[into.node[arc]]
        if slot >= sampler.evidence.seen and at(chain.members, slot).time < time:
            density = look_up(chain.table, totals.mean, time - at(chain.members, slot).time)[0]
            weight = density * (into.cumulative[arc + 1] - into.cumulative[arc])
            total += weight
            if np.random.random() * total <= weight:
                chosen = into.node[arc]
    totals.work += into.start[node + 1] - into.start[node]
    return chosen, total


@inner
def _hazard(arcs: Arcs, node: int, neighbour: int) -> float:
    arc = last_at_most(arcs.node, arcs.start[node], arcs.start[node + 1], neighbour)  # type: ignore[arg-type]
    return arcs.cumulative[arc + 1] - arcs.cumulative[arc]
