import pytest

from cascinfer.data.cascade import Cascade
from cascinfer.data.facts import Facts
from cascinfer.data.graph import Graph
from cascinfer.data.observation import Observation
from cascinfer.errors import InputError
from cascinfer.experiments.plan import starting_plan
from cascinfer.inference import solve
from cascinfer.session.runnable import runnable
from cascinfer.session.workspace import Dataset

GRAPH = Graph.from_edges([("a", "b", 0.5)])


def is_refused(seen):
    try:
        solve(GRAPH, seen, "wbct", time_limit=None)
    except InputError:
        return True
    return False


@pytest.mark.parametrize(
    "seen",
    [
        Observation({"a": 0, "b": 1}),
        Observation({"a": 0, "far": 1}),
        Observation({"a": 0, "far": 1}, facts=Facts({"far": "a"})),
        Observation({"a": 0, "far": 1}, facts=Facts({"far": None})),
        Observation({"a": 0}, unreached=["far"]),
        Observation({"a": 0}, undated=["far"]),
        Observation({}, undated=["a"]),
    ],
)
def test_a_solver_is_offered_exactly_where_it_does_not_refuse(seen):
    assert runnable(["wbct"], GRAPH, [seen]) == (("timed",) if is_refused(seen) else ("wbct",))


@pytest.mark.parametrize("study", ["accuracy", "late"])
def test_a_sweep_starts_with_solvers_that_can_run(study):
    dataset = Dataset("mine", GRAPH, (Cascade("one", {"a": 0, "far": 1}),))
    assert starting_plan(dataset, study).solvers == ("timed",)
