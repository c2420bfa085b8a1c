"""Updating what all nodes share: the interval, the end of the spread, strengths, rates and the outside rate."""

import math

import numpy as np

from cascinfer.clocks.interval_law import LEAST_VARIATION, MOST_VARIATION
from cascinfer.solvers.shared.inner import inner
from cascinfer.solvers.timed import model
from cascinfer.solvers.timed.chain import ABSENT, MOVE_WORK, NEIGHBOUR_WORK, Sampler
from cascinfer.solvers.timed.interval import copy_table, look_up, spent
from cascinfer.solvers.timed.moves import LEAST_STRENGTH, accept
from cascinfer.solvers.timed.neighbourhood import outside_rate, spared_share
from cascinfer.solvers.timed.network import AS_GIVEN_SHAPE
from cascinfer.solvers.timed.records import at
from cascinfer.support.arrays import Floats

_SHAPES, _SHAPE_CHANCES = np.array(model.STRENGTH_SHAPES), np.array(model.STRENGTH_SHAPE_CHANCES)
_SHAPE_COUNT = len(_SHAPES)
_ROWS_PER_E = model.VARIATIONS / math.log(MOST_VARIATION / LEAST_VARIATION)


@inner
def list_links(sampler: Sampler) -> None:
    """List the arcs from earlier to later members, and sum each member's hazard towards unreached nodes."""
    out, chain = sampler.out, sampler.chain
    totals, count = chain.totals, 0
    for slot in range(totals.size):
        member = at(chain.members, slot)
        member.missed = 0.0
        for arc in range(out.start[member.node], out.start[member.node + 1]):
            other = chain.slot[out.node[arc]]
            if other == ABSENT:
                member.missed += chain.pattern_rates[out.pattern[arc]] * (out.cumulative[arc + 1] - out.cumulative[arc])
            elif at(chain.members, other).time > member.time:
                link = at(sampler.scratch.links, count)
                link.sender, link.receiver, link.arc = slot, other, arc
                count += 1
        totals.work += 2 * (out.start[member.node + 1] - out.start[member.node])
    totals.links = count


@inner
def press(sampler: Sampler, table: Floats, mean: float) -> float:
    """Set each link's rate and each member's pressure and attempts for this interval. Return the log likelihood."""
    out, chain = sampler.out, sampler.chain
    totals, members = chain.totals, chain.members
    for slot in range(totals.size):
        member = at(members, slot)
        member.pressure, member.attempts = 0.0, member.missed * look_up(table, mean, totals.end - member.time)[1]
    for position in range(totals.links):
        link = at(sampler.scratch.links, position)
        sender, receiver = at(members, link.sender), at(members, link.receiver)
        density, share = look_up(table, mean, receiver.time - sender.time)
        chance, rate = out.probability[link.arc], chain.pattern_rates[out.pattern[link.arc]]
        link.rate = sender.strength * rate * chance * density / (1 - chance * share)
        receiver.pressure += link.rate
        sender.attempts += rate * spent(chance * share)
    likelihood = 0.0
    for slot in range(totals.size):
        member = at(members, slot)
        likelihood += math.log(member.pressure + outside_rate(sampler, member.node, member.time))
        likelihood -= member.strength * member.attempts
    totals.work += NEIGHBOUR_WORK * (totals.links + 4 * totals.size)
    return likelihood


@inner
def _interval_prior(sampler: Sampler, mean: float, variation: float) -> float:
    return -0.5 * (
        (math.log(mean / sampler.evidence.typical_mean) / model.MEAN_DOUBT) ** 2
        + (math.log(variation / model.TYPICAL_VARIATION) / model.VARIATION_DOUBT) ** 2
    )


@inner
def update_interval(sampler: Sampler) -> None:
    """Steps of many lengths serve both a sharp peak and a chain that is far from it."""
    evidence, chain = sampler.evidence, sampler.chain
    totals = chain.totals
    current = press(sampler, chain.table, totals.mean) + _interval_prior(sampler, totals.mean, totals.variation)
    for _ in range(2):
        reach = 1.5 * math.exp(-np.random.random() * math.log(3 + 2 * math.sqrt(totals.size)))
        mean = totals.mean * math.exp(reach * (2 * np.random.random() - 1))
        row = totals.row + math.floor(0.5 + (1 + reach * _ROWS_PER_E) * (2 * np.random.random() - 1))
        if not (0 <= row < evidence.rows and mean >= evidence.resolution / 4):
            continue
        copy_table(evidence.tables, row, chain.proposed_table)
        proposed = press(sampler, chain.proposed_table, mean) + _interval_prior(sampler, mean, evidence.variations[row])
        if accept(proposed - current):
            totals.mean, totals.row, totals.variation, current = mean, row, evidence.variations[row], proposed
            copy_table(evidence.tables, row, chain.table)


@inner
def update_end(sampler: Sampler) -> None:
    """Propose from the prior: as likely as not the spread was still going at the last sighting, or just after."""
    evidence, chain = sampler.evidence, sampler.chain
    totals, gain = chain.totals, 0.0
    end = evidence.closing + evidence.longest_aftermath * np.random.random() ** 5
    for slot in range(totals.size):
        member = at(chain.members, slot)
        if member.time >= end:
            return
        before = look_up(chain.table, totals.mean, totals.end - member.time)[1]
        gain += member.strength * member.missed * (before - look_up(chain.table, totals.mean, end - member.time)[1])
    if accept(gain):
        totals.end = end


@inner
def draw_parents(sampler: Sampler) -> int:
    """Give each member one link or the outside, and count children, kinds of tie and delays. Return the roots."""
    chain, scratch = sampler.chain, sampler.scratch
    totals, members, roots = chain.totals, chain.members, 0
    for slot in range(totals.size):
        member = at(members, slot)
        member.sum = np.random.random() * (member.pressure + outside_rate(sampler, member.node, member.time))
        member.children = 0.0
        roots += member.sum >= member.pressure
    for kind in range(sampler.network.kinds):
        scratch.through[kind] = 0.0
    totals.edges = totals.delay = totals.delay_squared = 0.0
    for position in range(totals.links):
        link = at(scratch.links, position)
        sender, receiver = at(members, link.sender), at(members, link.receiver)
        if 0 <= receiver.sum < link.rate:
            sender.children += 1
            scratch.through[_draw_kind(sampler, sampler.out.pattern[link.arc])] += 1
            totals.edges += 1
            totals.delay += receiver.time - sender.time
            totals.delay_squared += (receiver.time - sender.time) ** 2
        receiver.sum -= link.rate
    return roots


@inner
def _draw_kind(sampler: Sampler, pattern: int) -> int:
    left, chosen = np.random.random() * sampler.chain.pattern_rates[pattern], 0
    for kind in range(sampler.network.kinds):
        if sampler.network.kinds_of[pattern] >> kind & 1 and left >= 0:
            left, chosen = left - sampler.chain.rates[kind], kind
    return chosen


@inner
def update_strengths(sampler: Sampler) -> None:
    """Draw their shape with the strengths summed out, and then each strength."""
    totals, members = sampler.chain.totals, sampler.chain.members
    best = -math.inf
    for option in range(_SHAPE_COUNT):
        shape, weight = _SHAPES[option], math.log(_SHAPE_CHANCES[option])
        for slot in range(totals.size):
            member = at(members, slot)
            weight -= (shape + member.children) * math.log(1 + member.attempts / shape)
            for child in range(1, int(member.children)):
                weight += math.log(1 + child / shape)
        # The largest of the weights plus Gumbel noise is a draw by those weights.
        weight -= math.log(-math.log(1 - np.random.random()))
        if weight > best:
            best, totals.shape = weight, shape
    for slot in range(totals.size):
        member = at(members, slot)
        strength = np.random.gamma(totals.shape + member.children, 1 / (totals.shape + member.attempts))
        member.strength = max(LEAST_STRENGTH, strength)
    totals.work += MOVE_WORK * totals.size


@inner
def update_rates(sampler: Sampler) -> None:
    network, chain, attempts = sampler.network, sampler.chain, sampler.scratch.pattern_attempts
    _sum_attempts(sampler)
    for kind in range(network.kinds):
        shape, worked, tried = network.rate_shape[kind], sampler.scratch.through[kind], 0.0
        for pattern in range(network.patterns):
            tried += attempts[pattern] * (network.kinds_of[pattern] >> kind & 1)
        if network.as_given:
            against = _evidence_for(shape, worked, tried) - _evidence_for(AS_GIVEN_SHAPE, worked, tried)
            if np.random.random() * (1 + math.exp(min(50.0, against)) * (1 / network.as_given - 1)) < 1:
                shape = AS_GIVEN_SHAPE
        chain.rates[kind] = max(1e-12, np.random.gamma(shape + worked, 1 / (shape / network.rate_mean[kind] + tried)))
    sum_rates(sampler)


@inner
def _evidence_for(shape: float, worked: float, tried: float) -> float:
    """The log chance of so many successes, were the rate gamma distributed with this shape and mean 1."""
    return (
        math.lgamma(shape + worked)
        - math.lgamma(shape)
        + shape * math.log(shape)
        - (shape + worked) * math.log(shape + tried)
    )


@inner
def _sum_attempts(sampler: Sampler) -> None:
    """Sum by pattern the hazard, at a rate of 1, of all attempts made."""
    out, chain, attempts = sampler.out, sampler.chain, sampler.scratch.pattern_attempts
    totals = chain.totals
    for pattern in range(sampler.network.patterns):
        attempts[pattern] = 0.0
    for slot in range(totals.size):
        member = at(chain.members, slot)
        if sampler.network.patterns == 1:
            attempts[0] += member.strength * member.attempts / chain.pattern_rates[0]
            continue
        made = look_up(chain.table, totals.mean, totals.end - member.time)[1]
        for arc in range(out.start[member.node], out.start[member.node + 1]):
            other, hazard = chain.slot[out.node[arc]], made * (out.cumulative[arc + 1] - out.cumulative[arc])
            if other != ABSENT:
                share = look_up(chain.table, totals.mean, at(chain.members, other).time - member.time)[1]
                hazard = spent(out.probability[arc] * share)
            attempts[out.pattern[arc]] += member.strength * hazard
        totals.work += NEIGHBOUR_WORK * (out.start[member.node + 1] - out.start[member.node])


@inner
def sum_rates(sampler: Sampler) -> None:
    network, chain = sampler.network, sampler.chain
    for pattern in range(network.patterns):
        chain.pattern_rates[pattern] = 0.0
        for kind in range(network.kinds):
            chain.pattern_rates[pattern] += chain.rates[kind] * (network.kinds_of[pattern] >> kind & 1)


@inner
def update_outside(sampler: Sampler, roots: int) -> None:
    evidence, chain, exposed = sampler.evidence, sampler.chain, 1.0
    totals = chain.totals
    for slot in range(totals.size):
        exposed -= spared_share(sampler, at(chain.members, slot).node, at(chain.members, slot).time)
    totals.outside = max(1e-9, np.random.gamma(evidence.outside_shape + roots, 1 / (evidence.outside_rate + exposed)))
