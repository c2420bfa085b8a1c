import math
import subprocess
import sys

import networkx as nx
import numpy as np
import pytest

import cascinfer
from cascinfer import InputError, Notice, Observation, infer
from cascinfer.inference.tree import checked_result
from cascinfer.session.samples import load_sample
from cascinfer.solvers.problem import Problem, Solution
from cascinfer.solvers.registry import SOLVERS
from tests.oracles import as_graph, medium_case

SEEN = {"Ann": 0, "Bill": 1, "Mary": 3}


@pytest.fixture
def paper():
    return load_sample("paper").graph


@pytest.mark.parametrize("solver", ["wpct", "pct-lp"])
def test_the_papers_example(paper, solver):
    result = infer(paper, SEEN, solver, time_limit=None)
    assert result.parents == {"Bill": "Ann", "Jack": "Ann", "Mike": "Jack", "Mary": "Mike"}
    assert result.sources == ("Ann",)
    assert result.steps == {"Ann": 0, "Bill": 1, "Jack": 1, "Mike": 2, "Mary": 3}
    assert result.weight == pytest.approx(-math.log(0.7 * 0.6 * 0.6 * 0.9))
    assert result.node_probability is None


def test_the_size_objective_still_reports_the_weight(paper):
    result = infer(paper, SEEN, "pct-lp", objective="size", unreached=["Jack", "Mike"], time_limit=None)
    assert result.parents == {"Bill": "Ann", "Tom": "Bill", "Mary": "Tom"}
    assert result.weight == pytest.approx(-math.log(0.7 * 0.4 * 0.5))


@pytest.mark.parametrize("solver", [name for name in SOLVERS if not SOLVERS[name].uses_times])
def test_a_node_seen_too_early_is_named_with_its_distance(paper, solver):
    result = infer(paper, {"Ann": 0, "Mary": 1}, solver, time_limit=None)
    assert result.status == "infeasible"
    assert "Mary is seen at step 1 but is 2 hops from Ann" in result.reason


@pytest.mark.parametrize(
    ("solver", "seen", "words"),
    [
        ("wbct", {"Bill": 0, "Ann": 2}, "no path leads there from Bill"),
        ("wpct", {"Ann": 0, "Bill": 2}, "use a bounded solver"),
        ("wpct-sp", SEEN, "Mary is seen at step 3 but is only 2 hops from Ann"),
    ],
)
def test_other_reasons(paper, solver, seen, words):
    assert words in infer(paper, seen, solver, time_limit=None).reason


def test_networkx_nodes_keep_their_type_and_assumptions_are_announced():
    with pytest.warns(Notice, match="in-degree"):
        assert infer(nx.path_graph(3), {0: 0, 2: np.int64(2)}, time_limit=None).parents == {1: 0, 2: 1}


@pytest.mark.parametrize(
    ("seen", "options", "words"),
    [
        ({}, {}, "empty"),
        ([("Ann", 0)], {}, "mapping"),
        ({"Ann": 0, "mary": 3}, {}, "'mary' is not in the graph. Did you mean 'Mary'"),
        ({"Ann": 0, "Mary": -1}, {}, "'Mary' is -1"),
        ({"Ann": 0, "Mary": 1.5}, {}, "whole numbers"),
        ({"Ann": 0, "Mary": math.nan}, {}, "whole numbers"),
        ({"Ann": 0, "Mary": "3"}, {}, "whole numbers"),
        ({"Ann": 0, "Mary": 1_700_000_000}, {}, "step length"),
        (SEEN, {"unreached": ["Mary"]}, "also marked as not reached"),
        (SEEN, {"unreached": "Tom"}, "collection"),
        (SEEN, {"solver": "best"}, "wpct, wpct-sp"),
        (SEEN, {"objective": "small"}, "likelihood, size"),
        (SEEN, {"time_limit": 0}, "time limit"),
        (SEEN, {"sigma": 1.5}, "sigma"),
        (SEEN, {"seed": -1}, "seed"),
    ],
)
def test_bad_input_names_its_cause(paper, seen, options, words):
    with pytest.raises(InputError, match=words):
        infer(paper, seen, **options)


def test_a_file_name_is_not_a_graph():
    with pytest.raises(InputError, match="graph"):
        infer("edges.csv", SEEN, time_limit=None)


@pytest.mark.filterwarnings("ignore::cascinfer.Notice")
@pytest.mark.parametrize("solver", SOLVERS)
def test_the_order_of_the_observation_does_not_matter(solver):
    _, graph, observation = medium_case(1)
    backwards = dict(reversed(list(observation.items())))
    assert infer(graph, observation, solver, sigma=0.5, time_limit=None) == infer(
        graph, backwards, solver, sigma=0.5, time_limit=None
    )


@pytest.mark.parametrize(
    ("parents", "unreached", "fault"),
    [
        ({1: 0, 2: 1, 3: 0}, [], "not an edge"),
        ({1: 0}, [], "not in the tree"),
        ({2: 0}, [], "at depth 1"),
        ({1: 2, 2: 1}, [], "own ancestor"),
        ({2: 1}, [], "not a source"),
        ({1: 0, 2: 1}, ["a"], "known not to have been reached"),
    ],
)
def test_an_inconsistent_tree_is_never_handed_out(parents, unreached, fault):
    graph = as_graph(dict.fromkeys(["sa", "ax", "xa", "sx"], 0.5), "saxz")
    observation = Observation({"s": 0, "x": 2}, unreached)
    with pytest.raises(RuntimeError, match=fault):
        checked_result(Problem.of(graph, observation), observation, SOLVERS["wpct"], Solution("feasible", parents))


def test_importing_and_the_heuristics_load_neither_streamlit_nor_numba():
    script = (
        "import sys, cascinfer\n"
        "cascinfer.infer(cascinfer.Graph.from_edges([('a', 'b', 0.5)]), {'a': 0, 'b': 1})\n"
        "print([name for name in ('streamlit', 'numba') if name in sys.modules])"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "[]"


def test_the_public_names():
    """Programs rely on these. Adding one is a promise; removing one is a break."""
    assert " ".join(cascinfer.__all__) == (
        "Cascade Graph InputError Notice Observation Result "
        "describe hide infer learn read_cascades read_graph read_observation score show simulate"
    )
