"""Finding a step length at which one of the paper's solvers has a tree."""

import math
import time
from dataclasses import replace
from typing import Any

import numpy as np

from cascinfer.clocks.clock import sensible_lengths, spell_length
from cascinfer.data.graph import Graph
from cascinfer.data.observation import Observation
from cascinfer.data.result import Result
from cascinfer.inference import solve
from cascinfer.support.control import Control


def solve_at_fitting_length(
    graph: Graph,
    observation: Observation,
    solver: str = "wpct",
    *,
    time_limit: float | None = 10,
    control: Control | None = None,
    **options: Any,
) -> Result:
    """solve(), with the nearest other step length that gives a tree if the default one gives none."""
    control = control or Control()
    first = solve(graph, observation, solver, time_limit=time_limit, control=control, **options)
    clock = observation.clock
    if first.has_tree or clock is None or clock.step_length is None or clock.step_length_given:
        return first
    started, default, tried = time.monotonic(), clock.step_length, {tuple(observation.values())}
    times = np.array(list(observation.times.values()))
    others = sensible_lengths(times - times.min(), clock.unit) if np.ptp(times) else []
    for length in sorted(others, key=lambda other: abs(math.log(other / default))):
        rebinned, left = observation.with_step_length(length), control.remaining()
        if not left:
            break
        if tuple(rebinned.values()) in tried:
            continue
        tried.add(tuple(rebinned.values()))
        result = solve(graph, rebinned, solver, time_limit=left, control=control, **options)
        if result.has_tree:
            old, new = (spell_length(one, clock.unit) + " time units" * (not clock.unit) for one in (default, length))
            notice = f"A step length of {old} gave no tree, so {new} was used."
            return replace(
                result, notices=(notice, *result.notices), seconds=first.seconds + time.monotonic() - started
            )
    return first
