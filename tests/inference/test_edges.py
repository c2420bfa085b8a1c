import numpy as np

from cascinfer import Graph
from cascinfer.clocks.clock import Clock
from cascinfer.data.contacts import Contacts
from cascinfer.data.graph_facts import Guess, Ties
from cascinfer.inference.edges import with_edges


def test_what_a_graph_knows_of_an_edge_stays_with_that_edge():
    days = np.array([7.0, 3.0, 5.0])
    graph = Graph.from_edges([("a", "b", 0.1), ("b", "c", 0.2), ("c", "a", 0.6)]).knowing(
        ties=Ties(("home", "work"), np.array([1, 2, 3])),
        guess=Guess(np.array([10.0, 20.0, 60.0])),
        contacts=Contacts.of(3, np.array([2, 0, 2]), days, days, np.ones(3), Clock()),
    )
    edited = with_edges(graph, [("a", "z"), ("a", "b")], [("b", "c"), ("z", "c")])
    assert list(edited.to_networkx().edges(data="probability")) == [("a", "b", 0.1), ("a", "z", 0.2), ("c", "a", 0.6)]
    assert (edited.ties.kinds[2], edited.ties.of_arc.tolist()) == ("known link", [1, 4, 3])
    assert edited.guess.strength.tolist() == [10, 20, 60]
    assert [edited.contacts.first[edited.contacts.of_arc(arc)].tolist() for arc in range(3)] == [[3], [], [5, 7]]
    assert with_edges(graph, [("a", "b")], [("b", "a")]) is graph
