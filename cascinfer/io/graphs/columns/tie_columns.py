"""Which columns of a list of cases hold groups and positions, and who belongs to each group."""

import re

import pyarrow as pa

from cascinfer.io.names import encode
from cascinfer.io.tables.numbers import MISSING, mostly_numeric
from cascinfer.io.tables.table import Table, matches
from cascinfer.io.vocabulary import means
from cascinfer.support.arrays import Ints

_NO_GROUP = rf"{MISSING}|n\.a\.?|unk|not (known|applicable|available|recorded|stated)|--+|\?+"


def axis_of(name: str) -> str | None:
    return next((axis for axis in ("latitude", "longitude", "x", "y") if means(name, axis)), None)


def find_position(table: Table) -> list[int]:
    """Return the columns of latitude and longitude, or else of x and y, or none."""
    found: dict[str, int] = {}
    # The last of a name counts, because R calls a row index X.
    for at, name in enumerate(table.names[:200]):
        if (axis := axis_of(name)) and mostly_numeric(table.sample(at)) and found.get(axis, 0) == 0:
            found[axis] = at
    pairs = (("latitude", "longitude"), ("x", "y"))
    return next(([found[axis] for axis in pair] for pair in pairs if found.keys() >= set(pair)), [])


def members_by_group(cells: pa.ChunkedArray, nodes: Ints) -> dict[str, list[int]]:
    """nodes numbers each row's node. One node may be in several groups, by several rows or by a cell such as "A; B"."""
    distinct, (codes,) = encode([cells], guarded=True)
    values = [re.sub(r"^(\d+)\.0$", r"\1", value) for value in distinct.to_pylist()]
    missing, known = matches(distinct, _NO_GROUP).tolist(), set(values)
    meanings = [[] if absent else _listed(value, known) for value, absent in zip(values, missing, strict=True)]
    groups: dict[str, dict[int, None]] = {}
    for node, code in zip(nodes.tolist(), codes.tolist(), strict=True):
        for value in meanings[code]:
            groups.setdefault(value, {})[node] = None
    return {value: list(members) for value, members in groups.items()}


def _listed(value: str, known: set[str]) -> list[str]:
    """A comma may be part of a name, so a cell is a list only if each of its parts also stands alone."""
    parts = [part.strip() for part in re.split("[,;|]", value)]
    return parts if all(parts) and known.issuperset(parts) else [value]
