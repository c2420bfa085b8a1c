"""From a parsed graph file and the user's choices to a Graph."""

import re
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from cascinfer.data.graph_facts import Attributes, merged
from cascinfer.errors import InputError
from cascinfer.io.graphs.building.contact_times import read_spans
from cascinfer.io.graphs.building.distances import are_distances, by_closeness, says_distances
from cascinfer.io.graphs.building.node_names import Nodes, number_nodes
from cascinfer.io.graphs.building.node_table import node_attributes, read_node_table
from cascinfer.io.graphs.building.sense import check_names, header_rows
from cascinfer.io.graphs.building.with_ties import with_ties
from cascinfer.io.graphs.columns.directions import declared_direction
from cascinfer.io.graphs.columns.headings import means
from cascinfer.io.graphs.columns.time_columns import TIME_ROLES, holds_stamps, unused_times, with_contact_times
from cascinfer.io.graphs.exported import OWN_COLUMNS, about_in, exported_spans, with_exported
from cascinfer.io.graphs.formats.trees import recorded_links
from cascinfer.io.graphs.graph_file import ENDS, GraphFile, GraphReading
from cascinfer.io.history_columns import HISTORY_COLUMNS, with_history
from cascinfer.io.names import tidy
from cascinfer.io.options import GraphOptions
from cascinfer.io.tables.numbers import MISSING, parse_numbers
from cascinfer.io.tables.table import Table, blank, matches, quoted
from cascinfer.io.vocabulary import SYNONYMS, is_probability, rank, words
from cascinfer.preparing.graph_building import EdgeList, build_graph, uses_weights
from cascinfer.support.arrays import Floats, Mask
from cascinfer.support.wording import counted

_NO_PARENT = rf"{MISSING}|nobody|not known|index( case)?|imported"
_TIME_WORDS = {"when": "at", "start": "from", "end": "until"}
_NO_NUMBER = r"(0|-1)(\.0)?"


def read_graph_file(file: GraphFile, options: GraphOptions) -> GraphReading:
    if file.with_zeros and says_distances(file, options):
        file = file.with_zeros()
    roles = file.table.assign(file.roles, options.columns)
    if file.trees and roles == file.roles:
        return replace(read_graph_file(recorded_links(file, options), replace(options, columns={})), roles=roles)
    if file.problem and not ENDS.keys() <= options.columns.keys():
        raise InputError(file.problem, option="groups" if file.is_case_list else "columns")
    if not ENDS.keys() <= roles.keys():
        raise InputError(
            f"Choose both the source and the target column among {file.table.listing()}.", option="columns"
        )
    if "weight" in roles and "weight" not in options.columns and holds_stamps(file.table, roles["weight"]):
        del roles["weight"]
    weight_column = roles.get("weight") if uses_weights(options.probabilities) else None
    settled = {*options.columns, *(["weight"] if not uses_weights(options.probabilities) else [])}
    settled |= {"distances"} if "weight" in settled or says_distances(file, options) is not None else set()
    notices = [*file.notices, *(text for about, text in file.guesses.items() if about not in settled)]
    table, lone_nodes = _split_off_lone_nodes(file, roles, notices)
    # pyarrow works without the interpreter's lock, so the weights and the names are read side by side.
    with ThreadPoolExecutor(1) as aside:
        parsing = aside.submit(_weights, table, weight_column, options.decimal, file.weights_optional)
        nodes = number_nodes(file, table, roles, lone_nodes, options.use_ids, notices)
        may_hold_headers = file.is_tabular and options.header is not False
        if may_hold_headers and (stray := header_rows(nodes)) is not None:
            return read_graph_file(_without_headers(file, table, stray, roles), options)
        if file.is_tabular or file.is_loose:
            check_names(nodes, table, notices, may_refuse=file.is_loose or table.header is None)
        weights = parsing.result()
    roles = with_contact_times(table, roles, options.columns)
    about = None if options.columns else about_in(file.table, notices)
    spans, timed = read_spans(table, roles, options, [] if about else notices)
    if about:
        spans = exported_spans(table, about, spans)
    _note_times(table, roles, timed, spans is not None, options, notices)
    undirected: bool | Mask = bool(options.undirected)
    if options.undirected is None:
        undirected = declared_direction(table, roles.get("direction"), file.undirected, notices)
    name = table.names[roles["weight"]] if "weight" in roles else "weight"
    edges = EdgeList(
        nodes.names, nodes.tails, nodes.heads, weights, name, is_probability(name), undirected, table.place, spans
    )
    both_ways = np.asarray(undirected)
    direction = "directed" if not both_ways.any() else "undirected" if both_ways.all() else "mixed"
    probabilities = options.probabilities
    if distances := are_distances(file, edges, options, notices):
        is_mutual = _are_mutual(file, roles, options)
        edges, probabilities = by_closeness(edges, options.max_distance, is_mutual, notices), "strength"
        direction = "undirected" if is_mutual else direction

    node_table = file.node_table
    if options.nodes is not None:
        node_table = read_node_table(options.nodes, options.encoding, notices)
    if options.has_ties and node_table is not None:
        graph, nodes = with_ties(edges, nodes, node_table, probabilities, options, notices)
        direction = "undirected" if direction == "undirected" else "mixed"
    else:
        graph, dropped = build_graph(
            edges, reverse=options.reverse, probabilities=probabilities, scale=options.scale, seed=options.seed
        )
        notices += dropped
        if about:
            as_saved = options.probabilities is None and options.scale == 1
            graph = with_exported(
                graph, edges, table, about, reverse=options.reverse, as_saved=as_saved, notices=notices
            )
    graph = graph.knowing(attributes=_attributes(file, nodes, node_table, notices) or None)
    graph = with_history(graph, file.table, roles["source"], roles["target"], notices)
    ours = {at for at, name in enumerate(table.names) if name in (*HISTORY_COLUMNS, *OWN_COLUMNS)}
    return GraphReading(graph, direction, notices, roles, frozenset(timed | ours).difference(roles.values()), distances)


def _note_times(
    table: Table, roles: dict[str, int], timed: set[int], are_dated: bool, options: GraphOptions, notices: list[str]
) -> None:
    if are_dated:
        names = {role: repr(table.names[roles[role]]) for role in TIME_ROLES if role in roles}
        period = " ".join(f"{_TIME_WORDS[role]} {name}" for role, name in names.items())
        is_guess = "when" in names and "when" not in options.columns and not means(table.names[roles["when"]], "time")
        why = f"{names['when']} looks like times. " if is_guess else ""
        notices.append(f"{why}Each row is a contact {period}. The timed solver passes things on only then.")
    if unused := unused_times(table, {*roles.values(), *timed}):
        notices.append(
            f"These times were not used: {', '.join(map(repr, unused[:5]))}. "
            "If one says when the two met, choose it as when, start or end."
        )


def _are_mutual(file: GraphFile, roles: dict[str, int], options: GraphOptions) -> bool:
    """A distance holds both ways, unless the file or the user gives its links a direction, as a dated move has."""
    if options.undirected is not None or file.undirected is not None or roles.keys() & {"direction", *TIME_ROLES}:
        return bool(file.undirected if options.undirected is None else options.undirected)
    return rank(file.table.names[roles["source"]], "parent") is None


def _split_off_lone_nodes(file: GraphFile, roles: dict[str, int], notices: list[str]) -> tuple[Table, list[str]]:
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


def _without_headers(file: GraphFile, table: Table, stray: Mask, roles: dict[str, int]) -> GraphFile:
    row = int(stray.argmax())
    said = f"{table.place(row)}, {quoted(', '.join(table.row(row)))}, is a header among the edges, and was skipped."
    sources = pc.unique(table.columns[roles["source"]].filter(stray))
    dropped = pc.is_in(file.table.columns[roles["source"]], sources).to_numpy()
    return replace(file, table=file.table.without(dropped), notices=[*file.notices, said])


def _weights(table: Table, column: int | None, decimal: str | None, optional: bool) -> Floats | None:
    if column is None:
        return None
    weights, name = parse_numbers(table, column, decimal), table.names[column]
    if (missing := np.isnan(weights)).all():
        return None
    if missing.any() and not optional:
        raise table.cell_error(
            int(missing.argmax()), column, ", though other edges have one. Fill it in or remove the row."
        )
    if re.search("%|percent|pct", name, re.IGNORECASE) and not matches(table.columns[column], ".*%").any():
        return weights / 100
    return weights


def _attributes(file: GraphFile, nodes: Nodes, table: Table | None, notices: list[str]) -> Attributes:
    if table is None and not file.node_data:
        return {}
    name_of = nodes.name_of()
    own = {
        column: {name_of[tidy(node)]: value for node, value in values.items()}
        for column, values in file.node_data.items()
    }
    # A label that became the name says nothing more.
    own = {column: values for column, values in own.items() if any(node != value for node, value in values.items())}
    return own if table is None else merged([own, node_attributes(table, name_of, notices)])
