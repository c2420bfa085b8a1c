from collections import Counter

import pytest

from cascinfer import InputError, Observation, simulate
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
