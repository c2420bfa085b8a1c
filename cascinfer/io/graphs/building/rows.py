"""Rows that are no edges: lone nodes, cases with no known parent, and stray headers."""

from dataclasses import replace

import pyarrow.compute as pc

from cascinfer.io.graphs.graph_file import GraphFile
from cascinfer.io.tables.numbers import MISSING
from cascinfer.io.tables.table import Table, blank, matches, quoted
from cascinfer.io.vocabulary import SYNONYMS, rank, words
from cascinfer.support.arrays import Mask
from cascinfer.support.wording import counted

_NO_PARENT = rf"{MISSING}|nobody|not known|index( case)?|imported"
_NO_NUMBER = r"(0|-1)(\.0)?"


def split_off_lone_nodes(file: GraphFile, roles: dict[str, int], notices: list[str]) -> tuple[Table, list[str]]:
    """A row with one name is a node without edges. With a weight as well, it is an edge that lost an end."""
    ends = roles["source"], roles["target"]
    table = _without_unknown_parents(file.table, *ends) if file.is_tabular else file.table
    no_tail, no_head = (blank(table.columns[end]) for end in ends)
    if not (partial := no_tail | no_head).any():
        return table, []
    broken = (no_tail & no_head) if file.is_tabular else partial
    if "weight" in roles:
        broken = broken | (partial & ~blank(table.columns[roles["weight"]]))
    if broken.any():
        row = int(broken.argmax())
        fault = table.cell_error(row, ends[0] if no_tail[row] else ends[1], ", but an edge needs two ends.")
        if partial.all() or not file.is_tabular:
            raise fault
        notices.append(f"{fault} Set aside {counted(int(broken.sum()), 'such row')}.")
    joined = pc.binary_join_element_wise(*(table.columns[end] for end in ends), "")
    if (alone := partial & ~broken).any():
        row = int(alone.argmax())
        notices.append(
            f"{counted(int(alone.sum()), 'row')} named a node but no edge, such as {quoted(joined[row].as_py())} "
            f"({table.place(row).lower()}). Such nodes are kept."
        )
    return table.without(partial), joined.filter(no_tail ^ no_head).to_pylist()


def _without_unknown_parents(table: Table, source: int, target: int) -> Table:
    """Under a heading such as "infector", or beside one such as "case", NA and its like mean that nobody is known."""
    name, columns = table.names[source], table.columns
    is_parent = rank(name, "parent") is not None or not set(SYNONYMS["parent"]).isdisjoint(words(name))
    if not (is_parent or (rank(name, "source") is not None and "case" in words(table.names[target]))):
        return table
    nobody = matches(columns[source], _NO_PARENT)
    # Where nodes are numbered from 1 and each has its row, 0 is no node.
    if rank(table.names[target], "target") is None and not matches(columns[target], _NO_NUMBER).any():
        nobody = nobody | matches(columns[source], _NO_NUMBER)
    return table.emptied(source, nobody)


def without_headers(file: GraphFile, table: Table, stray: Mask, roles: dict[str, int]) -> GraphFile:
    row = int(stray.argmax())
    said = f"{table.place(row)}, {quoted(', '.join(table.row(row)))}, is a header among the edges, and was skipped."
    sources = pc.unique(table.columns[roles["source"]].filter(stray))
    dropped = pc.is_in(file.table.columns[roles["source"]], sources).to_numpy()
    return replace(file, table=file.table.without(dropped), notices=[*file.notices, said])
