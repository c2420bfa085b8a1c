"""What was seen of a cascade, and how to make such a partial view from a whole one."""

from __future__ import annotations

import copy
import math
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np

from cascinfer.clocks.clock import Clock, to_steps
from cascinfer.clocks.moments import as_numbers, windows_in
from cascinfer.data.cascade import Cascade
from cascinfer.data.facts import NO_FACTS, Facts
from cascinfer.data.graph import Node
from cascinfer.data.graph_facts import Attributes
from cascinfer.errors import InputError
from cascinfer.support.arrays import Floats
from cascinfer.support.randomness import random_generator

MAX_STEP = 10_000


class Observation(Mapping[Node, int]):
    """A mapping of node to the step at which it was seen. unreached holds nodes known not to have been reached.

    times holds what the steps were made from, on the scale of clock; with no clock they are the steps. undated holds
    nodes that were reached at an unknown time. The mapping has one of those only if its generation is known.
    """

    def __init__(
        self,
        steps: Mapping[Node, int],
        unreached: Iterable[Node] = (),
        *,
        times: Mapping[Node, float] | None = None,
        undated: Iterable[Node] = (),
        clock: Clock | None = None,
        attributes: Attributes | None = None,
        facts: Facts = NO_FACTS,
    ) -> None:
        self._steps = {node: _whole_step(node, step) for node, step in steps.items()}
        self.unreached, self.undated = frozenset(unreached), frozenset(undated)
        self.times: Mapping[Node, float] = dict(self._steps if times is None else times)
        self.clock = clock or (None if times is None else Clock.of(times.values()))
        self.attributes: Attributes = attributes or {}
        self.facts = facts
        if both := [node for node in self.reached if node in self.unreached]:
            when = f" at step {self[both[0]]}" if both[0] in self else ""
            raise InputError(f"Node {both[0]!r} is seen{when} and also marked as not reached.")

    @classmethod
    def from_times(cls, times: Mapping[Node, Any], unreached: Iterable[Node] = ()) -> Observation:
        """Take each node's date or number, a window (first, last) in which either may be None, or None if unknown.

        >>> seen = Observation.from_times({"Ida": 3, "Joe": (5, 9), "Kit": (None, 12), "Max": None})
        >>> seen.times, sorted(seen.undated)
        ({'Ida': 3.0}, ['Joe', 'Kit', 'Max'])
        """
        numbers, clock = as_numbers(times)
        undated = [node for node in times if node not in numbers]
        elapsed = _elapsed(numbers)
        clock = clock.with_default_step_length(elapsed)
        steps = dict(zip(numbers, to_steps(elapsed, clock.step_length or 1).tolist(), strict=True))
        facts = Facts(windows=windows_in(times, clock))
        return cls(steps, unreached, times=numbers, undated=undated, clock=clock, facts=facts)

    @property
    def reached(self) -> Collection[Node]:
        """Every node known to have been reached, dated or not."""
        return dict.fromkeys([*self, *sorted(self.undated, key=str)]).keys() if self.undated else self._steps.keys()

    def keeping(self, nodes: Iterable[Node], unreached: Iterable[Node] | None = None) -> Observation:
        """Return what is known of these nodes alone, in their order, and with other unreached nodes if given."""
        kept = list(nodes)
        return Observation(
            {node: self[node] for node in kept if node in self},
            self.unreached if unreached is None else unreached,
            times={node: self.times[node] for node in kept if node in self.times} if self.clock else None,
            undated=self.undated.intersection(kept),
            clock=self.clock,
            attributes=self.attributes,
            facts=self.facts.without(set(self.reached).difference(kept)),
        )

    def knowing(self, attributes: Attributes | None = None, *, facts: Facts | None = None) -> Observation:
        other = copy.copy(self)
        other.attributes = self.attributes if attributes is None else attributes
        other.facts = self.facts if facts is None else facts
        return other

    def with_steps(self, steps: Mapping[Node, int], clock: Clock | None) -> Observation:
        """Return the same sightings under other steps. With no clock, these steps are all that is known of time."""
        times = self.times if clock else None
        return Observation(
            steps,
            self.unreached,
            times=times,
            undated=self.undated,
            clock=clock,
            attributes=self.attributes,
            facts=self.facts,
        )

    def with_step_length(self, length: float) -> Observation:
        steps = dict(zip(self.times, to_steps(_elapsed(self.times), length).tolist(), strict=True))
        return self.with_steps(steps, replace(self.clock or Clock(), step_length=length))

    def __getitem__(self, node: Node) -> int:
        return self._steps[node]

    def __iter__(self) -> Iterator[Node]:
        return iter(self._steps)

    def __len__(self) -> int:
        return len(self._steps)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Observation) and self.clock and other.clock and self.times != other.times:
            return False
        return isinstance(other, Mapping) and self._steps == dict(other) and self.unreached == unreached_in(other)

    def __hash__(self) -> int:
        return hash((frozenset(self._steps.items()), self.unreached))

    @property
    def key(self) -> Hashable:
        """All that a solver can read. Equality leaves out what a plain mapping cannot hold."""
        return self, frozenset(self.times.items()) if self.clock else None, self.undated, self.clock, self.facts

    def __repr__(self) -> str:
        unreached = f", unreached={sorted(self.unreached, key=str)}" if self.unreached else ""
        undated = f", undated={sorted(self.undated, key=str)}" if self.undated else ""
        return f"Observation({self._steps}{unreached}{undated})"


def _elapsed(times: Mapping[Node, float]) -> Floats:
    values = np.array(list(times.values()), dtype=float)
    return values - values.min(initial=np.inf)


def unreached_in(observed: Mapping[Node, int]) -> frozenset[Node]:
    return observed.unreached if isinstance(observed, Observation) else frozenset()


def is_step(value: object) -> bool:
    return (
        isinstance(value, Real)
        and not isinstance(value, bool)
        and not value < 0
        and value <= MAX_STEP
        and value % 1 == 0
    )


def _whole_step(node: Node, step: object) -> int:
    if isinstance(step, bool) or not isinstance(step, Real) or step < 0 or step % 1 != 0:
        raise InputError(f"The step of node {node!r} is {step!r}; steps are whole numbers from 0.")
    if not step <= MAX_STEP:
        raise InputError(
            f"The step of node {node!r} is {step!r}, above the limit of {MAX_STEP:,}. "
            "If it is a time, turn it into steps with a step length."
        )
    return int(float(step))


def check_sigma(sigma: float) -> None:
    if not isinstance(sigma, Real) or not 0 <= sigma <= 1:
        raise InputError(f"sigma is {sigma!r}; it is the hidden share of the cascade, from 0 to 1.")


def seen_whole(cascade: Cascade) -> Observation:
    """Return the observation of every node of a cascade, each at the time when it was reported."""
    return Observation(
        cascade.steps,
        times={**cascade.times, **(cascade.reported or {})} if cascade.clock else None,
        undated=cascade.undated,
        clock=cascade.clock,
        attributes=cascade.attributes,
        facts=cascade.facts.without_parents(),
    )


def in_order_seen(observation: Observation, nodes: Iterable[Node]) -> list[Node]:
    """Sort nodes so that their order betrays neither the true tree nor how a set happened to be hashed."""
    return sorted(nodes, key=lambda node: (observation.get(node, MAX_STEP + 1), str(node)))


def hide(cascade: Cascade, sigma: float, *, seed: int = 0, hide_source: bool = False) -> Observation:
    """Hide part of a cascade, to see how much of it a solver finds again.

    Parameters
    ----------
    cascade : the whole of it, from simulate() or read_cascades().
    sigma : the share of its nodes to hide, from 0 to 1. The number that is kept is rounded, and is at least 1.
    seed : chooses the nodes. For one seed, raising sigma only hides more.
    hide_source : whether the source is hidden too. By default it is always kept.

    Returns
    -------
    An Observation of the kept nodes, with their times as reported, their windows and their ends of spreading. It holds
    no parents, and no column that would give them away.

    Examples
    --------
    >>> import cascinfer
    >>> truth = cascinfer.Cascade.from_parents("rumour", ["Ann"], {"Bill": "Ann", "Tom": "Ann", "Mary": "Bill"})
    >>> seen = cascinfer.hide(truth, 0.5)
    >>> len(seen), seen["Ann"]
    (2, 0)
    """
    check_sigma(sigma)
    others = sorted((node for node in cascade.reached if cascade.steps.get(node) != 0), key=str)
    shuffled = [others[position] for position in random_generator(seed).permutation(len(others))]
    always = [] if hide_source and others else list(cascade.sources)
    # The small term keeps 0.15 * 10 from rounding differently than 1.5.
    wanted = max(1, math.floor((1 - sigma) * len(cascade) + 0.5 + 1e-9))
    kept = {*always, *shuffled[: max(0, wanted - len(always))]}
    whole = seen_whole(cascade).knowing(cascade.harmless_attributes)
    return whole.keeping(in_order_seen(whole, kept))


def delay(observation: Observation, most: int, *, seed: int = 0) -> Observation:
    """Report every node but the source late, by 0 to most steps drawn evenly."""
    nodes = sorted(observation, key=str)
    lateness = dict(zip(nodes, random_generator(seed).integers(0, most + 1, len(nodes)).tolist(), strict=True))
    return observation.with_steps(
        {node: step and step + lateness[node] for node, step in observation.items()}, observation.clock
    )
