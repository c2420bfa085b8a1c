"""A file's first rows, with each column's role over it, where the user can change it."""

from collections.abc import Collection, Mapping
from html import escape

import streamlit as st

from cascinfer.io.cascades.columns.contents import mostly
from cascinfer.io.cascades.times.spellings import looks_like_date
from cascinfer.io.tables.table import Table
from cascinfer.support.wording import named
from cascinfer.ui.data import session
from cascinfer.ui.data.draft import AnyDraft
from cascinfer.ui.shared import text
from cascinfer.ui.shared.widgets import Bound

TIME_LABELS = {"when": "When", "start": "Start", "end": "End"}
_NO_ROLE, _ALSO_READ = "No role", "Also read"
_ROWS, _MOST_SHOWN, _MOST_OFFERED, _MOST_NAMED = 3, 24, 200, 8
_WIDTH, _LONGEST_CELL = 142, 80


def show(draft: AnyDraft, labels: Mapping[str, str], unused: str, elsewhere: Collection[object] = ()) -> None:
    """labels names the roles to choose among, and unused says what becomes of a column with none.

    elsewhere names the columns that the other half of the page has a use for.
    """
    if draft.file is None:
        return
    table = draft.file.table
    used = dict.fromkeys(draft.also_read, _ALSO_READ)
    used |= {at: labels.get(role, _ALSO_READ) for role, at in draft.roles.items()}
    # The columns in use come first, but none moves away from under the user's hand.
    shown = session.remembered(
        f"columns of {type(draft.options).__name__}", (draft.serial, draft.file), lambda: _first_columns(table, used)
    )
    with st.container(horizontal=True, wrap=False, gap="xsmall", key=f"roles_{draft.serial}"):
        for at in shown:
            with st.container(width=_WIDTH, gap=None):
                _choose_role(draft, at, used.get(at, _NO_ROLE), labels)
                _show_cells(table, at, is_used=at in used)
        if others := [at for at in range(len(table.columns[:_MOST_OFFERED])) if at not in shown]:
            _offer_more(draft, table, shown, others)
    names = table.names
    spare = [at for at in range(len(names)) if at not in used and names[at] not in elsewhere]
    if said := session.remembered(unused, (draft.file, *spare), lambda: _name_unused(table, spare, unused)):
        text.caption(said)


def _first_columns(table: Table, used: Collection[int]) -> list[int]:
    others = [at for at in range(len(table.columns[:_MOST_SHOWN])) if at not in used]
    return [*sorted(used), *others][:_MOST_SHOWN]


def _choose_role(draft: AnyDraft, at: int, current: str, labels: Mapping[str, str]) -> None:
    roles = {label: role for role, label in labels.items()}

    def write(label: str) -> None:
        if label in roles:
            draft.choose_column(roles[label], at)
        else:
            draft.choose_column(roles[current], None)

    assert draft.file is not None
    Bound(f"role_{draft.serial}_{at}", current, write).show(
        st.selectbox,
        f"Role of {text.code(draft.file.table.names[at])}",
        [_ALSO_READ if current == _ALSO_READ else _NO_ROLE, *roles],
        label_visibility="collapsed",
    )


def _show_cells(table: Table, at: int, *, is_used: bool) -> None:
    cells = [table.names[at], *table.columns[at][:_ROWS].to_pylist()]
    spelled = (escape(cell[:_LONGEST_CELL]) for cell in cells)
    rows = "".join(f'<div title="{cell}">{cell}</div>' for cell in spelled)
    st.html(f'<div class="cells{" used" * is_used}">{rows}</div>')


def _offer_more(draft: AnyDraft, table: Table, shown: list[int], others: list[int]) -> None:
    names = table.names
    Bound(f"more_{draft.serial}_{len(shown)}", None, shown.append).show(
        st.selectbox,
        "Another column",
        [None, *others],
        format_func=lambda at: "Show another column" if at is None else f"{names[at]} ({at + 1})",
        label_visibility="collapsed",
        width=2 * _WIDTH,
    )


def _name_unused(table: Table, columns: list[int], fate: str) -> str:
    """Columns of dates are all named, so that none is dropped in silence."""
    names = table.names
    dated = [at for at in columns[:_MOST_OFFERED] if mostly(table, at, looks_like_date)]
    plain = [repr(names[at]) for at in columns if at not in dated]
    sentences = [f"Dates with no role: {named([repr(names[at]) for at in dated], _MOST_OFFERED)}."] if dated else []
    return " ".join(sentences + [f"{fate}: {named(plain, _MOST_NAMED)}."] * bool(plain))
