"""The rows of a table that are not data: repeated headers, units and totals."""

import re

import numpy as np

from cascinfer.errors import InputError
from cascinfer.io.tables.layout import UNITS, Layout
from cascinfer.io.tables.numbers import looks_numeric
from cascinfer.io.tables.table import Table, quoted

TOTAL = re.compile(r"(grand )?(totals?|sum|summe|gesamt|average|mean)\W*", re.IGNORECASE)
# The line under a Markdown header.
_RULE = re.compile(r"(?=.*---)[-:=+ ]+")


def finished(table: Table, layout: Layout, notices: list[str]) -> Table:
    """Drop the rows that are not data, saying so."""
    if layout.titles:
        titles = ", ".join(_shown(row.cells) for row in layout.titles[:3]) + ", …" * (len(layout.titles) > 3)
        notices.append(f"Skipped what stands above the table: {titles}.")
    if layout.has_two_header_rows:
        notices.append(f"The header has two rows. The columns are {table.listing()}.")
    if table.header and (repeats := table.rows_equal_to(table.header)).any():
        notices.append(f"{table.place(int(repeats.argmax()))} repeats the header. All such rows were skipped.")
        table = table.without(repeats)
    if len(table) and _RULE.fullmatch("".join(table.row(0))):
        table = table.without(np.arange(len(table)) == 0)
    if len(table) and table.header and not (first := table.row(0))[0] and UNITS.fullmatch("".join(first)):
        notices.append(f"Skipped the units below the header: {_shown(first)}.")
        table = table.without(np.arange(len(table)) == 0)
    if len(table) > 1 and _ends_in_totals(table):
        notices.append(f"Skipped the last row, which holds totals: {_shown(table.row(len(table) - 1))}.")
        table = table.without(np.arange(len(table)) == len(table) - 1)
    if not len(table):
        raise InputError("The file has a header but no rows of data.", option="header")
    return table


def _shown(cells: list[str]) -> str:
    return quoted(" ".join(filter(None, cells)))


def _ends_in_totals(table: Table) -> bool:
    last = table.row(len(table) - 1)
    label, *sums = filter(None, last)
    if not (TOTAL.fullmatch(label) and sums and all(map(looks_numeric, sums))):
        return False
    if not all(last):
        return True
    # A full row may be about a node called Total, so it has to add up.
    numbers = table.columns[-1].to_pylist()
    return (
        len(numbers) > 3
        and all(re.fullmatch("[0-9]{1,18}", cell) for cell in numbers)
        and sum(map(int, numbers)) == 2 * int(last[-1])
    )
