"""The compiled loop: sweeps of moves, each followed by one sample."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from cascinfer.solvers.shared.checksum import source_checksum
from cascinfer.solvers.shared.compiled import kernel
from cascinfer.solvers.shared.inner import as_pointers, inner
from cascinfer.solvers.timed.kernel import parameters, rates
from cascinfer.solvers.timed.kernel.chain import Chain, Sampler, Scratch, Tally
from cascinfer.solvers.timed.kernel.compiling import at
from cascinfer.solvers.timed.kernel.moves import add, drop, pick, shift, swap
from cascinfer.solvers.timed.kernel.neighbourhood import outside_rate
from cascinfer.solvers.timed.kernel.spreaders import add_reach, reach_of
from cascinfer.solvers.timed.model.evidence import Evidence
from cascinfer.solvers.timed.model.network import Arcs, Network


class Batch(NamedTuple):
    sweeps: int
    # In each sweep: shifts of seen nodes, and moves of hidden ones.
    shifts: int
    moves: int
    keep: bool
    seed: int


@inner
def _sweeps(sampler: Sampler, tally: Tally, batch: Batch) -> None:
    # numba's generator belongs to the thread, so other chains cannot disturb it.
    np.random.seed(batch.seed)
    chain, seen = sampler.chain, sampler.evidence.seen
    totals = chain.totals
    if totals.work == 0:
        for slot in range(seen):
            add_reach(sampler, slot, reach_of(sampler, at(chain.members, slot).node))
        rates.sum_rates(sampler)
        parameters.list_links(sampler)
        parameters.press(sampler, chain.table, totals.mean)
    for _ in range(batch.sweeps):
        for _ in range(batch.shifts):
            shift(sampler, pick(seen))
        for _ in range(batch.moves):
            kind = np.random.random()
            if kind < 0.35:
                add(sampler)
            elif kind < 0.7:
                drop(sampler)
            elif kind < 0.85:
                swap(sampler)
            elif totals.size > seen:
                shift(sampler, seen + pick(totals.size - seen))
        _update_parameters(sampler)
        if batch.keep:
            _record(sampler, tally)


@inner
def _update_parameters(sampler: Sampler) -> None:
    chain = sampler.chain
    totals = chain.totals
    parameters.list_links(sampler)
    if sampler.evidence.rows > 1:
        parameters.update_interval(sampler)
    if sampler.evidence.fits_lag:
        parameters.update_lag(sampler)
    if sampler.evidence.longest_aftermath:
        parameters.update_end(sampler)
    parameters.press(sampler, chain.table, totals.mean)
    roots = parameters.draw_parents(sampler)
    parameters.update_strengths(sampler)
    rates.update_rates(sampler)
    parameters.update_outside(sampler, roots)
    parameters.press(sampler, chain.table, totals.mean)


@inner
def _record(sampler: Sampler, tally: Tally) -> None:
    totals, members = sampler.chain.totals, sampler.chain.members
    for slot in range(totals.size):
        member = at(members, slot)
        outside = outside_rate(sampler, member.node, member.time)
        member.sum = member.pressure + outside
        tally.reached[member.node] += 1
        tally.outside[member.node] += outside / member.sum
        tally.time[member.node] += member.time
    for position in range(totals.links):
        link = at(sampler.scratch.links, position)
        tally.edges[link.arc] += link.rate / at(members, link.receiver).sum


def _entry_point(checksum: int) -> Callable[..., int]:
    @kernel
    def run_sweeps(
        out: Arcs,
        into: Arcs,
        network: Network,
        evidence: Evidence,
        chain: Chain,
        scratch: Scratch,
        tally: Tally,
        batch: Batch,
    ) -> int:
        sampler = Sampler(
            as_pointers(out),
            as_pointers(into),
            as_pointers(network),
            as_pointers(evidence),
            as_pointers(chain),
            as_pointers(scratch),
        )
        _sweeps(sampler, as_pointers(tally), batch)
        # A closure's variables are part of its cache key.
        return checksum

    return run_sweeps


run_sweeps = _entry_point(source_checksum(__file__))
