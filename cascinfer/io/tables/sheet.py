"""The rows of a worksheet, as they appear on the screen."""

import re
from collections.abc import Iterator
from decimal import Decimal
from functools import cached_property
from typing import Any

from cascinfer.io import limits
from cascinfer.io.tables.table import Row
from cascinfer.io.tables.typed_cells import is_whole, text_of

# Stands in a cell whose formula was never calculated.
UNCALCULATED = "=?"
_LAST_ROW = 1_048_576
_ADDRESS = rb"([A-Z]{1,3})(\d{1,7})"
_MERGED = re.compile(rb"""mergeCell\s+ref=["']%b:%b""" % (_ADDRESS, _ADDRESS))
_FORMULA = re.compile(
    rb"""<(?:\w+:)?c\s(?=[^<>]*\br=["']%b)([^<>]*)>\s*<(?:\w+:)?f\b[^<>]*(?:/>|>[^<]*</[^<>]*>)\s*"""
    rb"(?:<(?:\w+:)?v\b[^<>]*>([^<]*))?" % _ADDRESS
)
_HIDDEN = re.compile(rb"""<(?:\w+:)?row\s[^<>]*\bhidden=["'](?:1|true)""")
_LITERAL = re.compile(r'"[^"]*"|\\.|[_*].|\[[^\]]*\]')


class Sheet:
    """openpyxl's quick mode leaves out merged cells and which values are formulas, so the XML is searched for them."""

    def __init__(self, sheet: Any) -> None:
        self._sheet = sheet
        sheet.reset_dimensions()  # some writers state them wrongly
        with sheet._get_source() as source:
            self._xml: bytes = source.read()

    @property
    def hidden_rows(self) -> int:
        return len(_HIDDEN.findall(self._xml)) if b"hidden=" in self._xml else 0

    def rows(self) -> Iterator[Row]:
        """Yield the filled rows. A cell that is merged downwards counts in each row that it covers."""
        carried: dict[int, tuple[int, str]] = {}
        for number, row in enumerate(self._sheet.iter_rows(), 1):
            limits.check_count(number, _LAST_ROW, "or more rows in a sheet")
            cells = [_shown(cell) for cell in row]
            for column in self._uncalculated.get(number, ()):
                _put(cells, column, UNCALCULATED)
            carried = carried and {column: held for column, held in carried.items() if number <= held[0]}
            if any(cells):
                for column, (_, text) in carried.items():
                    _put(cells, column, text)
                for column, last in self._merged.get(number, ()):
                    carried[column] = last, "".join(cells[column : column + 1])
                while cells and not cells[-1]:
                    cells.pop()
                if cells:
                    yield Row(number, cells)

    @cached_property
    def _merged(self) -> dict[int, list[tuple[int, int]]]:
        """First row -> the column and the last row of each range that begins there."""
        ranges: dict[int, list[tuple[int, int]]] = {}
        for letters, first, _, last in _MERGED.findall(self._xml):
            ranges.setdefault(int(first), []).append((_column(letters), int(last)))
        return ranges

    @cached_property
    def _uncalculated(self) -> dict[int, list[int]]:
        """Row -> the columns of its formulas that have no value."""
        formulas = _FORMULA.findall(self._xml) if re.search(rb"[<:]f[ >]", self._xml) else []
        # XlsxWriter, and so pandas, stores 0 for every formula.
        only_zeros = {value for *_, value in formulas} == {b"0"}
        are_stand_ins = only_zeros and b"fullCalcOnLoad" in self._sheet.parent._archive.read("xl/workbook.xml")
        columns: dict[int, list[int]] = {}
        for letters, row, attributes, value in formulas:
            if are_stand_ins or not (value or re.search(rb"""\bt=["'](str|inlineStr)""", attributes)):
                columns.setdefault(int(row), []).append(_column(letters))
        return columns


def _column(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(letters))) - 1


def _put(cells: list[str], column: int, text: str) -> None:
    cells += [""] * (column + 1 - len(cells))
    cells[column] = text


def _shown(cell: Any) -> str:
    value = cell.value
    if type(value) is str:
        return value.strip()
    if type(value) not in (int, float):
        return text_of(value)
    if "%" in (style := cell.number_format):
        # In quotes the sign is mere text, and does not multiply by 100.
        return f"{Decimal(repr(value)).scaleb(2 if '%' in _LITERAL.sub('', style) else 0):f}%"
    text = str(value) if type(value) is int else text_of(value)
    # The format "000" shows 7 as 007, which is the name its author sees.
    return text.zfill(len(style)) if not style.strip("0") and is_whole(value) else text
