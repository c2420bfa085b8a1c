"""Generating a network on the Data page."""

from typing import Any

import streamlit as st

from cascinfer.errors import InputError
from cascinfer.simulation import generators
from cascinfer.ui.data import session
from cascinfer.ui.data.intake import kept
from cascinfer.ui.shared import text

_MODELS: dict[str, tuple[Any, str]] = {
    "Preferential attachment": (generators.preferential_attachment, "A few hubs and many small nodes, as online."),
    "Small world": (generators.small_world, "A ring of neighbours with a few shortcuts across it."),
    "Communities": (generators.communities, "Tight groups with a few links between them."),
}


def show() -> None:
    model = st.selectbox("Model", list(_MODELS), **kept("model"))
    generate, about = _MODELS[model]
    text.caption(f"{about} Links go both ways, with probability 1 / in-degree.")
    first, second, third = st.columns(3)
    nodes = first.number_input("Nodes", 10, 2_000_000, 1_000, 100, **kept("nodes"))
    degree = second.number_input("Neighbours, on average", 2, 200, 8, **kept("degree"))
    choices: dict[str, float] = {"seed": third.number_input("Seed", 0, 10**9, **kept("network_seed"))}
    if model == "Small world":
        choices["rewiring"] = st.slider("Share of shortcuts", 0.0, 1.0, 0.1, **kept("rewiring"))
    elif model == "Communities":
        first, second = st.columns([1, 2])
        choices["groups"] = first.number_input("Groups", 1, 10_000, 5, **kept("groups"))
        choices["mixing"] = second.slider("Share of links that may leave the group", 0.0, 1.0, 0.1, **kept("mixing"))
    if not st.button("Generate network", icon=":material/hub:"):
        return
    try:
        with st.spinner("Generating…"):
            graph = generate(nodes, degree, **choices)
    except InputError as error:
        text.error(error)
        return
    session.desk().take_network()
    session.use_network(model, graph, None, f"A generated network of {nodes:,} nodes, with seed {choices['seed']}.")
    text.success(f"Generated {len(graph):,} nodes and {graph.edge_count:,} edges. Next, simulate a cascade on them.")
