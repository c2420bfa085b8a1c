"""Read one sheet of an xlsx workbook."""

import io
import warnings
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain, islice

import numpy as np
import pyarrow.compute as pc

from cascinfer.errors import InputError
from cascinfer.io.options import TableOptions
from cascinfer.io.tables.layout import find_layout, numbered_pair
from cascinfer.io.tables.sheet import UNCALCULATED, Sheet
from cascinfer.io.tables.table import SAMPLE_ROWS, Row, Table, mask
from cascinfer.io.tables.trimming import TOTAL, finished
from cascinfer.io.vocabulary import find_roles
from cascinfer.support.wording import counted


def read_workbook(data: bytes, options: TableOptions, roles: Sequence[str], notices: list[str]) -> Table:
    """Read the chosen sheet, or else the one whose headings name the most of these roles."""
    from openpyxl import load_workbook

    try:
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            workbook = load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
            sheets = {sheet.title: Sheet(sheet) for sheet in workbook.worksheets}
            unread = {title: sheet.rows() for title, sheet in sheets.items()}
            tops = {title: list(islice(rows, SAMPLE_ROWS)) for title, rows in unread.items()}
            shown = [title for title in sheets if tops[title] and workbook[title].sheet_state == "visible"]
            title = _choose_sheet(tops, shown, options.sheet, roles, notices)
            width = max((len(row.cells) for row in tops[title]), default=0)
            top = [Row(row.line, row.cells + [""] * (width - len(row.cells))) for row in tops[title]]
            margin = min((_margin(row.cells) for row in top), default=0)
            layout = find_layout([Row(row.line, row.cells[margin:]) for row in top], options)
            rows = chain(top[layout.start :], unread[title])
            table = Table.from_rows(layout.header, (Row(r.line, r.cells[margin:]) for r in rows), layout.width, "Row")
    except InputError:
        raise
    except Exception as error:  # openpyxl lets through whatever its zip and XML parsers raise
        raise InputError(f"The workbook is damaged, or is not an xlsx file ({error}).") from error
    if hidden := sheets[title].hidden_rows:
        notices.append(f"The sheet hides or filters out {counted(hidden, 'row')}. Hidden rows were read too.")
    table = _without_formulas(table, options, roles, notices)
    return finished(replace(table, sheets=list(dict.fromkeys([title, *shown]))), layout, notices)


def _choose_sheet(
    tops: dict[str, list[Row]], shown: list[str], wanted: str | None, roles: Sequence[str], notices: list[str]
) -> str:
    if wanted is not None:
        if wanted not in tops:
            raise InputError(
                f"There is no sheet {wanted!r}. The sheets are {', '.join(map(repr, tops))}.", option="sheet"
            )
        return wanted
    if not shown:
        raise InputError("The workbook is empty.")

    def named(cells: list[str]) -> int:
        is_pair = "source" in roles and numbered_pair(cells) in (0, 1) and not any(map(str.isdecimal, cells))
        return max(len(find_roles(cells, roles)), 2 * is_pair)

    def fit(title: str) -> tuple[int, bool]:
        most = max(named(row.cells) for row in tops[title][:30])
        return most if most > 1 else 0, any(len(row.cells) > 1 for row in tops[title])

    best = max(shown, key=fit)
    if others := [repr(title) for title in shown if title != best]:
        notices.append(f"Read the sheet {best!r}, and not {', '.join(others)}.")
    return best


def _margin(cells: list[str]) -> int:
    return next(position for position, cell in enumerate(cells) if cell)


def _without_formulas(table: Table, options: TableOptions, roles: Sequence[str], notices: list[str]) -> Table:
    """A formula with no stored value is an error in a column that a reader is likely to need, and else is emptied."""
    if len(table) > 1 and TOTAL.fullmatch((last := table.row(len(table) - 1))[0]) and UNCALCULATED in last:
        notices.append("Skipped the last row, which holds totals.")
        table = table.without(np.arange(len(table)) == len(table) - 1)
    named = find_roles(table.names, roles).values()
    for at, name in enumerate(table.names):
        if (found := mask(pc.equal(table.columns[at], UNCALCULATED))).any():
            fault = (
                f"{table.place(int(found.argmax()))}: {name!r} is a formula with no stored value. "
                "Open the workbook in Excel or LibreOffice and save it, so that its formulas are calculated."
            )
            if at in named or name.casefold() in options.named_columns or len(named) < 2:
                raise InputError(fault)
            notices.append(f"{fault} Such cells were read as empty.")
            table = table.emptied(at, found)
    return table
