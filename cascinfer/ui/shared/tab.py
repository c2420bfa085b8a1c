"""What a browser tab gets back after a reload. The key to it is a secret that only that tab holds."""

import json
import secrets

import streamlit as st

from cascinfer.session.tab_store import Belongings, TabStore, own_copy, size_of
from cascinfer.ui.shared import components

# In kept(): a weak reference to the running jobs.
JOBS = "jobs"
_VISITED = "cascinfer_visited"
_LOST = "The server no longer holds the data that this tab had loaded. Load it again on the Data page."
_store = TabStore()


def kept() -> Belongings:
    """Like st.session_state, but it outlives a reload. Not for widgets' values, nor to hold a job."""
    return st.session_state.setdefault("kept", {})


def was_reloaded() -> bool:
    """Whether the tab is back where it was, so that its address has nothing new to say."""
    return st.session_state.get("tab_reloaded", False)


def notices() -> list[str]:
    return [_LOST] if st.session_state.get("tab_lost") else []


def recognise() -> bool:
    """Take back what the tab had. Returns False while the browser has yet to say which tab this is."""
    if "tab_secret" not in st.session_state:
        answer = st.session_state.get("tab", {}).get("answer")
        if st.context.cookies.get(_VISITED) == "1" and not isinstance(answer, dict):
            return False
        st.session_state["tab_secret"] = _restore(answer or {})
    remember()
    return True


def address_browser() -> None:
    """Give the browser its secret, or ask it for the one that it holds."""
    if secret := st.session_state.get("tab_secret"):
        _mount(json.dumps({"secret": secret, "own": "own_workspace" in kept()}))
    else:
        _mount("")
        st.skeleton()


def remember() -> None:
    """Renew the tab's place in the store, which shares the dictionary and so sees later changes to it."""
    if secret := st.session_state.get("tab_secret"):
        own = kept().get("own_workspace")
        _store.put(secret, kept(), size_of(own.dataset) if own else 0)


def _restore(answer: dict[str, object]) -> str:
    """Return the secret to use from now on. It is always one that this server made."""
    secret = str(answer.get("secret"))
    belongings = _store.get(secret)
    if belongings is None:
        st.session_state["tab_lost"] = bool(answer.get("own"))
        return secrets.token_urlsafe(32)
    st.session_state["tab_reloaded"] = answer.get("arrival") == "reload"
    # A duplicated tab arrives this way, with the secret of one that is still open.
    if answer.get("arrival") == "back_forward":
        st.session_state["kept"] = own_copy({name: value for name, value in belongings.items() if name != JOBS})
        return secrets.token_urlsafe(32)
    st.session_state["kept"] = belongings
    return secret


def _mount(data: str) -> None:
    components.mount("tab", data, on_answer_change=lambda: None)
