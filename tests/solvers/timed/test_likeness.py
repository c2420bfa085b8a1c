from dataclasses import replace

import numpy as np
import pytest

from cascinfer import Cascade, Graph, InputError, Notice, Observation, infer, learn
from cascinfer.clocks.clock import DAY, Clock
from cascinfer.inference.forest import problem_of
from cascinfer.session.case import taught_the_graph
from cascinfer.session.workspace import Dataset
from cascinfer.solvers.timed.likeness import _partners, lift, repeats_a_past_cascade
from cascinfer.trust import check_trust

pytestmark = pytest.mark.filterwarnings("ignore::cascinfer.Notice")
GRAPH = Graph.from_edges([(k, "hub", 0.1) for k in range(60)] + [(0, 1, 0.1), (1, 0, 0.1)])
REGULARS, LEFT, RIGHT = range(6), range(10, 16), range(20, 26)


def cascade(name, nodes, seed, ticks=10**7, unit=None):
    times = dict(zip(nodes, np.random.default_rng(seed).integers(ticks, size=len(nodes)).tolist(), strict=True))
    return Cascade(name, dict.fromkeys(times, 0), times=times, clock=Clock(unit, resolution=1))


def two_circles(**clock):
    """The regulars are in every cascade, so only their times can tell one cascade from another."""
    return [cascade(str(k), [*REGULARS, *(RIGHT if k % 2 else LEFT)], k, **clock) for k in range(8)]


def lifts(graph, seen):
    return dict(zip(graph.names, lift(problem_of(graph, seen), graph.history), strict=True))


def shifted(past, nodes, by=12_345):
    return Observation.from_times({node: past.times[node] + by for node in nodes})


@pytest.mark.parametrize(("twin", "circle"), [(0, LEFT), (1, RIGHT)])
def test_the_cascade_whose_spacings_recur_names_the_hidden(twin, circle):
    past = two_circles()
    result = infer(learn(GRAPH, past), shifted(past[twin], REGULARS[:5]), "timed", sigma=0.55)
    likeliest = sorted([*LEFT, *RIGHT], key=result.node_probability.get)[-6:]
    assert set(likeliest) == set(circle)


def test_other_spacings_favour_nobody():
    found = lifts(learn(GRAPH, two_circles()), shifted(cascade("new", REGULARS, 99), REGULARS))
    assert found[LEFT[0]] == pytest.approx(found[RIGHT[0]])


def test_spacings_are_compared_in_one_unit():
    past = two_circles(unit=1)
    times = {node: 20_000 + past[0].times[node] / DAY for node in REGULARS}
    in_days = Observation(dict.fromkeys(times, 0), times=times, clock=Clock(DAY, True, 1 / DAY))
    graph = learn(GRAPH, past)
    assert lifts(graph, in_days)[LEFT[0]] > 2 * lifts(graph, in_days)[RIGHT[0]]
    plain = lifts(graph, shifted(past[0], REGULARS))
    assert plain[LEFT[0]] == pytest.approx(plain[RIGHT[0]])


def test_spacings_that_agree_by_chance_on_a_coarse_clock_count_for_little():
    graph = learn(GRAPH, two_circles(ticks=30))
    found = [lifts(graph, shifted(cascade("new", REGULARS, seed, 30), REGULARS)) for seed in range(100, 120)]
    assert all(one[LEFT[0]] == pytest.approx(one[RIGHT[0]], rel=0.2) for one in found)


def test_a_cascade_that_holds_everyone_is_not_alike_for_that():
    others = [cascade(f"other {k}", [0, 1, *range(30 + 3 * k, 33 + 3 * k)], k) for k in range(6)]
    past = [cascade("small", [2, 3, 4, 10], 7), cascade("huge", [*range(10), *range(11, 60)], 8), *others]
    found = lifts(learn(GRAPH, past), Observation.from_times({2: 0, 3: 5, 4: 11}))
    assert found[59] < found["hub"] < found[10]


def test_partners_match_a_count_of_all_pairs():
    random = np.random.default_rng(0)
    groups, values = random.integers(5, size=200), random.integers(-20, 20, size=200) + 1e9
    close = (groups[:, None] == groups) & (abs(values[:, None] - values) <= 2)
    assert _partners(groups, values, 2).tolist() == (close.sum(axis=1) - 1).tolist()


def test_a_past_cascade_is_known_again_in_part_and_under_another_name():
    past = two_circles()
    graph, part = learn(GRAPH, past), shifted(past[3], [*REGULARS, RIGHT[0]])
    with pytest.warns(Notice, match="holds these very cases"):
        infer(graph, part, "timed", sigma=0)
    with pytest.raises(InputError, match="a check would flatter"):
        check_trust(graph, part, ["timed"])
    assert taught_the_graph(Dataset("", graph), replace(past[3], name="copy"))
    assert not taught_the_graph(Dataset("", graph), cascade("same people", [*REGULARS, *RIGHT], 99))


def test_one_other_time_or_too_few_times_are_no_repeat():
    past = two_circles()
    graph, times = learn(GRAPH, past), past[0].times
    for seen in ({**times, 0: times[0] + 1}, {node: times[node] for node in REGULARS[:5]}):
        assert not repeats_a_past_cascade(problem_of(graph, Observation.from_times(seen)))
