"""Graphs with dated links, for tests that should not depend on the readers."""

import numpy as np

from cascinfer import Graph
from cascinfer.clocks.clock import Clock
from cascinfer.data.contacts import Contacts

WHOLE_NUMBERS = Clock(resolution=1)


def with_contacts(graph, rows, clock=WHOLE_NUMBERS):
    """A row is tail, head, first, last and strength."""
    tails, heads, *numbers = zip(*rows, strict=True)
    arcs = np.array([graph.arc(*ends) for ends in zip(tails, heads, strict=True)])
    return graph.knowing(contacts=Contacts.of(graph.edge_count, arcs, *np.array(numbers, dtype=float), clock))


def random_log(network, chance, *, days, messages, seed=0):
    """Each edge of a networkx graph has messages on so many random days."""
    random = np.random.default_rng(seed)
    graph = Graph.from_edges([(u, v, chance(u, v)) for u, v in network.edges], network)
    rows = [(u, v, day, day, 1) for u, v in network.edges for day in random.choice(days, messages, replace=False)]
    return with_contacts(graph, rows)
