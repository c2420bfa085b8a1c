from dataclasses import replace
from datetime import date

import networkx as nx
import numpy as np
import pytest

import cascinfer
from cascinfer import Cascade, Graph, InputError, Notice, infer, learn, simulate
from cascinfer.clocks.clock import Clock
from cascinfer.data.facts import Facts
from cascinfer.data.graph_facts import Guess
from tests.oracles import as_graph

pytestmark = pytest.mark.filterwarnings("ignore::cascinfer.Notice")
NETWORK = nx.gnm_random_graph(40, 160, seed=0, directed=True)
TRUE = Graph.from_edges([(u, v, 0.15 + 0.15 * ((u + v) % 3)) for u, v in NETWORK.edges], NETWORK)


def past(count, **options):
    cascades = (simulate(TRUE, interval=(6, 2), seed=seed, name=str(seed), **options) for seed in range(count))
    return [replace(cascade, parents=None) for cascade in cascades]


def test_probabilities_and_the_interval_converge_to_the_true_ones():
    few, many = (learn(TRUE, past(count)) for count in (30, 1_500))
    errors = [abs(graph.out.probability - TRUE.out.probability).mean() for graph in (few, many)]
    assert errors[1] < 0.035 < errors[0] / 2
    assert many.history.interval == pytest.approx((6, 2), abs=0.3) and many.history.outside_share < 0.03


def test_the_present_probabilities_are_not_used():
    other = Graph(TRUE.names, *TRUE.edges()[:2], np.full(TRUE.edge_count, 0.9))
    assert np.array_equal(learn(other, past(20)).out.probability, learn(TRUE, past(20)).out.probability)


def test_those_who_take_part_alongside_the_seen_are_named_though_no_edge_leads_to_them():
    graph = Graph.from_edges([(f"n{k}", "hub", 0.1) for k in range(30)] + [("n0", "n1", 0.1)])
    random = np.random.default_rng(0)

    def meeting(name, numbers):
        times = {f"n{k}": random.uniform(0, 100) for k in numbers}
        return Cascade(name, dict.fromkeys(times, 0), times=times)

    learned = learn(graph, [meeting(str(turn), range(6) if turn % 2 else range(6, 12)) for turn in range(40)])
    assert learned.history.outside_share > 0.8
    result = infer(learned, {"n6": 1.5, "n7": 40, "n8": 90}, "timed", sigma=0.5, time_limit=None)
    assert set(result.steps) == {f"n{k}" for k in range(6, 12)}


def test_the_learned_interval_is_used_in_the_observations_unit_and_said():
    learned = learn(TRUE, past(100, start=date(2025, 1, 1)))
    days = cascinfer.hide(simulate(TRUE, interval=(6, 2), start=date(2025, 1, 1), min_size=5), 0)
    seconds = cascinfer.Observation(
        days, times={node: time * 86_400 for node, time in days.times.items()}, clock=replace(days.clock, unit=1)
    )
    result = infer(learned, seconds, "timed", sigma=0, time_limit=None)
    assert result.timing.interval[0] == pytest.approx(6 * 86_400, rel=0.1) and "learned" in result.notices[0]


def test_a_graph_knows_the_cascades_that_it_learned_from():
    *used, other = past(10, min_size=3)
    learned = learn(TRUE, used)
    assert all(cascade.taught(learned) for cascade in used) and not replace(other, name=used[0].name).taught(learned)


def test_strangers_are_named_and_bad_input_is_explained():
    stranger = Cascade("s", {0: 0, "who": 1}, times={0: 0.0, "who": 2.5})
    with pytest.warns(Notice, match="1 node that the network lacks: who"):
        learn(TRUE, [*past(5, min_size=3), stranger])
    with pytest.raises(InputError, match="nothing to learn"):
        learn(TRUE, [stranger])
    with pytest.raises(InputError, match="not a str"):
        learn(TRUE, "cascades.csv")


def tree(name, parents, times, resolution=1):
    shape = Cascade.from_parents(name, [node for node in "ac" if node not in parents], parents)
    undated = frozenset(shape.steps.keys() - times.keys())
    return replace(shape, times=times, clock=Clock(resolution=resolution), undated=undated)


RIVALS = as_graph({("a", "b"): 0.5, ("c", "b"): 0.5})


@pytest.mark.parametrize(
    ("times", "resolution"),
    [({"a": 3, "b": 3}, 1), ({"a": 3, "b": 3}, 0), ({"a": 4, "b": 3}, 1), ({"b": 3}, 1), ({"a": 3}, 1)],
    ids=["same day", "same moment", "child first", "parent undated", "child undated"],
)
def test_a_listed_parent_gets_the_credit_whatever_the_times(times, resolution):
    learned = learn(RIVALS, [tree(str(k), {"b": "a"}, {"c": 0, **times}, resolution) for k in range(40)])
    assert learned.history.outside[learned.index["b"]] < 0.02
    assert learned.probability("a", "b") > 0.9 and learned.probability("a", "b") >= learned.probability("c", "b")


def test_no_edge_gets_the_credit_for_an_import_a_parent_without_an_edge_or_a_child_after_the_end():
    graph, times = as_graph({("a", "b"): 0.5, ("a", "c"): 0.5}), {"a": 0, "c": 2, "b": 3}
    plain = Cascade("", times, times=times, clock=Clock(resolution=1))

    def from_outside(cascade):
        return learn(graph, [cascade] * 20).history.outside[graph.index["b"]]

    assert from_outside(plain) < 0.1
    assert from_outside(Cascade("", {"a": 0, "c": 2}, times={"a": 0, "c": 2}, undated=frozenset("b"))) < 0.1
    assert from_outside(replace(plain, facts=Facts(parents={"b": None}))) > 0.5
    assert from_outside(replace(plain, facts=Facts(ends={"a": 2}))) > 0.5
    with pytest.warns(Notice, match="no edge for 20 listed parents"):
        assert from_outside(tree("", {"c": "a", "b": "c"}, times)) > 0.5


def test_the_order_of_rows_and_the_names_of_cascades_change_nothing():
    cascades = [simulate(TRUE, interval=(1, 1), start=date(2025, 1, 1), seed=seed) for seed in range(30)]
    cascades = [replace(one, parents=None) if number % 2 else one for number, one in enumerate(cascades)]
    turned = [
        replace(one, name=str(number), steps=dict(reversed(one.steps.items())), times=dict(reversed(one.times.items())))
        for number, one in enumerate(reversed(cascades))
    ]
    other_rows = Graph.from_edges([(u, v, 0.5) for u, v in reversed(list(NETWORK.edges))])
    one, other = learn(TRUE, cascades), learn(other_rows, turned)
    assert [one.probability(*edge) for edge in NETWORK.edges] == pytest.approx(
        [other.probability(*edge) for edge in NETWORK.edges]
    )
    assert one.history.interval == pytest.approx(other.history.interval)


def test_steps_among_times_are_left_out_and_times_among_steps_are_not_used_and_both_are_said():
    dated, in_steps = past(20), [simulate(TRUE, seed=seed, name=f"steps {seed}", min_size=3) for seed in range(3)]
    with pytest.warns(Notice, match="Left out 1 cascade with only steps.*steps 0"):
        assert learn(TRUE, [*dated, in_steps[0]]).history.interval == learn(TRUE, dated).history.interval
    with pytest.warns(Notice, match="the times of 1 cascade were not used"):
        assert learn(TRUE, [*in_steps, dated[0]]).history.interval is None


def test_learned_probabilities_are_no_guess():
    assert learn(TRUE.knowing(guess=Guess()), past(10)).guess is None
