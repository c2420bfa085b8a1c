from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from cascinfer.data.cascade import Cascade
from cascinfer.data.facts import Facts
from cascinfer.data.graph import Graph
from cascinfer.data.graph_facts import History
from cascinfer.data.observation import Observation, delay, hide
from cascinfer.errors import InputError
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


def test_times_undated_cases_and_strangers_survive():
    seen = Observation.from_times({"a": date(2024, 3, 1), "c": date(2024, 3, 9), "b": None, "far": date(2024, 3, 4)})
    case = Case.of(replace(KNOWN, observation=seen), Settings())
    assert case.observation.key == seen.key
    without = act(act(case, "hide", "b"), "hide", "far").observation
    assert list(without.reached) == ["a", "c"] and without.times["c"] - without.times["a"] == 8


def test_a_revealed_node_comes_with_the_time_of_its_report():
    late = replace(CHAIN, times={"a": 0, "b": 2, "c": 5, "d": 6}, reported={"a": 1, "b": 4, "c": 5.5, "d": 9})
    revealed = act(Case.of(Dataset("late", GRAPH, (late,)), Settings(sigma=1)), "reveal", "c")
    assert revealed.observation.times == {"a": 1, "c": 5.5}


def test_a_cascade_that_taught_the_graph_is_hidden_as_usual_but_is_no_truth():
    taught = GRAPH.knowing(history=History(np.zeros(len(GRAPH)), None, None, frozenset({CHAIN.fingerprint})))
    for dataset in (replace(KNOWN, learned_from=frozenset({"chain"})), replace(KNOWN, graph=taught)):
        case = Case.of(dataset, Settings())
        assert case.truth is None and case.unscored is CHAIN and case.observation == hide(CHAIN, 0.5)


def test_corrections_overrule_the_record_and_the_newest_wins():
    recorded = replace(PARTIAL, observation=PARTIAL.observation.knowing(facts=Facts({"d": "c"})))
    chosen = Settings()
    for correction, parents, ruled_out in [
        (("rule_out", "c", "d"), {}, {("c", "d")}),
        (("confirm", "a", "d"), {"d": "a"}, {("c", "d")}),
        (("confirm", "d", "a"), {"a": "d"}, {("c", "d")}),
        (("confirm", None, "a"), {"a": None}, {("c", "d")}),
        (("undo", "c", "d"), {"a": None, "d": "c"}, set()),
        (("undo", None, "a"), {"d": "c"}, set()),
    ]:
        chosen = chosen.correcting(*correction)
        facts = Case.of(recorded, chosen).observation.facts
        assert (facts.parents, facts.ruled_out) == (parents, ruled_out)
    assert chosen == Settings()
