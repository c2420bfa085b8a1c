from dataclasses import replace

import numpy as np
import pytest

from cascinfer import Cascade, Graph, InputError, Notice, Observation, infer, learn, read_graph
from cascinfer.clocks.clock import DAY, Clock
from cascinfer.inference.timed_problem import problem_of
from cascinfer.io.writers import graph_csv
from cascinfer.session.case import taught_the_graph
from cascinfer.session.workspace import Dataset
from cascinfer.solvers.timed.model.likeness import lift, repeats_a_past_cascade
from cascinfer.trust import check_trust

pytestmark = pytest.mark.filterwarnings("ignore::cascinfer.Notice")
GRAPH = Graph.from_edges([(k, "hub", 0.1) for k in range(60)] + [(0, 1, 0.1), (1, 0, 0.1)])
REGULARS, LEFT, RIGHT = range(6), range(10, 16), range(20, 26)


def cascade(name, nodes, seed):
    times = dict(zip(nodes, np.random.default_rng(seed).integers(10**7, size=len(nodes)).tolist(), strict=True))
    return Cascade(name, dict.fromkeys(times, 0), times=times, clock=Clock(resolution=1))


def two_circles():
    """The regulars are in every cascade, so they do not tell one cascade from another."""
    return [cascade(str(k), [*REGULARS, *(RIGHT if k % 2 else LEFT)], k) for k in range(8)]


def lifts(graph, seen):
    return dict(zip(graph.names, lift(problem_of(graph, seen), graph.history), strict=True))


def shifted(past, nodes, by=12_345):
    return Observation.from_times({node: past.times[node] + by for node in nodes})


def test_those_of_the_cascades_that_share_the_seen_nodes_are_favoured():
    found = lifts(learn(GRAPH, two_circles()), shifted(cascade("new", LEFT, 99), LEFT[:3]))
    assert found[LEFT[-1]] > 2 * found[RIGHT[-1]]


def test_spacings_that_recur_favour_nobody():
    past = two_circles()
    found = lifts(learn(GRAPH, past), shifted(past[0], REGULARS))
    assert found[LEFT[0]] == pytest.approx(found[RIGHT[0]])


def test_a_learned_network_holds_no_times():
    graph = learn(GRAPH, two_circles())
    assert graph.history.moments == () and b"moments" not in graph_csv(graph)


def test_a_cascade_that_holds_everyone_is_not_alike_for_that():
    others = [cascade(f"other {k}", [0, 1, *range(30 + 3 * k, 33 + 3 * k)], k) for k in range(6)]
    past = [cascade("small", [2, 3, 4, 10], 7), cascade("huge", [*range(10), *range(11, 60)], 8), *others]
    found = lifts(learn(GRAPH, past), Observation.from_times({2: 0, 3: 5, 4: 11}))
    assert found[59] < found["hub"] < found[10]


def test_a_past_cascade_is_known_again_under_another_name_and_after_saving(tmp_path):
    past = two_circles()
    graph, whole = learn(GRAPH, past), shifted(past[3], past[3].times)
    with pytest.warns(Notice, match="holds these very cases"):
        infer(graph, whole, "timed", sigma=0, time_limit=None)
    with pytest.raises(InputError, match="a check would flatter"):
        check_trust(graph, whole, ["timed"])
    assert taught_the_graph(Dataset("", graph), replace(past[3], name="copy"))
    assert not taught_the_graph(Dataset("", graph), cascade("same people", [*REGULARS, *RIGHT], 99))
    (tmp_path / "learned.csv").write_bytes(graph_csv(graph))
    as_text = Observation.from_times({str(node): time for node, time in whole.times.items()})
    assert repeats_a_past_cascade(problem_of(read_graph(tmp_path / "learned.csv"), as_text))


def test_it_is_known_in_another_unit_but_not_with_other_times_or_too_few():
    past = [*two_circles(), cascade("few", LEFT[:5], 1)]
    graph, times = learn(GRAPH, past), past[0].times

    def repeats(seen):
        return repeats_a_past_cascade(problem_of(graph, Observation.from_times(seen)))

    assert repeats({node: 20_000 + time / DAY for node, time in times.items()})
    assert not repeats({**times, 0: times[1], 1: times[0]})
    assert not repeats(past[-1].times)
