"""Taking a file or pasted text, and correcting how it is spelled."""

from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from cascinfer.io.options import SEPARATORS
from cascinfer.session.samples import sample_file
from cascinfer.ui.data.draft import AnyDraft
from cascinfer.ui.data.session import desk
from cascinfer.ui.shared import text
from cascinfer.ui.shared.widgets import Bound

_FORMAT_OPTIONS = ("decimal", "separator", "header", "encoding", "sheet")
_ORDERS = {"day-first": "Day first: 31/01", "month-first": "Month first: 01/31"}
_ENCODINGS = ("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "gb18030", "big5", "cp932", "cp949")
_MARKS = {".": "Point: 0.5", ",": "Comma: 0,5"}


def upload(slot: str, label: str, take: Callable[[str, bytes], None]) -> None:
    key = f"upload_{slot}_{desk().uploads}"

    def on_change() -> None:
        if file := st.session_state.get(key):
            desk().uploads += 1
            take(file.name, file.getvalue())

    with st.container(key=f"upload_{slot}"):
        st.file_uploader(label, key=key, on_change=on_change, label_visibility="collapsed")


def receive(way: str, slot: str, example: str, take: Callable[[str, bytes], None]) -> None:
    """Offer an uploader or a box to paste into, and pass what arrives to take(name, content)."""
    if way == "File":
        upload(slot, f"{slot.capitalize()} file", take)
        return
    key, label = f"paste_{slot}", f"{slot.capitalize()} as text"
    with st.form(f"paste_form_{slot}", border=False):
        st.text_area(
            label, placeholder=example, height=110, key=key, label_visibility="collapsed", persist_state="session"
        )
        st.form_submit_button(
            "Read the text", on_click=lambda: take(f"Pasted {slot}", st.session_state[key].encode(errors="replace"))
        )


def example(kind: str) -> None:
    """Show the first lines of one of the paper's example files."""
    lines = sample_file("paper", kind).read_text(encoding="utf-8-sig").splitlines()
    st.code("\n".join(lines[:5]), language=None)


def option(draft: AnyDraft, name: str, shown: Any = None) -> Bound:
    """Tie a widget to one of the draft's options. shown is what was worked out while the option is not set."""
    chosen = getattr(draft.options, name)
    return Bound(
        f"{name}_{draft.serial}", shown if chosen is None else chosen, lambda value: draft.choose(**{name: value})
    )


def choose(draft: AnyDraft, label: str, name: str, titles: Mapping[Any, str]) -> None:
    """Offer an option that is worked out from the file until the user sets it."""
    values = {"Automatic": None} | {title: value for value, title in titles.items()}
    current = titles.get(getattr(draft.options, name), "Automatic")
    tied = Bound(f"{name}_{draft.serial}", current, lambda title: draft.choose(**{name: values[title]}))
    tied.show(st.selectbox, label, list(values))


def show_error(draft: AnyDraft) -> None:
    text.error(f"{draft.name}: {draft.error}\nThe data in use has not changed.")
    if draft.option_to_mend == "date_order":
        _offer_date_orders(draft)


def _offer_date_orders(draft: AnyDraft) -> None:
    with st.container(horizontal=True):
        for order, title in _ORDERS.items():
            st.button(title, key=f"{order}_{draft.serial}", on_click=draft.choose, kwargs={"date_order": order})


def file_format(draft: AnyDraft) -> DeltaGenerator:
    """Offer the details of the file's spelling. Returns their box, which has room for more."""
    is_to_blame = draft.option_to_mend in _FORMAT_OPTIONS or (draft.error is not None and draft.file is None)
    choices: list[tuple[str, str, Mapping[Any, str]]] = [
        ("Date order", "date_order", _ORDERS),
        ("Decimal mark", "decimal", _MARKS),
        ("Separator", "separator", {name: name.capitalize() for name in SEPARATORS}),
        ("First row", "header", {True: "Column names", False: "Data"}),
        ("Encoding", "encoding", {name: name for name in (*_ENCODINGS, "mac_roman")}),
    ]
    sheets = draft.file.table.sheets if draft.file else [draft.options.sheet] if draft.options.sheet else []
    if len(sheets) > 1 or draft.options.sheet:
        choices.append(("Sheet", "sheet", {sheet: sheet for sheet in sorted(sheets)}))
    with (box := st.expander("File format", expanded=is_to_blame)):
        for place, choice in zip([*st.columns(3), *st.columns(3)], choices, strict=False):
            with place:
                choose(draft, *choice)
    return box


def choose_way(title: str, ways: list[str], key: str) -> str:
    """Head one half of the page, and return how the user wants to fill it."""
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader(title, anchor=False, width="stretch")
        way = st.segmented_control(
            title, ways, default=ways[0], required=True, label_visibility="collapsed", **kept(key)
        )
    return way or ways[0]


def kept(name: str) -> dict[str, Any]:
    """Return the keyword arguments that keep a widget's value while it is out of sight."""
    return {"key": f"data_{name}", "persist_state": "session"}
