"""The columns that have no role, kept as text beside each cascade's nodes."""

from cascinfer.data.graph_facts import Attributes
from cascinfer.data.node_table import GIVEN
from cascinfer.io.cascades.columns.sightings import Sightings
from cascinfer.io.cascades.exported import CLOCK
from cascinfer.io.tables.attributes import attributes_of
from cascinfer.io.text_guard import unguard


def attributes_by_cascade(seen: Sightings) -> dict[str, Attributes]:
    table, used = seen.table, set(seen.roles.values())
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
