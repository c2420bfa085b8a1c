import pandas as pd
import pytest

from cascinfer.data.cascade import Cascade
from cascinfer.data.graph import Graph
from cascinfer.data.observation import Observation
from cascinfer.data.result import Result
from cascinfer.experiments.plan import Plan
from cascinfer.experiments.scoring import COUNTS
from cascinfer.session.case import Case
from cascinfer.session.workspace import Dataset, Settings
from cascinfer.viz.headline import verdict
from cascinfer.viz.headline.outcome import comparison_headline

GRAPH = Graph.from_edges([(tail, head, 0.5) for tail in "abcx" for head in "bcdx" if tail != head])
CHAIN = Cascade.from_parents("chain", ["a"], {"b": "a", "c": "b", "d": "c"})
# Only a is seen.
KNOWN = Case.of(Dataset("known", GRAPH, (CHAIN,)), Settings(sigma=1))


def tree(**parents):
    return Result("feasible", "any", parents=parents, sources=("a",), steps=dict.fromkeys(["a", *parents], 0))


NO_TREE = Result("infeasible", "any")
# F1 of the hidden nodes and of the edges: 1 and 1/3, 0.8 and 0.8, 0.5 and 0.5.
ALL_NODES, TWO_RIGHT, ONE_RIGHT = tree(b="a", c="a", d="a"), tree(b="a", c="b"), tree(b="a")


@pytest.mark.parametrize(
    ("results", "sentence"),
    [
        (
            {"wpct": ONE_RIGHT, "posterior": TWO_RIGHT, "wbct": NO_TREE},
            "Posterior did best at finding the hidden nodes: F1 80%, against 50% for Level by level (WPCT).",
        ),
        (
            {"timed": TWO_RIGHT, "posterior": ALL_NODES},
            "Posterior did best at finding the hidden nodes: F1 100%, against 80% for Timed; "
            "at finding who reached whom, Timed did.",
        ),
        (
            {"timed": ONE_RIGHT, "posterior": ONE_RIGHT, "wpct": None},
            "So far: All did equally well at finding the hidden nodes, with an F1 of 50%.",
        ),
        ({"timed": tree(x="a"), "posterior": tree()}, "No solver found anything that can be scored as right."),
        ({"timed": ONE_RIGHT, "wpct": NO_TREE}, "Only Timed found a tree."),
        ({"wbct": NO_TREE, "wpct": NO_TREE}, "No solver here found a tree."),
        ({"timed": None, "wpct": NO_TREE}, ""),
    ],
)
def test_compare_says_who_did_best_and_by_how_much(results, sentence):
    assert verdict.of_comparison(KNOWN, results) == sentence


def test_with_no_truth_nobody_is_called_best():
    case = Case.of(Dataset("list", GRAPH, observation=Observation({"a": 0, "b": 1, "c": 2})), Settings())
    said = verdict.of_comparison(case, {"wpct": TWO_RIGHT, "wbct": tree(b="a", c="a")})
    assert "none can be called best" in said and "agree on the parent of 1 of 2 seen nodes" in said


def test_compare_says_why_it_has_only_one_solver():
    case = Case.of(Dataset("list", GRAPH, observation=Observation({"a": 0, "far": 1})), Settings())
    assert comparison_headline(case, {"timed": None}).outcome.endswith("in the network, which lacks far.")


def sweep(hits, **more):
    """Of 10 hidden nodes, each solver names 10 in every cascade, and this many of them rightly."""
    plain = dict.fromkeys(COUNTS, 0) | {"hidden": 10, "guessed": 10, "weight": 1.0, "timed_out": False, "delay": 0}
    return pd.DataFrame(
        plain | more | {"solver": solver, "cascade": cascade, "hits": right}
        for solver, by_cascade in hits.items()
        for cascade, right in enumerate(by_cascade)
    )


def test_a_sweeps_lead_is_pooled_and_doubted_if_the_cascades_disagree():
    best = "Timed did best at finding the hidden nodes: F1 60%, against 50% for Posterior"
    assert verdict.of_sweep(Plan(), sweep({"posterior": [4, 6] * 3, "timed": [5, 7] * 3})) == f"{best}."
    mixed = verdict.of_sweep(Plan(), sweep({"posterior": [9, 1] * 3, "timed": [2, 10] * 3}))
    assert mixed == f"{best}, a lead that may be chance."


def test_the_late_study_is_judged_at_its_greatest_delay_and_speed_only_by_trees():
    table = pd.concat([sweep({"wpct": [9, 9], "wbct": [5, 5]}), sweep({"wpct": [3, 3], "wbct": [4, 4]}, delay=2)])
    assert verdict.of_sweep(Plan("late"), table).startswith("With sightings up to 2 steps late: Lightest paths (WBCT)")
    times = sweep({"pct-greedy": [0], "wpct": [0], "pct-lp": [0]}, size=240)
    times = times.assign(seconds=[0.0001, 0.0123, 1.5], weight=[None, 1, 1])
    assert verdict.of_sweep(Plan("speed"), times) == (
        "On cascades of 240 nodes, Level by level (WPCT) finds a tree soonest, in 12 ms, "
        "and Exact perfect (PCT_lp) last, in 1.5 s."
    )
