"""What the user is looking at. Unlike Settings, it changes no result."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

MODES = ("trees", "overlay", "network")
HIGHEST_FLOOR = 0.95


class Focus(NamedTuple):
    """The filter: a node and its descendants, the nodes in no cluster, or those with one value of a column."""

    below: str | None = None
    alone: bool = False
    column: str | None = None
    value: str | None = None


class Spotlight(NamedTuple):
    """Nodes that stand out from the rest, and why they do."""

    title: str
    names: tuple[str, ...]


@dataclass(frozen=True)
class Viewpoint:
    mode: str = "trees"
    selected: str | None = None
    # The solvers on the Compare page, and the two whose trees are shown.
    compared: tuple[str, ...] = ("wpct", "pct-greedy", "pct-lp", "wbct", "posterior")
    left: str = "wpct"
    right: str = "pct-greedy"
    # With this, the selection is the link from this node, or from outside if it is "", to the selected one.
    parent: str | None = None
    # The names of two of the user's columns.
    colour: str = ""
    lanes: str = ""
    focus: Focus | None = None
    # Whatever the solver is less sure of is hidden.
    floor: float = 0.0
    # The other possible trees are shown in place of the answer.
    draws: bool = False
    spotlight: Spotlight | None = None

    def described(self) -> dict[str, Any]:
        """Return the choices that the linked view makes, as it holds them (viz/trees/web/look.js)."""
        focus = self.focus and {name: part for name, part in self.focus._asdict().items() if part}
        spotlight = self.spotlight and self.spotlight._asdict()
        return {name: getattr(self, name) for name in _PLAIN} | {"focus": focus, "spotlight": spotlight}


_PLAIN = ("mode", "selected", "parent", "colour", "lanes", "floor", "draws")
# The choices that name nodes, and those that name anything of a dataset, as they are for a new one.
ON_OTHER_CASCADE: Mapping[str, Any] = {"selected": None, "parent": None, "focus": None, "spotlight": None}
ON_OTHER_DATA: Mapping[str, Any] = {**ON_OTHER_CASCADE, "colour": "", "lanes": "", "floor": 0.0, "draws": False}


def choices_in(described: Mapping[str, Any]) -> dict[str, Any]:
    """Read what the linked view says of itself, in the form of Viewpoint.described()."""
    focus, spotlight = described["focus"], described["spotlight"]
    return {name: described[name] for name in _PLAIN} | {
        "focus": Focus(**focus) if focus else None,
        "spotlight": Spotlight(spotlight["title"], tuple(spotlight["names"])) if spotlight else None,
    }
