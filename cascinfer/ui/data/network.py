"""The network's half of the Data page."""

import streamlit as st

from cascinfer.data.graph import Graph
from cascinfer.io.graphs.columns.measures import names_a_distance
from cascinfer.support.wording import counted
from cascinfer.ui.data import generating, intake, line_list, session
from cascinfer.ui.data.draft import NetworkDraft, network_draft
from cascinfer.ui.shared import text
from cascinfer.ui.shared.widgets import bound

_LABELS = {"source": "Source", "target": "Target", "weight": "Weight"}
_RULES = {
    "From the file": None,
    "Weights as shares": "strength",
    "1 / in-degree": "in-degree",
    "Uniform draw": "uniform",
    "A constant": 0.1,
}
_RULES_HELP = (
    "**From the file**: weights up to 1 are probabilities, larger ones become shares, and none means 1 / in-degree.\n\n"
    "**Weights as shares**: an edge's part of all the weight that enters its target.\n\n"
    "**Uniform draw**: a random number from 0 to 1 for each edge, as in the paper."
)


def show() -> None:
    way = intake.choose_way("1 · Network", ["File", "Paste", "Generate"], "network_way")
    if way == "Generate":
        generating.show()
        return
    intake.receive(way, "network", "Ann, Bill, 0.7\nAnn, Jack, 0.4\nJack, Mike, 0.5", _take)
    desk = session.desk()
    if desk.network and desk.network.stale:
        intake.refresh(desk.network)
        line_list.move_if_misplaced(desk.network)
    if (draft := desk.network or desk.ties) is not None:
        intake.refresh(draft)
        if draft.pending and draft.reading:
            draft.pending = False
            session.use_network(draft.name, draft.reading.graph)
    was_moved = line_list.show_move()
    if desk.network and (desk.network.error or not session.shows_sample()):
        _show_draft(desk.network)
    elif desk.ties and (desk.ties.error or not session.shows_sample()):
        line_list.show_built(desk.ties)
    elif not was_moved:
        text.caption(
            "Who can pass it on to whom: one edge a row, with a probability or a weight if you have one. "
            "CSV, text, Excel, an adjacency matrix, GraphML, GEXF, GML, Pajek, Matrix Market, JSON, Parquet or "
            "NetInf; zipped files too. No network? A list of cases with households, classes or places is enough."
        )
        intake.example("graph")


def _take(name: str, data: bytes) -> None:
    session.desk().take_network(network_draft(name, data))


def _show_outcome(draft: NetworkDraft) -> None:
    if draft.reading and draft.file:
        graph, direction = draft.reading.graph, draft.reading.direction
        size = f"{counted(len(graph), 'node')}, {counted(graph.edge_count, 'edge')}"
        both_ways = "" if direction == "directed" else " (each direction counts)"
        text.success(f"{draft.name}: {direction} {draft.file.format}, {size}{both_ways}.")
        text.notices([*draft.reading.notices, *_direction_hint(draft, graph)])
    else:
        intake.show_error(draft)


def _show_draft(draft: NetworkDraft) -> None:
    # One container for the messages, so that what follows keeps its place and stays open as they come and go.
    with st.container():
        _show_outcome(draft)
    if draft.file:
        intake.preview(draft, _LABELS | {"direction": "Direction"})
        _choose_direction(draft)
        _choose_probabilities(draft)

    def choose_names() -> None:
        if draft.file and any(draft.file.nodes.values()):
            st.toggle(
                "Ids as names", help="Name the nodes by their ids, not their labels.", **intake.option(draft, "use_ids")
            )

    intake.corrections(draft, _LABELS, choose_names)
    if draft.file:
        _offer_node_table(draft)


def _offer_node_table(draft: NetworkDraft) -> None:
    with st.expander("Add a table of the nodes"):
        text.caption("One node a row, with columns such as age or class. Explore can colour and filter by them.")
        intake.upload("nodes", "Table of the nodes", lambda _, data: draft.choose(nodes=data))
        if draft.options.nodes is not None:
            st.button("Remove the table", type="tertiary", on_click=lambda: draft.choose(nodes=None))


def _direction_hint(draft: NetworkDraft, graph: Graph) -> list[str]:
    if (
        not draft.file
        or "direction" in draft.roles
        or (draft.file.undirected, draft.options.undirected) != (None, None)
    ):
        return []
    if not session.remembered("one way", graph, lambda: _is_one_way(graph)):
        return []
    return ["Hardly any edge has its reverse. If these are mutual ties, such as friendships, choose Undirected."]


def _is_one_way(graph: Graph) -> bool:
    tails, heads = (ends[:: 1 + graph.edge_count // 500].tolist() for ends in graph.edges()[:2])
    starts, neighbour = graph.out.start, graph.out.neighbour
    return bool(tails) and not any(u in neighbour[starts[v] : starts[v + 1]] for u, v in zip(tails, heads, strict=True))


def _choose_direction(draft: NetworkDraft) -> None:
    shown = draft.reading.direction if draft.reading else "undirected" if draft.options.undirected else "directed"
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        st.segmented_control(
            "Direction",
            ["directed", "undirected"] + ["mixed"] * (shown == "mixed"),
            format_func=str.capitalize,
            required=True,
            label_visibility="collapsed",
            **bound(f"direction_{draft.serial}", shown, lambda way: draft.choose(undirected=way == "undirected")),
        )
        st.toggle(
            "Reverse the edges",
            help="For lists of who follows or cites whom: news travels from the followed to the follower.",
            disabled=shown == "undirected",
            **intake.option(draft, "reverse"),
        )
        if draft.file and ("weight" in draft.roles or draft.file.with_zeros or draft.options.distances):
            named_so = "weight" in draft.roles and names_a_distance(draft.file.table.names[draft.roles["weight"]])
            about = "The numbers say how far apart two nodes are, so a small one is a strong edge."
            st.toggle("Weights are distances", help=about, **intake.option(draft, "distances", named_so))


def _choose_probabilities(draft: NetworkDraft) -> None:
    chosen = draft.options.probabilities
    is_constant = isinstance(chosen, float)
    current = "A constant" if is_constant else next(title for title, rule in _RULES.items() if rule == chosen)
    rule, amount = st.columns([3, 2])
    rule.selectbox(
        "Probabilities",
        list(_RULES),
        help=_RULES_HELP,
        **bound(f"rule_{draft.serial}", current, lambda title: draft.choose(probabilities=_RULES[title], scale=1.0)),
    )
    if is_constant:
        amount.number_input("Constant", 1e-6, 1.0, step=0.05, format="%g", **intake.option(draft, "probabilities"))
    else:
        about = "Multiplies every probability, up to 1. Raise it if cascades die out."
        amount.number_input("Scale by", 1e-6, 1e9, step=0.5, format="%g", help=about, **intake.option(draft, "scale"))
