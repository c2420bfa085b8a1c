"""The words with which a file says whether an edge goes one way or both."""

import re

import numpy as np

from cascinfer.io.graphs.graph_file import DIRECTION
from cascinfer.io.tables.table import Table, quoted
from cascinfer.support.arrays import Mask
from cascinfer.support.wording import counted

# Gephi writes the word in the language of its menus.
_STEM = r"(directed|orient\w*|gericht(et)?|dirig\w+|direcionad[ao]|dirett[ao]|skierowan\w|ориентированн\w*)"
_ONE_WAY = rf"{_STEM}|one[ -]?way|unidirectional|asymmetric|有向\w*"
_BOTH_WAYS = (
    rf"(un|non|no|not|não|in|on|nie|не)[ -]?{_STEM}"
    r"|mutual|mutuel|two[ -]?way|both( ways)?|bi-?direct\w*|symmetric|[无無]向\w*"
)
_FLAGS = dict.fromkeys(("true", "1", "yes"), True) | dict.fromkeys(("false", "0", "no"), False)


def goes_both_ways(cell: str, heading: str) -> bool | None:
    """Return None for a word that does not say. Under a heading such as "directed", yes and no do."""
    word, asked = cell.casefold(), heading.casefold()
    if word in _FLAGS and (asked.endswith("directed") or heading == DIRECTION):
        return _FLAGS[word] == asked.endswith("undirected")
    return True if re.fullmatch(_BOTH_WAYS, word) else False if re.fullmatch(_ONE_WAY, word) else None


def declared_direction(table: Table, column: int | None, default: bool | None, notices: list[str]) -> bool | Mask:
    """Mark the edges that go both ways."""
    if column is None:
        return bool(default)
    cells = table.columns[column].combine_chunks().dictionary_encode()
    said = [
        goes_both_ways(word, table.names[column]) if word else bool(default) for word in cells.dictionary.to_pylist()
    ]
    codes = cells.indices.to_numpy()
    if (unknown := np.array([answer is None for answer in said], dtype=bool)[codes]).any():
        row = int(unknown.argmax())
        notices.append(
            f"{table.place(row)}: {quoted(cells[row].as_py())} is neither directed nor undirected. "
            f"Read {counted(int(unknown.sum()), 'such edge')} as {'undirected' if default else 'directed'}."
        )
    return np.array([default if answer is None else answer for answer in said], dtype=bool)[codes]
