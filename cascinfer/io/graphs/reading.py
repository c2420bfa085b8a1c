"""From a parsed graph file and the user's choices to a Graph."""

import re
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np

from cascinfer.data.graph_facts import Attributes, merged
from cascinfer.errors import InputError
from cascinfer.io.graphs.building.contact_times import note_times, read_spans
from cascinfer.io.graphs.building.distances import are_distances, are_mutual, by_closeness, says_distances
from cascinfer.io.graphs.building.node_names import Nodes, number_nodes
from cascinfer.io.graphs.building.node_table import node_attributes, read_node_table
from cascinfer.io.graphs.building.rows import split_off_lone_nodes, without_headers
from cascinfer.io.graphs.building.sense import check_names, header_rows
from cascinfer.io.graphs.building.with_ties import with_ties
from cascinfer.io.graphs.columns.directions import declared_direction
from cascinfer.io.graphs.columns.time_columns import TIME_ROLES, holds_stamps, with_contact_times
from cascinfer.io.graphs.exported import OWN_COLUMNS, about_in, exported_spans, with_exported
from cascinfer.io.graphs.formats.trees import recorded_links
from cascinfer.io.graphs.graph_file import ENDS, GraphFile, GraphReading
from cascinfer.io.history_columns import HISTORY_COLUMNS, with_history
from cascinfer.io.names import tidy
from cascinfer.io.options import GraphOptions
from cascinfer.io.tables.numbers import parse_numbers
from cascinfer.io.tables.table import Table, matches
from cascinfer.io.vocabulary import is_probability
from cascinfer.preparing.graph_building import EdgeList, build_graph, uses_weights
from cascinfer.support.arrays import Floats, Mask


def read_graph_file(file: GraphFile, options: GraphOptions) -> GraphReading:
    if file.with_zeros and says_distances(file, options):
        file = file.with_zeros()
    roles = _roles(file, options)
    if file.trees and roles == file.roles:
        return replace(read_graph_file(recorded_links(file, options), replace(options, columns={})), roles=roles)
    notices = [*file.notices, *_open_guesses(file, options)]
    table, lone_nodes = split_off_lone_nodes(file, roles, notices)
    weight_column = roles.get("weight") if uses_weights(options.probabilities) else None
    # pyarrow works without the interpreter's lock, so the weights and the names are read side by side.
    with ThreadPoolExecutor(1) as aside:
        parsing = aside.submit(_weights, table, weight_column, options.decimal, file.weights_optional)
        nodes = number_nodes(file, table, roles, lone_nodes, options.use_ids, notices)
        may_hold_headers = file.is_tabular and options.header is not False
        if may_hold_headers and (stray := header_rows(nodes)) is not None:
            return read_graph_file(without_headers(file, table, stray, roles), options)
        if file.is_tabular or file.is_loose:
            check_names(nodes, table, notices, may_refuse=file.is_loose or table.header is None)
        weights = parsing.result()

    roles = with_contact_times(table, roles, options.columns)
    about = about_in(file.table, notices)
    spans, timed = read_spans(table, roles, options, [] if about else notices)
    if about and options.columns.keys().isdisjoint(TIME_ROLES):
        spans = exported_spans(table, about, spans)
    note_times(table, roles, timed, options, notices, are_dated=spans is not None)

    undirected: bool | Mask = bool(options.undirected)
    if options.undirected is None:
        undirected = declared_direction(table, roles.get("direction"), file.undirected, notices)
    name = table.names[roles["weight"]] if "weight" in roles else "weight"
    edges = EdgeList(
        nodes.names, nodes.tails, nodes.heads, weights, name, is_probability(name), undirected, table.place, spans
    )
    rule = options.probabilities
    if distances := are_distances(file, edges, options, notices):
        edges, rule = by_closeness(edges, options.max_distance, are_mutual(file, roles, options), notices), "strength"

    node_table = file.node_table
    if options.nodes is not None:
        node_table = read_node_table(options.nodes, options.encoding, notices)
    if options.has_ties and node_table is not None:
        graph, nodes = with_ties(edges, nodes, node_table, rule, options, notices)
    else:
        graph, said = build_graph(
            edges, reverse=options.reverse, probabilities=rule, scale=options.scale, seed=options.seed
        )
        notices += said
        if about:
            graph = with_exported(graph, edges, table, about, options, notices)
    graph = graph.knowing(attributes=_attributes(file, nodes, node_table, notices) or None)
    graph = with_history(graph, file.table, roles["source"], roles["target"], notices)
    ours = {at for at, heading in enumerate(table.names) if heading in (*HISTORY_COLUMNS, *OWN_COLUMNS)}
    also_read = frozenset(timed | ours).difference(roles.values())
    return GraphReading(graph, _direction(edges, options), notices, roles, also_read, distances)


def _roles(file: GraphFile, options: GraphOptions) -> dict[str, int]:
    roles = file.table.assign(file.roles, options.columns)
    if file.problem and not ENDS.keys() <= options.columns.keys():
        raise InputError(file.problem, option="groups" if file.is_case_list else "columns")
    if not ENDS.keys() <= roles.keys():
        listing = file.table.listing()
        raise InputError(f"Choose both the source and the target column among {listing}.", option="columns")
    if "weight" in roles and "weight" not in options.columns and holds_stamps(file.table, roles["weight"]):
        del roles["weight"]
    return roles


def _open_guesses(file: GraphFile, options: GraphOptions) -> list[str]:
    """Return the notices of what was guessed, but for what the user has settled since."""
    settled = set(options.columns)
    if not uses_weights(options.probabilities):
        settled.add("weight")
    if "weight" in settled or says_distances(file, options) is not None:
        settled.add("distances")
    return [text for about, text in file.guesses.items() if about not in settled]


def _direction(edges: EdgeList, options: GraphOptions) -> str:
    both_ways = np.asarray(edges.undirected)
    if not (both_ways.any() or options.has_ties):
        return "directed"
    return "undirected" if both_ways.all() else "mixed"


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
