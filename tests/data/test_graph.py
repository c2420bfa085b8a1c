import pytest

from cascinfer import Graph, InputError


def test_both_directions_and_networkx_hold_the_same_edges():
    edges = [("b", "a", 0.5), ("a", "c", 1.0), ("a", "b", 0.25)]
    graph = Graph.from_edges(edges, nodes=["alone"])
    assert sorted(graph.to_networkx().edges(data="probability")) == sorted(edges)
    assert "alone" in graph.to_networkx() and len(graph) == 4
    arcs, heads = graph.into.arcs_of(graph.locate("abc"))
    incoming = zip(graph.into.neighbour[arcs], heads, graph.into.probability[arcs], strict=True)
    assert sorted((graph.names[u], graph.names[v], f) for u, v, f in incoming) == sorted(edges)
    assert (graph.probability("a", "b"), graph.probability("c", "a"), graph.probability("a", "?")) == (0.25, 0, 0)


def test_a_graph_cannot_be_changed():
    with pytest.raises(ValueError, match="read-only"):
        Graph.from_edges([("a", "b", 0.5)]).out.probability[0] = 1


@pytest.mark.parametrize("edges", [[(1, 1, 0.5)], [(1, 2, 0.5), (1, 2, 0.25)], [(1, 2, 0)], [(1, 2, 1.5)]])
def test_unclean_edges_are_refused(edges):
    with pytest.raises(InputError):
        Graph.from_edges(edges)
