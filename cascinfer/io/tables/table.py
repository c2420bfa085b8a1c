"""Columns of text that remember where in the file each row stood."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice, zip_longest
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from cascinfer.errors import InputError
from cascinfer.io import limits
from cascinfer.support.arrays import Mask

SAMPLE_ROWS = 200


class Row(NamedTuple):
    line: int
    cells: list[str]


@dataclass(frozen=True, eq=False)
class Table:
    """Cells are trimmed text, and "" when empty."""

    header: Sequence[str] | None
    columns: Sequence[pa.ChunkedArray]
    # Words that place a row, such as "Line 7".
    place: Callable[[int], str]
    comments: Sequence[str] = ()
    split_at_spaces: bool = False
    # A workbook's sheets, the one that was read first.
    sheets: Sequence[str] = ()

    @classmethod
    def from_rows(cls, header: Sequence[str] | None, rows: Iterable[Row], width: int, unit: str = "Line") -> Table:
        """Gather rows, padding the short ones. They are taken in batches, because Python's lists are bulky."""
        limits.check_count(width, limits.COLUMNS, "columns")
        chunks: list[list[pa.Array]] = [[] for _ in range(width)]
        lines = [np.empty(0, dtype=np.int64)]
        count, rows = 0, iter(rows)
        while batch := list(islice(rows, 1 + 100_000 // width)):
            limits.check_count(count := count + len(batch), limits.EDGES, "or more rows")
            limits.check_count(count * width, limits.CELLS, "or more cells")
            for row in batch:
                if len(row.cells) > width and any(row.cells[width:]):
                    raise InputError(_too_many_cells(row, width, unit), option="separator")
            padded = zip_longest([""] * width, *(row.cells for row in batch), fillvalue="")
            for chunk, cells in zip(chunks, padded, strict=False):
                chunk.append(pa.array(cells[1:], pa.string()))
            lines.append(np.array([row.line for row in batch]))
        line_of = np.concatenate(lines)
        columns = [pa.chunked_array(chunk, pa.string()) for chunk in chunks]
        return cls(header, columns, lambda row: f"{unit} {line_of[row]:,}")

    def __len__(self) -> int:
        return len(self.columns[0])

    @property
    def names(self) -> list[str]:
        header = self.header or [""] * len(self.columns)
        return [name or f"column {number}" for number, name in enumerate(header, 1)]

    def row(self, row: int) -> list[str]:
        return [column[row].as_py() for column in self.columns]

    def sample(self, column: int) -> list[str]:
        """Return the filled cells among a column's first rows."""
        return [cell for cell in self.columns[column][:SAMPLE_ROWS].to_pylist() if cell]

    def cell_error(self, row: int, column: int, complaint: str, option: str | None = None) -> InputError:
        cell = self.columns[column][row].as_py()
        return InputError(
            f"{self.place(row)}: {self.names[column]!r} is {quoted(cell) if cell else 'empty'}{complaint}",
            option=option,
        )

    def without(self, dropped: Mask) -> Table:
        if not dropped.any():
            return self
        kept, place = np.flatnonzero(~dropped), self.place
        columns = [column.filter(pa.array(~dropped)) for column in self.columns]
        return replace(self, columns=columns, place=lambda row: place(int(kept[row])))

    def with_cells(self, column: int, cells: pa.ChunkedArray) -> Table:
        return replace(self, columns=[cells if at == column else old for at, old in enumerate(self.columns)])

    def emptied(self, column: int, rows: Mask) -> Table:
        return self.with_cells(column, pc.if_else(pa.array(rows), "", self.columns[column]))

    def rows_equal_to(self, cells: Sequence[str]) -> Mask:
        equal = np.ones(len(self), dtype=bool)
        for column, cell in zip(self.columns, cells, strict=True):
            if equal.any():
                equal &= mask(pc.equal(column, cell)) if cell else blank(column)
        return equal

    def assign(self, guessed: Mapping[str, int], chosen: Mapping[str, str | int | None]) -> dict[str, int]:
        """Return each role's column: the user's choice, or else the guess if that column is still free."""
        picked = {role: self.find(column) for role, column in chosen.items() if column is not None}
        if len(set(picked.values())) < len(picked):
            raise InputError(
                f"One column is chosen for two of: {', '.join(picked)}. Give each its own.", option="columns"
            )
        free = {
            role: column for role, column in guessed.items() if role not in chosen and column not in picked.values()
        }
        return free | picked

    def listing(self) -> str:
        return ", ".join(map(quoted, self.names[:12])) + (", …" if len(self.columns) > 12 else "")

    def find(self, column: str | int) -> int:
        """Return the position of the column with this name, or with this number from 1."""
        wanted = str(column).strip()
        if isinstance(column, str):
            for spell in (str, str.casefold):
                if spell(wanted) in (names := [spell(name) for name in self.names]):
                    return names.index(spell(wanted))
        if wanted in (numbers := [str(number + 1) for number in range(len(self.columns))]):
            return numbers.index(wanted)
        raise InputError(f"There is no column {column!r}. The columns are {self.listing()}.", option="columns")


def mask(truths: pa.ChunkedArray | pa.Array) -> Mask:
    if not pc.any(truths).as_py():  # the usual case, and much quicker
        return np.zeros(len(truths), dtype=bool)
    return truths.to_numpy(zero_copy_only=False)


def blank(cells: pa.ChunkedArray) -> Mask:
    return pc.binary_length(cells).to_numpy() == 0


def matches(cells: pa.ChunkedArray | pa.Array, pattern: str) -> Mask:
    """Mark the cells that fit the pattern as a whole, in any letter case."""
    return mask(pc.match_substring_regex(cells, f"^(?:{pattern})$", ignore_case=True))


def quoted(text: str) -> str:
    return repr(text if len(text) <= 60 else text[:59] + "…")


def _too_many_cells(row: Row, width: int, unit: str) -> str:
    shown = quoted(" | ".join(row.cells))
    return (
        f"{unit} {row.line:,} has {len(row.cells)} fields where the table has {width}: {shown}. "
        "A name or a decimal comma that holds the separator needs quotes, and each row is one edge or one node."
    )
