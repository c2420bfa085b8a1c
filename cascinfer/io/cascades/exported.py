"""The column `clock` of our own exports. It says what the times mean, and the columns after it are attributes."""

import math
import re

from cascinfer.clocks.clock import Clock
from cascinfer.io.tables.table import Table

CLOCK, KNOWN_PARENT, RULED_OUT = "clock", "known_parent", "ruled_out_parents"
EDGE_PROBABILITY = "edge_probability"
# The step of a node that has a row only for the sake of its known or ruled-out links.
NOT_SEEN = "not seen"
# A result's "earliest" and "latest" are estimates, so the recorded bounds have other headings.
BOUND_HEADINGS = {"earliest": "not_before", "latest": "not_after", "until": "spreads_until"}
_NO_CLOCK = "steps"
_NUMBER = r"\d+(?:\.\d+)?(?:e[+-]\d+)?"
_CELL = re.compile(
    rf"(?P<dated>dated )?(?:unit=(?P<unit>{_NUMBER})s )?resolution=(?P<resolution>{_NUMBER})"
    rf"(?: step=(?P<step>{_NUMBER})(?P<given> given)?)?(?: at=(?P<stamp>{_NUMBER})s)?"
)
_ROLES = {role: role for role in ("cascade", "node", "parent", "step", "reported", "imported", KNOWN_PARENT, RULED_OUT)}
_ROLES |= {heading: role for role, heading in BOUND_HEADINGS.items()}
# Of these, the later are the more exact.
_ROLES |= dict.fromkeys(("seen_date", "seen_time", "date", "time"), "time")
OWN_COLUMNS = {*_ROLES, CLOCK}


def clock_cell(clock: Clock | None) -> str:
    """Spell a clock, such as "dated unit=86400s resolution=1 step=7"."""
    if clock is None:
        return _NO_CLOCK
    unit = f"unit={_exact(clock.unit)}s " if clock.unit else ""
    step = f" step={_exact(clock.step_length)}{' given' * clock.step_length_given}" if clock.step_length else ""
    stamp = f" at={_exact(clock.time_of_day)}s" if clock.time_of_day else ""
    return f"{'dated ' * clock.dated}{unit}resolution={_exact(clock.resolution)}{step}{stamp}"


def _exact(number: float) -> str:
    return repr(float(number)).removesuffix(".0")


def clock_in(cell: str) -> Clock | None:
    if not (found := _CELL.fullmatch(cell)):
        return None
    unit, resolution, step, stamp = (float(found[name] or 0) for name in ("unit", "resolution", "step", "stamp"))
    if not math.isfinite(unit + resolution + step + stamp):
        return None
    return Clock(unit or None, bool(found["dated"]), resolution, step or None, bool(found["given"]), stamp)


def is_an_answer(table: Table) -> bool:
    """Tell an inferred tree, as it is exported or as result.to_frame() gives it."""
    return EDGE_PROBABILITY in table.names or {"parent", "status", "cluster", "children"}.issubset(table.names)


def exported_roles(table: Table) -> dict[str, int]:
    """Return the roles if this is one of our exports with a clock, and otherwise none."""
    if CLOCK not in table.names:
        return {}
    own = table.names[: (column := table.names.index(CLOCK))]
    if "node" not in own or not all(cell == _NO_CLOCK or clock_in(cell) for cell in table.sample(column)):
        return {}
    return {role: own.index(name) for name, role in _ROLES.items() if name in own} | {CLOCK: column}
