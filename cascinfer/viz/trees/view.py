"""The linked view for the library: inline in a notebook, or saved as a report."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from html import escape
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from cascinfer.data.cascade import Cascade
from cascinfer.data.graph import Graph, Node
from cascinfer.data.result import Result

if TYPE_CHECKING:
    import networkx as nx


@dataclass(frozen=True)
class View:
    """One page with the picture, the curve, the table, the settings and the assumptions. It needs no network."""

    summary: str
    _page: str = field(repr=False)

    def html(self) -> str:
        return self._page

    def save(self, path: str | PathLike[str]) -> None:
        Path(path).write_text(self._page, encoding="utf-8", errors="replace")

    def _repr_html_(self) -> str:
        frame = (Path(__file__).parent / "web" / "notebook.html").read_text(encoding="utf-8")
        return frame.replace("PAGE", escape(self._page))


def show(graph: Graph | nx.Graph, observed: Mapping[Node, Any], result: Result, truth: Cascade | None = None) -> View:
    """Return the linked view of a result, beside the true cascade if it is given. A notebook shows it inline."""
    # The page's libraries would slow "import cascinfer" down.
    from cascinfer.viz.trees.offline import library_page

    return View(*library_page(graph, observed, result, truth))
