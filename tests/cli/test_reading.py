import argparse

import pytest

from cascinfer.cli import reading


def parse(*words):
    reading.add_reader_options(parser := argparse.ArgumentParser())
    return parser.parse_args(words)


def test_graph_flags_reach_the_reader(tmp_path):
    (path := tmp_path / "edges").write_bytes("кто:кого:вес\nИван:b:0,125\n".encode("cp1251"))
    flags = ["--encoding=cp1251", "--graph-separator=:", "--graph-header=yes", "--decimal=,", "--column=source=кто"]
    flags += ["--column=target=2", "--column=node=ignored"]
    assert reading.graph_from(parse(*flags, "--reverse", "--scale=2"), path).probability("b", "Иван") == 0.25
    graph = reading.graph_from(parse(*flags, "--undirected", "--probabilities=0.5"), path)
    assert graph.probability("b", "Иван") == graph.probability("Иван", "b") == 0.5


@pytest.mark.filterwarnings("ignore::cascinfer.Notice")
def test_cascade_flags_reach_the_reader(tmp_path):
    (path := tmp_path / "seen").write_text(
        "cascade,node,parent,date\nx,a,,01/02/2024\nx,b,a,07/02/2024\ny,c,,01/01/2024\n"
    )
    args = parse("--column=parent=", "--date-order=day-first", "--step-length=2 days", "--cascade-name=x")
    assert reading.observation_from(args, path) == {"a": 0, "b": 3}
    assert [cascade.steps for cascade in reading.cascades_from(parse(), path)] == [{"a": 0, "b": 1}, {"c": 0}]


def test_an_unknown_role_lists_the_roles(capsys):
    with pytest.raises(SystemExit):
        parse("--column=tail=a")
    assert "source, target, weight" in capsys.readouterr().err
