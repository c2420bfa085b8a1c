"""The network's half of the Data page."""

import re

import streamlit as st

from cascinfer.data.graph import Graph
from cascinfer.support.wording import counted
from cascinfer.ui.data import generating, intake, line_list, placing, roles, session
from cascinfer.ui.data.draft import NetworkDraft, network_draft
from cascinfer.ui.shared import state, text
from cascinfer.ui.shared.widgets import Bound

_LABELS = {"source": "Source", "target": "Target", "weight": "Weight"} | roles.TIME_LABELS
_NUMBER = r"^\s*((\d+\.?\d*|\.\d+)([eE][+-]?\d\d?)?)?\s*$"
_RULES = {
    "From the file": None,
    "Weights as shares": "strength",
    "1 / in-degree": "in-degree",
    "Uniform draw": "uniform",
    "A constant": 0.1,
}
_RULES_HELP = (
    "**From the file**: weights up to 1 are probabilities, larger ones become shares, and none means 1 / in-degree. "
    "The last two are only a guess, and the sampling solvers fit their own.\n\n"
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
    was_moved = placing.show_move()
    if desk.network and (desk.network.error or not session.shows_sample()):
        _show_draft(desk.network)
    elif desk.ties and (desk.ties.error or not session.shows_sample()):
        line_list.show_built(desk.ties)
    elif desk.cascades and desk.cascades.data == desk.origin.network and not session.shows_sample():
        text.info(f"{state.dataset().description} If you have a list of all the contacts, upload it here.")
        line_list.offer_instead(desk.cascades)
    elif not was_moved:
        text.caption(
            "Who can pass it on to whom: one edge a row, with a weight or a date if you have one. "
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
        text.success(f"{draft.name}: {direction} {draft.file.format}, {size}{both_ways}.{line_list.dating_of(graph)}")
    else:
        intake.show_error(draft)


def _show_draft(draft: NetworkDraft) -> None:
    # Messages have containers, so that what follows keeps its place and stays open as they come and go.
    with st.container():
        _show_outcome(draft)
    if draft.file:
        roles.show(draft, _LABELS, "Not used")
        with st.container():
            if reading := draft.reading:
                text.notices([*reading.notices, *_direction_hint(draft, reading.graph)])
        _choose_direction(draft)
        _choose_probabilities(draft)
        line_list.offer_groups(draft)
    with intake.file_format(draft):
        if draft.file and any(draft.file.nodes.values()):
            intake.option(draft, "use_ids").show(
                st.toggle, "Ids as names", help="Name the nodes by their ids, not their labels."
            )
    if draft.file:
        _offer_node_table(draft)


def _offer_node_table(draft: NetworkDraft) -> None:
    with st.expander("Add a table of the nodes"):
        text.caption("One node a row, with columns such as age or class. Explore can colour and filter by them.")
        intake.upload("nodes", "Table of the nodes", lambda _, data: line_list.take_node_table(draft, data))
        if draft.options.nodes is not None and not draft.takes_the_cases:
            st.button("Remove the table", type="tertiary", on_click=line_list.take_node_table, args=(draft, None))


def _direction_hint(draft: NetworkDraft, graph: Graph) -> list[str]:
    if (
        not draft.file
        or draft.file.is_case_list
        or "direction" in draft.roles
        or (draft.reading and draft.reading.direction != "directed")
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
        Bound(f"direction_{draft.serial}", shown, lambda way: draft.choose(undirected=way == "undirected")).show(
            st.segmented_control,
            "Direction",
            ["directed", "undirected"] + ["mixed"] * (shown == "mixed"),
            format_func=str.capitalize,
            required=True,
            label_visibility="collapsed",
        )
        intake.option(draft, "reverse").show(
            st.toggle,
            "Reverse the edges",
            help="For lists of who follows or cites whom: news travels from the followed to the follower.",
            disabled=shown == "undirected",
        )
        if draft.file and ("weight" in draft.roles or draft.file.with_zeros or draft.options.distances):
            _choose_distances(draft)


def _choose_distances(draft: NetworkDraft) -> None:
    are_distances = draft.reading.distances if draft.reading else bool(draft.options.distances)
    Bound(f"distances_{draft.serial}", are_distances, lambda on: draft.choose(distances=on, max_distance=None)).show(
        st.toggle,
        "Weights are distances",
        help="The numbers say how far apart two nodes are, so a small one is a strong edge.",
    )
    if are_distances:
        _choose_greatest_distance(draft)


def _choose_greatest_distance(draft: NetworkDraft) -> None:
    def write(typed: str) -> None:
        draft.choose(max_distance=float(typed) if re.match(_NUMBER, typed) and typed.strip() else None)

    greatest = draft.options.max_distance
    # A number box could not be emptied again.
    Bound(f"max_distance_{draft.serial}", "" if greatest is None else f"{greatest:.10g}", write).show(
        st.text_input,
        "Greatest distance",
        validate=(_NUMBER, "Type a number, such as 12 or 0.5."),
        placeholder="No limit",
        help="Pairs that are farther apart are not linked.",
        autocomplete="off",
        width=200,
    )


def _choose_probabilities(draft: NetworkDraft) -> None:
    chosen = draft.options.probabilities
    is_constant = isinstance(chosen, float)
    current = "A constant" if is_constant else next(title for title, rule in _RULES.items() if rule == chosen)
    rule, amount = st.columns([3, 2])
    Bound(f"rule_{draft.serial}", current, lambda title: draft.choose(probabilities=_RULES[title], scale=1.0)).show(
        rule.selectbox, "Probabilities", list(_RULES), help=_RULES_HELP
    )
    if is_constant:
        intake.option(draft, "probabilities").show(amount.number_input, "Constant", 1e-6, 1.0, step=0.05, format="%g")
    else:
        about = "Multiplies every probability, up to 1. Raise it if cascades die out."
        intake.option(draft, "scale").show(
            amount.number_input, "Scale by", 1e-6, 1e9, step=0.5, format="%g", help=about
        )
