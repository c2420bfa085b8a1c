"""A cascade: who was reached, at which step and, where known, from whom."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from hashlib import sha256

from cascinfer.clocks.clock import Clock
from cascinfer.data.facts import NO_FACTS, Facts
from cascinfer.data.giveaways import harmless
from cascinfer.data.graph import Graph, Node
from cascinfer.data.graph_facts import Attributes
from cascinfer.errors import InputError


class _StepsAsTimes(dict[Node, float]):
    """Marks times that only repeat the steps, so that a copy with other steps does not take them for real ones."""


@dataclass(frozen=True, eq=False)
class Cascade:
    """What really happened. parents maps child to parent, and is None when only the steps were recorded.

    With parents, steps are generations and hold every node. Without, they leave out the undated.
    """

    name: str
    steps: Mapping[Node, int]
    parents: Mapping[Node, Node] | None = None
    # On the clock's scale, without the undated. With no clock they are the steps.
    times: Mapping[Node, float] = field(default_factory=dict, kw_only=True, repr=False)
    clock: Clock | None = field(default=None, kw_only=True, repr=False)
    undated: frozenset[Node] = field(default=frozenset(), kw_only=True, repr=False)
    # When each node was reported, where that is known to be later than its time. Hiding shows these.
    reported: Mapping[Node, float] | None = field(default=None, kw_only=True, repr=False)
    attributes: Attributes = field(default_factory=dict, kw_only=True, repr=False)
    # Its windows and ends of spreading, and as parents only those known to have come from outside.
    facts: Facts = field(default=NO_FACTS, kw_only=True, repr=False)

    def __post_init__(self) -> None:
        if self.clock is None and (not self.times or isinstance(self.times, _StepsAsTimes)):
            object.__setattr__(self, "times", _StepsAsTimes(self.steps))
        elif self.clock is None:
            object.__setattr__(self, "clock", Clock.of(self.times.values()))

    @classmethod
    def from_parents(cls, name: str, sources: Iterable[Node], parents: Mapping[Node, Node]) -> Cascade:
        """Build a cascade whose steps are generations."""
        return cls(name, depths(sources, parents), dict(parents))

    def __eq__(self, other: object) -> bool:
        """Times count only if both have them, so a cascade from a dated file still equals one made of its steps."""
        if not isinstance(other, Cascade):
            return NotImplemented
        fields = ("name", "steps", "parents", *(("times", "undated", "reported") if self.clock and other.clock else ()))
        return all(getattr(self, name) == getattr(other, name) for name in fields)

    def __len__(self) -> int:
        return len(self.reached)

    @property
    def reached(self) -> Collection[Node]:
        """Every node of the cascade, dated or not."""
        return (
            dict.fromkeys([*self.steps, *sorted(self.undated, key=str)]).keys() if self.undated else self.steps.keys()
        )

    @property
    def fingerprint(self) -> str:
        """Tells a cascade again after saving and reloading: its name, and its nodes in the order of time."""
        order = sorted(self.times, key=lambda node: (self.times[node], str(node)))
        return sha256("\0".join(map(str, [self.name, *order])).encode(errors="replace")).hexdigest()[:16]

    @cached_property
    def harmless_attributes(self) -> Attributes:
        """The columns that do not give the true tree away."""
        return harmless(self.attributes, self.parents or {}, self.steps, self.times, self.clock)

    def taught(self, graph: Graph) -> bool:
        """Whether the graph learned from this cascade."""
        return graph.history is not None and self.fingerprint in graph.history.learned_from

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
