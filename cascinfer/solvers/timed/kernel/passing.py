"""What passes along one arc: always, or only while one of its contacts is open."""

import math
from typing import Any

import numpy as np

from cascinfer.solvers.timed.kernel.chain import ABSENT, CONTACT_WORK, Sampler
from cascinfer.solvers.timed.kernel.compiling import inlined
from cascinfer.solvers.timed.kernel.interval import delay_at, look_up, spent, spent_in_vain
from cascinfer.support.arrays import Floats


@inlined
def is_dated(sampler: Sampler, position: int) -> bool:
    network = sampler.network
    return network.dated and network.first[position] < network.last[position]


@inlined
def passing(
    sampler: Sampler, table: Floats, mean: float, position: int, chance: float, since: float, time: float, stop: float
) -> tuple[float, float, float]:
    """For a sender reached at since, return the rate at a time, the hazard until then and the interval's density."""
    density, share = look_up(table, mean, time - since)
    if is_dated(sampler, position):
        level, hazard = _in_contacts(sampler, table, mean, position, since, min(time, stop))
        return level * density * (time <= stop), hazard, density
    if time > stop:
        return 0.0, spent(chance * look_up(table, mean, stop - since)[1]), density
    return chance * density / (1 - chance * share), spent(chance * share), density


@inlined
def _in_contacts(
    sampler: Sampler, table: Floats, mean: float, position: int, since: float, time: float
) -> tuple[float, float]:
    """Return the level of the contacts that are open at the time, and the hazard of all until then."""
    network, level, hazard, work = sampler.network, 0.0, 0.0, 0
    for contact in range(network.first[position], network.last[position]):
        opened, closed = network.opened[contact], network.closed[contact]
        if opened > time:
            break
        work += 1
        if closed > since:
            share = look_up(table, mean, min(closed, time) - since)[1] - look_up(table, mean, opened - since)[1]
            hazard += network.hazard[contact] * share
            level += network.hazard[contact] * (closed >= time)
            work += CONTACT_WORK
    sampler.chain.totals.work += work + CONTACT_WORK
    return level, hazard


@inlined
def escaped(sampler: Sampler, position: int, chance: float, hazard: float, since: float, stop: float) -> float:
    """The hazard of an arc whose head was never reached. The two numbers serve if it is always open."""
    chain = sampler.chain
    end = min(chain.totals.end, stop)
    if is_dated(sampler, position):
        return _in_contacts(sampler, chain.table, chain.totals.mean, position, since, end)[1]
    return spent_in_vain(chance, hazard, look_up(chain.table, chain.totals.mean, end - since)[1])


@inlined
def missed(sampler: Sampler, table: Floats, mean: float, node: int, sums: Any, since: float, end: float) -> float:
    """The hazard of a node's arcs to the unreached. sums is a record with those of the arcs without contacts."""
    out, chain = sampler.out, sampler.chain
    end = min(end, sampler.evidence.stop[node])
    hazard = spent_in_vain(sums.missed_chance, sums.missed, look_up(table, mean, end - since)[1])
    if sampler.network.dated:
        for arc in range(out.start[node], out.start[node + 1]):
            if chain.slot[out.node[arc]] == ABSENT:
                own = _in_contacts(sampler, table, mean, out.position[arc], since, end)[1]
                hazard += chain.pattern_rates[out.pattern[arc]] * own
    return hazard


@inlined
def draw_arrival(sampler: Sampler, position: int, since: float, stop: float) -> float:
    """Draw a time in proportion to the arc's rate, or infinity if it never opens."""
    network, table, totals = sampler.network, sampler.chain.table, sampler.chain.totals
    low, high = 0.0, 1.0
    if is_dated(sampler, position):
        end, total = min(totals.end, stop), 0.0
        for contact in range(network.first[position], network.last[position]):
            before = look_up(table, totals.mean, min(network.opened[contact], end) - since)[1]
            after = look_up(table, totals.mean, min(network.closed[contact], end) - since)[1]
            weight = network.hazard[contact] * (after - before)
            total += weight
            if weight > 0 and np.random.random() * total <= weight:
                low, high = before, after
        totals.work += CONTACT_WORK * (network.last[position] - network.first[position])
        if total == 0:
            return math.inf
    return since + delay_at(table, totals.mean, low + np.random.random() * (high - low))
