"""What the sampling solvers share: running chains on all cores, and judging how far they agree."""

import os
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import wait
from typing import Protocol

import numpy as np

from cascinfer.solvers.shared.background import POLL_SECONDS, in_background
from cascinfer.solvers.shared.compiled import is_interpreted
from cascinfer.support.arrays import Floats
from cascinfer.support.control import Control

# The share of a chain's budget that is spent before samples are kept.
BURN_IN = 0.3
# The chains agree while at most this share of the variance lies between them.
AGREEMENT = 0.15


class Chain(Protocol):
    """It must write to nothing that another chain uses, and seed each batch from a generator of its own."""

    # The share of its budget that is spent, from 0 to 1.
    done: float

    def advance(self, hurried: bool) -> None:
        """Run one short batch, without the GIL. When hurried, keep its samples even during burn-in."""


def run_chains(chains: Sequence[Chain], control: Control, *, insist: bool = True) -> bool:
    """Advance the chains until all are done or the control stops them. Return whether all finished unhurried.

    With insist, the first chain runs one hurried batch if they were stopped before any had kept a sample.
    """
    turns = _Turns(chains, control)
    try:
        _off_this_thread([turns.take] * min(len(chains), cores()))
    finally:
        turns.abandoned = True
    if insist and not turns.kept and chains[0].done < 1:
        _off_this_thread([lambda: chains[0].advance(True)])
    return not turns.hurried and all(chain.done >= 1 for chain in chains)


def _off_this_thread(jobs: Sequence[Callable[[], None]]) -> None:
    """A batch seeds the generator of its thread, which must not be the caller's. Ctrl-C then also comes at once."""
    # Interpreted kernels seed numpy's one generator, whichever thread they run on.
    state = np.random.get_state() if is_interpreted() else None
    try:
        running = [in_background(job) for job in jobs]
        while wait(running, timeout=POLL_SECONDS).not_done:
            pass
    finally:
        if state is not None:
            np.random.set_state(state)
    for job in running:
        job.result()


def cores() -> int:
    # Interpreted kernels would share numpy's one random generator.
    if is_interpreted():
        return 1
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class _Turns:
    """The chain furthest behind goes next, so that stopping early leaves none far behind."""

    def __init__(self, chains: Sequence[Chain], control: Control) -> None:
        self.chains, self.control = chains, control
        self.idle = set(range(len(chains)))
        self.lock = threading.Lock()
        self.half_time = control.remaining() / 2
        self.hurried = self.kept = self.abandoned = False

    def take(self) -> None:
        number = None
        try:
            while (number := self._swap(number)) is not None:
                self.chains[number].advance(self.hurried)
        except BaseException:
            self.abandoned = True
            raise

    def _swap(self, returned: int | None) -> int | None:
        with self.lock:
            if returned is not None and self.chains[returned].done < 1:
                self.idle.add(returned)
            if not self.idle or self.abandoned or self.control.stopped():
                return None
            number = min(self.idle, key=lambda number: self.chains[number].done)
            self.idle.remove(number)
            done = self.chains[number].done
            self.control.progress = f"Sampling cascades: {min(chain.done for chain in self.chains):.0%}"
            # Rough samples are better than none, so burn-in may not take more than half of a time limit.
            self.hurried |= done < BURN_IN and self.control.remaining() < self.half_time
            self.kept |= self.hurried or done >= BURN_IN
            return number


def disagreement(by_chain: Floats) -> float:
    """The share of all variance that lies between the chains and not within them: 1 - 1 / R-hat², pooled.

    by_chain has a row for each chain, with how often that chain saw each event.
    """
    mean = by_chain.mean(axis=0)
    # The added term keeps one stray visit from counting when all else is certain.
    return float(by_chain.var(axis=0).sum() / ((mean * (1 - mean)).sum() + 0.05))


def notices(agree: bool, finished: bool) -> tuple[str, ...]:
    if not finished:
        return ("Sampling was cut short, so the probabilities are rough.",)
    if not agree:
        return ("The chains disagree: they settled on different explanations, so the probabilities are rough.",)
    return ()
