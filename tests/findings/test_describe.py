import doctest
from collections import Counter
from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pytest

import cascinfer
from cascinfer import Cascade, Graph, InputError, Observation, findings
from cascinfer.data.graph_facts import Ties
from cascinfer.findings import describe
from cascinfer.findings.check_next import worth_checking
from cascinfer.findings.finding import Figure
from cascinfer.inference import solve
from cascinfer.session.samples import load_sample
from tests.findings.drawn import BY_BO, SEEN, drawn, graph_of, two_ways

TRUTH = Cascade.from_parents("true", ["Ann"], {"Bo": "Ann", "Cy": "Bo", "Di": "Bo", "Gus": "Bo"})
START = date(2024, 3, 1)


def described(result, truth=None, **options):
    return describe(graph_of(result, ["Gus"]), result, truth, **options)


def dated(days):
    """An observation, and the time of its day 0."""
    seen = Observation.from_times({node: None if day is None else START + timedelta(day) for node, day in days.items()})
    return seen, min(seen.times.values())


def test_the_docstrings_example_runs():
    outcome = doctest.testmod(findings)
    assert outcome.attempted and not outcome.failed


def test_the_count_and_its_curve_by_hand():
    reached = described(two_ways(), TRUTH)["reached"]
    assert reached.figure == Figure(4.25, 4, 5, 5)
    assert reached.sentence == (
        "About 4 were reached (90% range 4 to 5), of whom 3 were seen; it had reached half of them by step 1."
    )
    assert reached.truth == "Really, 5 were reached."
    assert reached.to_frame().to_dict("list") == {
        "step": [0, 1, 2],
        "seen": [1, 1, 3],
        "estimate": [1, 2.25, 4.25],
        "low": [1, 2, 4],
        "high": [1, 3, 5],
        "true": [1, 2, 5],
    }
    assert set(reached.nodes) == {"Ann", "Bo", "Cy", "Di"}


@pytest.mark.parametrize(("rare", "high"), [(5, 4), (6, 5)])
def test_a_range_leaves_out_one_draw_in_twenty_at_each_end(rare, high):
    larger = BY_BO | {"Gus": ("Bo", 2)}
    assert described(drawn(SEEN, *[BY_BO] * (100 - rare), *[larger] * rare))["reached"].figure.high == high


def test_the_spreaders_by_hand():
    spreaders = described(two_ways(), TRUTH)["spreaders"]
    assert spreaders.nodes == ("Bo", "Ann", "Eve")
    assert spreaders.rows()[0] == {"node": "Bo", "seen": False, "estimate": 1.5, "low": 0, "high": 2, "true": 3}
    # The top fifth is one node, with 2 of 3 links or 2 of 4.
    assert spreaders.figure == Figure(pytest.approx(0.75 * 2 / 3 + 0.25 / 2), 0.5, 2 / 3, 0.75)
    assert spreaders.truth == "Really, 75% came from the top fifth, and Bo led with 3."


def test_the_reproduction_number_by_hand():
    reproduction = described(two_ways(), TRUTH)["reproduction"]
    table = reproduction.to_frame()
    assert table[["step", "estimate", "true", "incomplete"]].to_numpy().tolist() == [
        [0, 1.25, 1, False],
        [1, 1.75, 3, False],
        [2, 0, 0, True],
    ]
    assert reproduction.figure == Figure(1.75, 1, 2, 3)
    assert "at step 1" in reproduction.sentence and "growing or fading" in reproduction.sentence
    assert "from step 2 on it is incomplete" in reproduction.note
    assert reproduction.nodes == ("Bo",)


def test_the_incomplete_stretch_is_as_long_as_most_delays():
    seen, zero = dated({f"n{day}": day for day in range(0, 41, 2)})
    chain = {f"n{day}": (f"n{day - 2}" if day else None, zero + day) for day in range(0, 41, 2)}
    # The last day, 10 April, ends 4 + 1.3 * 2 days after the small hours of 4 April.
    reproduction = described(drawn(seen, chain, interval=(4, 2)))["reproduction"]
    assert "from 4 Apr 2024 on it is incomplete" in reproduction.note
    assert reproduction.sentence.startswith("Those reached from 28 Mar to 3 Apr 2024 passed it on to an average of 1 ")
    table = reproduction.to_frame()
    assert (table["incomplete"] == (table["date"] >= "2024-04-04")).all()
    too_early = described(drawn(seen, chain, interval=(60, 5)))["reproduction"]
    assert "too early" in too_early.sentence and all(too_early.columns["incomplete"])


def test_cases_of_which_nothing_is_known_count_only_as_reached():
    days = {"a": 0, "b": 3, "c": 4, "d": 8, "e": 20}
    seen, zero = dated(days)
    parents = {"a": None, "b": "a", "c": "a", "d": "b", "e": "d"}
    tree = {node: (parents[node], zero + day) for node, day in days.items()}
    plain = described(drawn(seen, tree, interval=(4, 1)))

    loose = {f"lone {number}": 1 if number < 4 else None for number in range(10)}
    wider = tree | {node: (None, day and zero + day) for node, day in loose.items()}
    found = described(drawn(dated(days | loose)[0], wider, unlinked=loose, interval=(4, 1)))
    assert found["reached"].figure.estimate == 15
    assert found["reached"].columns["estimate"][-1] == 9
    assert "leaves out 6 of unknown time" in found["reached"].note
    assert "10 with no known link" in found["spreaders"].note and "outside" not in found["spreaders"].note
    for name in ("spreaders", "reproduction"):
        assert (found[name].sentence, found[name].columns) == (plain[name].sentence, plain[name].columns)


def test_undated_cases_that_a_solver_in_steps_leaves_out_were_still_reached():
    graph = graph_of(two_ways(), ["Gus"])
    found = describe(graph, solve(graph, Observation(SEEN, undated=["Gus"])))
    assert found["reached"].figure == Figure(5)
    assert found["reached"].columns["estimate"] == [1, 2, 4]


def test_groups_by_hand():
    teams = {"Ann": "red", "Bo": "red", "Cy": "blue", "Di": "blue", "Eve": "blue"}
    sides = {"Ann": "l", "Bo": "l", "Cy": "l", "Di": "r", "Eve": "l", "Fay": "r"}
    result = two_ways(Observation(SEEN, attributes={"team": teams, "side": sides}))
    groups = described(result, TRUTH, by="team")["groups"]
    links = {(row["from"], row["to"]): row["estimate"] for row in groups.rows()}
    assert links == {("red", "blue"): 1.75, ("red", "red"): 0.75, ("blue", "blue"): 0.25}
    assert groups.figure == Figure(pytest.approx(0.75 / 3 + 0.25 / 2), 1 / 3, 0.5, 1 / 3)
    # Fay has no team: 10 of the 65 links.
    assert groups.note.startswith("15% of the links lack a value")
    assert described(result).group_columns == ("side", "team")
    with pytest.raises(InputError, match=r"no column 'age'.*side, team"):
        described(result, by="age")


def test_a_link_of_several_ties_counts_under_the_rarest():
    result = drawn(SEEN, BY_BO)
    graph = Graph.from_edges([("Ann", "Bo", 0.5), ("Bo", "Cy", 0.5), ("Bo", "Di", 0.5)])
    graph = graph.knowing(ties=Ties(("street", "home"), np.array([1, 3, 3])))
    ties = describe(graph, result, TRUTH)["ties"]
    assert ties.to_frame()[["tie", "estimate", "true"]].to_numpy().tolist() == [
        ["home", 2 / 3, 0.5],
        ["street", 1 / 3, 0.25],
    ]
    assert set(ties.nodes) == {"Cy", "Di"}


def test_suggests_those_in_doubt_on_whom_most_hangs():
    result = two_ways()
    check = described(result, TRUTH)["check_next"]
    assert check.nodes == worth_checking(result, result.observed) == ("Bo", "Eve", "Fay")
    assert check.rows()[0] == {
        "node": "Bo",
        "why": "may have got it from Ann and passed it to Cy and Di",
        "probability": 0.75,
        "true": True,
    }
    assert check.figure == Figure(1.25, 1, 2, 1)
    assert worth_checking(drawn(SEEN, BY_BO), result.observed) == ()


def test_the_truth_has_no_say_in_any_estimate():
    result = replace(two_ways(), node_probability={"Bo": 0.75, "Eve": 0.25, "Fay": 0.001, "Gus": 0.02})
    blind, told = described(result), described(result, TRUTH)
    assert blind["check_next"].nodes == ("Bo", "Eve")
    for name, finding in blind.items():
        assert (finding.sentence, finding.nodes) == (told[name].sentence, told[name].nodes)
        assert finding.columns == {column: told[name].columns[column] for column in finding.columns}


def test_with_nobody_unseen_it_asks_about_the_doubtful_links():
    one = {"1": (None, 0), "2": ("1", 1), "3": ("1", 1), "4": ("2", 2)}
    result = drawn({"1": 0, "2": 1, "3": 1, "4": 2}, one, one, one, one | {"4": ("3", 2)})
    found = describe(graph_of(result), result)
    assert found["check_next"].rows() == [{"node": "4", "why": "may have got it from node 2 (75%) or node 3 (25%)"}]
    assert "cannot be counted" in found["reached"].note
    assert found["spreaders"].sentence.startswith("Node 1 passed it on most, to 2 others, followed by node 2 (0.8)")


def test_one_tree_has_no_range_and_says_so():
    graph = graph_of(two_ways())
    found = describe(graph, cascinfer.infer(graph, SEEN), TRUTH)
    assert "no range" in found.basis and "no range" in str(found) and "90%" not in str(found)
    assert all(finding.figure.low is None and "low" not in finding.columns for finding in found.values())


def test_a_truth_without_parents_stands_only_beside_the_counts():
    found = described(two_ways(), replace(TRUTH, parents=None))
    assert [name for name, finding in found.items() if finding.truth] == ["reached", "check_next"]


@pytest.mark.parametrize("seen", [{"Ann": 0}, Observation({}, undated=["Ann", "Cy"], times={})], ids=["one", "undated"])
def test_the_least_data_still_gives_sentences(seen):
    graph = Graph.from_edges([("Bo", "Di", 0.5)], ["Ann", "Cy"])
    result = solve(graph, Observation(seen) if isinstance(seen, dict) else seen, "timed", sigma=0, time_limit=None)
    found = describe(graph, result)
    assert list(found) == ["reached", "spreaders", "check_next"]
    assert "nan" not in str(found) and "None" not in str(found)


def test_bad_arguments_are_named():
    graph = graph_of(two_ways())
    with pytest.raises(InputError, match="result that infer returned"):
        describe(graph, SEEN)
    with pytest.raises(InputError, match="no tree to describe"):
        describe(graph, cascinfer.infer(graph, {"Cy": 0, "Ann": 1}))
    with pytest.raises(InputError, match="must be a Cascade"):
        describe(graph, two_ways(), SEEN)
    with pytest.raises(KeyError, match="only: reached"):
        described(two_ways())["ties"]


@pytest.mark.parametrize(("sample", "solver"), [("lesmis", "posterior"), ("school", "timed")])
def test_a_samplers_findings_match_a_plain_count_over_its_draws(sample, solver):
    dataset = load_sample(sample)
    seen = cascinfer.hide(dataset.cascades[0], 0.4)
    result = solve(dataset.graph, seen, solver, time_limit=None)
    found, trees = describe(dataset.graph, result), list(result.draws)
    assert found["reached"].figure.estimate == pytest.approx(np.mean([len(tree) for tree in trees]))
    children = Counter(parent for tree in trees for parent in tree.parents.values())
    for row in found["spreaders"].rows():
        assert row["estimate"] == pytest.approx(children[row["node"]] / len(trees))
    assert found["spreaders"].columns["estimate"][0] == pytest.approx(max(children.values()) / len(trees))
    assert len(found["check_next"].nodes) == 10 and not set(found["check_next"].nodes) & set(seen.reached)


def test_a_whole_dated_cascade_is_its_own_truth_in_steps():
    """The true tree's steps are generations, and the solver's are stretches of time."""
    dataset = load_sample("school")
    truth = replace(dataset.cascades[0], reported=None)
    seen = cascinfer.hide(truth, 0).with_step_length(7)
    result = replace(two_ways(), draws=None, solver="wbct", steps=dict(seen), observed=seen)
    table = describe(dataset.graph, result, truth)["reached"].to_frame()
    assert table["true"].tolist() == table["seen"].tolist()
