"""What a cell in the column of parents says: a node, several, nobody, or in words how its node was reached."""

import re
from collections.abc import Collection, Container

from cascinfer.io.tables.numbers import MISSING

# These stand in a source's parent cell, unless a node is called that.
NOBODY = re.compile(rf"{MISSING}|-\d+(\.0)?|seed|self|nobody|import(ed)?|external|unk|not known|\(\)", re.IGNORECASE)
# So do these, but in a list of links they name the first node.
THE_SOURCE = re.compile(r"0(\.0)?|index( case)?|primary|source|root|origin", re.IGNORECASE)
_SETTING = re.compile(r"community|travel|local|sporadic|unlinked|other|environment(al)?", re.IGNORECASE)
_BETWEEN_NAMES = re.compile(r"\s*[,;/|&+]\s*|\s+(?:or|and)\s+")
# If every name has one of these marks, then what lacks it is no name: a digit, no space, no small letter in front.
_MARKS = (re.compile(r".*\d.*", re.DOTALL), re.compile(r"\S+"), re.compile(r"[^a-z].*", re.DOTALL))
_ENOUGH_NAMES = 3


def names_in(cell: str, nodes: Container[str]) -> list[str]:
    """Return the names in a cell that lists several, such as "4 or 7". One of them must be a node."""
    bare = cell.removeprefix("c(").strip("()[]{}")
    for parts, test in ((_BETWEEN_NAMES.split(bare), any), (bare.split(), all)):
        names = list(dict.fromkeys(filter(None, (part.strip("'\"") for part in parts))))
        if test(name in nodes for name in names):
            return names
    return []


def mere_words(cells: Collection[str], nodes: set[str]) -> set[str]:
    """Return the cells that name no node and are not written as the nodes' names are, such as "choir" among P1, P2."""
    strangers = [cell for cell in set(cells) - nodes if not (NOBODY.fullmatch(cell) or THE_SOURCE.fullmatch(cell))]
    if not strangers:
        return set()
    marks = [mark for mark in _MARKS if len(nodes) >= _ENOUGH_NAMES and all(map(mark.fullmatch, nodes))]
    strangers = [cell for cell in strangers if not names_in(cell, nodes)]
    unlike = {cell for cell in strangers if not all(mark.fullmatch(cell) for mark in marks)}
    # Where some cells are words, "Wedding" among Ann and Bo is one too.
    return unlike | {cell for cell in strangers if _SETTING.fullmatch(cell) or (unlike and cell.isalpha())}
