"""The values of a workspace's JSON document, checked as they are taken out."""

from __future__ import annotations

from collections.abc import Collection, Container
from dataclasses import dataclass
from typing import Any

from cascinfer.data.observation import MAX_STEP
from cascinfer.errors import InputError

# Sums of sampled shares can pass 1 by a rounding error.
_CERTAIN = 1 + 1e-6
_HUGE = 1e300


@dataclass(frozen=True)
class Field:
    """A JSON value that knows its path, and hands itself out only as the type that is asked for."""

    value: Any
    path: str

    def __getitem__(self, key: str) -> Field:
        return Field(self.of(dict).get(key), f"{self.path}.{key}".lstrip("."))

    def __bool__(self) -> bool:
        return self.value is not None

    def require(self, holds: bool, what: str) -> Any:
        if not holds:
            raise InputError(f"Its field {self.path!r} must be {what}.")
        return self.value

    def of(self, kind: type) -> Any:
        return self.require(type(self.value) is kind, f"of type {kind.__name__}")

    def text(self) -> str:
        return self.require(self.of(str).encode(errors="replace").decode() == self.value, "text")

    def one_of(self, choices: Collection[str]) -> Any:
        return self.require(self.of(str) in choices, f"one of {', '.join(choices)}")

    def number(self, most: float = _HUGE) -> float:
        return self.require(
            type(self.value) in (int, float) and 0 <= self.value <= most, f"a number from 0 to {most:g}"
        )

    def whole(self, most: float = MAX_STEP) -> int:
        self.of(int)
        return int(self.number(most))

    def items(self) -> list[Field]:
        return [Field(item, f"{self.path}[{position}]") for position, item in enumerate(self.of(list))]

    def each(self) -> list[Field]:
        """Return the items of a list that an earlier version lacks."""
        return self.items() if self else []

    def optional(self, most: float = _HUGE) -> float | None:
        return float(self.number(most)) if self else None

    def positive(self) -> float | None:
        return self.require(self.optional() != 0, "positive")

    def chance(self) -> float:
        return self.number(_CERTAIN)

    def time(self) -> float:
        return self.require(type(self.value) in (int, float) and abs(self.value) <= _HUGE, "a number")

    def pair(self) -> tuple[Field, Field]:
        self.require(len(items := self.items()) == 2, "a pair")
        return items[0], items[1]

    def entries(self) -> list[tuple[str, Field]]:
        return [(Field(key, self.path).text(), self[key]) for key in self.of(dict)]

    def node(self, known: Container[str]) -> str:
        return self.require(self.of(str) in known, "a node of the graph or of its cascades")

    def parent(self, known: Container[str]) -> str | None:
        """Return a node, or None for the outside."""
        return self.node(known) if self else None

    def links(self, known: Container[str]) -> tuple[tuple[str, str], ...]:
        return tuple((tail.node(known), head.node(known)) for tail, head in map(Field.pair, self.each()))

    def nodes(self, known: Container[str]) -> tuple[str, ...]:
        return tuple(item.node(known) for item in self.items())

    def by_node(self, known: Container[str]) -> list[tuple[str, Field]]:
        return [(Field(name, self[name].path).node(known), self[name]) for name in self.of(dict)]

    def steps(self, known: Container[str]) -> dict[str, int]:
        return {node: step.whole() for node, step in self.by_node(known)}

    def times(self, known: Container[str]) -> dict[str, float] | None:
        return {node: time.time() for node, time in self.by_node(known)} if self else None
