"""Write, then read, is the identity."""

import csv
import io

import openpyxl
import pandas as pd
from hypothesis import given, settings
from hypothesis import strategies as st

from cascinfer.cascade import Cascade
from cascinfer.graph import Graph
from cascinfer.io import writers
from cascinfer.io.names import tidy
from cascinfer.observation import Observation
from cascinfer.result import Result

AWKWARD = [
    "<b>x</b>", "</script>", "href", "![a](b)", "=1+1", "007", "张伟", "7", "7.0", "NA", "-1", "0", "'007", "'", "@a",
    "#tag", "# note", "// c", "% x", "a,b", "a;b", 'say "hi"', '"', "a\tb", "a\nb", "a|b", "source", "target", "node",
    "Total", "MARCH1", "1e5", "TRUE", "never", "a -> b", "{}", "graph [", "*Vertices 2", "---", "sep=;",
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
