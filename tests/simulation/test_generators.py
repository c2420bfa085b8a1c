import networkx as nx
import numpy as np
import pytest

from cascinfer.errors import InputError
from cascinfer.simulation.generators import communities, preferential_attachment, small_world

GENERATORS = [preferential_attachment, small_world, communities]


def arcs(graph):
    return set(zip(*(column.tolist() for column in graph.edges()[:2]), strict=True))


@pytest.mark.parametrize("generate", GENERATORS)
def test_links_run_both_ways_and_probabilities_into_a_node_sum_to_one(generate):
    graph = generate(1_000, 7.6, seed=1)
    _, heads, probability = graph.edges()
    assert len(graph) == 1_000
    assert graph.edge_count == pytest.approx(7_600, rel=0.04)
    assert arcs(graph) == {(head, tail) for tail, head in arcs(graph)}
    assert np.bincount(heads, probability) == pytest.approx(np.ones(1_000))


@pytest.mark.parametrize("generate", GENERATORS)
def test_the_seed_decides_the_graph(generate):
    assert arcs(generate(100, seed=1)) == arcs(generate(100, seed=1)) != arcs(generate(100, seed=2))


def test_preferential_attachment_has_the_degrees_of_the_networkx_model():
    ours = preferential_attachment(10_000, 8)
    theirs = np.array([degree for _, degree in nx.barabasi_albert_graph(10_000, 4, seed=0).degree])
    for least in (5, 10, 30):
        assert (ours.out.degree >= least).mean() == pytest.approx((theirs >= least).mean(), rel=0.15)
    assert nx.is_strongly_connected(ours.to_networkx())


def test_a_small_world_without_rewiring_is_the_ring():
    assert arcs(small_world(20, 6, rewiring=0)) == set(nx.watts_strogatz_graph(20, 6, 0).to_directed().edges)


@pytest.mark.parametrize("mixing", [0, 0.4])
def test_communities_keep_their_links_inside_but_for_the_mixing(mixing):
    tails, heads, _ = communities(2_000, groups=4, mixing=mixing).edges()
    assert (tails // 500 != heads // 500).mean() == pytest.approx(mixing * 3 / 4, rel=0.1)


@pytest.mark.parametrize(
    ("generate", "message"),
    [
        (lambda: small_world(2), "at least 3 nodes"),
        (lambda: small_world(5, 8), "from 2 to 4"),
        (lambda: small_world(50, rewiring=2), "rewiring is 2"),
        (lambda: communities(50, groups=26), "1 to 25 groups"),
        (lambda: preferential_attachment(10**9), "above the limit"),
    ],
)
def test_impossible_requests_are_explained(generate, message):
    with pytest.raises(InputError, match=message):
        generate()
