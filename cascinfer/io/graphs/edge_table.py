"""Edge lists: which columns hold what, and what the comments of SNAP and KONECT say."""

import re
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from cascinfer.io.graphs.graph_file import GraphFile
from cascinfer.io.tables.numbers import looks_numeric, mostly_numeric
from cascinfer.io.tables.table import Table, mask, matches, quoted
from cascinfer.io.vocabulary import find_roles, is_step, rank, words

_KONECT = re.compile(r"%\s*(sym|asym|bip)\b\s*(\w*)")
_INDEX_NAMES = {"", "unnamed0", "index", "id", "edgeid", "row", "rowid", "no", "nr", "x", "1"}
_DIRECTIONS = {"directed", "undirected", "mutual"}
_UNIX_TIME = re.compile(r"[1-9]\d{8,12}(\.0*)?")


def parse_edge_table(table: Table, notices: list[str]) -> GraphFile:
    table = _without_count_line(table, notices)
    guesses: dict[str, str] = {}
    roles = find_roles(table.header or [], ("source", "target", "weight"))
    problem = _other_kind_of_table(table, roles)
    if problem is None and not {"source", "target"} <= roles.keys():
        problem = _place_ends(table, roles, guesses)
    if (direction := _direction_column(table, roles)) is not None:
        roles["direction"] = direction
    if problem is None:
        _note_doubts(table, roles, guesses)
    file = GraphFile("edge list", table, roles, is_tabular=True, notices=notices, guesses=guesses, problem=problem)
    if konect := next(filter(None, map(_KONECT.match, table.comments)), None):
        return _as_konect(file, *konect.groups())
    said = re.search(r"\b(un|non-?|not )?directed\b(\W+(?:false|no|0)\b)?", " ".join(table.comments), re.IGNORECASE)
    return replace(file, undirected=bool(said[1]) != bool(said[2])) if said else file


def _without_count_line(table: Table, notices: list[str]) -> Table:
    """Drop a first line "nodes edges" or "nodes nodes edges", which looks just like an edge."""
    first = table.row(0)
    if table.header or len(table) < 5 or len(first) > 3 or not all(re.fullmatch("[0-9]{1,9}", c) for c in first):
        return table
    *nodes, edges = map(int, first)
    if edges != len(table) - 1 or len(set(nodes)) > 1:
        return table
    ids = pc.unique(pa.chunked_array([*table.columns[0][1:].chunks, *table.columns[1][1:].chunks]))
    if nodes[0] < len(ids):
        return table
    notices.append(f"Skipped the first row, {quoted(' '.join(first))}, which counts the nodes and edges.")
    return table.without(np.arange(len(table)) == 0)


def _other_kind_of_table(table: Table, roles: dict[str, int]) -> str | None:
    if table.header is None or {"source", "target"} <= roles.keys():
        return None
    found = find_roles(table.header, ("parent", "step", "cascade", "node"))
    timed = "step" in found and (len(table.columns) == 2 or is_step(table.names[found["step"]]))
    if "node" in found and (timed or "parent" in found):
        kind = "a cascade or an observation, not a network"
    elif [words(name) for name in table.header[:2]] in ([["id"], ["label"]], [["id"], ["name"]]):
        kind = "a list of nodes, not of edges"
    else:
        return None
    return f"The columns are {table.listing()}: this looks like {kind}. If it does hold edges, choose their columns."


def _place_ends(table: Table, roles: dict[str, int], guesses: dict[str, str]) -> str | None:
    """Take source, target and weight by position. Return why that cannot be done, or None."""
    # One end's name alone, as in "user, following", says less than the order does.
    named_end = {role: roles.pop(role) for role in ("source", "target") if role in roles}
    free = [at for at in range(len(table.columns)) if at not in roles.values() and table.sample(at)]
    if len(free) > 2 and _is_index(table, free):
        free.pop(0)
    if len(free) > 2 and _is_relation(table, free):
        free.pop(1)
    if (
        len(free) > 2
        and table.header is None
        and _holds_fractions(table, free[0])
        and not _holds_fractions(table, free[2])
    ):
        free.insert(2, free.pop(0))
    if len(free) < 2 or (
        named_end and (not set(named_end.values()) <= set(free[:2]) or _holds_fractions(table, free[1]))
    ):
        return f"No source and target column was found among {table.listing()}. Choose them."
    roles["source"], roles["target"] = free[:2]
    for role, column in named_end.items():
        if role in words(table.names[column]) and roles[role] != column:
            roles["source"], roles["target"] = roles["target"], roles["source"]
    names = table.names
    if table.header or free[:2] != [0, 1]:
        guesses["source"] = (
            f"Took {names[roles['source']]!r} as the source and {names[roles['target']]!r} as the target."
        )
    if "weight" not in roles and free[2:] and mostly_numeric(cells := table.sample(free[2])):
        if all(map(_UNIX_TIME.fullmatch, cells)) or (table.header and rank(names[free[2]], "step") is not None):
            guesses["weight"] = f"{names[free[2]]!r} looks like times, and was not used as a weight."
        else:
            roles["weight"] = free[2]
            if table.header:
                guesses["weight"] = f"Took {names[free[2]]!r} as the weight."
    elif table.header is None and free[2:] and _direction_column(table, roles) != free[2]:
        return (
            f"{table.place(0)} has {len(free)} fields, {quoted(' | '.join(table.row(0)))}, and the third is not a "
            "weight. Choose the source and target columns, or put names with spaces in quotes."
        )
    return None


def _holds_fractions(table: Table, column: int) -> bool:
    cells = table.sample(column)
    return all(map(looks_numeric, cells)) and any(re.search(r"^0?[.,]\d*[1-9]|%", cell) for cell in cells)


def _is_index(table: Table, free: list[int]) -> bool:
    cells = table.sample(free[0])
    if table.header and "".join(words(table.header[free[0]])) in _INDEX_NAMES:
        # "id, friend, calls" may begin with a node.
        is_node = table.header[free[0]] and not set(cells).isdisjoint(table.sample(free[1])) and len(free) == 3
        return len(set(cells)) == len(cells) and not is_node
    if cells not in ([str(number + first) for number in range(len(cells))] for first in (0, 1)):
        return False
    named_ends = not any(mostly_numeric(table.sample(column)) for column in free[1:3])
    return named_ends or (len(free) > 3 and _holds_fractions(table, free[3]))


def _is_relation(table: Table, free: list[int]) -> bool:
    """Spot the middle column of "Ann knows Bill" or "1 -- 2"."""
    first, middle, last = (set(table.sample(column)) for column in free[:3])
    if len(middle) == 1 and not any(char.isalnum() for char in min(middle)):
        return True
    return not mostly_numeric(list(last)) and middle.isdisjoint(first | last) and not first.isdisjoint(last)


def _direction_column(table: Table, roles: dict[str, int]) -> int | None:
    for column, name in enumerate(table.names[:200]):
        values = {cell.casefold() for cell in table.sample(column)}
        is_flag = words(name)[-1:] == ["directed"] and values <= {"true", "false", "1", "0", "yes", "no"}
        if column not in roles.values() and values and (is_flag or values <= _DIRECTIONS):
            return column
    return None


def _note_doubts(table: Table, roles: dict[str, int], guesses: dict[str, str]) -> None:
    ends = [roles["source"], roles["target"]]
    if table.header is None:
        first = [table.row(0)[column] for column in ends]
        if len(table) > 2 and "weight" not in roles and not any(map(looks_numeric, first)):
            recur = (pc.is_in(table.columns[column][1:], pa.array(first)) for column in ends)
            if not any(mask(found).any() for found in recur):
                guesses["source"] = (
                    f"The first row, {quoted(', '.join(first))}, was read as an edge and not as a header."
                )
    elif words(table.names[ends[0]])[:1] == ["follower"]:
        guesses["target"] = (
            "Edges run from follower to followed, but news travels the other way: consider reversing them."
        )
    if "weight" not in roles and "weight" not in guesses:
        spare = [at for at in range(1, len(table.columns[:200])) if at not in roles.values() and table.sample(at)]
        if numeric := [repr(table.names[at]) for at in spare if mostly_numeric(table.sample(at))]:
            guesses["weight"] = (
                f"Not used as a weight: {', '.join(numeric[:5])}. Choose the weight column if it is one."
            )


def _as_konect(file: GraphFile, structure: str, weights: str) -> GraphFile:
    roles, table, notices = dict(file.roles), file.table, list(file.notices)
    if (
        weights in ("unweighted", "positive")
        and "weight" in roles
        and matches(table.columns[roles["weight"]], "1").all()
    ):
        del roles["weight"]
    if structure == "bip":
        sides = [pc.binary_join_element_wise(side, ids, "") for side, ids in zip("LR", table.columns, strict=False)]
        table = replace(table, columns=[*sides, *table.columns[2:]])
        notices.append("The network is bipartite and numbers each side from 1, so the nodes are named L1, … and R1, ….")
    return replace(file, format="KONECT", table=table, roles=roles, undirected=structure != "asym", notices=notices)
