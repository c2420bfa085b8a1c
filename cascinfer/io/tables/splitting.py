"""Cut delimited text into cells: row by row for any text, and in one pass with pyarrow when it is regular."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass

import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv as arrow_csv

from cascinfer.errors import InputError
from cascinfer.io.tables.table import Row

# As a separator it stands for any run of spaces and tabs.
SPACE = " "
COMMENT_MARKS = ("#", "%", "//")
# A hashtag or the like, which may be a name rather than a comment.
TAG = re.compile(r"[#%][^\s#%]")
_PIECE_BYTES = 100_000
_WORD = re.compile(r'"((?:[^"]|"")*)"(?=[ \t]|$)|([^ \t]+)')
_TRAILING_COMMENT = re.compile(r"[ \t]#[ \t][^\"]*$")


@dataclass(frozen=True)
class Dialect:
    separator: str
    tags_are_names: bool = False

    def is_comment(self, line: str) -> bool:
        line = line.lstrip()
        return line.startswith(COMMENT_MARKS) and not (
            self.tags_are_names and TAG.match(line) and len(split_line(line, self.separator)) > 1
        )


def split_line(line: str, separator: str) -> list[str]:
    """Split one line, forgiving faulty quotes."""
    line = line.rstrip("\n")
    if separator == SPACE:
        if "#" in line:
            line = _TRAILING_COMMENT.sub("", line)
        return [(bare or inside.replace('""', '"')).strip() for inside, bare in _WORD.findall(line)]
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True)) if '"' in line else None
    except csv.Error:
        cells = None
    return [cell.strip() for cell in cells or line.split(separator)]


def split_rows(text: bytes, dialect: Dialect, first_line: int = 1) -> Iterator[Row]:
    """Yield the rows that are neither blank nor comments."""
    lines = enumerate(io.TextIOWrapper(io.BytesIO(text), encoding="utf-8", newline="\n"), first_line)
    for number, line in lines:
        if dialect.is_comment(line):
            continue
        if '"' in line and dialect.separator != SPACE:
            cells = _quoted_cells(number, line, lines, dialect.separator)
        else:
            cells = split_line(line, dialect.separator)
        if any(cells):
            yield Row(number, cells)


def _quoted_cells(number: int, line: str, following: Iterator[tuple[int, str]], separator: str) -> list[str]:
    """Split a row that has quotes. The csv module would drop those of `"Weird Al" Yankovic`, or swallow the file."""
    mark = re.escape(separator)
    whole = re.compile(rf' *"((?:[^"]|"")*+)" *(?={mark}|\n?\Z)')
    unclosed = re.compile(r' *"(?:[^"]|"")*+\Z')
    cells, position, extra_lines = [], 0, 0
    while position <= len(line):
        while unclosed.match(line, position):
            if (more := next(following, None)) is None or (extra_lines := extra_lines + 1) > 100:
                raise InputError(f"Line {number:,} opens a quote that is never closed.")
            line += more[1]
        if match := whole.match(line, position):
            cell, end = match[1].replace('""', '"'), match.end() + line.startswith("\n", match.end())
        else:
            end = line.find(separator, position) % (len(line) + 1)
            cell = line[position:end]
            if extra_lines and cell.lstrip().startswith('"'):
                raise InputError(f"Line {number:,} opens a quote that is never closed.")
        cells.append(cell.strip())
        position = end + 1
    return cells


def regular_columns(text: bytes, start: int, separator: str, width: int) -> list[pa.ChunkedArray] | None:
    """Return the columns from the offset start on, or None if anything there needs split_rows().

    Rows of bare separators stay in. The offset saves copying a big file to cut its header off.
    """
    marks, is_ascii = _survey(text, start)
    if marks.intersection("#%/") and _has_comment(memoryview(text)[start:], separator):
        return None
    if (has_quotes := '"' in marks) and not _plainly_quoted(memoryview(text)[start:], separator):
        return None
    if separator == SPACE and not has_quotes:
        text, start = _single_spaced(text[start:]), 0
    names = [str(column) for column in range(width)]
    try:
        table = arrow_csv.read_csv(
            pa.BufferReader(pa.py_buffer(text).slice(start)),
            arrow_csv.ReadOptions(column_names=names, block_size=max(1 << 20, 1_000 * width)),
            arrow_csv.ParseOptions(delimiter=separator, quote_char=has_quotes and '"'),
            arrow_csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string()), check_utf8=False),
        )
    except pa.ArrowInvalid:
        return None
    padded = marks.intersection(" \t" if has_quotes else " \t".replace(separator, "")) or not is_ascii
    return [pc.utf8_trim_whitespace(column) for column in table.columns] if padded else table.columns


def _survey(text: bytes, start: int) -> tuple[set[str], bool]:
    """Return the special marks in the text, and whether it is ASCII. Small pieces stay in the processor's cache."""
    marks, is_ascii = set(), True
    for offset in range(start, len(text), _PIECE_BYTES):
        piece = text[offset : offset + _PIECE_BYTES]
        marks |= {mark for mark in '#%/" \t' if ord(mark) in piece}
        is_ascii &= piece.isascii()
    return marks, is_ascii


def _search(text: memoryview, pattern: str) -> bool:
    """Search a whole file with pyarrow's engine, which takes linear time."""
    offsets = pa.array([0, len(text)], pa.int64()).buffers()[1]
    whole = pa.Array.from_buffers(pa.large_binary(), 1, [None, offsets, pa.py_buffer(text)])
    return pc.match_substring_regex(whole, pattern)[0].as_py()


def _has_comment(text: memoryview, separator: str) -> bool:
    return _search(text, r"(?m)^[ \t]*(#|%|//)" + (r"|[ \t]#[ \t]" if separator == SPACE else ""))


def _plainly_quoted(text: memoryview, separator: str) -> bool:
    mark = rf"\x{ord(separator):02x}"
    bare = r'[^" \t\n]+' if separator == SPACE else rf' *([^" \n{mark}][^\n{mark}]*)?'
    cell = rf'("([^"\n]|"")*"|{bare})'
    row = f"({cell}({mark}{cell})*)?"
    return _search(text, rf"\A{row}(\n{row})*\z")


def _single_spaced(text: bytes) -> bytes:
    text = text.replace(b"\t", b" ")
    while b"  " in text:
        text = text.replace(b"  ", b" ")
    return text.replace(b" \n", b"\n").replace(b"\n ", b"\n").strip(b" ")
