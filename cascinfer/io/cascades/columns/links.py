"""The column of nodes and the column of their parents: those of which one names the other's rows."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from cascinfer.errors import InputError
from cascinfer.io.cascades.columns.contents import (
    filled_count,
    holds_flags,
    is_unique,
    missing,
    mostly,
    never_both,
    sample_of,
    share_named,
)
from cascinfer.io.cascades.columns.guess import Guess
from cascinfer.io.cascades.options import CascadeOptions
from cascinfer.io.cascades.rows import listed
from cascinfer.io.cascades.times.column import read_times
from cascinfer.io.cascades.times.spellings import looks_like_date
from cascinfer.io.tables.layout import numbered_pair
from cascinfer.io.tables.numbers import looks_numeric
from cascinfer.io.tables.table import Table
from cascinfer.io.vocabulary import (
    GIVER,
    REPLYING,
    TAKER,
    hints_at_a_link,
    is_id,
    is_key,
    names_a_parent,
    names_a_person,
    names_a_post_passed_on,
    rank,
    words,
)
from cascinfer.support.arrays import Ints

_MOST_PARENTS, _MOST_KEYS = 16, 8


def take_nodes_and_parents(guess: Guess) -> None:
    table, names = guess.table, guess.table.names
    parents = guess.named("parent")
    parents += [at for at in guess.free() if at not in parents and names_a_parent(names[at])]
    givers = _end(guess, "source", GIVER | REPLYING, parents)
    parents += [at for at in givers if is_key(names[at]) and guess.times_of(guess.words(at) & GIVER)]
    givers = [at for at in givers if at not in parents]
    takers = _end(guess, "target", TAKER, parents + givers)
    nodes = [at for at in guess.named("node") if at not in parents + givers]
    nodes = guess.with_values(nodes, lambda at: not holds_flags(table, at))
    is_unnamed_pair = not (parents or givers or nodes) and guess.twin_times()
    if is_unnamed_pair and (first := numbered_pair(names)) is not None:
        givers, takers = [first], [first + 1]
    # Beside both ends of a link, a bare "id" numbers the rows.
    if takers and (parents or givers) and (not nodes or nodes[0] in takers or guess.words(nodes[0]) == {"id"}):
        guess.take("node", takers)
        guess.take("parent", guess.with_values(parents or givers))
        if not parents and rank(name := names[guess.roles["parent"]], "source") is None:
            guess.notices.setdefault("parent", f"{name!r} was taken as the parent of {names[takers[0]]!r}.")
    else:
        # One word such as "original" says too little, without the other end.
        givers = [at for at in givers if len(guess.words(at)) > 1 or rank(names[at], "source") is not None]
        _take_linked_rows(guess, nodes, parents, givers)


def take_unnamed_parents(guess: Guess) -> None:
    """Take a column, whatever its heading, whose cells name nodes that were reached earlier than their own rows'."""
    table, node = guess.table, guess.roles["node"]
    for at in guess.free() if is_unique(table, node) else ():
        is_hinted = hints_at_a_link(table.names[at])
        if not (is_hinted or not mostly(table, at, looks_numeric)) or not _is_among(table, at, node):
            continue
        parents = pc.index_in(table.columns[at], table.columns[node].combine_chunks()).fill_null(-1).to_numpy()
        children = np.flatnonzero(parents >= 0)
        if len(children) >= (2 if is_hinted else 3) and _run_forwards(guess, parents[children], children):
            guess.roles["parent"] = at
            guess.notices["parent"] = f"{table.names[at]!r} names earlier nodes, and was taken as their parents."
            return


def _is_among(table: Table, column: int, nodes: int) -> bool:
    """Tell a column that mostly names nodes, and leaves the first without a parent."""
    cells = pa.array(sample_of(table, column), pa.string())
    named = pc.is_in(table.columns[nodes], cells).to_numpy().any()
    return bool(named and missing(table, column).any() and share_named(table, column, nodes) > 0.8)


def _run_forwards(guess: Guess, parents: Ints, children: Ints) -> bool:
    column = guess.roles.get("time", guess.roles["step"])
    try:
        times = read_times(guess.table, column, np.zeros(len(guess.table), dtype=int), CascadeOptions(), []).values
    except InputError:
        return False
    gaps = times[children] - times[parents]
    return bool((gaps > 0).sum() >= 0.8 * len(gaps) and (gaps < 0).sum() <= 0.05 * len(gaps))


def _end(guess: Guess, role: str, marks: set[str], taken: list[int]) -> list[int]:
    """Return the columns that may hold the name at one end of a link."""
    table, names = guess.table, guess.table.names
    marked = [at for at in guess.free() if guess.words(at) & marks and is_id(names[at], marks)]
    flags = [at for at in marked if holds_flags(table, at)]
    flags += [at for at in marked if guess.words(at) == {"index"} and not guess.times_of({"index"})]
    # "Likely source" may name a node, and "source type" does not.
    named = [at for at in guess.named(role) if words(names[at])[0] != role or is_id(names[at], [role])]
    columns = dict.fromkeys([*named, *(at for at in marked if at not in flags)])
    return [
        at for at in columns if at not in taken and rank(names[at], "step") is None and not mostly(table, at, _is_date)
    ]


def _is_date(cell: str) -> bool:
    return looks_like_date(cell) and not cell[-1].isalpha() and not cell.isdecimal()


def _take_linked_rows(guess: Guess, nodes: list[int], parents: list[int], givers: list[int]) -> None:
    """The cells decide, since "source" may also be where a report came from."""
    table, names = guess.table, guess.table.names
    keys = nodes + [at for at in guess.free() if is_key(names[at]) and at not in nodes + parents + givers]
    is_plain = len(parents) == len(nodes) == len(keys) == 1 and not givers
    links = {} if is_plain else _links(guess, parents, givers, keys[:_MOST_KEYS])
    if not links:
        guess.take("node", nodes)
        guess.take("parent", guess.with_values(parents))
    else:
        parent, node = max(links, key=links.__getitem__)
        guess.take("node", [node, *(at for at in keys if at != node and (at in nodes or is_unique(table, at)))])
        # Replies and reposts each have a column of their own.
        rivals = [other for other, key in links if key == node and other != parent]
        guess.spares["parent"] = alike = _filling_gaps(guess, parent, rivals)
        guess.take("parent", [parent, *(at for at in parents if at != parent and at not in alike)])
        if parent not in parents or alike:
            guess.notices["parent"] = f"Took the parents from {listed(names[at] for at in [parent, *alike])}."
    guess.spares["node"] = [at for at in keys[:_MOST_KEYS] if at in guess.free() and is_key(names[at])]


def _links(
    guess: Guess, parents: list[int], givers: list[int], keys: list[int]
) -> dict[tuple[int, int], tuple[int, ...]]:
    """Return the pairs of a column of parents and the column that it names, each with how good it is."""
    table, names = guess.table, guess.table.names
    unique = [key for key in keys if is_unique(table, key)]
    links: dict[tuple[int, int], tuple[int, ...]] = {}
    for parent in [at for at in parents + givers if filled_count(table, at)][:_MOST_PARENTS]:
        # Numbers are among the ids by chance, and names are not.
        least = (
            0 if parent in parents or is_key(names[parent]) else 0.5 if mostly(table, parent, looks_numeric) else 0.2
        )
        shares = {key: share for key in keys if (share := share_named(table, parent, key)) > least}
        passed_on = names_a_post_passed_on(names[parent])
        if passed_on and not shares:  # an export seldom holds the posts that it replies to
            alike = (key for key in keys if names_a_person(names[key]) == names_a_person(names[parent]))
            shares = dict.fromkeys(sorted(alike, key=lambda key: key not in unique)[:1], 0.0)
        for key, share in shares.items():
            is_sound = share > 0.5 or (passed_on and share == max(shares.values()))
            links[parent, key] = (is_sound, key in unique, passed_on and not names_a_person(names[key]), share > 0)
    return links


def _filling_gaps(guess: Guess, parent: int, rivals: list[int]) -> list[int]:
    """Return the columns that give a parent where the first one gives none."""
    table, names = guess.table, guess.table.names
    gaps, useful = missing(table, parent), []
    for rival in rivals:
        fills = ~missing(table, rival) & gaps
        if fills.any() and (names_a_post_passed_on(names[rival]) or never_both(table, rival, parent)):
            useful.append(rival)
            gaps = gaps & ~fills
    return useful
