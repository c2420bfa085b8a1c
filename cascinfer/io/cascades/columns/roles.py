"""Gives out the roles by the columns' names, and then by what the columns hold."""

from collections.abc import Mapping

from cascinfer.io.cascades.columns.contents import (
    distinct_count,
    is_unique,
    mostly,
)
from cascinfer.io.cascades.columns.grouping import cascade_column, unnamed_cascade_column
from cascinfer.io.cascades.columns.guess import Guess
from cascinfer.io.cascades.columns.links import take_nodes_and_parents, take_unnamed_parents
from cascinfer.io.cascades.columns.statuses import flag_column, import_column, not_understood, status_column
from cascinfer.io.cascades.columns.time_roles import BOUNDS, take_reports, take_times, take_unnamed_times
from cascinfer.io.cascades.times.spellings import looks_like_date
from cascinfer.io.tables.numbers import looks_numeric
from cascinfer.io.vocabulary import (
    bound_named,
    is_key,
    names_an_adopter,
    names_other_event,
)


def places_the_nodes(roles: Mapping[str, int]) -> bool:
    """Tell whether these roles say when or from whom the nodes were reached."""
    return "step" in roles or "parent" in roles or {"earliest", "latest"} <= roles.keys()


def by_name(guess: Guess) -> None:
    take_nodes_and_parents(guess)
    _take_cascades(guess, cascade_column(guess.table, guess.roles, guess.free()))
    take_times(guess)
    _take_flags(guess)


def by_content(guess: Guess) -> None:
    """Fill in what the names left open, where only one reading makes sense."""
    table, roles = guess.table, guess.roles
    is_node_named = "node" in roles
    if not is_node_named or not places_the_nodes(roles):
        _take_nodes_and_times(guess)
    if not table.header or "node" not in roles:
        return
    take_unnamed_times(guess)
    take_reports(guess)
    if "cascade" not in roles:
        _take_unnamed_cascades(guess, is_node_named=is_node_named)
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


def _take_unnamed_cascades(guess: Guess, *, is_node_named: bool) -> None:
    """Where neither heading says which is which, there are more nodes than cascades."""
    table, node = guess.table, guess.roles["node"]
    column = unnamed_cascade_column(table, guess.roles, guess.free())
    is_open = not is_node_named and not names_an_adopter(table.names[node])
    if column is not None and is_open and distinct_count(table, column) > distinct_count(table, node):
        guess.roles["node"], column = column, node
        guess.notices["node"] = f"Took {table.names[guess.roles['node']]!r} as the node."
    _take_cascades(guess, column)


def _take_flags(guess: Guess) -> None:
    table, roles = guess.table, guess.roles
    flag = flag_column(table, guess.free())
    if flag is not None and not not_understood(table.columns[flag]).any():
        roles["reached"] = flag
    elif flag is not None and "step" not in roles:  # "infected" may hold the date
        roles["step"] = flag
    own = [at for at in guess.free() if not guess.words(at) & guess.parents_words()]
    if "reached" not in roles and (status := status_column(table, own)) is not None:
        roles["reached"] = status
        own.remove(status)
    if (imported := import_column(table, own)) is not None:
        roles["imported"] = imported
