from dataclasses import replace

import pytest

from cascinfer.cascade import Cascade
from cascinfer.errors import InputError
from cascinfer.graph import Graph
from cascinfer.observation import Observation, delay, hide
from cascinfer.session.case import Case
from cascinfer.session.workspace import Dataset, Settings

GRAPH = Graph.from_edges([("a", "b", 0.5), ("b", "c", 0.5), ("c", "d", 0.5), ("a", "x", 0.5)])
CHAIN = Cascade.from_parents("chain", ["a"], {"b": "a", "c": "b", "d": "c"})
KNOWN = Dataset("known", GRAPH, (CHAIN,))
PARTIAL = replace(KNOWN, observation=Observation({"a": 0, "d": 3}, ["x"]))


def act(case, action, node):
    assert action in case.actions_for(node)
    return Case.of(case.dataset, case.after(action, node))


@pytest.mark.parametrize("seed", range(5))
def test_hiding_and_delay_use_the_one_seed(seed):
    case = Case.of(KNOWN, Settings(sigma=0.25, seed=seed, delay=3))
    assert case.observation == delay(hide(CHAIN, 0.25, seed=seed), 3, seed=seed)


def test_hand_changes_apply_and_can_be_undone():
    start = Case.of(KNOWN, Settings(sigma=1))
    assert start.actions_for("a") == []  # The only observed node must stay.
    revealed = act(start, "reveal", "c")
    assert revealed.observation == {"a": 0, "c": 2}
    assert act(revealed, "hide", "a").observation == {"c": 2}
    assert act(revealed, "undo", "c") == start


def test_revealing_an_outsider_rules_it_out():
    assert act(Case.of(KNOWN, Settings(sigma=1)), "reveal", "x").observation == Observation({"a": 0}, ["x"])


def test_a_given_observation_has_no_truth_to_reveal():
    case = Case.of(PARTIAL, Settings(hide_source=True))
    assert case.truth is None and case.observation == Observation({"d": 3}, ["x"])
    assert case.actions_for("b") == ["unreached"]
    assert Case.of(PARTIAL, Settings(cascade="chain")).truth is CHAIN


def test_what_is_missing_is_named():
    with pytest.raises(InputError, match="no cascade named 'other'"):
        Case.of(KNOWN, Settings(cascade="other"))
    with pytest.raises(InputError, match="bare has no cascade or observation"):
        Case.of(Dataset("bare", GRAPH), Settings())
