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


@pytest.mark.filterwarnings("ignore::cascinfer.Notice")
@pytest.mark.parametrize("flags", ["--groups home team --position x y", "--groups=home,team --position=x,y"])
def test_a_list_of_cases_becomes_the_graph(tmp_path, flags):
    (path := tmp_path / "cases").write_text("id,nick,home,team,x,y\n1,a,h,t,0,0\n2,b,h,u,0,0\n3,c,k,u,0,5\n")
    graph = reading.graph_from(parse(*flags.split(), "--column=node=nick"), path)
    assert graph.names == ("a", "b", "c")
    assert graph.ties.kinds == ("same home", "same team", "within a distance of 5", "anyone else")


@pytest.mark.filterwarnings("ignore::cascinfer.Notice")
def test_distances_and_a_table_of_nodes(tmp_path):
    (path := tmp_path / "edges").write_text("a,c,1\nb,c,5\n")
    (nodes := tmp_path / "nodes").write_text("name,ward\na,East\n")
    graph = reading.graph_from(parse("--distances", f"--nodes={nodes}"), path)
    assert graph.probability("a", "c") == pytest.approx(0.75)
    assert graph.attributes == {"ward": {"a": "East"}}


def test_an_unknown_role_lists_the_roles(capsys):
    with pytest.raises(SystemExit):
        parse("--column=tail=a")
    assert "source, target, weight" in capsys.readouterr().err


@pytest.mark.filterwarnings("ignore::cascinfer.Notice")
def test_contacts_distances_and_groups_reach_the_reader(tmp_path):
    (links := tmp_path / "links").write_text("from,to,met,km\na,b,01/02/2024,3\nb,c,07/02/2024,90\n")
    (cases := tmp_path / "cases").write_text("id,home\nc,h\nd,h\n")
    flags = ["--column=end=met", "--date-order=day-first", "--max-distance=10", f"--nodes={cases}", "--groups=home"]
    graph = reading.graph_from(parse(*flags), links)
    assert set(graph.to_networkx().edges) == {("a", "b"), ("c", "d"), ("d", "c")}
    assert [graph.contacts.clock.label(time) for time in graph.contacts.last] == ["2024-02-01"]


@pytest.mark.filterwarnings("ignore::cascinfer.Notice")
def test_the_cases_are_named_as_in_the_network(tmp_path):
    (links := tmp_path / "links").write_text("source_key,target_key\nk1,k2\n")
    (cases := tmp_path / "cases").write_text("key,case_id,step\nk1,C-1,0\nk2,C-2,1\n")
    assert reading.observation_from(parse(), cases, reading.graph_from(parse(), links)) == {"k1": 0, "k2": 1}


@pytest.mark.filterwarnings("ignore::cascinfer.Notice")
def test_the_parents_of_a_file_given_alone_are_its_edges(tmp_path):
    (path := tmp_path / "cases").write_text("who,told_by,step\na,,0\nb,a,1\n")
    args = parse("--column=node=who", "--column=parent=told_by")
    args.observation = None
    assert list(reading.graph_from(args, path).to_networkx().edges) == [("a", "b")]
