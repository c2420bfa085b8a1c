"""Reading the uploads and putting them to use. This comes before any drawing, since each half depends on the other."""

import streamlit as st

from cascinfer.io.cascades.matching import graph_of_trees, matched_to
from cascinfer.session.belonging import are_same_cases, nodes_of, records_of, shares_real_names
from cascinfer.session.case import record_for
from cascinfer.session.recorded_parents import recorded_links, switched
from cascinfer.ui.data import line_list, placing, session
from cascinfer.ui.data.draft import AnyDraft, CascadeDraft
from cascinfer.ui.data.records import Records
from cascinfer.ui.shared import state

_ONLY_TREES = "The network is just the recorded links, so the solvers have few wrong turns to take."


def take_in() -> None:
    _take_network()
    draft = session.desk().cascades
    if draft is None:
        return
    _refresh(draft)
    if not (draft.accepted or session.shows_sample()):
        _match_to_network(draft)
    if draft.pending:
        _settle(draft)
    if line_list.follow_the_cases():
        _take_network()


def records_in(draft: CascadeDraft) -> Records:
    reading = draft.reading
    assert reading is not None
    return session.remembered("records", reading, lambda: Records.of(reading))


def _refresh(draft: AnyDraft) -> None:
    if draft.stale:
        with st.spinner("Reading the file…"):
            draft.refresh()


def _take_network() -> None:
    desk = session.desk()
    if desk.network and desk.network.stale:
        _refresh(desk.network)
        placing.place(desk.network)
    if (draft := desk.network or desk.ties) is not None:
        _refresh(draft)
        if draft.pending and draft.reading:
            draft.accept()
            session.use_network(draft.name, draft.reading.graph, draft.data)


def _match_to_network(draft: CascadeDraft) -> None:
    """Of several columns of ids, take the one that the network uses."""
    graph = state.dataset().graph
    if draft.file is None or draft.matched_to is graph:
        return
    file, draft.matched_to = matched_to(draft.file, graph), graph
    if file is not draft.file:
        draft.file, draft.stale = file, True
        _refresh(draft)


def _settle(draft: CascadeDraft) -> None:
    """Start using all of the file if this is its network, whatever that lacks of it. Otherwise the file waits."""
    records = records_in(draft)
    # A network that was made of recorded links gives way to the next file's.
    is_stopgap = records.has_links and state.dataset().description == _ONLY_TREES
    has_no_network = is_stopgap or (records.has_links and session.shows_sample())
    if not is_stopgap and _is_on_its_network(draft, records):
        use(draft)
    elif has_no_network and (draft.accepted or not line_list.proposal_for(draft)):
        use_trees(draft)


def _is_on_its_network(draft: CascadeDraft, records: Records) -> bool:
    desk, dataset = session.desk(), state.dataset()
    nodes = session.remembered("nodes", records, lambda: nodes_of(records))
    found = session.remembered("found", (records, dataset.graph), lambda: sum(node in dataset.graph for node in nodes))
    if session.shows_sample():
        # It is only what happened to be open, unless most of the file does fit it.
        return 2 * found >= len(nodes) and (
            shares_real_names(dataset.graph, nodes) or are_same_cases(records_of(dataset), records)
        )
    if not found:
        return False
    if draft.accepted or desk.origin.network == draft.data:
        return True
    earlier = records_of(session.without_simulated(dataset))
    if earlier and desk.ties and line_list.proposal_for(draft):
        # The network was built from an earlier list, and this one may tie its nodes otherwise.
        return False
    is_first_pairing = desk.origin.network is not None and not (earlier or draft.was_set_aside)
    return is_first_pairing or shares_real_names(dataset.graph, nodes) or are_same_cases(earlier, records)


def use(draft: CascadeDraft) -> None:
    """Put the file on the network in use. Recorded parents keep the role that they had before it was read again."""
    records, earlier = records_in(draft), record_for(state.dataset(), state.settings())
    as_known = earlier is state.dataset().observation if draft.accepted and recorded_links(earlier) else None
    if session.desk().origin.network == draft.data and not session.desk().ties and as_known is None:
        # On a network of nothing but these links, there is nothing to test.
        as_known = len(records.cascades) <= 1
    session.use_records(records.cascades, records.observation)
    is_known = records.observation is not None
    if as_known not in (None, is_known) and (other := switched(state.workspace())):
        session.use_workspace(other)


def use_trees(draft: CascadeDraft) -> None:
    assert draft.reading is not None
    session.desk().take_network()
    session.use_network(draft.name, graph_of_trees(draft.reading.groups), draft.data, _ONLY_TREES)
    use(draft)
