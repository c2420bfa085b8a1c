"""Which columns hold the nodes' times, their parents' times, and the times that only bound them."""

import re

from cascinfer.io.cascades.columns.contents import (
    digitless,
    holds_flags,
    is_time,
    mostly,
    never_both,
    numbered_cells_are,
)
from cascinfer.io.cascades.columns.guess import Guess
from cascinfer.io.cascades.rows import listed
from cascinfer.io.cascades.times.spellings import looks_like_date
from cascinfer.io.tables.numbers import looks_numeric
from cascinfer.io.vocabulary import (
    bound_named,
    is_step,
    names_a_moment,
    names_a_negative,
    names_other_event,
)

# The roles of times that are not when a node was reached, but say something of it.
BOUNDS = ("earliest", "latest", "reported", "until")
# The key of a notice that holds until the user chooses a column of times.
UNUSED_DATES = "dates"


def take_times(guess: Guess) -> None:
    table, roles, names, parent = guess.table, guess.roles, guess.table.names, guess.roles.get("parent")
    of_parent = guess.times_of(guess.parents_words())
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
    if "step" in roles:
        _take_stand_ins(guess, own[1:])
    if of_parent:
        roles["parent_time"] = at = of_parent[0]
        guess.notices["parent_time"] = f"Each row is a pair, and {names[at]!r} was taken as the parent's time."


def take_unnamed_times(guess: Guess) -> None:
    """Where the parents or the steps place the nodes, their dates may stand under any heading."""
    table, roles, names = guess.table, guess.roles, guess.table.names
    role = "time" if "step" in roles and is_step(names[roles["step"]]) else "step"
    if role in roles or {"earliest", "latest"} <= roles.keys():
        return
    own = [at for at in guess.free() if not guess.words(at) & guess.parents_words()]
    dated = [at for at in own if mostly(table, at, looks_like_date) and not mostly(table, at, looks_numeric)]
    dated += [roles[bound] for bound in BOUNDS if bound in roles]
    if fitting := [at for at in dated if not names_other_event(names[at])]:
        for bound in [bound for bound in BOUNDS if roles.get(bound) == fitting[0]]:
            del roles[bound]
        guess.take(role, fitting)
        guess.notices.setdefault(role, f"Took the times from {names[fitting[0]]!r}.")
    elif dated:
        guess.notices[UNUSED_DATES] = f"No times were taken from {listed(names[at] for at in dated)}."


def take_reports(guess: Guess) -> None:
    """A later date is needed only where the time itself is missing."""
    column = guess.roles.get("time", guess.roles.get("step"))
    if column is not None and digitless(guess.table, column).any() and (reports := _bounds(guess, "reported")):
        guess.roles["reported"], *guess.spares["reported"] = reports


def _take_stand_ins(guess: Guess, rivals: list[int]) -> None:
    """In JSON, two kinds of record may keep the same field in different places."""
    names, column = guess.table.names, guess.roles["step"]
    field = "." + names[column].rpartition(".")[2]
    if twins := [at for at in rivals if names[at].endswith(field) and never_both(guess.table, at, column)]:
        guess.spares["step"] = twins
        guess.notices["step"] = f"Took the times from {listed(names[at] for at in [column, *twins])}."


def _take_bounds(guess: Guess) -> None:
    earliest, latest = _bounds(guess, "earliest"), _bounds(guess, "latest")
    if earliest and not latest and names_a_negative(guess.table.names[earliest[0]]):
        latest = [at for at in _bounds(guess, "reported") if guess.words(at) & {"first", "pos", "positive"}]
    if not latest:  # a first contact may be with a doctor
        earliest = [at for at in earliest if "contact" not in guess.words(at)]
    for role, columns in (("earliest", earliest[:1]), ("latest", latest[:1]), ("until", _bounds(guess, "until"))):
        if columns:
            guess.roles[role], *guess.spares[role] = columns


def _bounds(guess: Guess, role: str) -> list[int]:
    """Return the free columns of times whose names give them this role, the fullest first."""
    table, names, marks = guess.table, guess.table.names, guess.parents_words()
    named = [at for at in guess.free() if bound_named(names[at]) == role and not guess.words(at) & marks]
    numeric = [at for at in named if names_a_moment(names[at]) and not holds_flags(table, at)]
    timed = [at for at in named if numbered_cells_are(table, at, is_time if at in numeric else _is_dated)]
    return sorted(timed, key=lambda at: digitless(table, at).sum())


def _is_dated(cell: str) -> bool:
    """A number of five digits may be a spreadsheet's day, and one of ten a Unix time."""
    return looks_like_date(cell) or re.fullmatch(r"([1-7]\d{4}|\d{10}(\d{3})*)([.,]\d+)?", cell) is not None
