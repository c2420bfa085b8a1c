from dataclasses import replace
from datetime import date

import pandas as pd
import pytest

from cascinfer.data.cascade import Cascade
from cascinfer.data.facts import Facts
from cascinfer.data.graph import Graph
from cascinfer.data.observation import Observation
from cascinfer.data.result import Result
from cascinfer.data.sampled import Fit, Timing
from cascinfer.inference import solve
from cascinfer.inference.estimates import on_the_fit
from cascinfer.session.case import Case
from cascinfer.session.solved import solve_or_explain
from cascinfer.session.workspace import Dataset, Settings
from cascinfer.solvers.shared import chains
from cascinfer.support.control import Control
from cascinfer.viz.headline.comparison_table import table_html, table_of
from cascinfer.viz.headline.outcome import headline

GRAPH = Graph.from_edges([("a", "b", 0.5), ("b", "c", 0.5), ("c", "d", 0.5), ("a", "x", 0.5), ("y", "x", 0.5)])
CHAIN = Cascade.from_parents("chain", ["a"], {"b": "a", "c": "b", "d": "c"})


def said(dataset, uploaded=False, **choices):
    case = Case.of(dataset, Settings(**choices))
    return headline(case, solve_or_explain(case, Control()), uploaded=uploaded).html(case)


def listing(seen):
    return Dataset("list", GRAPH, observation=seen)


def test_a_tree_fits_all_that_was_seen_only_if_it_holds_all():
    fits, seen = "fits all that was seen", Observation({"a": 0, "c": 2, "x": 1})
    assert fits in said(listing(seen), solver="wbct")
    undated = said(listing(Observation(seen, undated=["y"])), solver="wbct")
    assert fits not in undated and "left out of the tree: y." in undated and "joins 3 of them" in undated
    assert "leaves out 1 seen node" in said(listing(seen), solver="wbct", hidden=frozenset("x"))


def test_an_unlinked_case_is_named_as_text_and_not_taken_for_a_typo():
    html = said(listing(Observation({"a": 0, "<b>": 1})))
    assert "cannot run" in html and "&lt;b&gt;" in html and "Did you mean" not in html


def test_what_flatters_or_changes_a_result_is_said():
    known = Dataset("known", GRAPH, (CHAIN,))
    plain = said(known)
    assert "we saw only 2" in plain and "note-warning" not in plain and "With " not in plain
    assert "the app hid 2" in said(known, uploaded=True)
    assert "late by up to 2 steps, source hidden, time limit 3 s" in said(
        known, delay=2, hide_source=True, time_limit=3
    )
    tree = Graph.from_edges([(parent, child, 0.5) for child, parent in CHAIN.parents.items()])
    assert "100% here means nothing" in said(replace(known, graph=tree), solver="pct-lp")
    dated = replace(CHAIN, times={"a": 0, "b": 2, "c": 5, "d": 6})
    assert "true generations" in said(replace(known, cascades=(dated,)))
    learned = said(replace(known, learned_from=frozenset({"chain"})))
    assert "not scored" in learned and "Precision" not in learned


def test_a_timed_answer_is_counted_and_its_assumptions_are_told_from_its_estimates():
    days = {"a": 1, "b": 5, "c": 3, "x": 9, "far": 4}
    seen = Observation.from_times({node: date(2024, 3, day) for node, day in days.items()} | {"y": None})
    case = Case.of(listing(seen), Settings(solver="timed"))
    timing = Timing(
        clock=seen.clock,
        ranges={},
        interval=(4, 2),
        interval_estimated=True,
        interval_determined=False,
        lag=1.5,
        sigma=0.0,
        sigma_estimated=False,
        chains_agree=True,
        disagreement=0.0,
        backwards=(("b", "c"),),
        unlinked=("far",),
    )
    steps = {"a": 0, "b": 1, "x": 1, "c": 0, "d": 1, "y": 0, "far": 0}
    parents = {"b": "a", "x": "a", "d": "c"}
    result = Result("feasible", "timed", parents=parents, sources=("a", "c", "y", "far"), steps=steps, timing=timing)
    outcome = headline(case, result)
    assert outcome.story == "We saw 6 cases, from 2024-03-01 to 2024-03-09."
    assert outcome.outcome == "The solver finds a likely source for 2 and adds 1 unseen case."
    assert {tile.title: tile.value for tile in outcome.tiles} == {
        "Clusters": "2",
        "Introductions": "3",
        "Unlinked": "1",
        "Undated": "1",
    }
    assert outcome.remarks == (
        "Assumed: records 1.5 days late; no unseen case.",
        "Estimated: 4 days from one case to the next, give or take 2 days.",
        "1 link runs backwards in time.",
    )
    assert "cannot tell" in outcome.warnings[0]


def timed_on_a_chain(node_chances, parent_chance=0.9, facts=None, **found):
    """a and d are seen, and the answer adds b and c between them."""
    seen = Observation.from_times({"a": date(2024, 3, 1), "d": date(2024, 3, 13)}).knowing(facts=facts)
    plain = {"interval": (4, 2), "interval_estimated": False, "interval_determined": True, "lag": None}
    plain |= {"sigma": 0.26, "sigma_estimated": True, "chains_agree": True, "disagreement": 0.0}
    timing = Timing(clock=seen.clock, ranges={}, **plain | found)
    result = Result(
        "feasible",
        "timed",
        parents=CHAIN.parents,
        sources=("a",),
        steps=CHAIN.steps,
        node_probability={"a": 1, "d": 1, **node_chances},
        parent_probability={"d": {"c": parent_chance}},
        timing=timing,
        notices=(*on_the_fit(timing.fit), "Something else."),
    )
    return headline(Case.of(listing(seen), Settings(solver="timed", interval=(4, 2))), result)


def test_what_was_fitted_is_said_once_and_an_estimated_sigma_has_its_range():
    found = {"fit": Fit(0.12, 0.1), "sigma_range": (0.1, 0.55), "missing_share": 0.2, "lag": 2, "lag_estimated": True}
    outcome = timed_on_a_chain({"b": 0.9, "c": 0.9}, **found)
    assert outcome.remarks[1] == (
        "Estimated: records 2 days late; 26% of the cases in this network unseen (90% range 10% to 55%); "
        "20% of the spread along links that the network lacks."
    )
    assert "about 12% of the time" in outcome.remarks[2]
    assert outcome.details == ("Something else.",)


def test_the_notes_do_not_repeat_what_the_timed_solver_estimated():
    days = {"a": 1, "b": 5, "d": 12, "x": 4}
    seen = Observation.from_times({node: date(2024, 3, day) for node, day in days.items()})
    case = Case.of(listing(seen), Settings(solver="timed"))
    result = solve(GRAPH, seen, "timed", time_limit=None)
    assert sum("estimated at" in notice for notice in result.notices) == 2
    outcome = headline(case, result)
    assert "90% range" in outcome.remarks[0] and not any("estimated at" in note for note in outcome.details)
    hurried = headline(case, replace(result, notices=chains.notices(True, finished=False)))
    assert "cut short" in hurried.remarks[-1] and not hurried.details


def test_the_headline_says_when_most_of_its_answer_is_more_likely_wrong_than_right():
    sure, unsure = {"b": 0.6, "c": 0.3}, {"b": 0.4, "c": 0.3}
    assert timed_on_a_chain(sure).outcome == "The solver finds a likely source for 1 and adds 2 unseen cases."
    assert timed_on_a_chain(unsure).outcome.endswith("2 unseen cases, most of them more likely wrong than right.")
    assert "guesses a source for 1" in timed_on_a_chain(sure, parent_chance=0.3).outcome
    known = timed_on_a_chain({"b": 0.6, "c": 1}, facts=Facts({"d": "c"}))
    assert known.outcome == "The solver keeps 1 known link and adds 1 unseen case."


@pytest.mark.parametrize(("found", "marked"), [("", 0), ("x", 0), ("b", 3)])
def test_the_best_is_marked_only_among_trees_that_found_something(found, marked):
    case = Case.of(Dataset("known", GRAPH, (replace(CHAIN, parents=None),)), Settings(sigma=1))
    results = {"wpct": Result("infeasible", "wpct"), "wbct": Result("not_found", "wbct")}
    if found:
        results["wbct"] = Result("feasible", "wbct", steps={"a": 0, "x": 1})
        results["pct-lp"] = Result("feasible", "pct-lp", steps={"a": 0, found: 1})
    table = table_of(case, results)
    assert pd.isna(table["Recall"][0])
    assert table_html(case, table).count('class="best"') == marked


def test_a_step_length_that_admits_a_tree_is_used_and_said():
    seen = Observation.from_times({"a": date(2024, 3, 1), "b": date(2024, 3, 7), "d": date(2024, 3, 20)})
    assert not solve(GRAPH, seen).has_tree
    html = said(listing(seen))
    assert "adds 1 unseen node" in html and "gave no tree, so 7 days was used" in html and "One step" not in html
