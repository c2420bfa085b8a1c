"""What was seen of a cascade, and how to make such a partial view from a whole one."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping
from numbers import Real

import numpy as np

from cascinfer.cascade import Cascade
from cascinfer.errors import InputError
from cascinfer.graph import Node

MAX_STEP = 10_000


class Observation(Mapping[Node, int]):
    """A mapping of node to the step at which it was seen. unreached holds nodes known not to have been reached."""

    def __init__(self, steps: Mapping[Node, int], unreached: Iterable[Node] = ()) -> None:
        self._steps = {node: _whole_step(node, step) for node, step in steps.items()}
        self.unreached = frozenset(unreached)
        if both := [node for node in self._steps if node in self.unreached]:
            raise InputError(f"Node {both[0]!r} is seen at step {self[both[0]]} and also marked as not reached.")

    def __getitem__(self, node: Node) -> int:
        return self._steps[node]

    def __iter__(self) -> Iterator[Node]:
        return iter(self._steps)

    def __len__(self) -> int:
        return len(self._steps)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Mapping) and self._steps == dict(other) and self.unreached == unreached_in(other)

    def __hash__(self) -> int:
        return hash((frozenset(self._steps.items()), self.unreached))

    def __repr__(self) -> str:
        unreached = f", unreached={sorted(self.unreached, key=str)}" if self.unreached else ""
        return f"Observation({self._steps}{unreached})"


def unreached_in(observed: Mapping[Node, int]) -> frozenset[Node]:
    return observed.unreached if isinstance(observed, Observation) else frozenset()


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


def random_generator(seed: int) -> np.random.Generator:
    if isinstance(seed, bool) or not isinstance(seed, int | np.integer) or seed < 0:
        raise InputError(f"The seed is {seed!r}; it must be a whole number from 0.")
    return np.random.default_rng(seed)


def hide(cascade: Cascade, sigma: float, *, seed: int = 0, hide_source: bool = False) -> Observation:
    """Keep (1 - sigma) of the cascade's nodes, the source among them unless hide_source is set.

    For one seed the observations are nested: raising sigma only hides more.
    """
    check_sigma(sigma)
    others = sorted((node for node, step in cascade.steps.items() if step > 0), key=str)
    shuffled = [others[position] for position in random_generator(seed).permutation(len(others))]
    always = [] if hide_source and others else list(cascade.sources)
    # The small term keeps 0.15 * 10 from rounding differently than 1.5.
    wanted = max(1, math.floor((1 - sigma) * len(cascade) + 0.5 + 1e-9))
    kept = {*always, *shuffled[: max(0, wanted - len(always))]}
    # The order must not betray the true tree, as the cascade's own would.
    return Observation({node: cascade.steps[node] for node in sorted(kept, key=lambda v: (cascade.steps[v], str(v)))})


def delay(observation: Observation, most: int, *, seed: int = 0) -> Observation:
    """Report every node but the source late, by 0 to most steps drawn evenly."""
    nodes = sorted(observation, key=str)
    lateness = dict(zip(nodes, random_generator(seed).integers(0, most + 1, len(nodes)).tolist(), strict=True))
    return Observation(
        {node: step and step + lateness[node] for node, step in observation.items()}, observation.unreached
    )
