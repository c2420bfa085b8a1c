"""A list of contacts together with the groups and positions in the table of its nodes."""

from dataclasses import replace

import numpy as np
import pyarrow as pa

from cascinfer.data.graph import Graph
from cascinfer.errors import InputError
from cascinfer.io.graphs.building.node_names import Nodes
from cascinfer.io.graphs.building.node_table import key_column
from cascinfer.io.graphs.ties.finding import find_ties, without_nameless
from cascinfer.io.graphs.ties.joining import joined
from cascinfer.io.names import encode, in_natural_order
from cascinfer.io.options import GraphOptions
from cascinfer.io.source import naming
from cascinfer.io.tables.table import Table
from cascinfer.preparing.graph_building import EdgeList, build_graph


def with_ties(
    edges: EdgeList, nodes: Nodes, table: Table, rule: float | str | None, options: GraphOptions, notices: list[str]
) -> tuple[Graph, Nodes]:
    """Return the graph and its nodes, among them those that only the table lists. rule is how to read the weights."""
    name_of = nodes.name_of()
    with naming("The table of nodes"):
        if (key := key_column(table, name_of)) is None:
            raise InputError(f"None of {table.listing()} holds the network's nodes.", option="nodes")
        table = without_nameless(table, key, notices)
        spelled, (codes,) = encode([table.columns[key]], guarded=True)
        listed = pa.array([name_of.get(name, name) for name in spelled.to_pylist()], pa.string())
        both = [pa.chunked_array([names], pa.string()) for names in (nodes.names, listed)]
        everyone, (old, new) = in_natural_order(*encode(both, guarded=False))
        names = everyone.to_pylist()
        # The user's columns are those of the edges.
        kinds = find_ties(table, key, new[codes], names, replace(options, columns={}), notices).kinds

    edges = replace(edges, names=names, tails=old[edges.tails], heads=old[edges.heads])
    contacts, said = build_graph(edges, reverse=options.reverse, probabilities=rule, seed=options.seed)
    if not kinds and not contacts.edge_count:
        raise InputError("Neither the edges nor these columns tie any two nodes.", option="groups")
    notices += said
    ids = np.array(names, dtype=object)
    ids[old] = nodes.ids.to_pylist()
    graph = joined(names, kinds, contacts, options, notices)
    return graph, Nodes(names, pa.array(ids, pa.string()), edges.tails, edges.heads)
