import math
from datetime import date
from statistics import fmean

import networkx as nx
import pytest

from cascinfer import InputError, Notice, simulate
from cascinfer.clocks.clock import DAY, Clock
from tests.contact_logs import random_log, with_contacts
from tests.oracles import as_graph, medium_case

DATES = Clock(DAY, dated=True, resolution=1)
NEW_YEAR = date(2024, 1, 1)
DAY_ONE = (NEW_YEAR - date(1970, 1, 1)).days


def test_each_contact_passes_it_on_as_often_as_calculated_by_hand():
    rows = [("s", "a", 1, 1, 1), ("s", "a", 3, 4, 2), ("x", "s", 0, 9, 1)]
    graph = with_contacts(
        as_graph({("s", "a"): 0.4, ("s", "b"): 0.3, ("x", "s"): 0.1}),
        [(u, v, DAY_ONE + first, DAY_ONE + last, strength) for u, v, first, last, strength in rows],
        DATES,
    )
    runs = [simulate(graph, source="s", interval=(2, 2), start=NEW_YEAR, seed=seed) for seed in range(3000)]
    days = [run.times.get("a", math.inf) - DAY_ONE for run in runs]
    # The strengths average 0.5 over the log's ten days, and the delay is exponential.
    rate = -math.log(0.6) / 0.5
    first = rate * (math.exp(-0.5 / 2) - math.exp(-1.5 / 2))
    second = rate * 2 * (math.exp(-2.5 / 2) - math.exp(-4.5 / 2))
    assert set(days) == {1, 3, 4, math.inf}
    assert fmean(day == 1 for day in days) == pytest.approx(1 - math.exp(-first), abs=0.03)
    assert fmean(day == math.inf for day in days) == pytest.approx(math.exp(-first - second), abs=0.03)
    assert fmean("b" in run.times for run in runs) == pytest.approx(0.3, abs=0.03)


def test_every_child_is_reached_on_a_day_of_contact_with_its_parent():
    graph = random_log(nx.gnm_random_graph(40, 200, seed=0, directed=True), lambda *_: 0.5, days=60, messages=6)
    for seed in range(20):
        cascade = simulate(graph, interval=(4, 2), min_size=8, seed=seed)
        for child, parent in cascade.parents.items():
            assert cascade.times[child] in graph.contacts.first[graph.contacts.of_arc(graph.arc(parent, child))]
            assert cascade.times[child] >= cascade.times[parent]


@pytest.mark.parametrize(
    ("clock", "times", "labels"),
    [
        (Clock(), (10.25, 12.125), {"10.25", "12.12", "12.13"}),
        (Clock(1, True, 60), (1_704_103_260, 1_704_189_600), {"2024-01-01 10:01", "2024-01-02 10:00"}),
    ],
)
def test_a_message_of_an_instant_passes_it_on_at_that_instant(clock, times, labels):
    graph = with_contacts(as_graph({("s", "a"): 0.9}), [("s", "a", time, time, 1) for time in times], clock)
    runs = [simulate(graph, interval=(1, 0.5), min_size=2, seed=seed) for seed in range(30)]
    assert {run.clock.label(run.times["a"]) for run in runs} <= labels


def test_contacts_that_cannot_be_followed_are_not_dropped_in_silence():
    numbered = with_contacts(as_graph({("s", "a"): 0.5}), [("s", "a", 3, 3, 1)])
    with pytest.warns(Notice, match="Give an interval"):
        simulate(numbered)
    with pytest.warns(Notice, match="start is not used"):
        assert simulate(numbered, interval=(2, 1), start=NEW_YEAR, min_size=2).times["a"] == 3
    dated = with_contacts(numbered, [("s", "a", 3, 3, 1)], DATES)
    with pytest.warns(Notice, match="outside the period"), pytest.raises(InputError, match="only during a contact"):
        simulate(dated, interval=(2, 1), start=NEW_YEAR, min_size=2)


def test_a_seed_gives_the_cascade_that_it_always_gave():
    cascade = simulate(medium_case(0)[1], interval=(5, 2), introductions=2, lag=2, start=NEW_YEAR, size=5, min_size=5)
    days = {node: (time - DAY_ONE, cascade.reported[node] - DAY_ONE) for node, time in cascade.times.items()}
    assert days == {19: (0, 1), 8: (3, 5), 16: (5, 6), 15: (6, 8), 3: (6, 12)}
