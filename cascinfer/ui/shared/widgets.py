"""Widgets whose value is kept elsewhere (ui/shared/state.py), where other pages and links can change it too."""

from collections.abc import Callable
from typing import Any

import streamlit as st


def bound(name: str, value: Any, write: Callable[[Any], None]) -> dict[str, Any]:
    """Return the keyword arguments that make a widget show this value and pass the user's changes to write."""
    generations = st.session_state.setdefault("widget_generations", {})
    key = f"choice_{name}_{generations.setdefault(name, 0)}"
    if key not in st.session_state or st.session_state[key] != value:
        # A new widget takes over. The old one's value may still be on its way from the browser, and would
        # pass for a change that the user made.
        st.session_state.pop(key, None)
        generations[name] += 1
        key = f"choice_{name}_{generations[name]}"
        st.session_state[key] = value

    def on_change() -> None:
        if key == f"choice_{name}_{generations[name]}":
            write(st.session_state[key])

    return {"key": key, "on_change": on_change, "persist_state": "session"}
