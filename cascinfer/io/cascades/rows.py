"""A file's lines and rows, and notices about some of them."""

from collections.abc import Callable, Iterable, Sequence

from cascinfer.errors import InputError
from cascinfer.io.tables.splitting import COMMENT_MARKS
from cascinfer.io.tables.table import Row, Table, quoted
from cascinfer.support.wording import named

_MOST_ROWS, _MOST_NAMES = 3, 8


def note_rows(table: Table, rows: Sequence[int], what: Callable[[int], str] | str, notices: list[str]) -> None:
    """Say what holds of the first row, and where the others are."""
    if not rows:
        return
    notice = f"{table.place(rows[0])}: {what if isinstance(what, str) else what(rows[0])}"
    if others := [table.place(row).lower() for row in rows[1 : _MOST_ROWS + 1]]:
        more = len(rows) - 1 - len(others)
        notice += f" The same goes for {', '.join(others)}{f' and {more:,} more' if more else ''}."
    notices.append(notice)


def note_skipped(skipped: Sequence[Row], kept: int, what: str, notices: list[str]) -> None:
    """Name the lines of a file that could not be read, and refuse it if they are no fewer than the rest."""
    if skipped:
        first = f"Line {skipped[0].line:,}, {quoted(skipped[0].cells[0])}, is not {what}"
        if len(skipped) >= kept:
            raise InputError(f"{first}.")
        notices.append(f"{first}, and was skipped." + f" So were {len(skipped) - 1:,} more." * (len(skipped) > 1))


def text_lines(text: bytes) -> list[Row]:
    """Return the lines that are neither blank nor comments, each as one cell."""
    lines = enumerate(map(str.strip, text.decode().split("\n")), 1)
    return [Row(number, [line]) for number, line in lines if line and not line.startswith(COMMENT_MARKS)]


def way_out(role: str) -> str:
    return f"To turn this off, set columns={{{role!r}: None}}."


def listed(names: Iterable[str], most: int = _MOST_NAMES) -> str:
    return named([quoted(name) for name in names], most)
