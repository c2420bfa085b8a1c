"""Our scripts in assets/, as Streamlit components."""

from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st

ASSETS = Path(__file__).parent / "assets"


@cache
def _script(name: str) -> str:
    return (ASSETS / f"{name}.js").read_text(encoding="utf-8")


def mount(name: str, data: str | dict[str, Any], **callbacks: Any) -> None:
    """Run assets/NAME.js with this data. What it sends back is in st.session_state[NAME]."""
    st.components.v2.component(name, js=_script(name), isolate_styles=False)(key=name, data=data, **callbacks)
