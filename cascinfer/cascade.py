"""A cascade: who was reached, at which step and, where known, from whom."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from cascinfer.errors import InputError
from cascinfer.graph import Node


@dataclass(frozen=True)
class Cascade:
    """What really happened. parents maps child to parent, and is None when only the steps were recorded."""

    name: str
    steps: Mapping[Node, int]
    parents: Mapping[Node, Node] | None = None

    @classmethod
    def from_parents(cls, name: str, sources: Iterable[Node], parents: Mapping[Node, Node]) -> Cascade:
        """Build a cascade whose steps are generations."""
        return cls(name, depths(sources, parents), dict(parents))

    def __len__(self) -> int:
        return len(self.steps)

    @property
    def sources(self) -> tuple[Node, ...]:
        return tuple(node for node, step in self.steps.items() if step == 0)

    @property
    def depth(self) -> int:
        return max(self.steps.values(), default=0)


def depths(sources: Iterable[Node], parents: Mapping[Node, Node]) -> dict[Node, int]:
    """Return each node's hops from its source, parents before children."""
    depth = dict.fromkeys(sources, 0)
    for node in parents:
        climb: dict[Node, None] = {}
        while node not in depth:
            if node in climb:
                raise InputError(f"Node {node!r} is its own ancestor.")
            if node not in parents:
                raise InputError(f"Node {node!r} is a parent, but has no parent itself and is not a source.")
            climb[node] = None
            node = parents[node]
        for hops, descendant in enumerate(reversed(climb), depth[node] + 1):
            depth[descendant] = hops
    return depth
