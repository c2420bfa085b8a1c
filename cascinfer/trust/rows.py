"""What a solver, or the naive guess, got right of what was hidden from it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from statistics import fmean

import numpy as np

from cascinfer.data.graph import Node


@dataclass
class Row:
    # None for the naive guess.
    solver: str | None
    rounds: int = 0
    # Rounds that gave no tree.
    failed: int = 0
    hidden: int = 0
    # The unseen nodes that it named, and the hidden ones among them.
    named: int = 0
    found: int = 0
    # For each dated node that came back: how far its time was off.
    errors: list[float] = field(default_factory=list)
    # The share of the recorded parents that it named when none was given. None if there are none, or it had no tree.
    right_parents: float | None = None

    @property
    def returned(self) -> float:
        return self.found / self.hidden if self.hidden else 0.0

    @property
    def time_error(self) -> float | None:
        return fmean(self.errors) if self.errors else None

    def add(self, guesses: Mapping[Node, float] | None, hidden: Mapping[Node, float]) -> None:
        """Count one round. An unknown time is NaN."""
        self.rounds += 1
        self.failed += guesses is None
        self.hidden += len(hidden)
        self.named += len(guesses or ())
        errors = [abs(time - hidden[node]) for node, time in (guesses or {}).items() if node in hidden]
        self.found += len(errors)
        self.errors += [error for error in errors if not np.isnan(error)]
