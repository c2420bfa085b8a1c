from collections import Counter
from datetime import date
from statistics import fmean

import pytest

from cascinfer import InputError, Observation, hide, simulate
from tests.oracles import as_graph, is_consistent, medium_case


def test_frequencies_match_the_model_by_hand():
    graph = as_graph({("s", "a"): 1.0, ("s", "b"): 0.5, ("a", "c"): 0.4, ("b", "c"): 0.8})
    runs = 3000
    parent_of_c = Counter(simulate(graph, source="s", seed=seed).parents.get("c") for seed in range(runs))
    # With b active, both may succeed, and then either is first.
    by_hand = {"a": 0.5 * 0.4 + 0.5 * (0.4 * 0.2 + 0.16), "b": 0.5 * (0.8 * 0.6 + 0.16), None: 0.5 * 0.6 + 0.5 * 0.12}
    assert {parent: count / runs for parent, count in parent_of_c.items()} == pytest.approx(by_hand, abs=0.03)


def test_a_cascade_is_a_tree_of_the_asked_size_and_repeats_with_its_seed():
    arcs, graph, _ = medium_case(0)
    for seed in range(20):
        cascade = simulate(graph, size=9, min_size=9, seed=seed)
        assert len(cascade) == 9 and is_consistent(arcs, Observation(cascade.steps), cascade.parents, bounded=False)
        assert cascade == simulate(graph, size=9, min_size=9, seed=seed)


@pytest.mark.parametrize(("source", "words"), [(None, "below 1 cascades die out"), ("b", "b has no outgoing edge")])
def test_cascades_that_keep_dying_are_explained(source, words):
    with pytest.raises(InputError, match=words):
        simulate(as_graph({("a", "b"): 0.1}), source=source, min_size=3)


def test_in_real_time_the_first_arrival_wins_as_calculated_by_hand():
    graph = as_graph({("s", "a"): 1.0, ("s", "c"): 0.5, ("a", "c"): 1.0})
    runs = [simulate(graph, source="s", interval=(2, 2), lag=3, seed=seed) for seed in range(2000)]
    # One exponential delay beats the sum of two in three runs of four.
    assert fmean(run.parents["c"] == "s" for run in runs) == pytest.approx(0.5 * 0.75, abs=0.03)
    assert fmean(run.times["a"] for run in runs) == pytest.approx(2, abs=0.15)
    assert fmean(run.reported["a"] - run.times["a"] for run in runs) == pytest.approx(3, abs=0.2)


def test_a_dated_cascade_has_its_introductions_and_hiding_shows_the_late_reports():
    _, graph, _ = medium_case(0)
    cascade = simulate(graph, interval=(5, 2), introductions=3, lag=2, start=date(2024, 3, 1), min_size=8)
    assert len(cascade.sources) == 3 and cascade.clock.label(min(cascade.times.values())) == "2024-03-01"
    assert all(cascade.times[parent] <= cascade.times[child] for child, parent in cascade.parents.items())
    seen = hide(cascade, 0.5)
    assert seen.clock.dated and seen.times == {node: cascade.reported[node] for node in seen}


@pytest.mark.parametrize(
    ("options", "words"),
    [({"lag": 2}, "give an interval"), ({"interval": 3}, "standard deviation"), ({"introductions": 0}, "from 1 to 2")],
)
def test_bad_timing_options_are_explained(options, words):
    with pytest.raises(InputError, match=words):
        simulate(as_graph({("a", "b"): 0.1}), **options)
