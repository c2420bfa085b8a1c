"""Taking a file or pasted text, and showing what was read from it."""

from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from cascinfer.io.options import SEPARATORS
from cascinfer.session.samples import sample_file
from cascinfer.ui.data.draft import Draft
from cascinfer.ui.data.session import desk
from cascinfer.ui.data.small_table import small_table
from cascinfer.ui.shared import text
from cascinfer.ui.shared.widgets import bound

AnyDraft = Draft[Any, Any, Any]
_PREVIEW_ROWS, _PREVIEW_COLUMNS = 100, 30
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


def refresh(draft: AnyDraft) -> None:
    if draft.stale:
        with st.spinner("Reading the file…"):
            draft.refresh()


def option(draft: AnyDraft, name: str, shown: Any = None) -> dict[str, Any]:
    """Tie a widget to one of the draft's options. shown is what was worked out while the option is not set."""
    chosen = getattr(draft.options, name)
    return bound(
        f"{name}_{draft.serial}", shown if chosen is None else chosen, lambda value: draft.choose(**{name: value})
    )


def choose(draft: AnyDraft, label: str, name: str, titles: Mapping[Any, str]) -> None:
    """Offer an option that is worked out from the file until the user sets it."""
    values = {"Automatic": None} | {title: value for value, title in titles.items()}
    current = titles.get(getattr(draft.options, name), "Automatic")
    tied = bound(f"{name}_{draft.serial}", current, lambda title: draft.choose(**{name: values[title]}))
    st.selectbox(label, list(values), **tied)


def show_error(draft: AnyDraft) -> None:
    text.error(f"{draft.name}: {draft.error}\nThe data in use has not changed.")


def preview(draft: AnyDraft, labels: Mapping[str, str]) -> None:
    """Show the first rows, with the columns in use first and headed by their roles."""
    if draft.file is None:
        return
    table = draft.file.table
    used = {draft.roles[role]: label for role, label in labels.items() if role in draft.roles}
    columns = [*used, *(at for at in range(len(table.columns[:_PREVIEW_COLUMNS])) if at not in used)]
    headings = {}
    for at in columns:
        name, label = table.names[at], used.get(at, table.names[at])
        heading = label if label.casefold() == name.casefold() else f"{name} ({label.lower()})"
        headings[heading if heading not in headings else f"{heading} {at + 1}"] = table.columns[at][:_PREVIEW_ROWS]
    small_table(headings, min(4, len(table)))


def corrections(draft: AnyDraft, labels: Mapping[str, str], more: Callable[[], None]) -> DeltaGenerator:
    """Offer the column mapping and the details of the file's spelling. Returns their box, which has room for more."""
    with (box := st.expander("Columns and file format", expanded=_is_about_format(draft.error))):
        if draft.file is not None:
            names = draft.file.table.names[:200]
            # Streamlit tells options apart by their text.
            titles = [
                name if names.count(name) == 1 and name != "None" else f"{name} ({at})"
                for at, name in enumerate(names, 1)
            ]
            for place, (role, label) in zip(_grid(len(labels)), labels.items(), strict=True):
                with place:
                    _choose_column(draft, role, label, titles)
        decimal, separator, header, encoding, *spare = _grid(6)
        with decimal:
            choose(draft, "Decimal mark", "decimal", _MARKS)
        with separator:
            choose(draft, "Separator", "separator", {name: name.capitalize() for name in SEPARATORS})
        with header:
            choose(draft, "First row", "header", {True: "Column names", False: "Data"})
        with encoding:
            choose(draft, "Encoding", "encoding", {name: name for name in (*_ENCODINGS, "mac_roman")})
        with spare[0]:
            more()
        sheets = draft.file.table.sheets if draft.file else [draft.options.sheet] if draft.options.sheet else []
        if len(sheets) > 1 or draft.options.sheet:
            with spare[1]:
                choose(draft, "Sheet", "sheet", {sheet: sheet for sheet in sorted(sheets)})
    return box


def _is_about_format(error: str | None) -> bool:
    return any(word in (error or "") for word in ("column", "fields", "decimal mark", "encoding", "sheet", "header"))


def _grid(cells: int) -> list[Any]:
    return [place for _ in range(0, cells, 3) for place in st.columns(3)][:cells]


def _choose_column(draft: AnyDraft, role: str, label: str, titles: list[str]) -> None:
    def write(title: str) -> None:
        draft.choose_column(role, titles.index(title) if title in titles else None)

    current = titles[draft.roles[role]] if role in draft.roles else "None"
    st.selectbox(label, ["None", *titles], **bound(f"{role}_column_{draft.serial}", current, write))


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
