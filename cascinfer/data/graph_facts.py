"""What a graph may know beyond its edges: other columns, kinds of tie, what was guessed, and past cascades."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

from cascinfer.support.arrays import Floats, Ints

# Column -> node -> its value as text. An empty cell is left out.
Attributes: TypeAlias = Mapping[str, Mapping[Any, str]]

MOST_KINDS = 30


def merged(parts: Iterable[Attributes]) -> Attributes:
    """Join columns of the same name. A later value takes the place of an earlier one."""
    columns: dict[str, dict[Any, str]] = {}
    for part in parts:
        for name, values in part.items():
            columns.setdefault(name, {}).update(values)
    return columns


@dataclass(frozen=True, eq=False)
class Ties:
    """For a graph built from a line list. The timed solver fits one rate for each kind, and an arc's rates add up."""

    # In plain words, such as "same household" or "within 30 m".
    kinds: tuple[str, ...]
    # For each arc, in the order of Graph.edges(): bit k is set if it is of kinds[k]. Never 0.
    of_arc: Ints


@dataclass(frozen=True, eq=False)
class Guess:
    """Marks probabilities that nobody gave or learned. The sampling solvers fit their own in place of them."""

    # For each arc, in the order of Graph.edges(): its count or other strength. None if the links had no weights.
    strength: Floats | None = None


@dataclass(frozen=True, eq=False)
class History:
    """What past cascades taught, beside the edges' probabilities."""

    # For each node: its chance of being reached from outside the network in one cascade.
    outside: Floats
    # Mean and standard deviation, in units of so many seconds; the unit is None for plain numbers and steps.
    interval: tuple[float, float] | None
    unit: float | None
    # The fingerprints of the cascades that it learned from, one or two each, so that none of them is scored by it.
    learned_from: frozenset[str]
    # Of the nodes reached after a cascade's first, the share that came from outside.
    outside_share: float | None = None
    # For each past cascade, the indices of its nodes: who tends to take part alongside whom.
    companies: tuple[tuple[int, ...], ...] = ()
    # Only in files of an earlier release: when each of those came. Kept so that they save whole, and never used.
    moments: tuple[tuple[float | None, ...], ...] = ()

    def unit_in(self, unit: float | None) -> float | None:
        """The length of this history's unit of time in another, or None if only one of them is a real length."""
        return None if (self.unit is None) != (unit is None) else (self.unit or 1) / (unit or 1)
