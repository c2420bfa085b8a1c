from dataclasses import replace
from statistics import fmean

import networkx as nx
import pytest

from cascinfer import Cascade, Notice, learn, simulate
from cascinfer.clocks.clock import DAY, Clock
from tests.contact_logs import WHOLE_NUMBERS, random_log, with_contacts
from tests.oracles import as_graph

pytestmark = pytest.mark.filterwarnings("ignore::cascinfer.Notice")
FORK = as_graph({("a", "b"): 0.5, ("a", "c"): 0.5, ("a", "d"): 0.5})


def repeated(times, clock=WHOLE_NUMBERS):
    return [Cascade(str(number), dict.fromkeys(times, 0), times=times, clock=clock) for number in range(30)]


def test_the_true_probabilities_and_interval_are_found_from_a_log():
    network = nx.gnm_random_graph(30, 120, seed=0, directed=True)
    true = random_log(network, lambda u, v: (0.2, 0.5)[(u + v) % 2], days=80, messages=16)
    past = [replace(simulate(true, interval=(6, 3), seed=seed), parents=None) for seed in range(400)]
    learned = learn(true, past)
    for chance in (0.2, 0.5):
        assert fmean(learned.out.probability[true.out.probability == chance]) == pytest.approx(chance, abs=0.05)
    assert learned.history.interval == pytest.approx((6, 3), abs=0.6)
    assert learned.contacts is true.contacts


def test_a_link_gets_no_blame_while_it_was_closed():
    graph = with_contacts(FORK, [("a", "b", 12, 12, 1), ("a", "c", 12, 12, 1), ("a", "d", 2, 2, 1)])
    with pytest.warns(Notice, match="1 of 3 edges were never tried"):
        learned = learn(graph, repeated({"a": 10, "b": 12}))
    assert learned.probability("a", "d") > 5 * learned.probability("a", "c")


@pytest.mark.parametrize(("clock", "hour"), [(WHOLE_NUMBERS, 0), (Clock(), 0), (Clock(resolution=0.01), 0.3)])
def test_a_link_gets_no_credit_while_it_was_closed(clock, hour):
    rows = [("a", "b", 12 + hour, 12 + hour, 1), ("a", "c", 11, 11, 1), ("a", "c", 14, 14, 1)]
    with pytest.warns(Notice, match="30 nodes came after a neighbour, but while no link"):
        learned = learn(with_contacts(FORK, rows, clock), repeated({"a": 10, "b": 12, "c": 12}))
    outside = dict(zip(learned.names, learned.history.outside, strict=True))
    assert outside["b"] < 0.05 and outside["c"] > 0.5


def test_a_listed_parent_is_believed_against_the_contacts():
    graph = with_contacts(FORK, [("a", "b", 2, 2, 1)])
    past = [replace(one, steps={"a": 0, "b": 1}, parents={"b": "a"}) for one in repeated({"a": 10, "b": 12})]
    assert learn(graph, past).history.outside[graph.index["b"]] < 0.05


def test_contacts_that_cannot_be_followed_are_not_dropped_in_silence():
    graph = with_contacts(FORK, [("a", "b", 2, 2, 1)], Clock(DAY, dated=True, resolution=1))
    for past in (repeated({"a": 10, "b": 12}), [Cascade("steps", {"a": 0, "b": 1})]):
        with pytest.warns(Notice, match="every link was taken as always open"):
            learn(graph, past)
