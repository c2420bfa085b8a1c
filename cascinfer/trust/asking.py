"""Putting a part of the data to each solver."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from cascinfer.data.graph import Graph
from cascinfer.data.observation import Observation
from cascinfer.data.result import Result
from cascinfer.errors import InputError
from cascinfer.inference.step_search import solve_at_fitting_length
from cascinfer.solvers.registry import solver_named
from cascinfer.support.control import Control


@dataclass(frozen=True)
class Panel:
    graph: Graph
    solvers: Sequence[str]
    options: Mapping[str, Any]
    control: Control

    def ask(self, seen: Observation, sigma: float | None, task: str) -> list[Result | None]:
        """Return each solver's tree, or None where it has none or cannot take the data."""
        return [self._tree(solver, seen, sigma, task) for solver in self.solvers]

    def _tree(self, solver: str, seen: Observation, sigma: float | None, task: str) -> Result | None:
        self.control.progress = f"{task}: {solver_named(solver).label}"
        own = Control(self.control.cancelled)
        try:
            result = solve_at_fitting_length(self.graph, seen, solver, sigma=sigma, control=own, **self.options)
        except InputError:
            if solver_named(solver).uses_times:
                raise
            return None
        return result if result.has_tree else None
