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
    """One page with the picture, the curve, the table, the settings and the assumptions. It works offline."""

    summary: str
    _page: str = field(repr=False)

    def html(self) -> str:
        """Return the whole page as text."""
        return self._page

    def save(self, path: str | PathLike[str]) -> None:
        """Write the page to this path, as one HTML file."""
        Path(path).write_text(self._page, encoding="utf-8", errors="replace")

    def _repr_html_(self) -> str:
        frame = (Path(__file__).parent / "web" / "notebook.html").read_text(encoding="utf-8")
        return frame.replace("PAGE", escape(self._page))


def show(graph: Graph | nx.Graph, observed: Mapping[Node, Any], result: Result, truth: Cascade | None = None) -> View:
    """Draw a result as one interactive page, with its findings, settings and assumptions. A notebook shows it inline.

    Parameters
    ----------
    graph : the network that was given to infer.
    observed : the observation that was given to infer.
    result : what infer returned. If it has draws, the page can play through these other possible trees.
    truth : the true cascade, if it is known. It is drawn beside the result, which is scored against it.

    Returns
    -------
    A View. Its save(path) writes the page as one HTML file that works offline, html() returns that file's text, and
    summary tells the result in a few sentences.

    Examples
    --------
    >>> import cascinfer
    >>> graph = cascinfer.Graph.from_edges([("Ann", "Bill", 0.5), ("Bill", "Mary", 0.5)])
    >>> seen = {"Ann": 0, "Mary": 2}
    >>> view = cascinfer.show(graph, seen, cascinfer.infer(graph, seen))
    >>> "adds 1 unseen node" in view.summary
    True
    >>> view.save("report.html")  # doctest: +SKIP
    """
    # The page's libraries would slow "import cascinfer" down.
    from cascinfer.viz.trees.offline import library_page

    return View(*library_page(graph, observed, result, truth))
