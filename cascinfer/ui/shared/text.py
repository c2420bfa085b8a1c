"""Showing text that may come from users. Streamlit's own messages and labels would read it as Markdown."""

from collections.abc import Iterable, Mapping
from html import escape

import streamlit as st


def code(text: object) -> str:
    """Return Markdown that shows this text literally, for labels and st.markdown."""
    flat = " ".join(str(text).splitlines())
    # A code span's fence must be longer than any run of backticks inside it.
    fence = "`" * (flat.count("`") + 1)
    return f"{fence} {flat} {fence}"


def caption(text: object) -> None:
    st.html(f'<div class="plain-caption">{escape(str(text))}</div>')


def conclusion(sentence: str) -> None:
    st.html(f'<div class="headline" role="status"><p class="story"><b>{escape(sentence)}</b></p></div>')


def definitions(entries: Mapping[str, str]) -> None:
    """Show small lines, each led by its term."""
    lines = (f"<div><b>{escape(term)}:</b> {escape(meaning)}</div>" for term, meaning in entries.items())
    st.html(f'<div class="plain-caption definitions">{"".join(lines)}</div>')


def error(message: object) -> None:
    _note("error", message)


def warning(message: object) -> None:
    _note("warning", message)


def success(message: object) -> None:
    _note("success", message)


def info(message: object) -> None:
    _note("info", message)


def notices(messages: Iterable[str]) -> None:
    """Show what was assumed or dropped, one line each, in one box."""
    if lines := "\n".join(messages):
        info(lines)


def _note(tone: str, message: object) -> None:
    role = "alert" if tone == "error" else "status"
    st.html(f'<div class="note note-{tone}" role="{role}">{escape(str(message))}</div>')
