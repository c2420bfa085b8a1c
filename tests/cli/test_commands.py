import json

import pytest

import cascinfer
from cascinfer.cli import _parser, app, main
from cascinfer.support.locations import app_folder

GRAPH, SEEN = (str(app_folder() / "sample_data" / f"paper-{kind}.csv") for kind in ("graph", "observation"))
TREE = {"Bill": "Ann", "Jack": "Ann", "Mike": "Jack", "Mary": "Mike"}


def test_infer_prints_json(capsys):
    assert main(["infer", GRAPH, SEEN, "--solver", "pct-lp", "--time-limit", "inf", "--format", "json"]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert (answer["status"], answer["parents"], answer["sources"]) == ("optimal", TREE, ["Ann"])


def test_infer_writes_a_tree_that_loads_back(tmp_path):
    assert main(["infer", GRAPH, SEEN, "-o", str(tmp_path / "tree.csv")]) == 0
    assert cascinfer.read_cascades(tmp_path / "tree.csv")[0].parents == TREE


def test_known_and_ruled_out_links_shape_the_tree_and_are_in_the_json(capsys):
    facts = ["--known", "Bill", "Mike", "--ruled-out", "Ann", "Jack", "--from-outside", "Ann"]
    assert main(["infer", GRAPH, *facts, SEEN, "--solver", "posterior", "--time-limit", "inf", "--format", "json"]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert (answer["known"], answer["ruled_out"]) == ({"Mike": "Bill", "Ann": None}, [["Ann", "Jack"]])
    assert answer["parent_probability"]["Mike"] == {"Bill": pytest.approx(1)}
    assert answer["parents"]["Mike"] == "Bill" and "Ann" not in answer["parent_probability"]["Jack"]
    low, high = answer["posterior"]["sigma_range"]
    assert low <= answer["posterior"]["sigma"] <= high and f"{high:.2f}" in answer["notices"][0]


def test_a_file_of_trees_is_enough(tmp_path, capsys):
    (tmp_path / "threads.csv").write_text("cascade,node,parent\nx,a,\nx,b,a\ny,c,\ny,d,c\ny,e,d\n")
    assert main(["infer", str(tmp_path / "threads.csv"), "--format", "json"]) == 0
    printed = capsys.readouterr()
    assert json.loads(printed.out)["parents"] == {"d": "c", "e": "d"} and "Took the largest, 'y'" in printed.err
    assert main(["infer", str(tmp_path / "threads.csv"), "--format", "json", "--cascade-name", "x"]) == 0
    assert json.loads(capsys.readouterr().out)["parents"] == {"b": "a"}


def test_no_tree_exits_1_with_the_reason(capsys):
    assert main(["infer", GRAPH, SEEN, "--solver", "wpct-sp"]) == 1
    printed = capsys.readouterr()
    assert not printed.out and "Mary is seen at step 3" in printed.err


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["infer", "missing.csv", SEEN], "missing.csv"),
        (["infer", GRAPH, SEEN, "-o", "no/such/folder.csv"], "Cannot write"),
        (["infer", GRAPH], "Give a second file"),
        (["infer", GRAPH, SEEN, "--known", "Ann", "Bill", "--from-outside", "Bill"], "both from Ann and from outside"),
        (["infer", GRAPH, SEEN, "--ruled-out", "Anne", "Bill"], "Did you mean 'Ann'"),
        (["simulate", GRAPH, "--source", "Anne"], "Did you mean 'Ann'"),
        (["simulate", GRAPH, "--count", "0"], "--count"),
        (["--port", "0"], "port"),
    ],
)
def test_bad_input_exits_2(arguments, words, capsys):
    assert main(arguments) == 2
    assert words in capsys.readouterr().err


def test_notices_go_to_standard_error(tmp_path, capsys):
    (tmp_path / "bare.csv").write_text("source,target\nAnn,Bill\n")
    assert main(["simulate", str(tmp_path / "bare.csv")]) == 0
    printed = capsys.readouterr()
    assert printed.err.startswith("Notice:") and printed.out.startswith("cascade,node,parent,step")


def test_a_simulated_observation_can_be_inferred(tmp_path):
    cascades, seen = str(tmp_path / "cascades.csv"), str(tmp_path / "seen.csv")
    assert main(["simulate", GRAPH, "--count", "3", "--min-size", "4", "-o", cascades, "--observation", seen]) == 0
    simulated = cascinfer.read_cascades(cascades)
    assert [len(cascade) >= 4 for cascade in simulated] == [True] * 3
    assert cascinfer.read_observation(seen).items() < simulated[0].steps.items()
    assert main(["infer", GRAPH, seen]) == 0


def test_the_app_listens_on_loopback_unless_told_otherwise():
    assert "--server.address=127.0.0.1" in app.streamlit_options(_parser().parse_args([]))
    command = app.streamlit_options(_parser().parse_args(["--host", "0.0.0.0", "--port", "9000"]))
    assert {"--server.address=0.0.0.0", "--server.port=9000"} <= set(command)
