"""No answer breaks a fact, and facts that cannot all hold still get an answer."""

import random
from functools import partial
from itertools import permutations

import numpy as np
import pytest

import cascinfer
from cascinfer import Graph, Observation
from cascinfer.clocks.clock import Clock
from cascinfer.data.contacts import Contacts
from cascinfer.data.facts import Facts
from cascinfer.data.graph_facts import Guess
from tests.oracles import as_graph

pytestmark = pytest.mark.filterwarnings("ignore::cascinfer.Notice")
infer = partial(cascinfer.infer, solver="timed", time_limit=None)
TRIANGLE = as_graph({"ab": 0.5, "bc": 0.5, "ac": 0.5, "cd": 0.5})
DAYS = {"a": 1, "b": 5, "c": 10, "d": 15}


def dated(contacts, nodes=(), resolution=1):
    """A graph from (tail, head) -> its (first, last) contacts."""
    graph = Graph.from_edges([(*edge, 0.5) for edge in contacts], nodes)
    rows = [(graph.arc(*edge), *contact) for edge, own in contacts.items() for contact in own]
    arcs, first, last = np.array(rows, dtype=float).reshape(-1, 3).T
    log = Contacts.of(len(contacts), arcs.astype(int), first, last, np.ones(len(rows)), Clock(resolution=resolution))
    return graph.knowing(contacts=log, guess=Guess())


def seen_with(times, resolution=1, **facts):
    known = {node: time for node, time in times.items() if time is not None}
    clock, undated = Clock(resolution=resolution), times.keys() - known.keys()
    return Observation(dict.fromkeys(known, 0), times=known, undated=undated, clock=clock, facts=Facts(**facts))


def random_case(seed, *, truthful):
    """Facts that all hold of one hidden cascade or, if not truthful, facts at random."""
    draw, nodes = random.Random(seed), list("abcdefgh")
    resolution, lag = draw.choice([1, 1, 0]), draw.choice([0, 0, 2, None])
    times, parents = {"a": 0}, {}
    for node in nodes[1:7]:
        parents[node] = draw.choice(list(times))
        times[node] = times[parents[node]] + draw.randint(0 if resolution else 1, 5)
    contacts = {edge: [] for edge in permutations(nodes, 2) if draw.random() < 0.25}
    contacts |= {(parent, child): [] for child, parent in parents.items()}
    for (parent, child), own in contacts.items() if seed % 3 else ():
        own += [(day, day + draw.randint(0, 2)) for day in draw.sample(range(20), draw.randint(0, 2))]
        if parents.get(child) == parent:
            own.append((times[child], times[child]))
    if not truthful:
        times = {node: draw.randint(0, 12) for node in times}
        parents = {node: draw.choice(nodes) for node in times}

    def some(items):
        return [item for item in items if draw.random() < 0.35]

    seen = {node: None if draw.random() < 0.25 else time + draw.randint(0, lag or 0) for node, time in times.items()}
    seen = {node: seen[node] for node in seen if draw.random() < 0.75} | {
        max(times, key=times.get): max(times.values())
    }
    slack = range(0 if truthful else -3, 4)
    facts = {
        "parents": {node: parents.get(node) for node in some(times)},
        "ruled_out": frozenset(some(edge for edge in contacts if not truthful or parents.get(edge[1]) != edge[0])),
        "windows": {
            node: (draw.choice([None, times[node] - draw.choice(slack)]), times[node] + draw.choice(slack))
            for node in some(seen)
        },
        "ends": {
            node: max([times[node], *(times[v] for v in parents if parents[v] == node and truthful)])
            for node in some(times)
        },
    }
    return dated(contacts, nodes, resolution), contacts, seen_with(seen, resolution, **facts), lag


def broken_facts(contacts, seen, parents, times, lag):
    facts, slack = seen.facts, seen.clock.resolution / 2 + 1e-5
    for child, parent in facts.parents.items():
        if child not in times or parents.get(child) != parent:
            yield f"{child} does not come from {parent}"
    for node, (first, last) in facts.windows.items():
        if times[node] > last or (first is not None and times[node] < first):
            yield f"{node} is outside its window"
    for node, time in seen.times.items():
        if times[node] > time or (lag == 0 and times[node] != time):
            yield f"{node} is not at its time"
    for child, parent in parents.items():
        own = contacts[parent, child]
        if own and not any(first - slack <= times[child] <= last + slack for first, last in own):
            yield f"{parent} and {child} were not in contact"
        if (parent, child) in facts.ruled_out or not times[parent] <= times[child] <= facts.ends.get(parent, np.inf):
            yield f"{parent} could not reach {child}"


@pytest.mark.parametrize("seed", range(60))
def test_neither_the_forest_nor_any_draw_breaks_a_fact(seed, briefly):
    graph, contacts, seen, lag = random_case(seed, truthful=True)
    result = infer(graph, seen, lag=lag, interval=(3, 2), seed=seed)
    for answer in (result, *result.draws[::5]):
        assert list(broken_facts(contacts, seen, answer.parents, answer.times, lag)) == []
    assert not [notice for notice in result.notices if "known link" in notice.lower() or "windows" in notice]


@pytest.mark.parametrize("seed", range(60))
def test_facts_at_random_get_an_answer_and_whatever_is_set_aside_is_named(seed, briefly):
    graph, _, seen, lag = random_case(seed, truthful=False)
    result = infer(graph, seen, lag=lag, seed=seed, sigma=[None, 0, 0.4][seed % 3])
    said = " ".join(result.notices)
    for answer in (result, *result.draws[::10]):
        for child, parent in seen.facts.parents.items():
            assert answer.parents.get(child) == parent or f"{parent} → {child}" in said


def test_a_contact_after_the_illness_is_no_link():
    graph = dated({("a", "b"): [(1, 2)], ("a", "c"): [(4, 5)], ("b", "c"): [(32, 33)]})
    result = infer(graph, {"a": 1.0, "b": 5.0, "c": 10.0}, interval=(5, 2))
    assert result.parents == {"b": "a", "c": "a"} and "b" not in result.parent_probability["c"]
    assert 3.5 <= result.times["c"] <= 5.5 and result.timing.lag_estimated and 2 < result.timing.lag < 8


def test_each_kind_of_fact_overrules_the_likelier_parent():
    def parent_of_c(**facts):
        return infer(TRIANGLE, seen_with(DAYS, **facts), interval=(5, 2)).parents.get("c")

    assert parent_of_c() == "b"
    assert parent_of_c(parents={"c": "a"}) == parent_of_c(ruled_out=frozenset({("b", "c")})) == "a"
    assert parent_of_c(ends={"b": 2}) == parent_of_c(windows={"c": (2, 3), "b": (4, 5)}) == "a"
    assert parent_of_c(parents={"c": None}) is None


def test_a_known_link_and_parent_that_the_network_lacks_are_added():
    result = infer(TRIANGLE, seen_with(DAYS, parents={"d": "Zoe"}))
    assert result.parents["d"] == "Zoe" and result.node_probability["Zoe"] == 1 and result.times["Zoe"] <= 15


def test_a_known_link_is_kept_against_its_dates_with_a_notice():
    result = infer(TRIANGLE, seen_with({"a": 2, "b": 1, "c": 7}, parents={"b": "a"}), interval=(5, 2))
    assert result.parents["b"] == "a" and result.times["b"] == 2 and result.observed.times["b"] == 1
    assert any("run backwards: a → b" in notice for notice in result.notices)


def test_a_snapshot_is_windows_alone():
    seen = Observation.from_times({"a": (None, 3), "b": (4, 8), "d": (14, 20)})
    result = infer(as_graph({"ab": 0.9, "bc": 0.9, "cd": 0.9}), seen, interval=(5, 2))
    assert result.parents == {"b": "a", "c": "b", "d": "c"}
    assert result.times["a"] <= 3 and 4 <= result.times["b"] <= 8 and 14 <= result.times["d"] <= 20


def test_contacts_on_another_kind_of_clock_and_an_interval_in_another_unit_get_a_word():
    on_dates = {"a": np.datetime64("2024-03-01"), "b": np.datetime64("2024-03-05")}
    assert any("always open" in notice for notice in infer(dated({("a", "b"): [(1, 1)]}), on_dates).notices)
    months_apart = {node: 40.0 * day for node, day in DAYS.items()}
    assert any("fits no gap" in notice for notice in infer(TRIANGLE, months_apart, interval=(0.5, 0.2)).notices)
    assert not any("fits no gap" in notice for notice in infer(TRIANGLE, months_apart, interval=(200, 80)).notices)
