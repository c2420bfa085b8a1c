"""Tables that are no lists of edges, and would come out wrong as one."""

import re

import pyarrow.compute as pc

from cascinfer.io.graphs.columns.tie_columns import find_position
from cascinfer.io.graphs.columns.time_columns import with_stay_times
from cascinfer.io.graphs.graph_file import ENDS
from cascinfer.io.tables.layout import numbered_pair
from cascinfer.io.tables.table import Table
from cascinfer.io.vocabulary import find_roles, is_step, means, names_a_group, words

_FEWEST_CASES = 3
_PARTNER = re.compile(r"(friend|contact|partner|neighbou?r|peer|other|with|met|whom|knows|mention|follow|link)\w{0,6}")


def case_list_roles(table: Table) -> dict[str, int]:
    """Return the roles of a table that has a row for each case, or nothing if it may be a list of edges."""
    header = table.header or []
    roles = find_roles(header, ("parent", "step", "cascade", "node"))
    if "node" not in roles or numbered_pair(header) is not None:
        return {}
    if "parent" in roles or ("step" in roles and (len(header) == 2 or is_step(header[roles["step"]]))):
        return roles
    if not ("step" in roles or find_position(table) or any(map(names_a_group, header))):
        return {}
    # In a list of edges, nodes come again: in their own column or in another.
    nodes = pc.unique(table.columns[roles["node"]])
    if len(nodes) < max(_FEWEST_CASES, 0.9 * len(table)):
        return {}
    return {} if any(_holds_nodes(table, at, roles["node"]) for at in range(len(header[:200]))) else roles


def _holds_nodes(table: Table, column: int, node_column: int) -> bool:
    name, cells = table.names[column], table.columns[column]
    is_other_kind = names_a_group(name) or "age" in words(name) or column in find_position(table)
    if column == node_column or is_other_kind or not (table.header and table.header[column]):
        return False
    if abs(column - node_column) == 1 and _names_a_partner(name):
        return True
    recurring = pc.sum(pc.is_in(cells, table.columns[node_column].combine_chunks())).as_py()
    return abs(column - node_column) <= 2 and 2 * recurring > len(table)


def why_not_edges(table: Table, roles: dict[str, int]) -> str | None:
    """roles are those of case_list_roles()."""
    if roles:
        kind = "a cascade, an observation or a list of cases, not a network"
    elif [words(name) for name in (table.header or [])[:2]] in ([["id"], ["label"]], [["id"], ["name"]]):
        kind = "a list of nodes, not of edges"
    else:
        return None
    return (
        f"The columns are {table.listing()}: this looks like {kind}. To build a network from it, name its columns "
        "of groups or of position. If it does hold edges, choose their columns."
    )


def why_members(table: Table, ends: list[int]) -> str | None:
    """Tell a list of who is in which group from the two columns that would be taken as the ends."""
    members, groups = ([at for at in ends if names_a_group(table.names[at]) == wanted] for wanted in (False, True))
    if len(groups) != 1 or len(members) != 1 or _names_a_partner(table.names[members[0]]):
        return None
    if pc.any(pc.is_in(table.columns[members[0]], pc.unique(table.columns[groups[0]]))).as_py():
        return None
    return f"{_members_in(table, members[0], groups[0])} If it does hold edges, choose their columns."


def why_moves(table: Table, ends: list[int], others: list[int]) -> str | None:
    """Tell people's moves between groups, such as "from_ward, to_ward". Animals that are moved do link their farms."""
    source, target = (table.names[at] for at in ends)
    if not (others and names_a_group(source)):
        return None
    people = [at for at in others if means(table.names[at], "person") and not means(table.names[at], "length of time")]
    are_stays = means(source, "place of care") and len(with_stay_times(table, {"node": others[0]}, ends, ())) > 2
    if not (people or are_stays):
        return None
    said = _members_in(table, (people or others)[0], ends[0])
    return f"{said} If the places are the nodes, choose {source!r} and {target!r} as the source and the target."


def _members_in(table: Table, members: int, groups: int) -> str:
    member, group = table.names[members], table.names[groups]
    return (
        f"Each row puts a {member!r} in a {group!r}, so this is a list of members or of stays, and not of edges. "
        f"To tie those who share a {group!r}, name it in groups."
    )


def _names_a_partner(name: str) -> bool:
    return bool(find_roles([name], ENDS) or _PARTNER.fullmatch("".join(words(name))))
