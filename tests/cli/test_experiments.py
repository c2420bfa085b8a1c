import io

import pandas as pd
import pytest

import cascinfer
from cascinfer.cli import main
from cascinfer.session.samples import sample_file

GRAPH, CASCADES = (str(sample_file("karate", kind)) for kind in ("graph", "cascades"))
QUICK = ["--solvers", "wbct,pct-greedy", "--repetitions", "1", "--workers", "1"]


def evaluate(capsys, *arguments):
    assert main(["evaluate", *map(str, arguments), *QUICK]) == 0
    printed = capsys.readouterr()
    return pd.read_csv(io.StringIO(printed.out)), printed.err


def test_evaluate_prints_the_pooled_cases_and_scores_only_unseen_cascades(capsys, tmp_path):
    files = ["--cases", tmp_path / "cases.csv", "--report", tmp_path / "report.html"]
    pooled, notices = evaluate(capsys, GRAPH, CASCADES, "--sigmas", "0.3,0.6", "--learn", "0.75", *files)
    cases = pd.read_csv(tmp_path / "cases.csv")
    sums = cases.groupby(["sigma", "solver"])[["hits", "hidden"]].sum()
    assert pooled.set_index(["sigma", "solver"]).rec.to_dict() == pytest.approx(
        (sums.hits / sums.hidden).to_dict(), abs=1e-6
    )
    assert cases.cascade.nunique() == 4
    assert "Not scored: the 12 cascades" in notices
    assert "Perfect trees" in (tmp_path / "report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("arguments", "column", "values"),
    [
        ([CASCADES, "--study", "depth"], "depth", {3, 4, 5, 6}),
        ([CASCADES, "--study", "late", "--delay", "2"], "delay", {0, 1, 2}),
        (["--study", "speed", "--sigmas", "0.3"], "sigma", {0.3, 0.5}),
    ],
)
def test_each_study_varies_its_own_column(capsys, arguments, column, values):
    assert set(evaluate(capsys, GRAPH, *arguments)[0][column]) == values


def test_learn_writes_a_graph_that_loads_back_and_the_other_cascades(capsys, tmp_path):
    graph, rest, report = (str(tmp_path / name) for name in ("graph.csv", "rest.csv", "report.html"))
    assert main(["learn", GRAPH, CASCADES, "--share", "0.75", "--rest", rest, "--report", report, "-o", graph]) == 0
    before, after = cascinfer.read_graph(GRAPH).to_networkx(), cascinfer.read_graph(graph).to_networkx()
    assert set(before.edges) == set(after.edges)
    assert set(before.edges(data="probability")) != set(after.edges(data="probability"))
    assert len(cascinfer.read_cascades(rest)) == 4
    assert "Converged after" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["evaluate", GRAPH], "needs a file of true cascades"),
        (["evaluate", GRAPH, CASCADES, "--solvers", "best"], "no solver 'best'"),
        (["evaluate", GRAPH, CASCADES, "--workers", "0"], "--workers"),
        (["evaluate", GRAPH, CASCADES, "--learn", "1"], "learned from every cascade"),
        (["evaluate", GRAPH, CASCADES, "--study", "late", "--sigmas", "0.3"], "as --sigma"),
        (["evaluate", GRAPH, CASCADES, "--report", "no/such/folder.html"], "Cannot write"),
        (["evaluate", GRAPH, str(sample_file("lesmis", "cascades"))], "is not in the graph"),
        (["learn", GRAPH, CASCADES, "--rest", "unwritten.csv"], "No cascade is left"),
    ],
)
def test_bad_input_exits_2(arguments, words, capsys):
    assert main(arguments) == 2
    assert words in capsys.readouterr().err
