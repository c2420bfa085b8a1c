"""What a step-through runs on: an example, the case on Explore, or whatever the user types."""

import streamlit as st

from cascinfer.data.graph import Graph
from cascinfer.data.observation import Observation
from cascinfer.io.cascades.formats import parse_cascade_file
from cascinfer.io.cascades.options import CascadeOptions
from cascinfer.io.cascades.reading import read_cascade_file
from cascinfer.io.graphs.formats import parse_graph_file
from cascinfer.io.graphs.reading import read_graph_file
from cascinfer.io.options import GraphOptions
from cascinfer.io.source import naming
from cascinfer.session.case import Case
from cascinfer.session.workspace import Settings
from cascinfer.ui.shared import state, tab, text
from cascinfer.ui.shared.widgets import Bound

# The keys appear in URLs.
INPUTS = {
    "paper": "The paper's example",
    "office": "A rumour at the office",
    "explore": "The case on Explore",
    "typed": "Type your own",
}
# Made to show what the paper's example does not: nodes that are pruned, and a parent that is worth sharing.
OFFICE_EDGES = """\
Ada, Ben, 0.8
Ada, Cleo, 0.5
Ada, Joe, 0.6
Ben, Dan, 0.4
Ben, Eve, 0.5
Ben, Gus, 0.2
Cleo, Eve, 0.4
Cleo, Flo, 0.6
Dan, Gus, 0.8
Eve, Gus, 0.6
Eve, Hal, 0.5
Flo, Hal, 0.9
Gus, Ivy, 0.5"""
OFFICE_SEEN = "Ada, 0\nBen, 1\nGus, 3\nHal, 3"


def chosen_input(key: str) -> tuple[Graph, Observation]:
    """Return the input, after showing any widgets that it needs. Raises InputError if what was typed is unusable."""
    if key == "office":
        return parse(OFFICE_EDGES, OFFICE_SEEN)[:2]
    if key == "typed":
        edges = _typed("edges", "Edges: from, to, probability", OFFICE_EDGES, 170)
        graph, observation, notices = parse(edges, _typed("seen", "Seen: node, step", OFFICE_SEEN, 125))
        text.notices(notices)
        return graph, observation
    case = Case.of(state.sample("paper"), Settings()) if key == "paper" else Case.of(state.dataset(), state.settings())
    text.caption(case.dataset.description if key == "paper" else f"{case.dataset.name}, as it is hidden on Explore.")
    return case.dataset.graph, case.observation


def _typed(name: str, label: str, default: str, height: int) -> str:
    typed = tab.kept().setdefault("learn_typed", {})
    kept = Bound(f"learn_{name}", typed.get(name, default), lambda value: typed.update({name: value}))
    return kept.show(st.text_area, label, height=height) or ""


def parse(edges: str, seen: str) -> tuple[Graph, Observation, list[str]]:
    """Read the two texts as the Data page reads files."""
    graph_options, seen_options = GraphOptions(), CascadeOptions()
    with naming("Edges"):
        reading = read_graph_file(parse_graph_file(edges.encode(), graph_options), graph_options)
    with naming("Seen"):
        observation, notices = read_cascade_file(
            parse_cascade_file(seen.encode(), seen_options), seen_options
        ).as_observation(None)
    return reading.graph, observation, [*reading.notices, *notices]
