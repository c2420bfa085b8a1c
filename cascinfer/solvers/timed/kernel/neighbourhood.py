"""What one node adds to the likelihood. gather() reads its arcs once, and weigh() then prices it at any time."""

import math

from cascinfer.solvers.shared.inner import inner
from cascinfer.solvers.timed.kernel.chain import ABSENT, MOVE_WORK, NEIGHBOUR_WORK, Sampler
from cascinfer.solvers.timed.kernel.compiling import at, inlined
from cascinfer.solvers.timed.kernel.passing import escaped, is_dated, missed, passing
from cascinfer.solvers.timed.kernel.spreaders import add_reach, reach_of
from cascinfer.solvers.timed.model.evidence import EARLY

# After the last sighting there are no introductions, but a rate of 0 would have no logarithm.
AFTER_CLOSING = 1e-6
ROUNDING = 1e-9


@inlined
def outside_rate(sampler: Sampler, node: int, time: float) -> float:
    evidence, totals = sampler.evidence, sampler.chain.totals
    season = EARLY if time < evidence.beginning else 1.0 if time <= evidence.closing else AFTER_CLOSING
    return totals.outside * evidence.entry[node] * season


@inlined
def spared_share(sampler: Sampler, node: int, time: float) -> float:
    """The share of all introductions that would have hit this node after its time."""
    evidence = sampler.evidence
    left = max(0.0, evidence.closing - time) - (1 - EARLY) * max(0.0, evidence.beginning - time)
    return evidence.exposure[node] * left / evidence.window


@inner
def gather(sampler: Sampler, node: int) -> None:
    """List the node's reached neighbours, as they would be without it."""
    out, into, totals = sampler.out, sampler.into, sampler.chain.totals
    _gather_senders(sampler, node)
    _gather_receivers(sampler, node)
    arcs = into.start[node + 1] - into.start[node] + out.start[node + 1] - out.start[node]
    totals.work += MOVE_WORK + arcs + 2 * NEIGHBOUR_WORK * (totals.senders + totals.receivers)


@inlined
def _gather_senders(sampler: Sampler, node: int) -> None:
    into, chain = sampler.into, sampler.chain
    count, spared = 0, 0.0
    for arc in range(into.start[node], into.start[node + 1]):
        other = into.node[arc]
        if chain.slot[other] != ABSENT:
            member, sender = at(chain.members, chain.slot[other]), at(sampler.scratch.senders, count)
            hazard = into.cumulative[arc + 1] - into.cumulative[arc]
            sender.position, sender.probability = into.position[arc], into.probability[arc]
            sender.time, sender.stop, sender.barred = member.time, sampler.evidence.stop[other], into.barred[arc]
            sender.weight = member.strength * chain.pattern_rates[into.pattern[arc]]
            sender.guide = hazard
            sender.hazard = escaped(sampler, sender.position, sender.probability, hazard, sender.time, sender.stop)
            spared += sender.weight * sender.hazard
            count += 1
    chain.totals.senders, chain.totals.spared = count, spared


@inlined
def _gather_receivers(sampler: Sampler, node: int) -> None:
    out, into, chain = sampler.out, sampler.into, sampler.chain
    totals, members, stop = chain.totals, chain.members, sampler.evidence.stop[node]
    count, own = 0, chain.slot[node]
    missed_hazard = missed_chance = 0.0
    for arc in range(out.start[node], out.start[node + 1]):
        other, rate = out.node[arc], chain.pattern_rates[out.pattern[arc]]
        hazard = out.cumulative[arc + 1] - out.cumulative[arc]
        if chain.slot[other] == ABSENT:
            if not is_dated(sampler, out.position[arc]):
                missed_hazard += rate * hazard
                missed_chance += rate * out.probability[arc]
            continue
        member, receiver = at(members, chain.slot[other]), at(sampler.scratch.receivers, count)
        receiver.position, receiver.probability = out.position[arc], out.probability[arc]
        receiver.slot, receiver.time, receiver.barred = chain.slot[other], member.time, out.barred[arc]
        receiver.weight, receiver.others, receiver.own = rate, member.pressure, 0.0
        receiver.guide = hazard / (into.cumulative[into.start[other + 1]] - into.cumulative[into.start[other]])
        if own != ABSENT and not receiver.barred:
            sender = at(members, own)
            rate *= passing(
                sampler,
                chain.table,
                totals.mean,
                receiver.position,
                receiver.probability,
                sender.time,
                member.time,
                stop,
            )[0]
            receiver.others -= sender.strength * rate
            # What rounding leaves must not pass for a second sender.
            if receiver.others < ROUNDING * member.pressure:
                receiver.others = 0.0
        count += 1
    totals.receivers, totals.missed, totals.missed_chance = count, missed_hazard, missed_chance


@inner
def weigh(sampler: Sampler, node: int, time: float, strength: float) -> float:
    """The log likelihood with the gathered node reached at this time, less that without it.

    It leaves the densities of the ways to propose this time in the totals, and what place() needs.
    """
    chain = sampler.chain
    totals, table = chain.totals, chain.table
    mean, incoming, failed, forwards, backwards, nearby = totals.mean, 0.0, 0.0, 0.0, 0.0, 0.0
    for number in range(totals.senders):
        sender = at(sampler.scratch.senders, number)
        if sender.time < time:
            rate, hazard, density = passing(
                sampler, table, mean, sender.position, sender.probability, sender.time, time, sender.stop
            )
            incoming += sender.weight * rate * (1 - sender.barred)
            failed += sender.weight * hazard
            if is_dated(sampler, sender.position):
                density = rate / sender.hazard if sender.hazard > 0 else 0.0
            forwards += sender.guide * density
            nearby += density
    failed += strength * missed(sampler, table, mean, node, totals, time, totals.end)
    gain, product, stop = 0.0, incoming + outside_rate(sampler, node, time), sampler.evidence.stop[node]
    for number in range(totals.receivers):
        receiver = at(sampler.scratch.receivers, number)
        receiver.own = 0.0
        if receiver.time > time:
            rate, hazard, density = passing(
                sampler, table, mean, receiver.position, receiver.probability, time, receiver.time, stop
            )
            receiver.own = strength * receiver.weight * rate * (1 - receiver.barred)
            failed += strength * receiver.weight * hazard
            outside = outside_rate(sampler, at(chain.members, receiver.slot).node, receiver.time)
            product *= 1 + receiver.own / (receiver.others + outside)
            if product > 1e200:
                gain, product = gain + math.log(product), 1.0
            backwards += receiver.guide * density
            nearby += density
    totals.incoming, totals.forwards, totals.backwards, totals.nearby = incoming, forwards, backwards, nearby
    return gain + math.log(product) - failed + totals.spared + totals.outside * spared_share(sampler, node, time)


@inlined
def place(sampler: Sampler, node: int, time: float, strength: float) -> None:
    """Put the gathered node where it was last weighed."""
    chain = sampler.chain
    totals = chain.totals
    if chain.slot[node] == ABSENT:
        chain.slot[node] = totals.size
        add_reach(sampler, totals.size, reach_of(sampler, node))
        totals.size += 1
    member = at(chain.members, chain.slot[node])
    member.node, member.time, member.strength, member.pressure = node, time, strength, totals.incoming
    for number in range(totals.receivers):
        receiver = at(sampler.scratch.receivers, number)
        at(chain.members, receiver.slot).pressure = receiver.others + receiver.own


@inner
def remove(sampler: Sampler, node: int) -> None:
    """Take the gathered node, a hidden one, out of the cascade. The last member moves to its slot."""
    chain = sampler.chain
    totals = chain.totals
    for number in range(totals.receivers):
        receiver = at(sampler.scratch.receivers, number)
        at(chain.members, receiver.slot).pressure = receiver.others
    totals.size -= 1
    freed, last = at(chain.members, chain.slot[node]), at(chain.members, totals.size)
    add_reach(sampler, chain.slot[node], reach_of(sampler, last.node) - reach_of(sampler, node))
    add_reach(sampler, totals.size, -reach_of(sampler, last.node))
    freed.node, freed.time, freed.strength, freed.pressure = last.node, last.time, last.strength, last.pressure
    chain.slot[last.node] = chain.slot[node]
    chain.slot[node] = ABSENT
