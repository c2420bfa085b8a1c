"""Keeping the address bar and the tab's choices the same."""

from dataclasses import asdict

import streamlit as st

from cascinfer import links
from cascinfer.samples import DEFAULT_SAMPLE, SAMPLES
from cascinfer.ui import state, text
from cascinfer.workspace import Workspace


def follow() -> None:
    """Adopt an address that we did not write: an opened link, or the browser's Back button."""
    query = _query()
    if not query or query == st.session_state.get("written_query"):
        return
    st.session_state["written_query"] = query
    key, notices = query.get("data", [DEFAULT_SAMPLE])[-1], []
    if key not in SAMPLES:
        notices.append(f"The link asks for data={key}, but the samples are {', '.join(SAMPLES)}.")
        key = DEFAULT_SAMPLE
    dataset = state.sample(key)
    settings, viewpoint, ignored = links.from_query(query, dataset)
    state.open_workspace(Workspace(dataset, settings))
    state.look(**asdict(viewpoint))
    st.session_state["link_notices"] = notices + ignored


def publish() -> None:
    """Write the current choices to the address bar. The user's own data has no link."""
    text.notices(st.session_state.pop("link_notices", ()))
    key = state.sample_key(state.dataset())
    query = links.to_query(key, state.dataset(), state.settings(), state.viewpoint()) if key else {}
    st.session_state["written_query"] = query
    if query != _query():
        st.query_params.from_dict(query)


def _query() -> dict[str, list[str]]:
    return {name: st.query_params.get_all(name) for name in st.query_params}
