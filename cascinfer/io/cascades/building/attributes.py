"""The columns that do not place a node, kept as text beside each cascade's nodes."""

import numpy as np

from cascinfer.data.graph_facts import Attributes
from cascinfer.data.node_table import GIVEN
from cascinfer.io.cascades.columns.contents import NO, YES
from cascinfer.io.cascades.columns.sightings import NEGATIVE, Sightings
from cascinfer.io.cascades.columns.time_roles import BOUNDS
from cascinfer.io.cascades.exported import CLOCK
from cascinfer.io.tables.attributes import attributes_of
from cascinfer.io.tables.numbers import MISSING
from cascinfer.io.tables.table import blank, matches
from cascinfer.io.text_guard import unguard

# People want to see these in a table of cases, though they have a role.
_ALSO_KEPT = {"reached", "imported", *BOUNDS}


def attributes_by_cascade(seen: Sightings) -> dict[str, Attributes]:
    table = seen.table
    used = {column for role, column in seen.roles.items() if role not in _ALSO_KEPT}
    if "reached" in seen.roles and matches(table.columns[seen.roles["reached"]], f"{YES}|{NO}|{MISSING}").all():
        used.add(seen.roles["reached"])
    if seen.worded:
        used.remove(seen.roles["parent"])
        table = table.emptied(seen.roles["parent"], ~np.isin(np.arange(len(table)), seen.worded))
    if NEGATIVE in seen.roles:  # a case is described by its own rows
        for column in set(range(len(table.columns))) - used:
            table = table.emptied(column, ~blank(seen.table.columns[seen.roles[NEGATIVE]]))
    if is_exported := CLOCK in seen.roles:
        used.update(range(seen.roles[CLOCK]))
    is_single = len(seen.rows.keys() | seen.unreached.keys()) == 1
    found = attributes_of(table, seen.nodes if is_single else range(len(table)), used)
    if is_exported:
        found = {unguard(name).removesuffix(GIVEN): values for name, values in found.items()}
    if is_single or not found:
        return dict.fromkeys(seen.rows, found)
    return {cascade: _of_rows(found, rows, seen.nodes) for cascade, rows in seen.rows.items()}


def _of_rows(by_row: Attributes, rows: list[int], nodes: list[str]) -> Attributes:
    columns: dict[str, dict[str, str]] = {}
    for name, values in by_row.items():
        for row in filter(values.__contains__, rows):
            columns.setdefault(name, {}).setdefault(nodes[row], values[row])
    return columns
