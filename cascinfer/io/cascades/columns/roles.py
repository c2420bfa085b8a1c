"""Gives out the roles by the columns' names, and then by what the columns hold."""

import re
from collections.abc import Mapping

from cascinfer.io.cascades.columns.contents import (
    digitless,
    distinct_count,
    holds_flags,
    is_time,
    is_unique,
    mostly,
    never_both,
    numbered_cells_are,
)
from cascinfer.io.cascades.columns.grouping import cascade_column, unnamed_cascade_column
from cascinfer.io.cascades.columns.guess import Guess
from cascinfer.io.cascades.columns.links import take_nodes_and_parents, take_unnamed_parents
from cascinfer.io.cascades.columns.statuses import flag_column, import_column, not_understood, status_column
from cascinfer.io.cascades.rows import listed
from cascinfer.io.cascades.times.spellings import looks_like_date
from cascinfer.io.tables.numbers import looks_numeric
from cascinfer.io.vocabulary import (
    GIVER,
    bound_named,
    is_key,
    is_step,
    names_a_moment,
    names_a_negative,
    names_an_adopter,
    names_other_event,
)

# The roles of times that are not when a node was reached, but say something of it.
BOUNDS = ("earliest", "latest", "reported", "until")
# The key of a notice that holds until the user chooses a column of times.
UNUSED_DATES = "dates"


def places_the_nodes(roles: Mapping[str, int]) -> bool:
    """Tell whether these roles say when or from whom the nodes were reached."""
    return "step" in roles or "parent" in roles or {"earliest", "latest"} <= roles.keys()


def by_name(guess: Guess) -> None:
    take_nodes_and_parents(guess)
    _take_cascades(guess, cascade_column(guess.table, guess.roles, guess.free()))
    _take_times(guess)
    _take_flags(guess)


def by_content(guess: Guess) -> None:
    """Fill in what the names left open, where only one reading makes sense."""
    table, roles = guess.table, guess.roles
    is_node_named = "node" in roles
    if not is_node_named or not places_the_nodes(roles):
        _take_nodes_and_times(guess)
    if not table.header or "node" not in roles:
        return
    _take_unnamed_times(guess)
    _take_reports(guess)
    if "cascade" not in roles and (column := unnamed_cascade_column(table, roles, guess.free())) is not None:
        are_swapped = distinct_count(table, column) > distinct_count(table, roles["node"])
        if are_swapped and not is_node_named and not names_an_adopter(table.names[roles["node"]]):
            roles["node"], column = column, roles["node"]
            guess.notices["node"] = f"Took {table.names[roles['node']]!r} as the node."
        _take_cascades(guess, column)
    if "parent" not in roles and "step" in roles:
        take_unnamed_parents(guess)


def _take_nodes_and_times(guess: Guess) -> None:
    table, roles, names = guess.table, guess.roles, guess.table.names
    free = [at for at in guess.free() if table.sample(at)]
    if table.header:
        free = [at for at in free if table.header[at] and not table.header[at].startswith("Unnamed")] or free
    elif len(free) == 4 and mostly(table, free[3], looks_numeric) and len(table.sample(free[2])) < len(table):
        roles |= dict(zip(("cascade", "node", "parent", "step"), free, strict=True))
        guess.notices["node"] = "With no header, the columns were taken as cascade, node, parent and step."
        return
    found = {}
    if not places_the_nodes(roles):
        dated = [at for at in free if mostly(table, at, looks_like_date)]
        numeric = [at for at in free if mostly(table, at, looks_numeric)]
        bounds = [role for role in BOUNDS if role in roles]
        if bounds and all(names_other_event(names[at]) for at in dated):  # there is no better time
            found["step"] = roles.pop(bounds[0])
        elif len(free) == (1 if "node" in roles else 2) and (dated or numeric):
            found["step"] = (dated or numeric)[-1]
        elif table.header and dated:
            guess.take("step", guess.with_values(dated, lambda at: not names_other_event(names[at])))
            guess.notices.setdefault("step", f"Took {names[roles['step']]!r} as the step.")
            free.remove(roles["step"])
    if "node" not in roles and (found or places_the_nodes(roles)):
        others = [at for at in free if at not in found.values()]
        others.sort(key=lambda at: (not is_key(names[at]), bound_named(names[at]) is not None))
        if others and not is_unique(table, others[0]):
            others.sort(key=lambda at: not names_an_adopter(names[at]))
        found |= dict(zip(["node"], others, strict=False))
    roles |= found
    if table.header:
        guess.notices |= {role: f"Took {names[at]!r} as the {role}." for role, at in found.items()}


def _take_cascades(guess: Guess, column: int | None) -> None:
    if column is not None:
        guess.roles["cascade"] = column
        if "cascade" not in guess.words(column):
            guess.notices["cascade"] = f"Each {guess.table.names[column]!r} was taken as a cascade of its own."


def _take_times(guess: Guess) -> None:
    table, roles, names, parent = guess.table, guess.roles, guess.table.names, guess.roles.get("parent")
    of_parent = guess.times_of(_parents_words(guess))
    _take_bounds(guess)
    own = [at for at in guess.named("step") if at not in of_parent + guess.spares.get("until", [])]
    if parent is not None and "node" in roles and not of_parent and (twins := guess.twin_times()):
        twins = twins if parent < roles["node"] else twins[::-1]
        of_parent, own = twins[:1], [twins[1], *(at for at in own if at not in twins)]
    own = guess.with_values(own, lambda at: mostly(table, at, is_time))
    if own and is_step(names[own[0]]):
        roles["step"] = own[0]
        guess.take("time", [at for at in own if not is_step(names[at]) and mostly(table, at, is_time)])
    else:
        guess.take("step", own)
    if "step" in roles:  # in JSON, two kinds of record may keep the same field in different places
        field = names[roles["step"]].rpartition(".")[2]
        twins = [at for at in own[1:] if names[at].rpartition(".")[2] == field]
        guess.spares["step"] = [at for at in twins if "." in names[at] and never_both(table, at, roles["step"])]
        if guess.spares["step"]:
            guess.notices["step"] = (
                f"Took the times from {listed(names[at] for at in [own[0], *guess.spares['step']])}."
            )
    if of_parent:
        roles["parent_time"] = at = of_parent[0]
        guess.notices["parent_time"] = f"Each row is a pair, and {names[at]!r} was taken as the parent's time."


def _parents_words(guess: Guess) -> set[str]:
    """Return the words that mark a column as the parent's, in a row that speaks of two."""
    return guess.words(guess.roles["parent"]) & GIVER | {"infector", "parent"} if "parent" in guess.roles else set()


def _bounds(guess: Guess, role: str) -> list[int]:
    """Return the free columns of times whose names give them this role, the fullest first."""
    table, names, marks = guess.table, guess.table.names, _parents_words(guess)
    named = [at for at in guess.free() if bound_named(names[at]) == role and not guess.words(at) & marks]
    numeric = [at for at in named if names_a_moment(names[at]) and not holds_flags(table, at)]
    timed = [at for at in named if numbered_cells_are(table, at, is_time if at in numeric else _is_dated)]
    return sorted(timed, key=lambda at: digitless(table, at).sum())


def _is_dated(cell: str) -> bool:
    """A number of five digits may be a spreadsheet's day, and one of ten a Unix time."""
    return looks_like_date(cell) or re.fullmatch(r"([1-7]\d{4}|\d{10}(\d{3})*)([.,]\d+)?", cell) is not None


def _take_bounds(guess: Guess) -> None:
    earliest, latest = _bounds(guess, "earliest"), _bounds(guess, "latest")
    if earliest and not latest and names_a_negative(guess.table.names[earliest[0]]):
        latest = [at for at in _bounds(guess, "reported") if guess.words(at) & {"first", "pos", "positive"}]
    if not latest:  # a first contact may be with a doctor
        earliest = [at for at in earliest if "contact" not in guess.words(at)]
    for role, columns in (("earliest", earliest[:1]), ("latest", latest[:1]), ("until", _bounds(guess, "until"))):
        if columns:
            guess.roles[role], *guess.spares[role] = columns


def _take_unnamed_times(guess: Guess) -> None:
    """Where the parents or the steps place the nodes, their dates may stand under any heading."""
    table, roles, names = guess.table, guess.roles, guess.table.names
    role = "time" if "step" in roles and is_step(names[roles["step"]]) else "step"
    if role in roles or {"earliest", "latest"} <= roles.keys():
        return
    own = [at for at in guess.free() if not guess.words(at) & _parents_words(guess)]
    dated = [at for at in own if mostly(table, at, looks_like_date) and not mostly(table, at, looks_numeric)]
    dated += [roles[bound] for bound in BOUNDS if bound in roles]
    if fitting := [at for at in dated if not names_other_event(names[at])]:
        for bound in [bound for bound in BOUNDS if roles.get(bound) == fitting[0]]:
            del roles[bound]
        guess.take(role, fitting)
        guess.notices.setdefault(role, f"Took the times from {names[fitting[0]]!r}.")
    elif dated:
        guess.notices[UNUSED_DATES] = f"No times were taken from {listed(names[at] for at in dated)}."


def _take_reports(guess: Guess) -> None:
    """A later date is needed only where the time itself is missing."""
    column = guess.roles.get("time", guess.roles.get("step"))
    if column is not None and digitless(guess.table, column).any() and (reports := _bounds(guess, "reported")):
        guess.roles["reported"], *guess.spares["reported"] = reports


def _take_flags(guess: Guess) -> None:
    table, roles = guess.table, guess.roles
    flag = flag_column(table, guess.free())
    if flag is not None and not not_understood(table.columns[flag]).any():
        roles["reached"] = flag
    elif flag is not None and "step" not in roles:  # "infected" may hold the date
        roles["step"] = flag
    own = [at for at in guess.free() if not guess.words(at) & _parents_words(guess)]
    if "reached" not in roles and (status := status_column(table, own)) is not None:
        roles["reached"] = status
        own.remove(status)
    if (imported := import_column(table, own)) is not None:
        roles["imported"] = imported
