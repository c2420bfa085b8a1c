"""Ties from the groups and places in a list of cases, as the network or beside a list of contacts."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
import streamlit as st

from cascinfer.data.graph import Graph
from cascinfer.io.cascades.cascade_file import CascadeFile
from cascinfer.io.graphs.line_list import Proposal, propose_ties
from cascinfer.support.wording import counted
from cascinfer.ui.data import intake, roles, session
from cascinfer.ui.data.draft import AnyDraft, CascadeDraft, NetworkDraft, TiesDraft, cascade_draft, ties_draft
from cascinfer.ui.shared import text
from cascinfer.ui.shared.widgets import Bound

_LABELS = {"node": "Node"} | roles.TIME_LABELS


def dating_of(graph: Graph) -> str:
    """A sentence to follow a network's size, if its links are dated."""
    if graph.contacts is None:
        return ""
    ends = np.concatenate([graph.contacts.first, graph.contacts.last])
    if not len(ends := ends[np.isfinite(ends)]):
        return ""
    first, last = (graph.contacts.clock.label(float(time)) for time in (ends.min(), ends.max()))
    return f" Its links are dated, from {first} to {last}."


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


def offer_instead(draft: CascadeDraft) -> None:
    """While the file's recorded links are the network."""
    if draft.reading and (proposal := proposal_for(draft)) is not None:
        offer_to_build(draft, proposal, primary=False)


def show_built(draft: TiesDraft) -> None:
    assert draft.file is not None
    chosen, names = draft.options, draft.file.table.names
    with st.container():
        if draft.reading:
            graph = draft.reading.graph
            size = f"{counted(len(graph), 'node')}, {counted(graph.edge_count, 'edge')}"
            text.success(f"Built from {draft.name}: {size} (each direction counts).{dating_of(graph)}")
            text.notices(draft.reading.notices)
        elif chosen.groups or chosen.position:
            intake.show_error(draft)
        else:
            text.info("Choose the columns that say who mixed with whom.")
    # Where the list holds the cases too, the other half shows its columns, and only stays need more.
    cases = session.desk().cascades
    if (chosen.groups or chosen.position) and (cases is None or cases.data != draft.data or len(draft.roles) > 1):
        roles.show(draft, _LABELS, "Not used for the network", chosen.groups)
    _choose_groups(
        draft, "Link those who share a value of", _proposal(draft), lambda groups: _tie(draft, groups=groups)
    )
    _choose_position(draft, [name for name in dict.fromkeys(names[:200]) if name])
    if draft.option_to_mend == "date_order" or draft.roles.keys() & roles.TIME_LABELS.keys():
        intake.file_format(draft)


def _tie(draft: TiesDraft, **ties: Sequence[str]) -> None:
    is_any_left = any(({"groups": draft.options.groups, "position": draft.options.position} | ties).values())
    # Without ties, the options take the file for edges, which have other roles.
    draft.choose(**ties, columns=draft.options.columns if is_any_left else {})


def _choose_groups(draft: AnyDraft, label: str, proposal: Proposal, write: Callable[[Sequence[str]], None]) -> None:
    chosen = draft.options.groups
    Bound(f"groups_{draft.serial}", list(chosen), write).show(
        st.multiselect,
        label,
        list(dict.fromkeys([*chosen, *proposal.groups, *proposal.possible_groups])),
        placeholder=f"Such as {proposal.groups[0]}" if proposal.groups else "A household, a class, a ward…",
        help="An empty cell links nobody.",
    )


def offer_groups(draft: NetworkDraft) -> None:
    """Beside the contacts, offer the groups in the table of nodes or, without one, in the cases."""
    cases, table = session.desk().applied, draft.options.nodes
    if table is not None:
        proposal = session.remembered("nodes proposal", table, lambda: _proposal_in(table))
    elif cases and not cases.pending and "cascade" not in cases.roles:
        # Linking those who took part in one cascade would give it away.
        proposal = proposal_for(cases)
    else:
        return

    def write(groups: Sequence[str]) -> None:
        nodes = table
        if cases and table is None:
            nodes, draft.takes_the_cases = cases.data, True
        if draft.takes_the_cases and not groups:
            nodes, draft.takes_the_cases = None, False
        draft.choose(nodes=nodes, groups=groups)

    if proposal is not None and proposal.possible_groups:
        _choose_groups(draft, "Also link those who share a value of", proposal, write)


def _proposal_in(table: bytes) -> Proposal | None:
    listed = cascade_draft("", table)
    listed.refresh()
    return propose_ties(listed.file) if listed.file else None


def take_node_table(draft: NetworkDraft, table: bytes | None) -> None:
    draft.takes_the_cases = False
    draft.choose(nodes=table, groups=())


def follow_the_cases() -> bool:
    """Groups that were taken from the cases come from the file of cases in use. Returns whether that is a new one."""
    network, cases = session.desk().network, session.desk().applied
    if not (network and network.takes_the_cases and cases and cases.file) or network.options.nodes == cases.data:
        return False
    groups = [name for name in network.options.groups if name in cases.file.table.names]
    network.takes_the_cases = bool(groups)
    network.choose(nodes=cases.data if groups else None, groups=groups)
    return True


def tie_columns_of(cases: CascadeDraft) -> list[str | int]:
    """The columns of this file that the network is built from."""
    desk = session.desk()
    if desk.ties and desk.ties.data == cases.data:
        return [*desk.ties.options.groups, *desk.ties.options.position]
    return list(desk.network.options.groups) if desk.network and desk.network.takes_the_cases else []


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
            _tie(draft, position=position)

    Bound(f"position_{draft.serial}", picked.copy(), write).show(
        st.multiselect,
        "Link those who are near each other by",
        names,
        max_selections=2,
        placeholder="x and y, or latitude and longitude",
    )
    if len(picked) == 1:
        text.caption("A position needs two columns.")
