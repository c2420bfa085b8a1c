"""Widgets whose value is kept elsewhere (ui/shared/state.py), where other pages and links can change it too."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import streamlit as st


@dataclass(frozen=True)
class Bound:
    """A value for a widget to show, and where the user's changes to it go."""

    name: str
    value: Any
    write: Callable[[Any], None]

    def show(self, widget: Callable[..., Any], label: str, *arguments: Any, **options: Any) -> Any:
        """Draw the widget, such as st.slider, with its own arguments. Choices and bounds go by position."""
        default = _as_default(self.value, widget.__name__, arguments)
        return widget(label, *arguments, **default, **self._identity(), **options)

    def _identity(self) -> dict[str, Any]:
        name, generations = self.name, st.session_state.setdefault("widget_generations", {})
        key = f"choice_{name}_{generations.setdefault(name, 0)}"
        if key not in st.session_state or st.session_state[key] != self.value:
            # A new widget takes over. The old one's value may still be on its way from the browser, and would
            # pass for a change that the user made.
            st.session_state.pop(key, None)
            generations[name] += 1
            key = f"choice_{name}_{generations[name]}"

        def on_change() -> None:
            if key == f"choice_{name}_{generations[name]}":
                self.write(st.session_state[key])

        return {"key": key, "on_change": on_change, "persist_state": "session"}


def _as_default(value: Any, widget: str, arguments: tuple[Any, ...]) -> dict[str, Any]:
    """The value must be the widget's default, and not be set through st.session_state.

    That is sent only once, and is lost if the run is interrupted. The browser then falls back on the default, which
    passes for the user's choice.
    """
    if widget in ("selectbox", "radio"):
        choices = list(arguments[0])
        return {"index": choices.index(value) if value in choices else 0}
    if widget in ("pills", "segmented_control", "multiselect"):
        choices = list(arguments[0])
        if isinstance(value, list):
            return {"default": [one for one in value if one in choices]}
        return {"default": value if value in choices else None}
    if widget in ("slider", "number_input") and value is not None:
        # Streamlit wants the value to be of its bounds' type.
        return {"value": type(arguments[0])(value) if arguments else value}
    return {"value": value}
