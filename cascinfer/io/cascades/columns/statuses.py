"""Columns that say whether a node was reached, and whether it came from outside."""

import pyarrow as pa
import pyarrow.compute as pc

from cascinfer.io.cascades.columns.contents import NO, YES
from cascinfer.io.tables.numbers import MISSING
from cascinfer.io.tables.table import Table, matches
from cascinfer.io.vocabulary import asks_for_a_case, names_a_result, names_an_import, rank, words
from cascinfer.support.arrays import Mask

_NO_CASE = r"(not?|non)[ _-]?(an?[ _-])?case|discarded|ruled[ _-]out|denotified|(case )?excluded"
_NEGATIVE = rf"{_NO_CASE}|(.*[ _-])?neg(ativ[eo]?)?|(not|un|non)[ _-]?(detected|reactive)|control|healthy|susceptible"
_CASE = r"(.*[ _-])?(confirmed|probable|possible|suspect(ed)?)([ _-]case)?|case"
_POSITIVE = rf"{_CASE}|(.*[ _-])?pos(itiv[eo]?)?|detected|reactive|ill|sick|recovered|\+"
_UNDECIDED = r"pending|inconclusive|indeterminate|equivocal|invalid|void|not[ _-](tested|done)|awaiting.*"
# "Contact of an imported case" is local.
IMPORTED = (
    r"((sporadic|likely|confirmed)[ _-])?(import(ed|ation)?|introduc(ed|tion))([ _-]case)?( ?\(.*\)| from .*)?"
    r"|(acquired[ _-])?(abroad|overseas|outside)([ _-]acquired)?|external|travel([ _-](associated|related|acquired))?"
)
# Alone in a column of another name, only these are beyond doubt.
_PLAINLY_IMPORTED = r"(sporadic[ _-])?imported([ _-]case)?|acquired (abroad|overseas)|overseas[ _-]acquired"
_LOCAL = r"local(ly)?([ _-](case|acquired|transmission))?|autochthonous|indigenous|domestic"
_MOST_STATUSES = 12


def negatives(cells: pa.ChunkedArray) -> Mask:
    minus = "|-" if matches(cells, r"\+").any() else ""  # on its own, a dash is an empty cell
    return matches(cells, f"{NO}|{_NEGATIVE}{minus}")


def undecided(cells: pa.ChunkedArray) -> Mask:
    return matches(cells, _UNDECIDED)


def not_understood(cells: pa.ChunkedArray) -> Mask:
    """Mark what is neither yes nor no. A classification may have any other words for its kinds of case."""
    wrong = ~matches(cells, f"{YES}|{NO}|{_NEGATIVE}|{_POSITIVE}|{_UNDECIDED}|{MISSING}")
    return wrong & ~matches(cells, f"{_NO_CASE}|{_CASE}").any()


def imports(cells: pa.ChunkedArray) -> Mask:
    return matches(cells, f"{YES}|{IMPORTED}")


def status_column(table: Table, free: list[int]) -> int | None:
    """Return the column that tells cases from others. A classification overrules a test's result."""
    names, kinds = table.names, _few_kinds(table, free)
    results = [at for at in kinds if names_a_result(names[at])]
    verdicts = [at for at in kinds if matches(kinds[at], _NO_CASE).any()]
    verdicts += [at for at in results if matches(kinds[at], _CASE).any()]
    results += [at for at in kinds if matches(kinds[at], "not[ _-]detected").any()]
    for at in verdicts[:1] or results:
        if asks_for_a_case(names[at]):
            said = negatives(kinds[at])
        elif "status" in words(names[at]):  # there, 0 and 1 may mean anything
            said = negatives(kinds[at]) & ~matches(kinds[at], r"\d.*").any()
        else:
            said = matches(kinds[at], _NEGATIVE)
        if said.any() and not not_understood(kinds[at]).any():
            return at
    return None


def flag_column(table: Table, free: list[int]) -> int | None:
    """Return the column that is named as "infected" is, whatever it holds."""
    ranks = {at: fit for at in free if (fit := rank(table.names[at], "reached")) is not None}
    return min(ranks, key=ranks.__getitem__, default=None)


def import_column(table: Table, free: list[int]) -> int | None:
    for at, kinds in _few_kinds(table, free).items():
        name = table.names[at]
        if names_an_import(name) and imports(kinds).any():
            return at
        # Beside "local", even "travel" is plain.
        plain = IMPORTED if matches(kinds, _LOCAL).any() else _PLAINLY_IMPORTED
        if matches(kinds, plain).any() and len(kinds) > 1:
            return at
    return None


def _few_kinds(table: Table, columns: list[int]) -> dict[int, pa.Array]:
    """Return the distinct values of the columns that have few."""
    short = (at for at in columns if len(set(table.sample(at))) <= _MOST_STATUSES)
    kinds = {at: pc.unique(table.columns[at]) for at in short}
    return {at: values for at, values in kinds.items() if len(values) <= _MOST_STATUSES}
