"""A line list says more than who and when. Each fact is taken whatever its heading, is told, and can be turned off."""

from dataclasses import replace
from datetime import date

import pytest

import cascinfer
from cascinfer import InputError
from cascinfer.data.facts import Facts
from cascinfer.data.observation import Observation
from cascinfer.io.writers import cascades_csv, observation_csv, tree_csv
from tests.viz.trees.by_hand import RESULT

MARCH_0 = (date(2024, 3, 1) - date(1970, 1, 1)).days - 1


def march(*days):
    return tuple(day and MARCH_0 + day for day in days)


def cases(heading, *cells, last_onset="2024-03-15"):
    rows = zip(("Ann", "Bob", "Cat"), ("2024-03-01", "2024-03-08", last_onset), cells, strict=True)
    return "\n".join([f"name,onset,{heading}", *map(",".join, rows)])


def test_recorded_parents_are_facts_of_an_observation_and_the_tree_of_a_cascade(read):
    content = cases("infected_by", "imported", "Ann", "")
    assert read.observation(content).facts == Facts({"Ann": None, "Bob": "Ann"})
    assert "Took 1 parent in 'infected_by' as known. To turn this off, set columns={'parent': None}" in read.notices
    assert not read.observation(content, columns={"parent": None}).facts
    tree, alone = read.cascades(content)
    assert (tree.parents, tree.facts, alone.facts) == ({"Bob": "Ann"}, Facts({"Ann": None}), Facts())


@pytest.mark.parametrize(
    "column",
    [
        ("imported", "no", "yes", ""),
        ("is_import", "0", "1", "0"),
        ("Travel-associated", "FALSE", "TRUE", "FALSE"),
        ("origin of case", "Local", "Imported", "Contact of imported case"),
        ("transmission", "Local", "Travel", "Local"),
        ("acquired", "locally", "acquired abroad", "unknown"),
    ],
)
def test_an_import(read, column):
    assert read.observation(cases(*column)).facts == Facts({"Bob": None})
    assert "1 node came from outside" in read.notices
    assert not read.observation(cases(*column), columns={"imported": None}).facts


def test_a_recorded_parent_overrules_an_import(read):
    assert read.observation(cases("infector,imported", ",yes", "Ann,yes", ",no")).facts.parents == {
        "Ann": None,
        "Bob": "Ann",
    }
    assert "Line 3: 'Bob' is marked as imported and has a parent" in read.notices


@pytest.mark.parametrize("heading", ["isolated", "Date of death", "quarantineStart", "deleted_at", "infectious_until"])
def test_an_end_of_spreading(read, heading):
    content = cases(heading, "never was", "2024-03-06 19:30", "not yet")
    assert read.observation(content).facts == read.cascades(content)[0].facts == Facts(ends={"Bob": MARCH_0 + 6})
    assert not read.observation(content, columns={"until": None}).facts


@pytest.mark.parametrize("cell", ["45357", "1709726400", "6 March 2024"])
def test_a_fact_may_be_spelled_unlike_the_times(read, cell):
    assert read.observation(cases("isolated", "", cell, "")).facts.ends == {"Bob": MARCH_0 + 6}


def test_the_first_of_several_ends_counts(read):
    seen = read.observation(cases("died,isolation", "2024-03-09,2024-03-03", "2024-03-20,", ","))
    assert seen.facts.ends == {"Ann": MARCH_0 + 3, "Bob": MARCH_0 + 20}


@pytest.mark.parametrize(
    "headings",
    ["exposure_start,exposure_end", "first contact,last contact", "ExposedFrom,ExposedTo", "earliest,latest"],
)
def test_an_exposure_window(read, headings):
    seen = read.observation(cases(headings, ",", "2024-03-02,2024-03-04", ",2024-03-09"))
    assert seen.facts.windows == {"Bob": march(2, 4), "Cat": march(None, 9)}
    assert seen.times["Bob"] == MARCH_0 + 8


def test_a_window_that_runs_backwards_is_left_out_aloud(read):
    assert not read.observation(cases("exposure_start,exposure_end", ",", "2024-03-04,2024-03-02", ",")).facts
    assert "Line 3: the window of 'Bob' ends before it starts" in read.notices


@pytest.mark.parametrize("heading", ["swab_date", "Reported", "date admitted", "dt_diag"])
def test_a_later_date_bounds_only_a_missing_onset(read, heading):
    content = cases(heading, "2024-03-20", "2024-03-09", "2024-03-12", last_onset="asymptomatic")
    for options in ({}, {"columns": {"reported": heading}}):
        seen = read.observation(content, **options)
        assert (seen.times, seen.undated) == ({"Ann": MARCH_0 + 1, "Bob": MARCH_0 + 8}, {"Cat"})
        assert seen.facts.windows == {"Cat": march(None, 12)}


def test_a_week_bounds_by_its_last_day_and_one_column_proves_the_order_of_another(read):
    content = cases("report_week", "2024-W09", "2024-W10", "2024-W11", last_onset="")
    assert read.observation(content).facts.windows == {"Cat": march(None, 17)}
    seen = read.observation("id,onset,isolated\na,01/03/2024,\nb,02/03/2024,13/03/2024\n")
    assert (seen.times["b"], seen.facts.ends["b"]) == march(2, 13)


@pytest.mark.parametrize(
    "column",
    [
        ("admitted", "2024-02-20", "2024-02-22", "2024-02-25"),
        ("first_contact", "2024-02-20", "2024-02-22", "2024-02-25"),
        ("quarantine_end", "2024-03-20", "2024-03-22", "2024-03-25"),
        ("isolated", "1", "0", "1"),
        ("days_to_isolation", "2", "3", "5"),
        ("isolation_day", "2", "3", "5"),
        ("sentiment", "positive", "negative", "positive"),
        ("hiv_status", "positive", "negative", "positive"),
        ("test", "yes", "no", "yes"),
        ("classification,pcr_result", "confirmed,positive", "probable,negative", "confirmed,positive"),
    ],
)
def test_what_only_sounds_like_a_fact_is_none(read, column):
    seen = read.observation(cases(*column, last_onset=""))
    assert (seen.facts, len(seen.reached)) == (Facts(), 3)


@pytest.mark.parametrize(
    "column",
    [
        ("case_def", "Lab confirmed", "Discarded", "Epi-linked"),
        ("anything", "Probable", "NOT A CASE", ""),
        ("PCR", "Detected", "Not detected", "Detected"),
        ("lab_result", "POS", "NEG", "POS"),
        ("result", "+", "-", "+"),
        ("is_case", "1", "0", "1"),
        ("sars_cov_2", "Detected", "Not detected", "Detected"),
    ],
)
def test_not_a_case(read, column):
    seen = read.observation(cases(*column))
    assert (set(seen.reached), seen.unreached) == ({"Ann", "Cat"}, {"Bob"})
    assert "1 node as not reached" in read.notices
    assert "Bob" in read.observation(cases(*column), columns={"reached": None})


def test_a_parent_was_reached_whatever_its_test_said(read):
    seen = read.observation(cases("infector,result", ",positive", ",negative", "Bob,positive"))
    assert (seen.facts.parents, seen.undated, seen.unreached) == ({"Cat": "Bob"}, {"Bob"}, frozenset())
    assert "Line 3: 'Bob' is marked as not reached but is named as a parent" in read.notices


def test_a_series_of_tests(read):
    rows = "a,1,pos a,20,neg b,2,neg b,5,neg b,9,pos b,11,pos c,3,neg c,6,neg d,4,pending"
    seen = read.observation("id,day,result\n" + rows.replace(" ", "\n"))
    assert (seen.times, seen.unreached, seen.facts.windows) == ({"a": 1, "b": 9}, {"c"}, {"b": (5, 9)})
    assert "'d' has no clear result" in read.notices and seen.attributes["result"]["b"] == "pos"


SNAPSHOTS = {
    "from and to": "id,onset_from,onset_to,ill\na,,2024-03-01,y\nb,2024-03-01,2024-03-15,y\nc,,,n\n",
    "two columns": "id,last_negative,first_positive\na,,2024-03-01\nb,2024-03-01,2024-03-15\nc,2024-03-15,\n",
    "a column a day": "id,2024-03-01,2024-03-15\na,1,1\nb,0,1\nc,0,0\n",
    "a row a day": "id,date,infected\na,2024-03-01,yes\nb,2024-03-01,no\nc,2024-03-01,no\n"
    "a,2024-03-15,yes\nb,2024-03-15,yes\nc,2024-03-15,no\n",
}


@pytest.mark.parametrize("content", SNAPSHOTS.values(), ids=SNAPSHOTS)
def test_a_snapshot_is_only_windows(read, content):
    for seen in (first := read.observation(content), read.observation(observation_csv(first))):
        assert (seen.times, seen.undated, seen.unreached) == ({}, {"a", "b"}, {"c"})
        assert seen.facts.windows == {"a": march(None, 1), "b": march(1, 15)}
        assert (seen.clock.dated, seen.clock.resolution) == (True, 1)
    with pytest.raises(InputError, match="only bounds the times"):
        read.cascades(content)


def test_facts_move_with_the_steps(read):
    (cascade,) = read.cascades("node,t,removed_at\na,3,6\nb,5,\n")
    assert (cascade.times, cascade.facts.ends) == ({"a": 0, "b": 2}, {"a": 3})


@pytest.mark.parametrize(
    "times",
    [
        {"a": date(2024, 3, 1), "=b": date(2024, 3, 4), "007": None},
        {"a": 0.25, "=b": 1 / 3, "007": None},
        None,
    ],
)
def test_an_export_loads_back_with_its_facts(read, times):
    seen = Observation.from_times(times, ["no"]) if times else Observation({"a": 0, "=b": 2}, undated=["007"])
    start = seen.times["a"]
    facts = Facts(
        {"a": None, "=b": "007", "unseen": "also unseen"},
        frozenset([("a", "=b"), ('x, "y"', "=b"), ("a", "far")]),
        {"007": (None, start + 2), "=b": (start - 1, start + 1)},
        {"a": start + 5},
    )
    again = read.observation(observation_csv(seen.knowing({"imported": {"=b": "yes"}}, facts=facts)))
    assert (again, again.undated, again.facts) == (seen, seen.undated, facts)
    assert again.attributes == {"imported": {"=b": "yes"}}


def test_an_export_of_cascades_keeps_their_facts(read):
    trees = read.cascades(cases("infector,died,imported", ",2024-03-09,yes", "Ann,,no", ",,yes"))
    assert [tree.facts for tree in read.cascades(cascades_csv(trees))] == [tree.facts for tree in trees]
    assert trees[0].facts == Facts({"Ann": None}, ends={"Ann": MARCH_0 + 9})


def test_the_frame_of_a_timed_result_is_no_record(read):
    assert not read.observation(RESULT.to_frame().to_csv(index=False)).facts


def test_an_inferred_tree_is_no_record(read):
    graph = cascinfer.Graph.from_edges([("a", "b", 0.5), ("b", "c", 0.5)])
    result = cascinfer.infer(graph, {"a": 0, "c": 2})
    marked = replace(result, observed=Observation({"a": 0, "c": 2}, facts=Facts({"a": None, "b": "a"})))
    for content in (
        tree_csv(result, graph),
        tree_csv(marked, graph),
        '{"solver": "wpct", "parents": {"b": "a", "c": "b"}}',
    ):
        seen = read.observation(content)
        assert (seen, seen.facts) == ({"a": 0, "b": 1, "c": 2}, Facts())
