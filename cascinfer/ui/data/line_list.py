"""Building the network from a list of cases, on the Data page."""

from collections.abc import Sequence
from dataclasses import replace

import streamlit as st

from cascinfer.io.cascades.cascade_file import CascadeFile, from_table
from cascinfer.io.graphs.line_list import Proposal, propose_ties
from cascinfer.support.wording import counted
from cascinfer.ui.data import intake, session
from cascinfer.ui.data.draft import CascadeDraft, NetworkDraft, TiesDraft, cascade_draft, network_draft, ties_draft
from cascinfer.ui.shared import text
from cascinfer.ui.shared.widgets import bound


def move_if_misplaced(draft: NetworkDraft) -> None:
    """Take a new upload that lists nodes, and not edges, for what it is: cases, or a roster to build a network from."""
    was_placed, draft.placed = draft.placed, True
    if was_placed or not (draft.file and draft.file.is_case_list):
        return
    desk, file = session.desk(), from_table(draft.file.table, list(draft.file.notices))
    has_other_cases = desk.cascades is not None and desk.cascades.data != draft.data
    if draft.reading and (has_other_cases or not propose_ties(file)):
        return  # its parents are the only edges to be had
    if file.roles.keys() & {"step", "parent"}:
        desk.network, desk.cascades = None, cascade_draft(draft.name, draft.data)
        st.session_state[intake.kept("cascades_way")["key"]] = "File"
        desk.moved = draft
    elif propose_ties(file):
        desk.take_network(ties=ties_draft(draft.name, draft.data, file))
        desk.moved = draft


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


def proposal_for(draft: CascadeDraft) -> Proposal | None:
    """Return the columns that this file's network could be built from, if there are any to choose among."""
    proposal = session.remembered("proposal", draft.reading, lambda: propose_ties(_as_chosen(draft)))
    return proposal if proposal or proposal.possible_groups else None


def _as_chosen(draft: CascadeDraft) -> CascadeFile:
    """The file with the user's choice of columns, and without the notices that stand beside it already."""
    assert draft.file is not None
    return replace(draft.file, roles=draft.roles, notices=(), guesses={})


def describe(proposal: Proposal) -> str:
    if not proposal:
        return f"It can be built from a column that says who mixed with whom, such as {proposal.possible_groups[0]!r}."
    groups = [f"have the same {_joined(proposal.groups, 'or')}"] if proposal.groups else []
    position = [f"are near each other by {_joined(proposal.position, 'and')}"] if proposal.position else []
    return f"It can be built from this list, by linking those who {', or '.join(groups + position)}."


def _joined(columns: Sequence[str], word: str) -> str:
    return f" {word} ".join(map(repr, columns))


def offer_to_build(draft: CascadeDraft, proposal: Proposal, *, primary: bool) -> None:
    def build() -> None:
        session.desk().take_network(ties=ties_draft(draft.name, draft.data, _as_chosen(draft)))
        st.session_state[intake.kept("network_way")["key"]] = "File"

    label = "Build the network from this list" if proposal else "Choose columns to build it from"
    st.button(label, type="primary" if primary else "secondary", icon=":material/hub:", on_click=build)


def show_built(draft: TiesDraft) -> None:
    assert draft.file is not None
    chosen, names = draft.options, draft.file.table.names
    with st.container():
        if draft.reading:
            graph = draft.reading.graph
            size = f"{counted(len(graph), 'node')}, {counted(graph.edge_count, 'edge')}"
            text.success(f"Built from {draft.name}: {size} (each direction counts).")
            text.notices(draft.reading.notices)
        elif chosen.groups or chosen.position:
            intake.show_error(draft)
        else:
            text.info("Choose the columns that say who mixed with whom.")
    st.multiselect(
        "Link those who share a value of",
        list(dict.fromkeys([*chosen.groups, *_proposal(draft).possible_groups])),
        placeholder="A household, a class, a ward…",
        help="An empty cell links nobody.",
        **bound(f"groups_{draft.serial}", list(chosen.groups), lambda groups: draft.choose(groups=tuple(groups))),
    )
    _choose_position(draft, [name for name in dict.fromkeys(names[:200]) if name])


def _proposal(draft: TiesDraft) -> Proposal:
    file = draft.file
    assert file is not None
    return session.remembered("ties proposal", file, lambda: propose_ties(file))


def _choose_position(draft: TiesDraft, names: list[str]) -> None:
    # One column alone is no position yet, so the options cannot hold it.
    picked = session.remembered("position", draft, lambda: list(draft.options.position))

    def write(columns: list[str]) -> None:
        picked[:] = columns
        if (position := tuple(columns) if len(columns) == 2 else ()) != tuple(draft.options.position):
            draft.choose(position=position)

    st.multiselect(
        "Link those who are near each other by",
        names,
        max_selections=2,
        placeholder="x and y, or latitude and longitude",
        **bound(f"position_{draft.serial}", picked.copy(), write),
    )
    if len(picked) == 1:
        text.caption("A position needs two columns.")
