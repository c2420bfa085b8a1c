"""Taking a file that was given as the network for what it is: edges, cases, both, or a list to build a network from."""

import streamlit as st

from cascinfer.io.graphs.line_list import propose_ties
from cascinfer.ui.data import intake, session
from cascinfer.ui.data.draft import CascadeDraft, NetworkDraft, TiesDraft, cascade_draft, network_draft, ties_draft
from cascinfer.ui.shared import text


def place(draft: NetworkDraft) -> None:
    was_placed, draft.placed = draft.placed, True
    if was_placed or not (draft.file and (draft.file.is_case_list or draft.option_to_mend == "groups")):
        return
    desk, cases = session.desk(), cascade_draft(draft.name, draft.data)
    cases.refresh()
    if cases.file is None:
        return
    is_awaited = desk.cascades is not None and (desk.cascades.pending or desk.cascades.data == draft.data)
    # With no times, a table of who had it from whom is as much a list of links as of cases.
    is_outbreak = "step" in cases.roles or draft.file.trees is not None
    proposal = propose_ties(cases.file)
    if draft.reading and (is_awaited or not (is_outbreak or (proposal and desk.cascades is None))):
        return
    if draft.reading and not proposal:
        _take_as_cases(cases)
        return
    ties = ties_draft(draft.name, draft.data, cases.file)
    if proposal and (is_awaited or _lists_no_cases(cases, ties)):
        desk.take_network(ties=ties)
    elif cases.roles.keys() & {"step", "parent"}:
        desk.network = None
        _take_as_cases(cases)
    else:
        return
    desk.moved = draft


def _take_as_cases(cases: CascadeDraft) -> None:
    session.desk().cascades = cases
    st.session_state[intake.kept("cascades_way")["key"]] = "File"


def _lists_no_cases(cases: CascadeDraft, ties: TiesDraft) -> bool:
    """Tell a roster, or a list of stays, whose only times say when somebody was there."""
    if "parent" in cases.roles or "step" not in cases.roles:
        return "parent" not in cases.roles
    ties.refresh()
    return cases.roles["step"] in (ties.roles.get("start"), ties.roles.get("end"))


def show_move() -> bool:
    """Say that the last upload was not taken as edges, and offer to do so after all. Returns whether it was not."""
    desk = session.desk()
    if (moved := desk.moved) is None or all(d is None or d.data is not moved.data for d in (desk.cascades, desk.ties)):
        return False

    def insist() -> None:
        edges = network_draft(moved.name, moved.data)
        edges.placed, desk.moved = True, None
        desk.take_network(edges)

    with st.container(horizontal=True, vertical_alignment="center"):
        with st.container(width="stretch"):
            where = "" if desk.ties else " See Cascades for what to do next."
            text.caption(f"{moved.name} lists nodes, not edges, and was read that way.{where}")
        st.button("Read it as edges", type="tertiary", on_click=insist)
    return True
