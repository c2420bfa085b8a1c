"""The columns that have no role, kept as text beside each cascade's nodes."""

from cascinfer.graph_facts import Attributes
from cascinfer.io.cascades.exported import CLOCK, GIVEN
from cascinfer.io.cascades.sightings import Sightings
from cascinfer.io.tables.attributes import attributes_of
from cascinfer.io.text_guard import unguard


def attributes_by_cascade(seen: Sightings) -> dict[str, Attributes]:
    table, used = seen.table, set(seen.roles.values())
    if is_exported := CLOCK in seen.roles:
        used.update(range(seen.roles[CLOCK]))
    by_row = attributes_of(table, range(len(table)), used)
    if is_exported:
        by_row = {unguard(name).removesuffix(GIVEN): values for name, values in by_row.items()}
    found: dict[str, Attributes] = {}
    for cascade, rows in seen.rows.items():
        columns: dict[str, dict[str, str]] = {}
        for name, values in by_row.items():
            for row in filter(values.__contains__, rows):
                columns.setdefault(name, {}).setdefault(seen.nodes[row], values[row])
        found[cascade] = columns
    return found
