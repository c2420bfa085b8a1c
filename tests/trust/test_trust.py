import networkx as nx
import numpy as np
import pytest

from cascinfer import Graph, InputError, Observation, hide, simulate
from cascinfer.support.control import Control
from cascinfer.trust import check_trust
from cascinfer.trust.holding_out import naive_guesses
from cascinfer.trust.network import try_network
from tests.oracles import as_graph

NETWORK = nx.gnm_random_graph(600, 2_400, seed=0, directed=True)


def graph_of(network):
    return Graph.from_edges([(u, v, 0.3) for u, v in network.edges], network)


def sighting(seed):
    return hide(simulate(graph_of(NETWORK), min_size=50, size=50, interval=(6, 2), seed=seed), 0.3)


def test_the_true_network_is_told_from_a_rewired_and_a_reversed_one():
    def tests(network_for):
        return [
            try_network(graph_of(network_for(s)), sighting(s), np.random.default_rng(s), Control()) for s in range(8)
        ]

    true = tests(lambda _: NETWORK)
    assert all(test.beats_chance and not test.reverse_is_better for test in true)
    rewired = tests(lambda seed: nx.directed_edge_swap(NETWORK.copy(), nswap=4_000, max_tries=100_000, seed=seed))
    assert sum(test.beats_chance or test.reverse_is_better for test in rewired) <= 1
    backwards = tests(lambda _: NETWORK.reverse())
    assert all("edges reversed" in next(test.verdicts) for test in backwards)


def test_every_case_but_the_first_is_hidden_once_and_timed_beats_the_naive_guess():
    seen = sighting(0)
    trust = check_trust(graph_of(NETWORK), seen, ["timed", "wbct"], sigma=0.3, time_limit=None)
    timed, _, naive = trust.rows
    assert trust.held_out == len(seen) - 1 and naive.named >= timed.named
    assert timed.returned > naive.returned and timed.time_error < naive.time_error
    assert "better than all 39 rewired" in trust.verdicts[0]


def test_the_naive_guess_by_hand():
    graph = as_graph(dict.fromkeys(["ax", "xb", "by", "cz", "az"], 0.5))
    seen = Observation.from_times({"a": 1, "b": 5, "c": 2}, unreached=["z"])
    assert naive_guesses(graph, seen, 2) == {"x": 3, "y": 5}


def test_too_few_cases_are_refused():
    with pytest.raises(InputError, match="there are 2"):
        check_trust(graph_of(NETWORK), Observation({0: 0, 1: 1}), ["timed"])
