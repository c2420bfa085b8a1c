from dataclasses import replace

from cascinfer.clocks.clock import Clock
from cascinfer.data.cascade import Cascade
from cascinfer.data.facts import Facts
from cascinfer.data.graph import Graph
from cascinfer.data.observation import Observation
from cascinfer.session.case import Case
from cascinfer.session.recorded_parents import switched
from cascinfer.session.workspace import Dataset, Settings, Workspace

GRAPH = Graph.from_edges([("a", "b", 0.5), ("b", "c", 0.5)])
# x is only named as a parent, and d was tested and is no case.
FACTS = Facts({"a": None, "b": "a", "c": "x"}, ends={"a": 4.0})
SEEN = Observation({"a": 0, "b": 1, "c": 2}, ["d"], times={"a": 1, "b": 3, "c": 8}, clock=Clock(), facts=FACTS)
ONE, TWO = (Cascade.from_parents(name, "a", {child: "a"}) for name, child in (("one", "b"), ("two", "c")))


def case_of(workspace):
    return Case.of(workspace.dataset, workspace.settings)


def test_known_parents_become_a_truth_that_the_solver_cannot_see_and_come_back_whole():
    tested = switched(Workspace(Dataset("mine", GRAPH, observation=SEEN), Settings(known=(("c", "b"),))))
    case = case_of(tested)
    assert (case.truth.parents, case.truth.undated, case.truth.times) == ({"b": "a", "c": "x"}, {"x"}, SEEN.times)
    assert case.observation.facts == Facts(ends={"a": 4.0})
    back = switched(tested)
    assert (back.dataset.observation, case_of(back).truth, case_of(back).observation.facts) == (SEEN, None, FACTS)
    assert switched(back).dataset is tested.dataset


def test_any_of_several_true_trees_can_be_taken_as_known():
    first = switched(Workspace(Dataset("mine", GRAPH, (ONE, TWO)), Settings("one")))
    assert (case_of(first).observation.facts.parents, first.settings.solver) == ({"b": "a"}, "timed")
    assert switched(first).settings.cascade == "one"
    second = switched(replace(first, settings=Settings("two")))
    assert (case_of(second).observation.facts.parents, second.dataset.cascades) == ({"c": "a"}, (ONE, TWO))


def test_no_switch_replaces_the_users_own_observation_or_makes_a_tree_of_a_ring():
    assert switched(Workspace(Dataset("mine", GRAPH, (ONE,), SEEN), Settings("one"))) is None
    for facts in (Facts(), Facts({"a": "b", "b": "a"})):
        assert switched(Workspace(Dataset("mine", GRAPH, observation=SEEN.knowing(facts=facts)))) is None
