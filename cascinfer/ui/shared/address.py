"""Opening a link, and keeping the address bar a link to what is on screen."""

from dataclasses import asdict
from urllib.parse import urlencode

import streamlit as st

from cascinfer.session import links
from cascinfer.session.samples import DEFAULT_SAMPLE, SAMPLES
from cascinfer.session.workspace import Workspace
from cascinfer.ui.shared import components, state, tab, text


def follow() -> None:
    """Adopt the choices in the address with which this tab was opened."""
    if "link_notices" in st.session_state:
        return
    query = {name: st.query_params.get_all(name) for name in st.query_params}
    key, notices = query.get("data", [DEFAULT_SAMPLE])[-1], tab.notices()
    if key not in SAMPLES:
        notices.append(f"The link asks for data={key}, but the samples are {', '.join(SAMPLES)}.")
        key = DEFAULT_SAMPLE
    if query and not tab.was_reloaded() and links.is_link(query, dataset := state.sample(key)):
        settings, viewpoint, ignored = links.from_query(query, dataset)
        state.open_workspace(Workspace(dataset, settings))
        state.look(**asdict(viewpoint))
        notices += ignored
    st.session_state["link_notices"] = notices


def publish() -> None:
    """Write the current choices to the address bar. The user's own data has no link."""
    key = state.sample_key(state.dataset())
    query = links.to_query(key, state.dataset(), state.settings(), state.viewpoint()) if key else {}
    components.mount("address", f"?{urlencode(query, doseq=True)}" if query else "")
    # What was wrong with the link is shown until the user moves on from it.
    if st.session_state.setdefault("first_query", query) == query:
        text.notices(st.session_state["link_notices"])
