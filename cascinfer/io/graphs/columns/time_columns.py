"""Which columns say when a contact took place, or when a stay began and ended."""

import re
from collections.abc import Collection, Mapping, Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from cascinfer.io.cascades.columns.contents import MOST_COLUMNS, mostly, sample_of
from cascinfer.io.cascades.times.spellings import looks_like_date
from cascinfer.io.graphs.columns.measures import are_moments, is_contact_clock, names_no_strength
from cascinfer.io.tables.numbers import looks_numeric
from cascinfer.io.tables.table import Table
from cascinfer.io.vocabulary import means, names_a_group, rank, words

TIME_ROLES = ("when", "start", "end")
# A Unix time, or a day such as 20240301.
_STAMP = re.compile(r"1\d{9}(\d{3})?(\.\d*)?|(19|20)\d\d(0[1-9]|1[0-2])[0-3]\d")
_NUMBER = re.compile(r"\d+([.,]\d+)?")


def holds_dates(table: Table, at: int) -> bool:
    return mostly(table, at, lambda cell: not _NUMBER.fullmatch(cell) and looks_like_date(cell))


def holds_stamps(table: Table, at: int) -> bool:
    """Tell dates and Unix times, which are times whatever their heading."""
    cells = sample_of(table, at)
    return holds_dates(table, at) or (bool(cells) and all(map(_STAMP.fullmatch, cells)))


def holds_times(table: Table, at: int) -> bool:
    name = table.names[at]
    if holds_dates(table, at):
        return not names_no_strength(name) or means(name, "time", "start", "end")
    if means(name, "length of time") or not mostly(table, at, looks_numeric):
        return False
    return _names_a_time(name) or (holds_stamps(table, at) and not names_no_strength(name))


def _names_a_time(name: str) -> bool:
    """Over numbers, "start" is a time and "start_station" is not. Nor is a day of the week."""
    if means(name, "time"):
        return not {"day", "week"} <= set(words(name))
    sides = [word for word in words(name) if means(word, "start", "end", "first or last")]
    rest = [word for word in words(name) if word not in sides]
    # Alone, "first" and "last" may as well be the two nodes.
    names_a_side = bool(sides and rest) or means(name, "start", "end")
    return rest == ["at"] or (names_a_side and all(means(word, "link", "exposure", "visit") for word in rest))


def side_of(name: str) -> str:
    """Return the role that a heading gives to a column of times."""
    for strength in ("", "weak "):
        # In "start of last visit" and "first contact end", it is the strong word that counts.
        if len(sides := [side for side in ("start", "end") if means(name, strength + side)]) == 1:
            return sides[0]
    return "when"


def with_contact_times(table: Table, roles: Mapping[str, int], chosen: Collection[str]) -> dict[str, int]:
    """Add the roles of the columns that date a list of edges. chosen holds the roles that the user has settled."""
    names = table.names
    free = [at for at in _columns(table) if at not in roles.values() or at == roles.get("when")]
    timed = [at for at in free if holds_times(table, at) or at == roles.get("when")]
    if table.header is None:
        timed = [at for at in free if at in timed or _is_unnamed_clock(table, roles, at)]
    found = _by_side(table, [at for at in timed if not means(names[at], "own time")])
    if "end" in found and "start" not in found:
        # Beside an end, "onset" and a bare "date" are the start.
        onsets = [at for at in free if words(names[at]) == ["onset"] and words(names[found["end"]]) == ["terminus"]]
        if onsets or ("when" in found and not means(names[found["end"]], "weak end")):
            found["start"] = onsets[0] if onsets else found["when"]
    elif found.keys() == {"when"} and len(timed) == 2 and _are_unnamed_period(table, timed):
        found = {"start": timed[0], "end": timed[1]}
    elif found.keys() == {"start"} and any("duration" in words(name) for name in names[:MOST_COLUMNS]):
        found = {"when": found["start"]}  # a call or a meeting, which does not last for ever
    return _settled(roles, found, chosen)


def with_stay_times(
    table: Table, roles: Mapping[str, int], groups: Sequence[int], chosen: Collection[str]
) -> dict[str, int]:
    """Add the roles of the columns that date each row's stay in its groups. Most dates in a list of cases do not."""
    found = _by_side(table, stay_columns(table, [*roles.values(), *groups]))
    if not found.keys() >= {"start", "end"}:
        when = found.get("when")
        is_visit = when is not None and (means(table.names[when], "visit") or _moves_about(table, roles, groups, when))
        found = {"when": found["when"]} if is_visit else {}
    settled = _settled(roles, found, chosen)
    return settled if dated_groups(table, settled, groups, chosen) else dict(roles)


def stay_columns(table: Table, taken: Collection[int]) -> list[int]:
    def fits(at: int) -> bool:
        name = table.names[at]
        is_bare_side = len(words(name)) == 1 and side_of(name) != "when" and mostly(table, at, looks_numeric)
        return not means(name, "own time", "exposure") and (is_bare_side or holds_times(table, at))

    return [at for at in _columns(table) if at not in taken and fits(at)]


def dated_groups(table: Table, roles: Mapping[str, int], groups: Sequence[int], chosen: Collection[str]) -> list[int]:
    """Return the columns of groups that the times belong to: a stay in hospital says nothing of a household."""
    if not (timed := [table.names[roles[role]] for role in TIME_ROLES if role in roles]):
        return []
    if any(means(name, "admission") for name in timed):
        fitting = [at for at in groups if means(table.names[at], "place of care") or not names_a_group(table.names[at])]
    else:
        fitting = [at for at in groups if not means(table.names[at], "home")]
    return fitting or (list(groups) if any(role in chosen for role in TIME_ROLES) else [])


def unused_times(table: Table, used: Collection[int]) -> list[str]:
    return [table.names[at] for at in _columns(table) if at not in used and holds_times(table, at)]


def _columns(table: Table) -> range:
    return range(len(table.columns[:MOST_COLUMNS]))


def _by_side(table: Table, timed: list[int]) -> dict[str, int]:
    """Give each role its best column: whole dates before their parts, and then the usual headings."""

    def fit(at: int) -> tuple[bool, bool, float]:
        name = table.names[at]
        usual = rank(name, "step")
        return not holds_stamps(table, at), not means(name, "exposure"), np.inf if usual is None else usual

    return {side_of(table.names[at]): at for at in sorted(timed, key=fit)[::-1]}


def _settled(roles: Mapping[str, int], found: Mapping[str, int], chosen: Collection[str]) -> dict[str, int]:
    """The user's choice stands. A single time and a period exclude each other."""
    own = {role: at for role, at in roles.items() if role not in TIME_ROLES or role in chosen}
    found = {role: at for role, at in found.items() if role not in chosen and at not in own.values()}
    if "when" in own:
        return own
    if own.keys() & {"start", "end"} or found.keys() >= {"start", "end"} or "when" not in found:
        return own | {role: at for role, at in found.items() if role != "when"}
    return own | {"when": found["when"]}


def _is_unnamed_clock(table: Table, roles: Mapping[str, int], at: int) -> bool:
    cells = table.sample(at)
    if not cells or cells in ([str(first + row) for row in range(len(cells))] for first in (0, 1)):
        return False
    return are_moments(cells, short_too=True) or is_contact_clock(table, [roles["source"], roles["target"]], at)


def _are_unnamed_period(table: Table, pair: list[int]) -> bool:
    """Two columns such as "t1, t2", of which the second is never the earlier."""
    if table.header and len({name.rstrip("0123456789") for name in (table.names[at] for at in pair)}) > 1:
        return False
    for kind in (pa.float64(), pa.timestamp("us")):
        try:
            first, second = (table.columns[at].cast(kind) for at in pair)
        except pa.ArrowInvalid:
            continue
        return bool(pc.all(pc.less_equal(first, second)).as_py())
    return False


def _moves_about(table: Table, roles: Mapping[str, int], groups: Sequence[int], when: int) -> bool:
    """Tell a log of visits, in which a node comes again at another time and in another group."""
    node = table.columns[roles["node"]]

    def varies(at: int) -> bool:
        return len(pc.unique(pc.binary_join_element_wise(node, table.columns[at], "\n"))) > len(pc.unique(node))

    return varies(when) and any(map(varies, groups))
