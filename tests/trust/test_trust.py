from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

from cascinfer import Graph, InputError, Observation, hide, read_observation, simulate
from cascinfer.data.facts import Facts
from cascinfer.data.graph_facts import Ties
from cascinfer.session.samples import load_sample, sample_file
from cascinfer.support.control import Control
from cascinfer.trust import asking, check_trust
from cascinfer.trust.holding_out import naive_guesses
from cascinfer.trust.network import try_network
from cascinfer.trust.recorded_links import RecordedLinks, naive_parents
from tests.contact_logs import random_log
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
    assert all(test.reverse_is_better for test in backwards)


def test_every_case_but_the_first_is_hidden_once_and_timed_beats_the_naive_guess():
    seen = sighting(0)
    trust = check_trust(graph_of(NETWORK), seen, ["timed", "wbct"], sigma=0.3, time_limit=None)
    timed, _, naive = trust.rows
    assert trust.held_out == len(seen) - 1 and naive.named >= timed.named
    assert timed.returned > naive.returned and timed.time_error < naive.time_error
    assert trust.verdicts[0] == (
        f"It holds up: the network explains who was seen and when, and the timed solver found {timed.returned:.0%} "
        f"of the cases that we hid, against {naive.returned:.0%} for a naive guess."
    )


def test_the_naive_guess_by_hand():
    graph = as_graph(dict.fromkeys(["ax", "xb", "by", "cz", "az"], 0.5))
    seen = Observation.from_times({"a": 1, "b": 5, "c": 2}, unreached=["z"])
    assert naive_guesses(graph, seen, 2) == {"x": 3, "y": 5}


def test_too_few_cases_are_refused():
    with pytest.raises(InputError, match="there are 2"):
        check_trust(graph_of(NETWORK), Observation({0: 0, 1: 1}), ["timed"])


def shuffled(seen, seed):
    times = np.random.default_rng(1_000 + seed).permutation(list(seen.times.values())).tolist()
    return Observation(seen, times=dict(zip(seen.times, times, strict=True)), undated=seen.undated, clock=seen.clock)


@pytest.mark.filterwarnings("ignore::cascinfer.Notice")
def test_the_school_passes_with_its_dates_and_at_most_four_times_in_forty_with_shuffled_ones():
    graph, seen = load_sample("school").graph, read_observation(sample_file("school", "observation"))
    assert all("who was seen and when" in check_trust(graph, seen, [], seed=seed).verdicts[0] for seed in range(3))
    verdicts = [check_trust(graph, shuffled(seen, seed), [], seed=seed).verdicts[0] for seed in range(40)]
    assert sum("and when" in verdict for verdict in verdicts) <= 4
    assert "Trust it only in part: the network explains who was seen, but not when." in verdicts


def test_on_dated_links_the_times_are_tested_against_the_contacts():
    """Everybody writes to everybody, so only the days of the messages tell anything."""
    everybody = nx.complete_graph(30, nx.DiGraph)
    log, other = (random_log(everybody, lambda *_: 0.07, days=200, messages=4, seed=seed) for seed in (0, 1))
    cascades = [simulate(log, interval=(15, 15), min_size=22, seed=seed) for seed in range(4)]

    def passes(graph):
        seen = [hide(cascade, 0) for cascade in cascades]
        return sum(try_network(graph, one, np.random.default_rng(0), Control()).beats_chance for one in seen)

    assert passes(log) == 4 and passes(other) == 0


def test_cases_without_times_are_checked_for_who_was_seen():
    seen = Observation.from_times(dict.fromkeys(sighting(0).reached))
    trust = check_trust(graph_of(NETWORK), seen, ["wbct"], time_limit=None)
    assert "explains who was seen, but too few have a time" in trust.verdicts[0]
    assert trust.rows[0].failed == 4 and trust.rows[-1].found and trust.rows[-1].time_error is None


def test_recorded_links_are_scored_unseen_and_no_fact_names_a_hidden_case(monkeypatch):
    truth = simulate(graph_of(NETWORK), min_size=30, size=30, interval=(6, 2))
    whole, asked = hide(truth, 0), []
    nodes = list(whole.reached)
    barred = frozenset(zip(nodes[1:], nodes, strict=False))
    facts = Facts(truth.parents, barred, dict.fromkeys(nodes, (None, 999.0)), dict.fromkeys(nodes, 999.0))
    solve = asking.solve_at_fitting_length

    def watched(graph, seen, *others, **options):
        asked.append((seen, solve(graph, seen, *others, **options)))
        return asked[-1][1]

    monkeypatch.setattr(asking, "solve_at_fitting_length", watched)
    trust = check_trust(graph_of(NETWORK), whole.knowing(facts=facts), ["timed"], sigma=0, time_limit=None)
    *rounds, (blind, answer) = asked
    assert len(rounds) == 4
    for seen, _ in rounds:
        told = seen.facts
        named = {*told.reached, *told.windows, *told.ends, *(node for link in told.ruled_out for node in link)}
        assert told.parents and named <= set(seen.reached) < set(nodes)
    assert blind.facts == facts.without_parents() and dict(blind) != truth.steps
    assert 0.5 < trust.rows[0].right_parents == len(answer.parents.items() & truth.parents.items()) / 29


def test_recorded_links_that_the_network_lacks_or_gives_away_are_counted():
    graph = as_graph(dict.fromkeys(["ab", "ac", "bc", "bd", "cd"], 0.5))
    facts = Facts({"a": None, "b": "a", "c": "a", "d": "a"})
    seen = Observation.from_times({"a": 1, "b": 2, "c": 3, "d": 2.5}).knowing(facts=facts)
    links = RecordedLinks.of(graph, seen)
    assert links == RecordedLinks({"b": "a", "c": "a", "d": "a"}, lacking=1, given_away=1)
    listed = Ties(("listed", "same house"), np.array([1, 1, 2, 2, 2]))
    assert RecordedLinks.of(graph.knowing(ties=listed), seen) == replace(links, given_away=2)
    assert naive_parents(graph, seen, list("bcd")) == {"b": "a", "c": "b", "d": "b"}
