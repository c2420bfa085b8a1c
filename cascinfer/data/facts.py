"""What is known of a cascade beside who was seen and when. A graph's contacts are the one other kind of fact."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import TypeAlias

from cascinfer.data.graph import Node

# The first and the last time as recorded, both included. None leaves that side open.
Window: TypeAlias = tuple[float | None, float | None]


@dataclass(frozen=True)
class Facts:
    """Times are on the scale of the observation or the cascade that holds these facts."""

    # Child -> its parent, or None if it came from outside. Both were reached, whether or not they were seen.
    parents: Mapping[Node, Node | None] = field(default_factory=dict)
    # (parent, child) pairs: it did not pass that way.
    ruled_out: frozenset[tuple[Node, Node]] = frozenset()
    # When a seen node can have been reached. One that has only a window, and no time, counts as undated.
    windows: Mapping[Node, Window] = field(default_factory=dict)
    # The last time at which a node could pass it on: it was isolated, died or was deleted.
    ends: Mapping[Node, float] = field(default_factory=dict)

    def __bool__(self) -> bool:
        return bool(self.parents or self.ruled_out or self.windows or self.ends)

    def __hash__(self) -> int:
        return hash((self.ruled_out, *(frozenset(part.items()) for part in (self.parents, self.windows, self.ends))))

    def corrected(self, known: Mapping[Node, Node | None], ruled_out: Iterable[tuple[Node, Node]]) -> Facts:
        """Add a user's corrections, which overrule what was recorded."""
        barred = frozenset(ruled_out)
        recorded = {child: parent for child, parent in self.parents.items() if (parent, child) not in barred}
        still_barred = self.ruled_out - {(parent, child) for child, parent in known.items()}
        return replace(self, parents={**recorded, **known}, ruled_out=still_barred | barred)

    def without(self, nodes: Collection[Node]) -> Facts:
        """Forget the rows of these nodes, and any link that would say that one of them was reached."""
        return Facts(
            {child: parent for child, parent in self.parents.items() if child not in nodes and parent not in nodes},
            self.ruled_out,
            {node: window for node, window in self.windows.items() if node not in nodes},
            {node: end for node, end in self.ends.items() if node not in nodes},
        )

    def without_parents(self) -> Facts:
        return Facts(windows=self.windows, ends=self.ends)

    def renamed(self, name: Callable[[Node], Node]) -> Facts:
        return Facts(
            {name(child): None if parent is None else name(parent) for child, parent in self.parents.items()},
            frozenset((name(parent), name(child)) for parent, child in self.ruled_out),
            {name(node): window for node, window in self.windows.items()},
            {name(node): end for node, end in self.ends.items()},
        )

    @property
    def reached(self) -> list[Node]:
        """The nodes that the known parents show to have been reached."""
        ends = (node for link in self.parents.items() for node in link if node is not None)
        return list(dict.fromkeys(ends))


NO_FACTS = Facts()
