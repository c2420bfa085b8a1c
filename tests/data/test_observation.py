import itertools

from cascinfer import Cascade, Observation, hide
from cascinfer.data.observation import delay

CASCADE = Cascade.from_parents("binary", [1], {node: node // 2 for node in range(2, 21)})


def test_hiding_keeps_the_source_rounds_the_count_and_is_nested():
    for seed in range(10):
        views = [hide(CASCADE, sigma, seed=seed) for sigma in (0, 0.25, 0.52, 0.53, 0.85, 1)]
        assert [len(view) for view in views] == [20, 15, 10, 9, 3, 1]
        assert all(view[1] == 0 for view in views)
        assert all(fewer.items() <= more.items() for more, fewer in itertools.pairwise(views))


def test_every_other_node_is_sometimes_hidden_and_sometimes_not():
    views = [hide(CASCADE, 0.5, seed=seed) for seed in range(30)]
    assert {sum(node in view for view in views) for node in range(2, 21)} <= set(range(1, 30))


def test_the_source_can_be_hidden_too():
    assert 1 not in hide(CASCADE, 0.5, hide_source=True)
    assert len(hide(CASCADE, 1, hide_source=True)) == 1


def test_a_delay_spares_the_source_and_stays_within_its_limit():
    late = delay(Observation(CASCADE.steps), 2, seed=0)
    assert late[1] == 0
    assert {late[node] - step for node, step in CASCADE.steps.items()} == {0, 1, 2}


def test_an_observation_equals_a_plain_mapping_unless_it_has_negative_evidence():
    assert Observation({"a": 0}) == {"a": 0}
    assert Observation({"a": 0}, ["b"]) != {"a": 0}
