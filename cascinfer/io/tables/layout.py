"""Where a table starts among a file's first rows, and whether its first row names the columns."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from cascinfer.errors import InputError
from cascinfer.io.options import TableOptions
from cascinfer.io.tables.numbers import is_missing, looks_numeric
from cascinfer.io.tables.table import Row, quoted
from cascinfer.io.vocabulary import count_known

_MOST_TITLE_ROWS = 30
UNITS = re.compile(r"(?:[(\[][^()\[\]]*[)\]]|[%-]|days?|hours?|s|steps?)+")
_DATE = re.compile(
    r"(\d{4}[-/]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{2,4}|\d{4}[-/.]\d\d?[-/.]\d\d?)([T ].*)?|\d\d?:\d\d(:[\d.]+)?"
    r"|(?=.*\d).*\b(jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?"
    r"|sep(t|tember)?|oct(ober)?|nov(ember)?|dec(ember)?)\b.*",
    re.IGNORECASE,
)
_NUMBERED = re.compile(r"(.*\D)[01]\n\1[12]|(.{2,})a\n\2b", re.IGNORECASE)


@dataclass(frozen=True)
class Layout:
    titles: Sequence[Row]
    header: list[str] | None
    # The position of the first row of data.
    start: int
    width: int
    has_two_header_rows: bool = False


def usual_width(rows: Sequence[Sequence[str]]) -> int:
    counts = Counter(len(cells) for cells in rows if len(cells) > 1)
    return max(counts, key=lambda width: (counts[width], -width), default=1)


def named_header(rows: Sequence[Sequence[str]]) -> int | None:
    """Return the position of the row that best names the columns by their usual names, if one names at least two."""
    best, most = None, 1
    for position, cells in enumerate(rows[:_MOST_TITLE_ROWS]):
        has_values = len(cells) <= 3 and any(map(_is_value, cells))
        if not has_values and (known := count_known(cells)) > most:
            best, most = position, known
    return best


def find_layout(rows: Sequence[Row], options: TableOptions, *, words_may_be_prose: bool = False) -> Layout:
    """words_may_be_prose is for text split at spaces, where a title such as "from A to B" falls into cells too."""
    has_header = options.header
    cells = [row.cells for row in rows]
    width = usual_width(cells)
    if width < 2:
        example = f" Its first is {quoted(cells[0][0])}." if cells else ""
        raise InputError(
            f"No row has two or more columns.{example} Separate them with commas, tabs or spaces.", option="separator"
        )
    top = None if has_header is False else _header_with(cells, options.named_columns)
    if top is None and has_header is not False:
        top = _trusted_header(cells, words_may_be_prose)
    is_named = top is not None
    if top is None:
        top = next(at for at in range(len(cells)) if not _is_title(cells[at], cells[at + 1 :], width))
    header, body = cells[top], cells[top + 1 :]
    if has_header is not False and body[1:] and (joined := _joined_header(header, body[0], body[1:])):
        return Layout(rows[:top], joined, top + 2, len(joined), has_two_header_rows=True)
    if not is_named and (has_header is False or not (has_header or _heads(header, body))):
        return Layout(rows[:top], None, top, width)
    if (
        top
        and len(upper := cells[top - 1]) == len(header)
        and any(upper[at] and not header[at] for at in range(1, len(upper)))
    ):
        joined = [below or above for above, below in zip(upper, header, strict=True)]
        return Layout(rows[: top - 1], joined, top + 1, len(joined), has_two_header_rows=True)
    if _lacks_corner(header, body):
        header = ["", *header]
    return Layout(rows[:top], header, top + 1, len(header))


def _header_with(rows: Sequence[list[str]], headings: set[str]) -> int | None:
    """Return the position of the row that has all the headings that the user named."""
    width = usual_width(rows)
    for position, cells in enumerate(rows[:_MOST_TITLE_ROWS] if headings else ()):
        if 0 <= width - len(cells) <= 1 and headings <= {cell.casefold() for cell in cells}:
            return position
    return None


def _trusted_header(rows: Sequence[list[str]], words_may_be_prose: bool) -> int | None:
    width = usual_width(rows)
    top = named_header([cells if not words_may_be_prose or 0 <= width - len(cells) <= 1 else [] for cells in rows])
    if top is None:
        return None
    # In a network of words or of job titles, a row of data can read like a header. Its names then recur.
    first_row_fits = top > 0 and all(len(cells) == width and all(cells) for cells in rows[:top])
    if first_row_fits and top > 1 and all(_is_value(cells[-1]) for cells in rows[1:top]):  # two files joined
        return named_header(rows[:1])
    elsewhere = {cell for position, cells in enumerate(rows) if cells != rows[top] for cell in cells if cell}
    return None if first_row_fits and (top > 5 or elsewhere.intersection(rows[top])) else top


def _joined_header(upper: list[str], lower: list[str], body: Sequence[list[str]]) -> list[str] | None:
    """Return one header if these rows are two: headings that span several columns, above those of each column."""
    if len(upper) != len(lower) or not any(below and not above for above, below in zip(upper, lower, strict=True)):
        return None
    if UNITS.fullmatch("".join(lower)) or any(map(_is_value, upper + lower)):
        return None
    # The one gap of a header with a row index above its first row of data.
    if count_known(lower) < 2 and (all(upper[1:]) or not _heads(lower, body)):
        return None
    if not {cell for cells in body for cell in cells if cell}.isdisjoint(lower):
        return None
    spanning = [next(filter(None, upper[at::-1]), "") for at in range(len(upper))]
    return [
        f"{over} {below}".strip() if below and lower.count(below) > 1 else below or above
        for above, over, below in zip(upper, spanning, lower, strict=True)
    ]


def _is_title(cells: list[str], body: Sequence[list[str]], width: int) -> bool:
    if len(cells) == width:
        return sum(map(bool, cells)) == 1 and any(len(row) == width and sum(map(bool, row)) > 1 for row in body[:30])
    if _lacks_corner(cells, body):
        return False
    # A line of counts, or prose. Any other odd row stays, to be read or refused as data.
    later = {cell for row in body for cell in row}
    is_counts = len(cells) <= 3 and all(cell.isdecimal() for cell in cells) and usual_width(body[:1]) in (1, width)
    is_prose = not later.intersection(filter(None, cells)) and not all(map(looks_numeric, cells))
    return any(len(row) == width for row in body) and (len(cells) == 1 or is_counts or is_prose)


def _lacks_corner(header: list[str], body: Sequence[list[str]]) -> bool:
    """R's write.table gives the row names no heading, and so does a matrix that is lined up with spaces."""
    if not body or any(len(cells) != len(header) + 1 for cells in body):
        return False
    labels = [cells[0] for cells in body]
    if len(labels) > 1 and labels == header[: len(labels)]:
        return True
    split_decimals = all(cells[-2] == "0" and cells[-1].isdecimal() for cells in body)
    numbered = all(label.isdecimal() for label in labels) and len(set(labels)) == len(labels)
    return numbered and len(header) > 1 and not split_decimals and not any(map(looks_numeric, header))


def numbered_pair(names: Sequence[str]) -> int | None:
    """Return the position of the first of two headings such as "hero1, hero2" or "person_a, person_b"."""
    return next((at for at in range(len(names[:200]) - 1) if _NUMBERED.fullmatch("\n".join(names[at : at + 2]))), None)


def looks_like_moment(cell: str) -> bool:
    return _DATE.fullmatch(cell[:60]) is not None


def _is_value(cell: str) -> bool:
    return looks_numeric(cell) or looks_like_moment(cell)


def _heads(first: list[str], body: Sequence[list[str]]) -> bool:
    """Decide whether a row of unfamiliar names is a header, by how it differs from the rows below."""
    if not body:
        return False
    if _lacks_corner(first, body):
        return True
    columns = [[row[at] for row in body if at < len(row) and not is_missing(row[at])] for at in range(len(first))]
    of_values = [bool(cells) and sum(map(_is_value, cells)) > 0.9 * len(cells) for cells in columns]
    if not first[0] and all(first[1:]) and len(columns[0]) == len(body):
        return True
    if first == [str(number) for number in range(len(first))]:  # what pandas calls unnamed columns
        return not any(of_values[:2]) or any("." in cell for cells in columns[2:3] for cell in cells)
    if any(map(_is_value, first)):
        return False
    recurs = not {cell for cells in columns for cell in cells}.isdisjoint(first)
    if any(cell and not is_missing(cell) and numeric for cell, numeric in zip(first, of_values, strict=True)):
        return True
    pair = numbered_pair(first)
    is_pair = pair is not None and not any(cell.startswith(first[pair][:-1]) for cell in columns[pair])
    return not recurs and (is_pair or count_known(first) > 0)
