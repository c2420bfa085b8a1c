"""Fitting the edges: a rate for each kind, and the power of in-degree with which guessed hazards fall."""

import math

import numpy as np

from cascinfer.solvers.shared.inner import inner
from cascinfer.solvers.timed.kernel.chain import ABSENT, NEIGHBOUR_WORK, Sampler
from cascinfer.solvers.timed.kernel.compiling import at
from cascinfer.solvers.timed.kernel.interval import look_up, spent_in_vain
from cascinfer.solvers.timed.kernel.moves import accept
from cascinfer.solvers.timed.kernel.passing import escaped, is_dated, passing
from cascinfer.solvers.timed.model.hazards import AS_GIVEN_SHAPE, POWER_DOUBT


@inner
def update_rates(sampler: Sampler) -> None:
    network, chain = sampler.network, sampler.chain
    _sum_attempts(sampler)
    if network.fits_power:
        _update_power(sampler)
    for kind in range(network.kinds):
        shape, worked = network.rate_shape[kind], sampler.scratch.through[kind]
        tried = _tried(sampler, kind, chain.totals.power)
        if network.as_given and kind == 0:
            against = _evidence_for(shape, worked, tried) - _evidence_for(AS_GIVEN_SHAPE, worked, tried)
            if np.random.random() * (1 + math.exp(min(50.0, against)) * (1 / network.as_given - 1)) < 1:
                shape = AS_GIVEN_SHAPE
        chain.rates[kind] = max(1e-12, np.random.gamma(shape + worked, 1 / (shape / network.rate_mean[kind] + tried)))
    sum_rates(sampler)


@inner
def _update_power(sampler: Sampler) -> None:
    totals = sampler.chain.totals
    current = _weigh_power(sampler, totals.power)
    for _ in range(2):
        power = totals.power + 3 * (2 * np.random.random() - 1) / math.sqrt(8 + totals.edges)
        proposed = _weigh_power(sampler, power)
        if accept(proposed - current):
            totals.power, current = power, proposed


@inner
def _weigh_power(sampler: Sampler, power: float) -> float:
    """The rates are summed out, since they and the power would otherwise hold each other in place."""
    network = sampler.network
    weight = -0.5 * (power / POWER_DOUBT) ** 2 - power * sampler.chain.totals.log_degree
    for kind in range(network.kinds):
        shape, tried = network.rate_shape[kind], _tried(sampler, kind, power)
        weight -= (shape + sampler.scratch.through[kind]) * math.log(shape / network.rate_mean[kind] + tried)
    return weight


@inner
def _tried(sampler: Sampler, kind: int, power: float) -> float:
    network, tried = sampler.network, 0.0
    for pattern in range(network.patterns):
        if network.kinds_of[pattern] >> kind & 1:
            tried += sampler.scratch.pattern_attempts[pattern] * math.exp(-power * network.log_degree[pattern])
    return tried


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
        stop = sampler.evidence.stop[member.node]
        made = look_up(chain.table, totals.mean, min(totals.end, stop) - member.time)[1]
        for arc in range(out.start[member.node], out.start[member.node + 1]):
            other, position = chain.slot[out.node[arc]], out.position[arc]
            if other != ABSENT:
                time, chance = at(chain.members, other).time, out.probability[arc]
                hazard = passing(sampler, chain.table, totals.mean, position, chance, member.time, time, stop)[1]
                totals.work += NEIGHBOUR_WORK
            elif is_dated(sampler, position):
                hazard = escaped(sampler, position, 0.0, 0.0, member.time, stop)
            else:
                hazard = spent_in_vain(out.probability[arc], out.cumulative[arc + 1] - out.cumulative[arc], made)
            attempts[out.pattern[arc]] += member.strength * hazard
        totals.work += 2 * (out.start[member.node + 1] - out.start[member.node])


@inner
def sum_rates(sampler: Sampler) -> None:
    network, chain = sampler.network, sampler.chain
    for pattern in range(network.patterns):
        total = 0.0
        for kind in range(network.kinds):
            total += chain.rates[kind] * (network.kinds_of[pattern] >> kind & 1)
        chain.pattern_rates[pattern] = total * math.exp(-chain.totals.power * network.log_degree[pattern])
