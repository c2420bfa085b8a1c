"""What a table's columns hold, judged by their cells."""

import re
from collections.abc import Callable

import pyarrow as pa
import pyarrow.compute as pc

from cascinfer.io.cascades.times.spellings import looks_like_date
from cascinfer.io.tables.numbers import MISSING, is_missing, looks_numeric
from cascinfer.io.tables.table import SAMPLE_ROWS, Table, matches
from cascinfer.support.arrays import Mask

NOT_REACHED = r"(not|un|never)[ _-]?(reached|infected|adopted|activated|ill)|never|no|\+?inf(inity)?|∞"
YES, NO = r"y|yes|true|t|1(\.0)?|x|reached|infected|adopted|active", rf"n|false|f|0(\.0)?|inactive|{NOT_REACHED}"
# Reddit puts the kind of thing before an id where it is a parent, and pandas makes floats of a column with gaps.
ID_DRESSING = r"^t[1-6]_|\.0$"
MOST_COLUMNS = 200


def sample_of(table: Table, column: int) -> list[str]:
    """Return some of a column's values, wherever in it they are."""
    cells = [cell for cell in table.sample(column) if not is_missing(cell)]
    if len(cells) < 20 and len(table) > SAMPLE_ROWS:
        cells = [cell for cell in pc.unique(table.columns[column])[:SAMPLE_ROWS].to_pylist() if not is_missing(cell)]
    return cells


def mostly(table: Table, column: int, test: Callable[[str], bool]) -> bool:
    cells = [cell for cell in sample_of(table, column) if not re.fullmatch(NOT_REACHED, cell, re.IGNORECASE)]
    return 2 * sum(map(test, cells)) > len(cells)


def numbered_cells_are(table: Table, column: int, test: Callable[[str], bool]) -> bool:
    """Judge a column by its cells that have a digit, since words such as "not isolated" may fill its gaps."""
    cells = [cell for cell in sample_of(table, column) if any(map(str.isdigit, cell))]
    return 2 * sum(map(test, cells)) > len(cells)


def digitless(table: Table, column: int) -> Mask:
    return matches(table.columns[column], r"\D*")


def is_time(cell: str) -> bool:
    return looks_numeric(cell) or looks_like_date(cell)


def share_named(table: Table, parents: int, nodes: int) -> float:
    """Return the share of one column's values that another column has in some other row."""
    given, names = (pc.replace_substring_regex(table.columns[at], ID_DRESSING, "") for at in (parents, nodes))
    given = given.filter(pc.and_(pc.not_equal(given, names), pa.array(~matches(given, MISSING))))
    return pc.mean(pc.is_in(given, pc.unique(names))).as_py() or 0.0


def holds_flags(table: Table, column: int) -> bool:
    cells = sample_of(table, column)
    return len(cells) > 2 and all(re.fullmatch(f"{YES}|{NO}", cell, re.IGNORECASE) for cell in cells)


def missing(table: Table, column: int) -> Mask:
    return matches(table.columns[column], MISSING)


def filled_count(table: Table, column: int) -> int:
    return int((~missing(table, column)).sum())


def distinct_count(table: Table, column: int) -> int:
    return len(pc.unique(table.columns[column]))


def is_unique(table: Table, column: int) -> bool:
    """Tell a column in which nearly every row has a value of its own."""
    return 10 * distinct_count(table, column) > 9 * len(table)


def never_both(table: Table, one: int, other: int) -> bool:
    return bool((missing(table, one) | missing(table, other)).all())
