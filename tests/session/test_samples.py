import networkx as nx
import numpy as np
import pytest

from cascinfer.data.observation import hide
from cascinfer.errors import InputError, Notice
from cascinfer.inference import solve
from cascinfer.io import read_observation, writers
from cascinfer.metrics import count
from cascinfer.session.samples import DEFAULT_SAMPLE, SAMPLES, load_sample, sample_file
from scripts import make_samples

SIMULATED = [key for key in SAMPLES if key != "paper"]
IN_STEPS = [key for key in SIMULATED if SAMPLES[key].interval is None]


def test_the_files_of_the_paper_s_example_are_what_the_script_makes():
    graph, cascades, observation = make_samples.paper()
    assert sample_file("paper", "graph").read_bytes() == writers.graph_csv(graph)
    assert sample_file("paper", "cascades").read_bytes() == writers.cascades_csv(cascades)
    assert sample_file("paper", "observation").read_bytes() == writers.observation_csv(observation)


@pytest.mark.parametrize(
    ("solver", "path"),
    [
        ("wpct", {"Mike": "Jack", "Mary": "Mike"}),
        ("pct-lp", {"Mike": "Jack", "Mary": "Mike"}),
        ("wbct", {"Mary": "Jack"}),
        ("bct-lp", {"Mary": "Jack"}),
    ],
)
def test_the_paper_s_example_gives_the_paper_s_trees(solver, path):
    paper = load_sample("paper")
    result = solve(paper.graph, paper.observation, solver, time_limit=None)
    assert result.parents == {"Bill": "Ann", "Jack": "Ann", **path}


@pytest.mark.parametrize(("key", "network"), [("lesmis", nx.les_miserables_graph), ("karate", nx.karate_club_graph)])
def test_real_networks_are_whole(key, network):
    assert nx.is_isomorphic(load_sample(key).graph.to_networkx().to_undirected(), network())


@pytest.mark.parametrize("key", SIMULATED)
def test_simulated_cascades_say_so_and_follow_the_edges(key):
    sample = load_sample(key)
    assert "simulated" in sample.description
    for cascade in sample.cascades:
        assert cascade.name.startswith("simulated")
        assert all(sample.graph.probability(parent, child) > 0 for child, parent in cascade.parents.items())


@pytest.mark.parametrize("key", IN_STEPS)
def test_the_observation_is_half_of_the_first_cascade(key):
    assert read_observation(sample_file(key, "observation")) == hide(load_sample(key).cascades[0], 0.5)


@pytest.mark.filterwarnings("error")
def test_the_school_is_what_it_says_it_is():
    school, known = load_sample.__wrapped__("school"), SAMPLES["school"]
    assert 40 <= len(school.cascades[0]) <= 70
    assert {len(cascade.sources) for cascade in school.cascades} == {2}
    gaps = [c.times[child] - c.times[parent] for c in school.cascades for child, parent in c.parents.items()]
    lags = [c.reported[node] - c.times[node] for c in school.cascades for node in c.steps]
    assert (np.mean(gaps), np.std(gaps), np.mean(lags)) == pytest.approx((*known.interval, known.lag), rel=0.15)
    assert {name: len(values) for name, values in school.attributes.items()} == dict.fromkeys(
        ("class", "household", "age"), len(school.graph)
    )


def test_the_school_s_line_list_holds_reports_of_the_first_outbreak():
    with pytest.warns(Notice):
        seen = read_observation(sample_file("school", "observation"))
    outbreak = load_sample("school").cascades[0]
    assert len(seen.undated) == 2
    assert seen.undated < outbreak.steps.keys()
    assert seen.times.items() < outbreak.reported.items()
    assert list(seen.attributes) == ["class", "household", "age"]


@pytest.mark.parametrize("key", IN_STEPS)
def test_one_cascade_suits_wpct_sp(key):
    sample = load_sample(key)
    (cascade,) = (cascade for cascade in sample.cascades if cascade.name == "simulated-shortest-paths")
    assert solve(sample.graph, hide(cascade, 0), "wpct-sp", time_limit=None).has_tree


def test_the_social_network_has_deep_cascades_of_all_sizes():
    social = load_sample("social")
    sizes = sorted(map(len, social.cascades))
    assert (len(social.graph), len(sizes)) == (2_000, 30)
    assert (sizes[0], sizes[-1]) == pytest.approx((15, 240), rel=0.05)
    assert min(cascade.depth for cascade in social.cascades) >= 4


def test_the_first_screen_shows_every_outcome_and_the_solvers_differ():
    sample = load_sample(DEFAULT_SAMPLE)
    truth = sample.cascades[0]
    seen = hide(truth, 0.5)
    wpct, greedy, wbct = (
        count(truth, seen, solve(sample.graph, seen, solver, time_limit=None))
        for solver in ("wpct", "pct-greedy", "wbct")
    )
    assert 25 <= len(truth) <= 35
    assert 4 <= truth.depth <= 6
    assert 3 <= wpct.hits < min(wpct.guessed, wpct.hidden)
    assert 1 > wpct.scores()["prec_e"] > max(greedy.scores()["prec_e"], wbct.scores()["prec_e"]) + 0.1


def test_an_unknown_sample_lists_the_known_ones():
    with pytest.raises(InputError, match="karate"):
        load_sample("judo")


@pytest.mark.filterwarnings("error")
def test_every_office_rumour_passes_with_a_message_of_the_log():
    office = load_sample.__wrapped__("office")
    graph, contacts = office.graph, office.graph.contacts
    assert (len(graph), len(office.cascades), len(office.attributes["team"])) == (40, 12, 40)
    for rumour in office.cascades:
        for child, parent in rumour.parents.items():
            assert rumour.times[child] in contacts.first[contacts.of_arc(graph.arc(parent, child))]
            assert rumour.times[child] >= rumour.times[parent]
