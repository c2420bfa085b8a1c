"""Read delimited text, working out its separator, comments and header from its first lines."""

import io
import re
from dataclasses import replace
from itertools import islice

from cascinfer.io import limits
from cascinfer.io.options import TableOptions
from cascinfer.io.tables.layout import find_layout, named_header, numbered_pair, usual_width
from cascinfer.io.tables.numbers import looks_numeric
from cascinfer.io.tables.splitting import COMMENT_MARKS, SPACE, TAG, Dialect, regular_columns, split_line, split_rows
from cascinfer.io.tables.table import SAMPLE_ROWS, Table, quoted
from cascinfer.io.tables.trimming import finished
from cascinfer.io.vocabulary import count_known

# Commas come last because they are so often part of a name or a number.
_SEPARATORS = ("\t", ";", "|", ",")
_SEPARATOR_LINE = re.compile(rb'"?sep=([\t,;|])"?[,;]*(?=\n)', re.IGNORECASE)
_ONE_QUOTED_CELL = re.compile(r'"(?:[^"]|"")*+"')
_SAMPLE_BYTES = 1_000_000
_SHORTEST_ROW = len("a,b\n")


def first_lines(text: bytes) -> list[str]:
    """Return the first lines that are not blank: enough to judge a file by, comments or not."""
    lines: list[str] = []
    size = rows = 0
    for raw in io.BytesIO(text):
        if (line := raw[:_SAMPLE_BYTES].decode(errors="ignore").rstrip("\n")).strip():
            lines.append(line)
            rows += not line.startswith(COMMENT_MARKS)
        if rows >= SAMPLE_ROWS or ((size := size + len(raw)) > _SAMPLE_BYTES and len(lines) > 3):
            break
    return lines


def read_delimited(text: bytes, options: TableOptions, notices: list[str]) -> Table:
    separator = options.separator_mark
    if declared := _SEPARATOR_LINE.match(text):
        separator, text = separator or declared[1].decode(), text[declared.end() :]
    lines = first_lines(text)
    if lines and all(map(_ONE_QUOTED_CELL.fullmatch, lines)):  # a spreadsheet that never split the rows
        text = re.sub(rb'(?m)^"|"$', b"", text).replace(b'""', b'"')
        lines = first_lines(text)
    comments = [line.strip() for line in lines if line.lstrip().startswith(COMMENT_MARKS)]
    plain = [line for line in lines if not line.lstrip().startswith(COMMENT_MARKS)]
    judged = plain or [line for line in lines if TAG.match(line)]
    separator = separator or _likeliest_separator(judged)
    limits.check_count(
        max((len(split_line(line, separator)) for line in judged[:3]), default=0), limits.COLUMNS, "columns"
    )
    if _quotes_all_text(judged, separator):  # so R wrote it, and a bare NA is no name
        edge = b"[^%b\n]" % re.escape(separator.encode())
        text = re.sub(b"NA(?!%b)(?<!%bNA)" % (edge, edge), b'""', text)
    has_tags = not plain or any(TAG.match(cell) for line in judged for cell in split_line(line, separator)[1:])

    rows = list(islice(split_rows(text, Dialect(separator, has_tags)), max(4, len(lines))))
    layout = find_layout(rows, options, words_may_be_prose=separator == SPACE)
    # Comments are rare below a header, and names that begin with # are not.
    dialect = Dialect(separator, has_tags or layout.header is not None)
    skipped_lines = 0 if not layout.start else rows[layout.start - 1].line
    if layout.header:
        skipped_lines += sum(cell.count("\n") for cell in layout.header)
    elif layout.start < len(rows):
        skipped_lines = rows[layout.start].line - 1
    table = _read_body(text, skipped_lines + 1, dialect, layout.width)

    header = layout.header
    if header is None and options.header is not False:
        header = _commented_header(comments, separator, layout.width)
    if not has_tags:
        _note_tags(text, skipped_lines, dialect, layout.width, notices)
    return finished(
        replace(table, header=header, comments=comments, split_at_spaces=separator == SPACE), layout, notices
    )


def _likeliest_separator(lines: list[str]) -> str:
    splits = {mark: [split_line(line, mark) for line in lines] for mark in _SEPARATORS if any(mark in s for s in lines)}
    for mark, rows in splits.items():
        top = named_header([cells if len(cells) > 1 else [] for cells in rows])
        if top is not None and 2 * sum(len(cells) > 1 for cells in rows[top:]) > len(rows[top:]):
            return mark
    words = [split_line(line, SPACE) for line in lines]
    best = max(splits, key=lambda mark: round(_regularity(splits[mark]), 1), default=SPACE)
    if best == SPACE or (_regularity(splits[best]) < 0.6 and _regularity(words) > _regularity(splits[best])):
        return SPACE
    # "1 2 0,5" and "1 2<tab>0.5": the mark is there on every line, yet spaces separate.
    spaced = [cells for cells in words if len(cells) >= 3 and looks_numeric(cells[-1])]
    if best == "\t":
        spaced = [cells for cells in spaced if all(map(looks_numeric, cells)) or cells[-1].startswith("0.")]
    else:
        spaced = [cells for cells in spaced if best not in "".join(cells[:-1])]
    return SPACE if len(spaced) > 0.9 * len(words) and _regularity(words) > 0.9 else best


def _quotes_all_text(lines: list[str], separator: str) -> bool:
    if not lines or _ONE_QUOTED_CELL.sub("", lines[0]).strip(separator):
        return False
    bare = (cell for line in lines for cell in _ONE_QUOTED_CELL.sub("", line).split(separator))
    return all(not cell[:1].isalpha() or cell in ("NA", "NaN", "Inf", "TRUE", "FALSE") for cell in bare)


def _regularity(rows: list[list[str]]) -> float:
    width = usual_width(rows)
    return sum(len(cells) == width > 1 for cells in rows) / len(rows)


def _read_body(text: bytes, first_line: int, dialect: Dialect, width: int) -> Table:
    if len(text) > _SHORTEST_ROW * limits.EDGES:
        limits.check_count(text.count(b"\n") - first_line, limits.EDGES, "lines")
    start = sum(map(len, islice(io.BytesIO(text), first_line - 1)))
    if (columns := regular_columns(text, start, dialect.separator, width)) is None:
        return Table.from_rows(None, split_rows(text[start:], dialect, first_line), width)

    def place(row: int) -> str:
        # Only a message needs a line number, so it is counted late.
        if text[start:].rstrip().count(b"\n") + 1 == len(table):
            return f"Line {first_line + row:,}"
        found = next(islice(split_rows(text[start:], dialect, first_line), row, None), None)
        return f"Line {found.line:,}" if found else f"Row {row + 1:,}"

    table = Table(None, columns, place)
    table = replace(table.without(table.rows_equal_to([""] * width)), place=place)
    return table


def _names_columns(cells: list[str]) -> bool:
    return count_known(cells) >= 2 or numbered_pair([cell.lstrip("#") for cell in cells]) is not None


def _commented_header(comments: list[str], separator: str, width: int) -> list[str] | None:
    """Find a header written as a comment, as SNAP and numpy write it."""
    for comment in reversed(comments):
        for mark in (separator, SPACE):
            cells = split_line(comment.lstrip("#%/ "), mark)
            if len(cells) == width and _names_columns(cells):
                return cells
    return None


def _note_tags(text: bytes, skipped_lines: int, dialect: Dialect, width: int, notices: list[str]) -> None:
    """A row that starts with # may be a hashtag or switched off. Say which it was taken for."""
    if b"#" not in text:
        return
    for found in islice(re.finditer(rb"^#[^\s#].*", text, re.MULTILINE), SAMPLE_ROWS):
        cells = split_line(found[0].decode(), dialect.separator)
        if len(cells) == width and not _names_columns(cells):
            line = text.count(b"\n", 0, found.start()) + 1
            reading = "data" if dialect.tags_are_names and line > skipped_lines else "comments"
            notices.append(f"Lines such as line {line:,}, {quoted(found[0].decode())}, were read as {reading}.")
            return
