import json

import pytest

import cascinfer
from cascinfer.cli import main
from cascinfer.findings import describe
from cascinfer.support.locations import app_folder

PAPER, SCHOOL = (
    [str(app_folder() / "sample_data" / f"{name}-{kind}.csv") for kind in ("graph", "observation")]
    for name in ("paper", "school")
)


@pytest.mark.filterwarnings("ignore::cascinfer.Notice")
def test_prints_what_the_library_finds_and_samples_by_default(capsys):
    graph = cascinfer.read_graph(PAPER[0])
    result = cascinfer.infer(graph, cascinfer.read_observation(PAPER[1]), "posterior", time_limit=None)
    assert main(["describe", *PAPER]) == 0
    assert capsys.readouterr().out == f"{describe(graph, result)}\n"


def test_dated_data_gives_dated_tables_with_ranges(capsys):
    assert main(["describe", *SCHOOL, "--by", "class", "--format", "json"]) == 0
    found = json.loads(capsys.readouterr().out)["findings"]
    assert "the same class" in found["groups"]["sentence"]
    last = found["reached"]["table"][-1]
    # Two of the 36 cases have no date.
    assert last["date"].startswith("2024-") and last["seen"] == 34 <= last["low"] < last["high"]


def test_one_table_as_csv(capsys):
    assert main(["describe", *PAPER, "--solver", "wpct", "--table", "spreaders"]) == 0
    assert capsys.readouterr().out.splitlines()[:2] == ["node,seen,estimate", "Ann,True,2.0"]


@pytest.mark.parametrize(
    ("flags", "code", "words"),
    [
        (["--solver", "wpct-sp"], 1, "No tree"),
        (["--solver", "wpct", "--table", "ties"], 2, "no table for ties. It gives: reached"),
        (["--solver", "wpct", "--by", "age"], 2, "no column 'age'"),
    ],
)
def test_what_cannot_be_given_is_named(flags, code, words, capsys):
    assert main(["describe", *PAPER, *flags]) == code
    assert words in capsys.readouterr().err
