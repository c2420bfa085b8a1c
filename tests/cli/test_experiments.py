import io

import pandas as pd
import pytest

import cascinfer
from cascinfer.cli import main
from cascinfer.session.samples import sample_file

GRAPH, CASCADES = (str(sample_file("karate", kind)) for kind in ("graph", "cascades"))
SCHOOL = [str(sample_file("school", kind)) for kind in ("graph", "cascades")]
QUICK = ["--solvers", "wbct,pct-greedy", "--repetitions", "1", "--workers", "1"]


def evaluate(capsys, *arguments):
    assert main(["evaluate", *QUICK, *map(str, arguments)]) == 0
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


def test_the_columns_are_the_released_ones_unless_timed_takes_part(capsys, tmp_path):
    scores = ["sigma", "solver", "cases", "prec", "rec", "f1", "prec_v", "prec_e", "f1_e", "no_tree", "timed_out"]
    common = [*SCHOOL, "--sigma", "0.3", "--cases", tmp_path / "cases.csv"]
    pooled, notices = evaluate(capsys, *common)
    assert list(pooled) == scores
    assert list(pd.read_csv(tmp_path / "cases.csv"))[-4:] == ["true_edges", "edges", "edge_hits", "error"]
    assert "given the true generations" in notices

    told = ["--solvers", "timed,wbct", "--interval", "6,2.5", "--lag", "2", "--report", tmp_path / "report.html"]
    pooled, _ = evaluate(capsys, *common, *told)
    timed = pd.read_csv(tmp_path / "cases.csv").query("solver == 'timed'")
    assert list(pooled) == [*scores, "time_error"]
    expected = [timed.time_error.sum() / timed.timed_hits.sum(), float("nan")]
    assert pooled.time_error.tolist() == pytest.approx(expected, abs=1e-5, nan_ok=True)
    report = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "Time error in days" in report
    assert "an interval of 6 ± 2.5 days, and assumes a lag of 2 days" in report


def test_the_share_with_no_tree_is_told_in_the_notices_and_the_report(capsys, tmp_path):
    (graph := tmp_path / "graph.csv").write_text("source,target,probability\na,b,0.5\nb,c,0.5\n")
    steps = {"fits": "abc", "early": "acb", "reversed": "cba", "upstream": "bac"}
    rows = [f"{name},{node},{step}" for name, order in steps.items() for step, node in enumerate(order)]
    (cascades := tmp_path / "cascades.csv").write_text("\n".join(["cascade,node,step", *rows]))
    _, notices = evaluate(capsys, graph, cascades, "--sigma", "0", "--report", tmp_path / "report.html")
    assert "No tree was found in 75% of the 8 cases" in notices
    report = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "No tree was found in 75%" in report
    assert "<small>no tree in 75%</small>" in report


def test_a_saved_graph_does_not_score_the_cascades_that_it_learned_from(capsys, tmp_path):
    assert main(["learn", *SCHOOL, "--share", "0.75", "-o", str(tmp_path / "learned.csv")]) == 0
    pooled, notices = evaluate(capsys, tmp_path / "learned.csv", SCHOOL[1], "--sigma", "0.5")
    assert set(pooled.cases) == {3}
    assert "Not scored: the 9 cascades" in notices


@pytest.mark.filterwarnings("error:The source is:cascinfer.Notice")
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
        (["evaluate", GRAPH, CASCADES, "--interval", "6,2"], "for the solver timed"),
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
