import random

import networkx as nx
import numpy as np
import pytest

from cascinfer import InputError
from cascinfer.preparing.graph_building import EdgeList, build_graph
from cascinfer.preparing.networkx_graphs import from_networkx


def probabilities(graph):
    return {(u, v): p for u, v, p in graph.to_networkx().edges(data="probability")}


def edge_list(triples, names="abcde", **fields):
    tails, heads, weights = map(np.array, zip(*triples, strict=True))
    return EdgeList(names, tails, heads, weights.astype(float), **fields)


@pytest.mark.parametrize("seed", range(30))
def test_agrees_with_a_plain_version(seed):
    generator = random.Random(seed)
    choices = generator.choice([[0, 0.25, 0.5, 1], [0, 1, 2, 7]])
    triples = [(generator.randrange(5), generator.randrange(5), generator.choice(choices)) for _ in range(15)]
    both_ways = np.array([generator.random() < seed % 3 / 2 for _ in triples])
    are_strengths = max(weight for _, _, weight in triples) > 1

    given = {}
    for (u, v, weight), both in zip(triples, both_ways, strict=True):
        for arc in [(u, v), (v, u)][: 1 + both] if u != v and weight else []:
            given.setdefault(arc, []).append(weight)
    entering = {v: sum(sum(weights) for (_, head), weights in given.items() if head == v) for _, v in given}
    expected = {arc: sum(w) / entering[arc[1]] if are_strengths else max(w) for arc, w in given.items()}

    graph, _ = build_graph(edge_list(triples, range(5), undirected=both_ways))
    assert probabilities(graph) == pytest.approx(expected)


def test_the_uniform_draw_depends_on_the_seed_and_not_on_the_order_of_rows():
    triples = [(0, 1, 5), (1, 2, 5), (2, 0, 5)]

    def drawn(rows, seed):
        return probabilities(build_graph(edge_list(rows), probabilities="uniform", seed=seed)[0])

    assert drawn(triples, 1) == drawn(triples[::-1], 1) != drawn(triples, 2)
    assert len(set(drawn(triples, 1).values())) == 3


def test_scaling_stops_at_one_and_says_so():
    graph, notices = build_graph(edge_list([(0, 1, 0.25), (1, 2, 0.75)]), scale=2)
    assert probabilities(graph) == {("a", "b"): 0.5, ("b", "c"): 1}
    assert "1 edge past probability 1" in notices[0]


def test_huge_strengths_do_not_overflow():
    assert set(probabilities(build_graph(edge_list([(0, 2, 1e308), (1, 2, 1e308)]))[0]).values()) == {0.5}


def test_networkx_nodes_stay_the_objects_they_are():
    network = nx.Graph([(1, "1"), ("1", (0, 0))])
    network.add_node(7)
    graph, notices = from_networkx(network)
    assert graph.names == (1, "1", (0, 0), 7)
    assert probabilities(graph) == {(1, "1"): 0.5, ((0, 0), "1"): 0.5, ("1", 1): 1, ("1", (0, 0)): 1}
    assert "1 / in-degree" in notices[0]


def test_networkx_probability_comes_before_weight():
    graph, notices = from_networkx(nx.DiGraph([(0, 1, {"weight": 9, "probability": 0.25})]))
    assert (probabilities(graph), notices) == ({(0, 1): 0.25}, [])


def test_parallel_edges_add_up_and_a_missing_weight_is_one():
    graph, notices = from_networkx(nx.MultiDiGraph([(0, 2, {"weight": 2}), (0, 2, {}), (1, 2, {"weight": 1})]))
    assert probabilities(graph) == {(0, 2): 0.75, (1, 2): 0.25}
    assert "1 repeated edge" in notices[-1]


@pytest.mark.parametrize("data", [{"probability": 1.5}, {"probability": "high"}, {"probability": float("nan")}, {}])
def test_a_bad_networkx_probability_names_its_edge(data):
    with pytest.raises(InputError, match="1 → 2"):
        from_networkx(nx.DiGraph([(0, 1, {"probability": 0.5}), (1, 2, data)]))


def test_anything_else_is_not_a_graph():
    with pytest.raises(InputError, match="not a str"):
        from_networkx("edges.csv")
