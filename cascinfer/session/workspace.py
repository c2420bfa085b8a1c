"""Everything a user has loaded and chosen: what the pages share and what a workspace file stores."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property

from cascinfer.data.answer import Objective
from cascinfer.data.cascade import Cascade
from cascinfer.data.graph import Graph, Node
from cascinfer.data.graph_facts import Attributes, merged
from cascinfer.data.observation import Observation
from cascinfer.data.result import Result


@dataclass(frozen=True, eq=False)
class Dataset:
    """A graph with what is known of its cascades. Hashed by identity, so it is a cheap cache key."""

    name: str
    graph: Graph
    cascades: tuple[Cascade, ...] = ()
    # Given when the user has only a partial view and no true cascade.
    observation: Observation | None = None
    description: str = ""
    # Names of the cascades that the probabilities were learned from; experiments do not score them.
    learned_from: frozenset[str] = frozenset()

    @property
    def has_dated_cascades(self) -> bool:
        return any(cascade.clock for cascade in self.cascades)

    @cached_property
    def attributes(self) -> Attributes:
        """The nodes' other columns, from the graph, the cascades and the observation."""
        return merged(part.attributes for part in (self.graph, *self.cascades, self.observation) if part is not None)


@dataclass(frozen=True)
class Settings:
    """The choices that turn a dataset into one inference case."""

    # A cascade's name; None means the dataset's observation or, without one, its first cascade.
    cascade: str | None = None
    sigma: float = 0.5
    seed: int = 0
    solver: str = "wpct"
    objective: Objective = "likelihood"
    time_limit: float = 10.0
    hide_source: bool = False
    # Observed steps are late by up to this many steps.
    delay: int = 0
    threshold: float | None = None
    hidden: frozenset[Node] = frozenset()
    revealed: frozenset[Node] = frozenset()
    unreached: frozenset[Node] = frozenset()
    # For the timed solver, in the unit of the data's times. None has it estimate the interval, and assume no lag.
    interval: tuple[float, float] | None = None
    lag: float | None = None
    # With no true cascade: the share of the reached nodes that the list lacks. None has the solver estimate it.
    missed: float | None = None
    # Corrections by hand, oldest first: (child, its parent or None for the outside), and (parent, child).
    known: tuple[tuple[Node, Node | None], ...] = ()
    ruled_out: tuple[tuple[Node, Node], ...] = ()

    def correcting(self, action: str, parent: Node | None, child: Node) -> Settings:
        """Return the settings after "confirm", "rule_out" or "undo" on a link. The newest correction wins."""
        known = [pair for pair in self.known if pair != (child, parent)]
        ruled_out = [pair for pair in self.ruled_out if pair != (parent, child)]
        if action == "confirm":
            known = [pair for pair in known if pair[0] != child and pair != (parent, child)]
            known.append((child, parent))
        elif action == "rule_out" and parent is not None:
            ruled_out.append((parent, child))
        return replace(self, known=tuple(known), ruled_out=tuple(ruled_out))


@dataclass(frozen=True)
class Workspace:
    dataset: Dataset
    settings: Settings = field(default_factory=Settings)
    result: Result | None = None
