"""Read one sheet of an xlsx workbook."""

import datetime
import io
import re
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice
from typing import Any

from cascinfer.errors import InputError
from cascinfer.io import limits
from cascinfer.io.options import TableOptions
from cascinfer.io.tables.layout import find_layout, finished
from cascinfer.io.tables.table import SAMPLE_ROWS, Row, Table
from cascinfer.io.vocabulary import find_roles

_LAST_ROW = 1_048_576


def read_workbook(data: bytes, options: TableOptions, roles: Sequence[str], notices: list[str]) -> Table:
    """Read the chosen sheet, or else the one whose headings name the most of these roles."""
    from openpyxl import load_workbook

    try:
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            workbook = load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
            tops = {sheet.title: list(islice(_rows(sheet), SAMPLE_ROWS)) for sheet in workbook.worksheets}
            shown = [
                sheet.title for sheet in workbook.worksheets if tops[sheet.title] and sheet.sheet_state == "visible"
            ]
            title = _choose_sheet(tops, shown, options.sheet, roles, notices)
            width = max((len(row.cells) for row in tops[title]), default=0)
            top = [Row(row.line, row.cells + [""] * (width - len(row.cells))) for row in tops[title]]
            margin = min((_margin(row.cells) for row in top), default=0)
            layout = find_layout([Row(row.line, row.cells[margin:]) for row in top], options)
            rows = chain(top[layout.start :], islice(_rows(workbook[title]), len(top), None))
            table = Table.from_rows(layout.header, (Row(r.line, r.cells[margin:]) for r in rows), layout.width, "Row")
    except InputError:
        raise
    except Exception as error:  # openpyxl lets through whatever its zip and XML parsers raise
        raise InputError(f"The workbook is damaged, or is not an xlsx file ({error}).") from error
    return finished(replace(table, sheets=list(dict.fromkeys([title, *shown]))), layout, notices)


def _choose_sheet(
    tops: dict[str, list[Row]], shown: list[str], wanted: str | None, roles: Sequence[str], notices: list[str]
) -> str:
    if wanted is not None:
        if wanted not in tops:
            raise InputError(f"There is no sheet {wanted!r}. The sheets are {', '.join(map(repr, tops))}.")
        return wanted
    if not shown:
        raise InputError("The workbook is empty.")

    def fit(title: str) -> tuple[int, bool]:
        named = max(len(find_roles(row.cells, roles)) for row in tops[title][:30])
        return named if named > 1 else 0, any(len(row.cells) > 1 for row in tops[title])

    best = max(shown, key=fit)
    if others := [repr(title) for title in shown if title != best]:
        notices.append(f"Read the sheet {best!r}, and not {', '.join(others)}.")
    return best


def _margin(cells: list[str]) -> int:
    return next(position for position, cell in enumerate(cells) if cell)


def _rows(sheet: Any) -> Iterator[Row]:
    sheet.reset_dimensions()  # some writers state them wrongly
    for number, row in enumerate(sheet.iter_rows(), 1):
        limits.check_count(number, _LAST_ROW, "or more rows in a sheet")
        cells = [_text(cell) for cell in row]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            yield Row(number, cells)


def _text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    if type(value) in (int, float) and value % 1 == 0 and abs(value) < 1e18:
        # The format "000" shows 7 as 007, which is the name its author sees.
        digits = len(cell.number_format) if re.fullmatch("0+", cell.number_format) else 0
        return str(int(value)).zfill(digits)
    return str(value).strip()
