"""What a learned graph knows. It is read from the graph itself, so it is the same after saving and reloading."""

import numpy as np
import streamlit as st

from cascinfer.clocks.clock import Clock
from cascinfer.data.graph import Graph
from cascinfer.data.graph_facts import History
from cascinfer.ui.data.small_table import small_table
from cascinfer.ui.shared import text

_LISTED, _ROWS_SHOWN = 50, 5


def show(graph: Graph) -> None:
    text.definitions(facts(graph))
    tails, heads, probability = graph.edges()
    strongest = np.argsort(-probability, kind="stable")[:_LISTED]
    edges = [f"{graph.names[tails[arc]]} → {graph.names[heads[arc]]}" for arc in strongest]
    left, right = st.columns(2)
    with left:
        small_table({"Strongest edges": edges, "Probability": probability[strongest].round(3)}, _ROWS_SHOWN)
    if (history := graph.history) and history.outside.any():
        keenest = np.argsort(-history.outside, kind="stable")[:_LISTED]
        names = [str(graph.names[node]) for node in keenest]
        with right:
            chances = history.outside[keenest].round(3)
            small_table({"Most often from outside": names, "Chance a cascade": chances}, _ROWS_SHOWN)


def facts(graph: Graph) -> dict[str, str]:
    low, middle, high = np.quantile(graph.out.probability, [0.05, 0.5, 0.95]) if graph.edge_count else (0, 0, 0)
    strengths = {"Edge strengths": f"{middle:.2g} in the middle, and nine in ten from {low:.2g} to {high:.2g}."}
    return strengths | (_of_history(graph.history) if graph.history else {})


def _of_history(history: History) -> dict[str, str]:
    found = {}
    if history.outside.any():
        tenth = max(1, len(history.outside) // 10)
        share = np.sort(history.outside)[-tenth:].sum() / history.outside.sum()
        found["Who takes part"] = (
            f"the keenest {tenth:,} of {len(history.outside):,} nodes make {share:.0%} of the arrivals from outside."
        )
    if history.outside_share is not None:
        found["From outside"] = (
            f"{history.outside_share:.0%} of the nodes after a cascade's first, by no edge of the network."
        )
    if history.interval:
        mean, spread = map(Clock(history.unit).span, history.interval)
        found["Interval"] = f"about {mean} from one node to the next, give or take {spread}."
    return found
