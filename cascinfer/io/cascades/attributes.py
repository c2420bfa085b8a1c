"""The columns that have no role, kept as text beside the nodes."""

import re
from collections.abc import Collection, Iterable, Sequence

from cascinfer.graph_facts import Attributes
from cascinfer.io.tables.table import Table
from cascinfer.io.text_guard import unguard

_MOST_COLUMNS = 200
# How programs write an empty cell. A person's "unknown" or "none" is a value.
_EMPTY = {"", "NA", "N/A", "#N/A", "<NA>", "NaN", "nan", "NaT", "NULL", "null", "\\N"}


class OtherColumns:
    def __init__(self, table: Table, used: Collection[int]) -> None:
        self._columns = {
            unguard(name): table.columns[at].to_pylist()
            for at, name in enumerate((table.header or [])[:_MOST_COLUMNS])
            if at not in used and not re.fullmatch(r"|Unnamed: \d+", name)
        }

    def of(self, nodes: Sequence[str], rows: Iterable[int]) -> Attributes:
        """Return what these rows say of their nodes. A node's first value stands."""
        rows = list(rows)[::-1] if self._columns else []
        columns = {
            name: {nodes[row]: unguard(cells[row]) for row in rows if cells[row] not in _EMPTY}
            for name, cells in self._columns.items()
        }
        return {name: dict(reversed(values.items())) for name, values in columns.items() if values}
