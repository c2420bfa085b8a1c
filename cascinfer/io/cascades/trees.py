"""Rows of node and parent, as true trees."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from cascinfer.cascade import Cascade, depths
from cascinfer.errors import InputError
from cascinfer.io.cascades.matching import part_of
from cascinfer.io.tables.numbers import MISSING
from cascinfer.observation import MAX_STEP

# What stands in a source's parent cell, unless a node is called that.
_NOBODY = re.compile(
    rf"{MISSING}|0(\.0)?|-1(\.0)?|index( case)?|primary|source|seed|root|origin|self|nobody|import(ed)?|external",
    re.IGNORECASE,
)


class Link(NamedTuple):
    row: int
    node: str
    parent: str
    # The step that the file gives, if it has a column of steps.
    step: float | None


@dataclass
class TreeBuilder:
    place: Callable[[int], str]
    # The rows are edges, parent first, so a parent called 0 or "root" is a node.
    lists_edges: bool
    # Parents that had no row of their own.
    added: list[str] = field(default_factory=list)

    def parents(self, links: Iterable[Link]) -> dict[str, str | None]:
        """Map every node to its parent, or to None for a source."""
        links = list(links)
        nodes = {link.node for link in links}
        parents: dict[str, str | None] = {}
        for link in links:
            parent = self._parent(link, nodes)
            if parents.setdefault(link.node, parent) != parent:
                both = " and ".join(repr(name) if name else "none" for name in (parents[link.node], parent))
                raise InputError(
                    f"{self.place(link.row)}: {link.node!r} has two parents, {both}. In a cascade a node has one; "
                    "if the file holds several cascades, choose the column that tells them apart."
                )
        unlisted = [parent for parent in dict.fromkeys(parents.values()) if parent and parent not in parents]
        self.added += unlisted
        return dict.fromkeys(unlisted) | parents

    def _parent(self, link: Link, nodes: set[str]) -> str | None:
        parent = link.parent
        if parent not in nodes and re.fullmatch(r"-?\d+\.0", parent) and not link.node.endswith(".0"):
            parent = parent[:-2]  # pandas turns a column of whole numbers with gaps into floats
        if parent == link.node or not parent:
            return None
        if not _NOBODY.fullmatch(parent):
            return parent
        if link.step == 0:
            return None
        return parent if parent in nodes or (self.lists_edges and not re.fullmatch(MISSING, parent, re.I)) else None


def tree(name: str, parents: dict[str, str | None]) -> Cascade:
    sources = [node for node, parent in parents.items() if parent is None]
    try:
        steps = depths(sources, linked := {node: parent for node, parent in parents.items() if parent is not None})
    except InputError as error:
        raise InputError(f"{error} The parents must form a tree.") from None
    if (depth := max(steps.values(), default=0)) > MAX_STEP:
        raise InputError(f"Cascade {name!r} is {depth:,} generations deep, above the limit of {MAX_STEP:,}.")
    return Cascade(name, steps, linked)


def split_by_source(forest: Cascade) -> list[Cascade]:
    """Return a forest's trees, largest first, each named after its source."""
    parents = forest.parents or {}
    source_of: dict[str, str] = {}
    members: dict[str, list[str]] = {}
    for node in forest.steps:  # parents come before their children
        source_of[node] = source_of[parents[node]] if node in parents else node
        members.setdefault(source_of[node], []).append(node)
    trees = [replace(part_of(forest, nodes), name=source) for source, nodes in members.items()]
    return sorted(trees, key=len, reverse=True)
