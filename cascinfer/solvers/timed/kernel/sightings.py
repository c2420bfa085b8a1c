"""What a node's own record says of its time: a window, and a sighting that may have come late."""

import math

import numpy as np

from cascinfer.solvers.timed.kernel.chain import Sampler
from cascinfer.solvers.timed.kernel.compiling import at, inlined


@inlined
def has_sighting(sampler: Sampler, slot: int) -> bool:
    return slot < sampler.evidence.seen and not math.isnan(sampler.evidence.sighted_from[slot])


@inlined
def log_chance_of_sighting(sampler: Sampler, slot: int, time: float, lag: float) -> float:
    """That an exponential lag after this time ends within the stretch that was recorded."""
    start, end = max(time, sampler.evidence.sighted_from[slot]), sampler.evidence.sighted_until[slot]
    return (time - start) / lag + math.log(max(1e-300, -math.expm1((start - end) / lag)))


@inlined
def sighting_gain(sampler: Sampler, slot: int, time: float) -> float:
    """How much likelier the member's own record is with this time than with its present one, as a logarithm."""
    evidence, lag = sampler.evidence, sampler.chain.totals.lag
    if slot < evidence.seen and not evidence.earliest[slot] <= time <= evidence.latest[slot]:
        return -math.inf
    if lag == 0 or not has_sighting(sampler, slot):
        return 0.0
    present = at(sampler.chain.members, slot).time
    return log_chance_of_sighting(sampler, slot, time, lag) - log_chance_of_sighting(sampler, slot, present, lag)


@inlined
def draw_before_sighting(sampler: Sampler, slot: int) -> float:
    """Draw a time in proportion to the chance of the sighting."""
    start, end = sampler.evidence.sighted_from[slot], sampler.evidence.sighted_until[slot]
    return start + np.random.random() * (end - start) + sampler.chain.totals.lag * math.log(1 - np.random.random())
