"""The words with which a file says whether an edge goes one way or both."""

import numpy as np

from cascinfer.arrays import Mask
from cascinfer.graph_building import counted
from cascinfer.io.tables.table import Table, blank, matches, quoted

# Gephi writes the word in the language of its menus.
_STEM = r"(directed|orient\pL*|gericht(et)?|dirigid[ao]|direcionad[ao]|dirett[ao]|skierowan\pL|ориентированн\pL*)"
_ONE_WAY = rf"{_STEM}|one[ -]?way|unidirectional|asymmetric|有向\pL*"
_BOTH_WAYS = (
    rf"(un|non|no|not|não|in|on|nie|не)[ -]?{_STEM}"
    r"|mutual|mutuel|two[ -]?way|both( ways)?|bi-?direct\pL*|symmetric|[无無]向\pL*"
)
DIRECTION_WORD = f"{_ONE_WAY}|{_BOTH_WAYS}"
_YES, _NO = "true|1|yes", "false|0|no"
FLAG = f"{_YES}|{_NO}"


def declared_direction(table: Table, column: int | None, default: bool | None, notices: list[str]) -> bool | Mask:
    """Mark the edges that go both ways. The column holds such words, or says whether each edge is directed."""
    if column is None:
        return bool(default)
    cells = table.columns[column].combine_chunks().dictionary_encode()
    words, codes = cells.dictionary, cells.indices.to_numpy()
    yes, no = (_NO, _YES) if table.names[column].casefold() == "undirected" else (_YES, _NO)
    both_ways, one_way = matches(words, f"{_BOTH_WAYS}|{no}")[codes], matches(words, f"{_ONE_WAY}|{yes}")[codes]
    if (unknown := ~(both_ways | one_way | blank(table.columns[column]))).any():
        row = int(unknown.argmax())
        notices.append(
            f"{table.place(row)}: {quoted(cells[row].as_py())} is neither directed nor undirected. "
            f"Read {counted(int(unknown.sum()), 'such edge')} as {'undirected' if default else 'directed'}."
        )
    return np.where(both_ways | one_way, both_ways, bool(default))
