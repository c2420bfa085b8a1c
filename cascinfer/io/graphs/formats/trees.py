"""A file that says who got it from whom, such as a list of cases or a thread, as the network of those links."""

import re
from collections import Counter
from dataclasses import replace

from cascinfer.errors import InputError
from cascinfer.io.cascades.cascade_file import CascadeFile
from cascinfer.io.cascades.columns.sightings import sightings_in
from cascinfer.io.cascades.formats import parse_cascade_file
from cascinfer.io.cascades.options import CascadeOptions
from cascinfer.io.cascades.reading import read_cascade_file
from cascinfer.io.graphs.columns.time_columns import unused_times
from cascinfer.io.graphs.graph_file import ENDS, GraphFile, text_column
from cascinfer.io.options import GraphOptions, TableOptions
from cascinfer.io.tables.numbers import is_missing
from cascinfer.io.tables.table import Table, blank, quoted
from cascinfer.io.vocabulary import means
from cascinfer.support.wording import counted


def parse_trees(text: bytes) -> GraphFile | None:
    try:
        return as_graph_file(parse_cascade_file(text, TableOptions()))
    except InputError:
        return None


def as_graph_file(file: CascadeFile) -> GraphFile | None:
    """Return None unless the cascade reader found nodes and their parents."""
    if not file.roles.keys() >= {"node", "parent"} or blank(file.table.columns[file.roles["parent"]]).all():
        return None
    roles = {"source": file.roles["parent"], "target": file.roles["node"]}
    parent, node = (file.table.names[at] for at in roles.values())
    said = f"This file says who got it from whom. The network is only its recorded links, from {parent!r} to {node!r}."
    times = unused_times(file.table, roles.values())
    # A tracer's list, such as "contact, source_case, last_contact", dates its links and not its nodes.
    are_contacts = bool(times) and all(means(name, "meeting") for name in times)
    if times and not are_contacts:
        said += f" The times in {times[0]!r} are the nodes' own, and do not date the links."
    return GraphFile(
        "list of cases" if file.format == "table" else file.format,
        file.table,
        roles,
        is_tabular=True,
        notices=file.notices,
        guesses={"source": said},
        is_case_list=not are_contacts,
        trees=None if are_contacts else file,
    )


def recorded_links(file: GraphFile, options: GraphOptions) -> GraphFile:
    """Return a plain list of the links, between nodes that are named just as in the cascades."""
    assert file.trees is not None
    spelling = CascadeOptions(decimal=options.decimal, date_order=options.date_order)
    cascades = read_cascade_file(file.trees, spelling).groups
    rows = sightings_in(file.trees, spelling, [])
    nodes: dict[str, str] = {}
    links: list[tuple[str, str]] = []
    for cascade in cascades:
        recorded = {**(cascade.parents or {}), **cascade.facts.parents}
        parents = {child: parent for child, parent in recorded.items() if parent is not None}
        members = {*cascade.reached, *parents, *parents.values()}
        listed = [(rows.parents[row], rows.nodes[row]) for row in rows.rows.get(cascade.name, ())]
        own = _every_listed(listed, members)
        links += sorted(own | {(parent, child) for child, parent in parents.items()})
        nodes |= dict.fromkeys([*members, *(parent for parent, _ in own)], "")
    nodes |= dict.fromkeys(filter(None, rows.nodes), "")

    notices = [*file.notices, *file.guesses.values()]
    linked = {child for _, child in links}
    cells = zip(rows.parents, rows.nodes, strict=False)
    if unused := [parent for parent, child in cells if parent and child not in linked]:
        notices.append(f"Made no edge from the parent in {counted(len(unused), 'row')}, such as {quoted(unused[0])}.")
    columns = [text_column([link[end] for link in links]) for end in ENDS.values()]
    table = Table(list(ENDS), columns, lambda row: f"Link {row + 1:,}")
    return replace(
        file, table=table, roles=ENDS, nodes=nodes, is_tabular=False, notices=notices, guesses={}, trees=None
    )


def _every_listed(listed: list[tuple[str, str]], members: set[str]) -> set[tuple[str, str]]:
    """A tree keeps one parent for each node, or none if it has several. A network keeps them all."""
    named = {(cell, child) for cell, child in listed if not is_missing(cell) and cell != child}
    parent_count = Counter(child for _, child in named)
    links = set()
    for cell, child in named:
        parts = [part.strip() for part in re.split("[,;|]", cell)]
        if cell not in members and members.issuperset(parts):
            links |= {(part, child) for part in parts}
        elif cell in members or parent_count[child] > 1:
            links.add((cell, child))
    return links
