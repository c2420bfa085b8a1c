"""Numbers as people write them: decimal commas, thousands marks, percentages."""

import re
from contextlib import suppress

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from cascinfer.io.tables.table import Table, mask, matches
from cascinfer.support.arrays import Floats

MISSING = r"|na|n/a|nan|nat|none|null|<na>|#n/a|\\n|-|–|—|\.|\?|unknown|missing"
_LOOKS_NUMERIC = re.compile(
    r"[+\-−]?((\d{1,3}([ \xa0\u202f'’]\d{3})+|\d)[\d.,]*|[.,]\d+)(e[+\-]?\d+)? ?%?", re.IGNORECASE
)
_PLAIN = r"[+\-]?((\d+\.?\d*|\.\d+)(e[+\-]?\d+)?|inf|infinity)"


def looks_numeric(cell: str) -> bool:
    return _LOOKS_NUMERIC.fullmatch(cell) is not None


def is_missing(cell: str) -> bool:
    return re.fullmatch(MISSING, cell, re.IGNORECASE) is not None


def mostly_numeric(cells: list[str]) -> bool:
    present = [cell for cell in cells if not is_missing(cell)]
    return sum(map(looks_numeric, present)) > len(present) / 2


def parse_numbers(table: Table, column: int, decimal: str | None) -> Floats:
    """Return a column's numbers, with NaN for those that are missing."""
    cells = table.columns[column]
    with suppress(pa.ArrowInvalid):
        if decimal != ",":
            return pc.cast(cells, pa.float64()).to_numpy()
    with suppress(pa.ArrowInvalid):
        # One "0," proves a decimal comma, and spares a big file the patterns below.
        if (
            decimal != "."
            and mask(pc.starts_with(cells, "0,")).any()
            and not mask(pc.match_substring(cells, ".")).any()
        ):
            return pc.cast(pc.replace_substring(cells, ",", "."), pa.float64()).to_numpy()
    missing = matches(cells, MISSING)
    cells = pc.replace_substring(pc.utf8_normalize(cells, "NFKC"), "−", "-")
    percent = matches(cells, ".*%")
    cells = pc.utf8_rtrim(cells, "% ")
    cells = _ungrouped(cells, " '’")
    mark = decimal or _decimal_mark(table, column, cells)
    cells = _ungrouped(cells, "." if mark == "," else ",")
    other_mark = matches(cells, r".*\..*") if decimal == "," else False
    if mark == ",":
        cells = pc.replace_substring(cells, ",", ".")
    if (wrong := ~missing & (~matches(cells, _PLAIN) | other_mark)).any():
        with_mark = f" with the decimal mark {decimal!r}" if decimal else ""
        raise table.cell_error(
            int(wrong.argmax()), column, f", which is not a number{with_mark}.", decimal and "decimal"
        )
    cells = pc.if_else(pa.array(missing), "nan", cells)
    # Shifting the exponent in the text makes 7% exactly the float 0.07.
    shifted = percent & ~missing & ~matches(cells, ".*[ei].*")
    cells = pc.if_else(pa.array(shifted), pc.binary_join_element_wise(cells, "e-2", ""), cells)
    return pc.cast(cells, pa.float64()).to_numpy() / np.where(percent & ~shifted, 100, 1)


def _grouped(marks: str) -> str:
    decimals = "".join(sorted({".", ","} - set(marks)))
    return rf"[+\-]?[1-9]\d{{0,2}}([{marks}]\d{{3}})+([{decimals}]\d*)?"


def _ungrouped(cells: pa.ChunkedArray, marks: str) -> pa.ChunkedArray:
    if not (grouped := matches(cells, _grouped(marks))).any():
        return cells
    return pc.if_else(pa.array(grouped), pc.replace_substring_regex(cells, f"[{marks}]", ""), cells)


def _decimal_mark(table: Table, column: int, cells: pa.ChunkedArray) -> str:
    commas = matches(cells, r"[+\-\d.]*,[\d.,e+\-]*")
    if not commas.any():
        return "."
    if (commas & ~matches(cells, _grouped(","))).any():
        return ","
    if matches(cells, r".*\..*|.*,.*,.*").any():
        return "."
    raise table.cell_error(
        int(commas.argmax()),
        column,
        ", where the comma may mark decimals or thousands. Set the decimal mark.",
        "decimal",
    )
