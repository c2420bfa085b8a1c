"""Write, then read, is the identity."""

import csv
import io
import xml.etree.ElementTree as ET
from dataclasses import replace
from itertools import pairwise

import numpy as np
import openpyxl
import pandas as pd
from hypothesis import given, settings
from hypothesis import strategies as st

from cascinfer.clocks.clock import DAY, Clock
from cascinfer.data.cascade import Cascade
from cascinfer.data.graph import Graph
from cascinfer.data.graph_facts import History, Ties
from cascinfer.data.observation import Observation, seen_whole
from cascinfer.data.result import Result
from cascinfer.data.sampled import Timing
from cascinfer.io import writers
from cascinfer.io.names import tidy

AWKWARD = [
    "<b>x</b>", "</script>", "href", "![a](b)", "=1+1", "007", "张伟", "7", "7.0", "NA", "-1", "0", "'007", "'", "@a",
    "#tag", "# note", "// c", "% x", "a,b", "a;b", 'say "hi"', '"', "a\tb", "a\nb", "a|b", "source", "target", "node",
    "Total", "MARCH1", "1e5", "TRUE", "never", "a -> b", "{}", "graph [", "*Vertices 2", "---", "sep=;",
    "a;=1+1", "a;'=1", "a\t@b;-1",
]  # fmt: skip
# Readers tidy names, so these are all the names that a loaded graph can have.
NAMES = st.sampled_from(AWKWARD) | st.text(st.characters(exclude_categories=["Cs", "Cc", "Cn"]), min_size=1).map(
    tidy
).filter(bool)
seeded = settings(derandomize=True, database=None, deadline=None, max_examples=100)


@st.composite
def graphs(draw):
    names = draw(st.lists(NAMES, min_size=1, max_size=7, unique=True))
    pairs = st.tuples(st.sampled_from(names), st.sampled_from(names))
    edges = draw(st.dictionaries(pairs, st.floats(0, 1, exclude_min=True), max_size=12))
    return Graph.from_edges([(u, v, p) for (u, v), p in edges.items() if u != v], names)


@st.composite
def trees(draw, name=NAMES):
    nodes = draw(st.lists(NAMES, min_size=1, max_size=7, unique=True))
    roots = draw(st.integers(1, min(2, len(nodes))))
    parents = {nodes[at]: draw(st.sampled_from(nodes[:at])) for at in range(roots, len(nodes))}
    return Cascade.from_parents(draw(name), nodes[:roots], parents)


def as_result(tree):
    result = Result("feasible", "wpct", parents=tree.parents, sources=tree.sources, steps=tree.steps)
    return result, Graph.from_edges([(u, v, 0.25) for v, u in tree.parents.items()], tree.steps)


def contents(graph):
    network = graph.to_networkx()
    return set(network), set(network.edges(data="probability"))


@seeded
@given(graph=graphs())
def test_graph(read, graph):
    assert contents(read.graph(writers.graph_csv(graph))) == contents(graph)


@seeded
@given(cascades=st.lists(trees(), min_size=1, max_size=3, unique_by=lambda tree: tree.name), keep_parents=st.booleans())
def test_cascades(read, cascades, keep_parents):
    cascades = cascades if keep_parents else [Cascade(tree.name, tree.steps) for tree in cascades]
    assert read.cascades(writers.cascades_csv(cascades)) == cascades


@seeded
@given(
    steps=st.dictionaries(NAMES, st.integers(0, 10_000), min_size=1, max_size=7), unreached=st.sets(NAMES, max_size=3)
)
def test_observation(read, steps, unreached):
    observation = Observation(steps, unreached - steps.keys())
    assert read.observation(writers.observation_csv(observation)) == observation


@settings(seeded, max_examples=40)
@given(tree=trees(st.just("wpct")))
def test_tree(read, tree):
    result, graph = as_result(tree)
    assert read.cascades(writers.tree_csv(result, graph)) == [tree]
    assert read.cascades(writers.tree_xlsx(result, graph)) == [tree]
    assert contents(read.graph(writers.tree_graphml(result, graph))) == contents(graph)


CLOCKS = [
    (Clock(DAY, True, 1.0), st.integers(-40_000, 30_000).map(float)),
    (Clock(DAY, True, 1 / 1440), st.integers(28_000_000, 29_000_000).map(lambda minutes: minutes / 1440)),
    (Clock(DAY, True), st.floats(19_000, 20_000)),
    (Clock(1, True, 1.0), st.integers(1_700_000_000, 1_800_000_000).map(float)),
    (Clock(3_600, False, 0.5), st.integers(-10, 50).map(lambda halves: halves / 2)),
    (Clock(None, False, 1.0), st.sampled_from([0.0, 1.0, 2.0, 202_351.0, 20_240_301.0, 45_292.0])),
]
HEADINGS = st.sampled_from(["ward", "=x", "step", "parent", "date", "infected", "outbreak", "clock", "name", "状态"])
VALUES = st.sampled_from(["yes", "=1+1", "007", "a,b", "2024-03-01", "-2.5", "张伟"])


@st.composite
def dated_trees(draw, name=NAMES):
    tree, (clock, moments) = draw(trees(name)), draw(st.sampled_from(CLOCKS))
    nodes = st.sampled_from(list(tree.steps))
    times = draw(st.dictionaries(nodes, moments, min_size=1))
    return replace(
        tree,
        times=times,
        clock=clock,
        undated=frozenset(tree.steps.keys() - times.keys()),
        reported=draw(st.dictionaries(st.sampled_from(list(times)), moments)) or None,
        attributes=draw(st.dictionaries(HEADINGS, st.dictionaries(nodes, VALUES, min_size=1), max_size=2)),
    )


def facts(holder):
    return holder, holder.times, holder.clock, holder.undated, holder.attributes


@settings(seeded, max_examples=60)
@given(cascades=st.lists(dated_trees() | trees(), min_size=1, max_size=2, unique_by=lambda tree: tree.name))
def test_dated_cascades(read, cascades):
    assert list(map(facts, read.cascades(writers.cascades_csv(cascades)))) == list(map(facts, cascades))


@settings(seeded, max_examples=60)
@given(tree=dated_trees(), is_binned=st.booleans())
def test_dated_observation(read, tree, is_binned):
    seen = seen_whole(tree).keeping(tree.reached, ["nobody at all"])
    seen = seen.with_step_length(1 + max(seen.times.values()) / 3 - min(seen.times.values()) / 3) if is_binned else seen
    assert facts(read.observation(writers.observation_csv(seen))) == facts(seen)


def test_exports_keep_their_first_columns_and_spell_dates(read):
    assert writers.observation_csv(Observation({"a": 0}, ["b"])) == b"node,step\na,0\nb,not reached\n"
    assert writers.cascades_csv([Cascade("x", {"a": 0}, {})]) == b"cascade,node,parent,step\nx,a,,0\n"
    seen = read.observation("id,onset,ward\na,1.3.2024,B\nb,15.3.2024,\nc,,C\n", step_length="1 week")
    assert writers.observation_csv(seen).decode().splitlines() == [
        "node,step,date,clock,ward",
        "a,0,2024-03-01,dated unit=86400s resolution=1 step=7 given,B",
        "b,2,2024-03-15,,",
        "c,,,,C",
    ]
    assert read.observation(writers.observation_csv(seen), step_length="2 days") == {"a": 0, "b": 7}


def test_a_timed_forest_says_what_was_seen_and_how_sure_it_is(read):
    seen = read.observation("id,onset,name\na,2024-03-01,Ann\nc,2024-03-15,Cy\nz,2024-03-02,Zoe\n")
    times = {"a": 19_783.0, "b": 19_790.250000000004, "c": 19_797.0, "z": 19_784.0}
    ranges = {node: (time - 1, time + 1) for node, time in times.items()}
    result, graph = as_result(Cascade.from_parents("", "az", {"b": "a", "c": "b"}))
    timing = Timing(
        clock=seen.clock,
        ranges=ranges,
        interval=(7.0, 1.0),
        interval_estimated=False,
        interval_determined=True,
        lag=None,
        sigma=0.25,
        sigma_estimated=False,
        chains_agree=True,
        disagreement=0.0,
    )
    result = replace(result, times=times, timing=timing, observed=seen, parent_probability={"b": {"a": 0.75}})

    rows = list(csv.DictReader(io.StringIO(writers.tree_csv(result, graph).decode())))
    assert list(rows[0])[:5] == ["cascade", "node", "parent", "step", "edge_probability"]
    wanted = {"node": "b", "status": "inferred", "date": "2024-03-08", "earliest": "2024-03-07", "latest": "2024-03-09"}
    assert rows[2].items() >= (wanted | {"parent_probability": "0.75", "cluster": "1", "children": "1"}).items()
    for export in (writers.tree_csv, writers.tree_xlsx):
        (tree,) = read.cascades(export(result, graph))
        assert (tree.parents, tree.times, tree.clock.dated) == (result.parents, times, True)
        assert tree.attributes["name"] == seen.attributes["name"]
    drawn = read.graph(writers.tree_graphml(result, graph))
    assert contents(drawn) == contents(graph)
    assert (drawn.attributes["status"]["b"], drawn.attributes["date"]["b"]) == ("inferred", "2024-03-08")


def test_a_learned_graph_keeps_its_history(read):
    history = History(
        np.array([0.5, 0.0, 0.125, 1.0]), (6.5, 2.0), DAY, frozenset(f"{n:016x}" for n in range(2_500)), 0.25
    )
    history = replace(history, companies=((0, 2), (), (1, 2, 3)))
    graph = Graph.from_edges([("b", "007", 0.5), ("b", "a", 0.25)], ["z"]).knowing(history=history)
    data = writers.graph_csv(graph)
    assert pd.read_csv(io.BytesIO(data))["probability"].tolist()[:2] == [0.5, 0.25]
    back = read.graph(data)
    assert contents(back) == contents(graph)
    assert dict(zip(back.names, back.history.outside, strict=True)) == {"z": 0.5, "b": 0, "007": 0.125, "a": 1}
    assert [{back.names[at] for at in company} for company in back.history.companies] == [
        {"z", "007"},
        set(),
        {"b", "007", "a"},
    ]
    assert vars(replace(back.history, outside=None, companies=())) == vars(replace(history, outside=None, companies=()))
    assert max(map(len, data.splitlines())) < 32_767
    assert read.graph(data.replace(b"6.5", b"-1")).history is None
    assert "Only the probabilities were kept" in read.notices


def test_a_learned_graph_keeps_the_times_of_its_cascades(read):
    names = [f"n{k}" for k in range(250)]
    long, short = dict(zip(names, np.arange(250) / 3, strict=True)), {"n0": None, "n9": 0.0}
    companies, moments = (tuple(range(250)), (), (0, 9)), (tuple(long.values()), (), tuple(short.values()))
    history = History(np.full(250, 0.5), (1.0, 1.0), None, frozenset(), 0.5, companies, moments)
    graph = Graph.from_edges([(name, "n0", 0.5) for name in names[:0:-1]], names).knowing(history=history)
    back = read.graph(writers.graph_csv(graph))
    pairs = zip(back.history.companies, back.history.moments, strict=True)
    assert [{back.names[at]: time for at, time in zip(*pair, strict=True)} for pair in pairs] == [long, {}, short]


def test_a_spreadsheet_sees_text():
    names = ["<b>x</b>", "</script>", "href", "![a](b)", "=1+1", "007", "张伟", "12", "+1", "1-2"]
    result, graph = as_result(Cascade.from_parents("", names[:1], dict(zip(names[1:], names, strict=False))))

    data = writers.tree_csv(result, graph)
    assert data.startswith(b"\xef\xbb\xbf")
    cells = [row["node"] for row in csv.DictReader(io.StringIO(data.decode("utf-8-sig")))]
    assert cells == ["<b>x</b>", "</script>", "href", "![a](b)", "'=1+1", "'007", "张伟", "12", "'+1", "'1-2"]

    column = openpyxl.load_workbook(io.BytesIO(writers.tree_xlsx(result, graph))).active["B"][1:]
    assert [(cell.value, cell.data_type) for cell in column] == [(name, "s") for name in names]


def test_a_table_guards_its_text_and_not_its_numbers():
    table = pd.DataFrame({"=name": ["=1+1", None], "score": [-0.5, float("nan")], "size": [1, 2]})
    assert writers.table_csv(table) == b"'=name,score,size\n'=1+1,-0.5,1\n,,2\n"


def test_no_cell_is_a_formula_whatever_the_separator():
    names = ["a;=1+1", "b;=2+2;c", 'd;"=3"', "e\t+4", "f\n@g", "h; -5"]
    tree = Cascade.from_parents("x;=6", names[:1], dict(zip(names[1:], names, strict=False)))
    result, graph = as_result(tree)
    history = History(np.full(6, 0.5), None, None, frozenset(), companies=(tuple(range(6)),))
    files = [
        writers.graph_csv(graph.knowing(history=history, ties=Ties(("same k;=7",), np.ones(5, dtype=int)))),
        writers.cascades_csv([tree]),
        writers.observation_csv(Observation(tree.steps, attributes={"m;=8": {"a;=1+1": "n;=9"}})),
        writers.tree_csv(result, graph),
        writers.table_csv(pd.DataFrame({"o;=1": names})),
    ]
    for data in files:
        assert b'"a;\'=1+1"' in data
        for separator in ",;\t":
            rows = csv.reader(io.StringIO(data.decode("utf-8-sig"), newline=""), delimiter=separator)
            assert [cell for row in rows for cell in row if cell.lstrip('" ').startswith(tuple("=+-@"))] == []


def test_graphml_is_well_formed_and_keeps_names_apart():
    names = ["a\x01", "a\x02", "a\ufffd", "b\uffff"]
    result, graph = as_result(Cascade.from_parents("", names[:1], dict(zip(names[1:], names, strict=False))))
    graph = graph.knowing(attributes={"note\x0b": {"a\x01": "\x1b[0m"}})
    root = ET.fromstring(writers.tree_graphml(result, graph))
    ids = [node.get("id") for node in root.findall(".//{*}node")]
    assert len(set(ids)) == 4
    assert [(edge.get("source"), edge.get("target")) for edge in root.findall(".//{*}edge")] == list(pairwise(ids))
