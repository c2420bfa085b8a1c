"""Updating what all nodes share: the interval, the lag, the end of the spread, strengths and the outside rate."""

import math

import numpy as np

from cascinfer.clocks.interval_law import LEAST_VARIATION, MOST_VARIATION
from cascinfer.solvers.shared.inner import inner
from cascinfer.solvers.timed.kernel.chain import ABSENT, MOVE_WORK, NEIGHBOUR_WORK, Sampler
from cascinfer.solvers.timed.kernel.compiling import at
from cascinfer.solvers.timed.kernel.interval import copy_table
from cascinfer.solvers.timed.kernel.moves import LEAST_STRENGTH, accept
from cascinfer.solvers.timed.kernel.neighbourhood import outside_rate, spared_share
from cascinfer.solvers.timed.kernel.passing import is_dated, missed, passing
from cascinfer.solvers.timed.kernel.sightings import has_sighting, log_chance_of_sighting
from cascinfer.solvers.timed.model.evidence import (
    LAG_DOUBT,
    MEAN_DOUBT,
    STRENGTH_SHAPE_CHANCES,
    STRENGTH_SHAPES,
    TYPICAL_VARIATION,
    VARIATION_DOUBT,
    VARIATIONS,
)
from cascinfer.support.arrays import Floats

_SHAPES, _SHAPE_CHANCES = np.array(STRENGTH_SHAPES), np.array(STRENGTH_SHAPE_CHANCES)
_SHAPE_COUNT = len(_SHAPES)
_ROWS_PER_E = VARIATIONS / math.log(MOST_VARIATION / LEAST_VARIATION)


@inner
def list_links(sampler: Sampler) -> None:
    """List the arcs from earlier to later members, and sum each member's hazard towards unreached nodes."""
    out, chain = sampler.out, sampler.chain
    totals, count = chain.totals, 0
    for slot in range(totals.size):
        member = at(chain.members, slot)
        member.missed = member.missed_chance = 0.0
        for arc in range(out.start[member.node], out.start[member.node + 1]):
            other = chain.slot[out.node[arc]]
            if other == ABSENT:
                if not is_dated(sampler, out.position[arc]):
                    rate = chain.pattern_rates[out.pattern[arc]]
                    member.missed += rate * (out.cumulative[arc + 1] - out.cumulative[arc])
                    member.missed_chance += rate * out.probability[arc]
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
        member.pressure = 0.0
        member.attempts = missed(sampler, table, mean, member.node, member, member.time, totals.end)
    for number in range(totals.links):
        link = at(sampler.scratch.links, number)
        sender, receiver, arc = at(members, link.sender), at(members, link.receiver), link.arc
        stop, factor = sampler.evidence.stop[sender.node], chain.pattern_rates[out.pattern[arc]]
        rate, hazard, _ = passing(
            sampler, table, mean, out.position[arc], out.probability[arc], sender.time, receiver.time, stop
        )
        link.rate = sender.strength * factor * rate * (1 - out.barred[arc])
        receiver.pressure += link.rate
        sender.attempts += factor * hazard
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
        (math.log(mean / sampler.evidence.typical_mean) / MEAN_DOUBT) ** 2
        + (math.log(variation / TYPICAL_VARIATION) / VARIATION_DOUBT) ** 2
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
def update_lag(sampler: Sampler) -> None:
    totals = sampler.chain.totals
    current = _weigh_lag(sampler, totals.lag)
    for _ in range(2):
        reach = 3 * math.exp(-np.random.random() * math.log(3 + 2 * math.sqrt(totals.size)))
        lag = totals.lag * math.exp(reach * (2 * np.random.random() - 1))
        proposed = _weigh_lag(sampler, lag)
        if accept(proposed - current):
            totals.lag, current = lag, proposed
    totals.work += MOVE_WORK * sampler.evidence.seen


@inner
def _weigh_lag(sampler: Sampler, lag: float) -> float:
    weight = -0.5 * (math.log(lag / sampler.evidence.lag) / LAG_DOUBT) ** 2
    for slot in range(sampler.evidence.seen):
        if has_sighting(sampler, slot):
            weight += log_chance_of_sighting(sampler, slot, at(sampler.chain.members, slot).time, lag)
    return weight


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
        before = missed(sampler, chain.table, totals.mean, member.node, member, member.time, totals.end)
        after = missed(sampler, chain.table, totals.mean, member.node, member, member.time, end)
        gain += member.strength * (before - after)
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
        member.children, member.arc = 0.0, ABSENT
        roots += member.sum >= member.pressure
    for kind in range(sampler.network.kinds):
        scratch.through[kind] = 0.0
    totals.edges = totals.delay = totals.delay_squared = totals.log_degree = 0.0
    for number in range(totals.links):
        link = at(scratch.links, number)
        sender, receiver = at(members, link.sender), at(members, link.receiver)
        if 0 <= receiver.sum < link.rate:
            receiver.arc = link.arc
            sender.children += 1
            totals.log_degree += sampler.network.log_degree[sampler.out.pattern[link.arc]]
            scratch.through[_draw_kind(sampler, sampler.out.pattern[link.arc])] += 1
            totals.edges += 1
            totals.delay += receiver.time - sender.time
            totals.delay_squared += (receiver.time - sender.time) ** 2
        receiver.sum -= link.rate
    return roots


@inner
def _draw_kind(sampler: Sampler, pattern: int) -> int:
    chosen, total = 0, 0.0
    for kind in range(sampler.network.kinds):
        if sampler.network.kinds_of[pattern] >> kind & 1:
            total += sampler.chain.rates[kind]
            if np.random.random() * total <= sampler.chain.rates[kind]:
                chosen = kind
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
def update_outside(sampler: Sampler, roots: int) -> None:
    evidence, chain, exposed = sampler.evidence, sampler.chain, 1.0
    totals = chain.totals
    for slot in range(totals.size):
        exposed -= spared_share(sampler, at(chain.members, slot).node, at(chain.members, slot).time)
    totals.outside = max(1e-9, np.random.gamma(evidence.outside_shape + roots, 1 / (evidence.outside_rate + exposed)))
