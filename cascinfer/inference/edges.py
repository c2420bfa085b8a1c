"""A graph with some edges added and removed, for one solve."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from cascinfer.data.graph import Graph, Node
from cascinfer.data.graph_facts import Guess, Ties

Edge = tuple[Node, Node]
# The kind of tie of an edge that was added.
KNOWN_LINK = "known link"


def with_edges(graph: Graph, added: Iterable[Edge], removed: Iterable[Edge], probability: float | None = None) -> Graph:
    """Add the edges that are missing, with their ends. They are always open, and by default as likely as the others."""
    new = [edge for edge in dict.fromkeys(added) if graph.arc(*edge) is None]
    gone = [arc for edge in removed if (arc := graph.arc(*edge)) is not None]
    if not (new or gone):
        return graph
    strangers = list(dict.fromkeys(node for edge in new for node in edge if node not in graph))
    index = graph.index | {node: len(graph) + place for place, node in enumerate(strangers)}
    tails, heads, chances = graph.edges()
    if probability is None:
        probability = float(np.median(chances)) if len(chances) else 0.5

    kept = np.delete(np.arange(graph.edge_count), gone)
    tails = np.append(tails[kept], [index[tail] for tail, _ in new]).astype(np.int64)
    heads = np.append(heads[kept], [index[head] for _, head in new]).astype(np.int64)
    order = np.argsort(tails * len(index) + heads, kind="stable")
    # By arc of the new graph: its old position, or -1, which picks whatever is appended to an old column.
    old = np.append(kept, np.full(len(new), -1))[order]
    edited = Graph([*graph.names, *strangers], tails[order], heads[order], np.append(chances, probability)[old])

    ties, guess, history = graph.ties, graph.guess, graph.history
    if ties:
        kinds = (*ties.kinds, KNOWN_LINK) if new else ties.kinds
        ties = Ties(kinds, np.append(ties.of_arc, 1 << len(ties.kinds))[old])
    if guess and guess.strength is not None and graph.edge_count:
        guess = Guess(np.append(guess.strength, np.median(guess.strength))[old])
    if history:
        history = replace(history, outside=np.append(history.outside, np.zeros(len(strangers))))
    contacts = graph.contacts.taking(old) if graph.contacts else None
    return edited.knowing(attributes=graph.attributes, ties=ties, history=history, contacts=contacts, guess=guess)
