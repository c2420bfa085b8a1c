"""Updates of what is unknown besides the steps: the spreaders' strengths, the cut-off, and guessed hazards."""

import math

import numpy as np

from cascinfer.solvers.posterior.chain import (
    CALL_WORK,
    LEAST_STRENGTH,
    NEVER,
    Chain,
    Workspace,
    chance_reached,
    row_at,
    share_at,
    total_hazard,
)
from cascinfer.solvers.posterior.model import CUT_OFF_CHANCE, STRENGTH_SHAPES
from cascinfer.solvers.posterior.moves import accept
from cascinfer.solvers.posterior.network import MIDDLE, POWER_DOUBT, POWER_STEP, POWERS, Network
from cascinfer.solvers.shared.inner import inner
from cascinfer.support.arrays import Floats

HORIZON_TRIES = 6


@inner
def update_strengths(network: Network, chain: Chain, space: Workspace) -> float:
    """Gibbs-sample the strengths and their common shape. The chain needs refresh() afterwards.

    An arc's hazard is the rate of Poisson hits. Given each sender's hits, its strength is gamma distributed.
    The hits stay in the workspace. If the network is fitted, return the sum of the log in-degrees where they fell.
    """
    totals = chain.totals
    hits, exposure = space.hits, space.exposure
    hit_degrees = 0.0
    for slot in range(totals.size):
        node = chain.members[slot]
        hits[slot], exposure[slot] = 0.0, total_hazard(network, chain, node, row_at(chain, chain.step[node]))
    for slot in range(totals.size):
        node = chain.members[slot]
        step = chain.step[node]
        # The senders' hazards lie end to end on a line, and at least one hit falls on it.
        next_hit = -math.log1p(np.random.random() * math.expm1(-chain.pressure[node]))
        for arc in range(network.in_start[node], network.in_start[node + 1]):
            sender = network.in_node[arc]
            sent = chain.step[sender]
            if sent == NEVER or sent < step - 1:
                continue
            hazard = chain.tilt[node] * network.in_hazard[2 * arc + (sent + 1 == totals.horizon)]
            if sent >= step:
                exposure[chain.slot[sender]] -= hazard
                continue
            next_hit -= chain.force[sender] * hazard
            while next_hit < 0:
                hits[chain.slot[sender]] += 1
                hit_degrees += network.log_degree[node] if network.fitted else 0.0
                next_hit -= math.log(1 - np.random.random())
        totals.work += network.in_start[node + 1] - network.in_start[node] + 8 * CALL_WORK
    for slot in range(totals.size):
        exposure[slot] = max(0.0, exposure[slot]) * share_at(chain, chain.step[chain.members[slot]])

    other = STRENGTH_SHAPES[int(np.random.random() * len(STRENGTH_SHAPES))]
    if accept(_fit(other, hits, exposure, totals.size) - _fit(totals.shape, hits, exposure, totals.size)):
        totals.shape = other
    for slot in range(totals.size):
        strength = np.random.gamma(totals.shape + hits[slot], 1 / (totals.shape + exposure[slot]))
        chain.strength[chain.members[slot]] = max(LEAST_STRENGTH, strength)
    return hit_degrees


@inner
def _fit(shape: float, hits: Floats, exposure: Floats, size: int) -> float:
    """The log likelihood of the hits with the strengths integrated out, up to a constant."""
    fit = 0.0
    for slot in range(size):
        fit -= (shape + hits[slot]) * math.log1p(exposure[slot] / shape)
        if hits[slot] > 1:
            fit += math.lgamma(shape + hits[slot]) - math.lgamma(shape) - hits[slot] * math.log(shape)
    return fit


@inner
def update_hazards(network: Network, chain: Chain, space: Workspace, hit_degrees: float) -> None:
    """Gibbs-sample the power and the level from the hits of update_strengths(). Needs refresh() afterwards.

    Given the power the level is gamma distributed, so it is integrated out while the power is drawn.
    """
    totals = chain.totals
    hits = 0.0
    for slot in range(totals.size):
        hits += space.hits[slot]
    _sum_attempts(network, chain, space.attempted)
    best = -math.inf
    for power in range(POWERS):
        excess, rate = POWER_STEP * (power - MIDDLE), network.level_rate[power]
        prior = math.log(rate) - 0.5 * (excess / POWER_DOUBT) ** 2
        fit = prior - excess * hit_degrees - (hits + 1) * math.log(rate + space.attempted[power])
        # The greatest sum with Gumbel noise is a draw in proportion to exp(fit).
        fit -= math.log(-math.log(1 - np.random.random()))
        if fit > best:
            best, totals.power = fit, power
    totals.level = np.random.gamma(hits + 1, 1 / (network.level_rate[totals.power] + space.attempted[totals.power]))


@inner
def _sum_attempts(network: Network, chain: Chain, attempted: Floats) -> None:
    """For each power, at level 1: the hazard of all attempts on nodes that had not been reached before."""
    totals = chain.totals
    for power in range(POWERS):
        attempted[power] = 0.0
    for slot in range(totals.size):
        node = chain.members[slot]
        step = chain.step[node]
        force = chain.strength[node] * share_at(chain, step)
        excused = 0.0
        for arc in range(network.in_start[node], network.in_start[node + 1]):
            sender = network.in_node[arc]
            if step <= chain.step[sender] < NEVER:
                excused += chain.strength[sender] * share_at(chain, chain.step[sender]) * network.in_hazard[2 * arc]
        ratio = math.exp(-POWER_STEP * network.log_degree[node])
        excused /= ratio**MIDDLE
        for power in range(POWERS):
            attempted[power] += force * network.tilted_total[POWERS * node + power] - excused
            excused *= ratio
        totals.work += network.in_start[node + 1] - network.in_start[node] + 3 * CALL_WORK
    for power in range(POWERS):
        attempted[power] = max(0.0, attempted[power]) / totals.level


@inner
def update_horizon(network: Network, chain: Chain, space: Workspace) -> None:
    """Move the last step and its share, which bear only on the two deepest steps. Needs refresh() afterwards."""
    totals = chain.totals
    depth = 0
    for slot in range(totals.size):
        depth = max(depth, chain.step[chain.members[slot]])
    deepest, failed, failed_after = 0, space.failed, space.failed_after
    failed[0] = failed[1] = failed_after[0] = failed_after[1] = 0.0
    for slot in range(totals.size):
        node = chain.members[slot]
        step, strength = chain.step[node], chain.strength[node] * totals.level
        if step < depth - 1:
            continue
        whole, cut = total_hazard(network, chain, node, 0), total_hazard(network, chain, node, 1)
        for arc in range(network.out_start[node], network.out_start[node + 1]):
            receiver = network.out_node[arc]
            if chain.step[receiver] != NEVER:
                whole -= chain.tilt[receiver] * network.out_hazard[2 * arc]
                cut -= chain.tilt[receiver] * network.out_hazard[2 * arc + 1]
        totals.work += 2 * (network.out_start[node + 1] - network.out_start[node]) + HORIZON_TRIES * CALL_WORK
        sums = failed_after if step == depth else failed
        sums[0] += strength * whole
        sums[1] += strength * cut
        if step == depth and depth > 0:
            space.deepest[2 * deepest] = space.deepest[2 * deepest + 1] = 0.0
            for arc in range(network.in_start[node], network.in_start[node + 1]):
                sender = network.in_node[arc]
                if chain.step[sender] == depth - 1:
                    factor = chain.strength[sender] * totals.level * chain.tilt[node]
                    space.deepest[2 * deepest] += factor * network.in_hazard[2 * arc]
                    space.deepest[2 * deepest + 1] += factor * network.in_hazard[2 * arc + 1]
            deepest += 1

    fit = _horizon_fit(totals.horizon - depth, totals.share, space, deepest)
    for attempt in range(HORIZON_TRIES):
        if attempt % 2:
            stretch = (np.random.random() - 0.5) * (0.5 if attempt % 4 == 1 else 3.0)
            horizon, share = totals.horizon, totals.share * math.exp(stretch)
        else:
            later = int(math.log(1 - np.random.random()) / math.log(1 - CUT_OFF_CHANCE)) if attempt else 0
            horizon, share, stretch = max(depth, 1) + later, 1 - np.random.random(), 0.0
            if not attempt:
                # The prior seldom proposes the two steps that matter, so swap between them as well.
                horizon = 2 * depth + 1 - totals.horizon
                stretch = (horizon - totals.horizon) * math.log(1 - CUT_OFF_CHANCE)
        if share > 1 or horizon < max(depth, 1):
            continue
        other_fit = _horizon_fit(horizon - depth, share, space, deepest)
        if accept(other_fit - fit + stretch):
            totals.horizon, totals.share, fit = horizon, share, other_fit


@inner
def _horizon_fit(spare_steps: int, share: float, space: Workspace, deepest: int) -> float:
    row, scale = (1, share) if spare_steps == 0 else (0, 1.0)
    fit = -scale * space.failed[row]
    for position in range(deepest):
        fit += math.log(chance_reached(scale * space.deepest[2 * position + row]))
    if spare_steps:
        fit -= share * space.failed_after[1] if spare_steps == 1 else space.failed_after[0]
    return fit
