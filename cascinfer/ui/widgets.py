"""Widgets whose value is kept elsewhere (ui/state.py), where other pages and links can change it too."""

from collections.abc import Callable
from typing import Any

import streamlit as st


def bound(name: str, value: Any, write: Callable[[Any], None]) -> dict[str, Any]:
    """Return the keyword arguments that make a widget show this value and pass the user's changes to write."""
    key = f"choice_{name}"
    # Setting it on every run would pull a slider back while it is being dragged.
    if key not in st.session_state or st.session_state[key] != value:
        st.session_state[key] = value
    return {"key": key, "on_change": lambda: write(st.session_state[key]), "persist_state": "session"}
