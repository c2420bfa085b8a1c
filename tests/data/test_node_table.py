import io
from dataclasses import replace

import networkx as nx
import pandas as pd

import cascinfer
from cascinfer.data.facts import Facts
from cascinfer.data.node_table import clusters, node_table
from tests.viz.trees.by_hand import GRAPH, PARENTS, RESULT, WARD


def test_a_timed_result_as_a_frame():
    frame = RESULT.to_frame().set_index("node")
    assert frame.index[frame["status"] == "inferred"].tolist() == ["Hal"]
    hal = frame.loc["Hal"]
    assert [hal[name].day for name in ("earliest", "date", "latest")] == [4, 6, 8] and pd.isna(hal["seen_date"])
    wanted = {"parent": "Ada", "parent_probability": 0.8, "outside_probability": 0.2, "node_probability": 0.6}
    assert hal[list(wanted)].to_dict() == wanted
    assert frame.loc[["Ada", "Cy", "Dot"], ["cluster", "children"]].to_numpy().tolist() == [[1, 2], [1, 0], [2, 1]]
    assert frame.loc["Ada", WARD] == "north" and pd.isna(frame.loc["Uma", "seen_date"])


def test_nothing_is_made_up_for_a_case_without_links():
    frame = RESULT.to_frame().set_index("node")
    assert frame.loc["Una", ["date", "earliest", "latest", "cluster", "outside_probability"]].isna().all()
    assert frame.loc["Lone", "date"].day == 7 and pd.isna(frame.loc["Lone", "outside_probability"])
    assert (frame.loc["Uma", "date"].day, frame.loc["Ada", "outside_probability"]) == (9, 1)
    assert sorted(frame["cluster"].dropna().unique()) == [1, 2]


def test_known_and_ruled_out_links_are_marked():
    facts = Facts({"Ben": "Ada", "Lone": None}, frozenset([("Ben", "Cy"), ("Cy", "Zed"), ("Yan", "Zed")]))
    frame = replace(RESULT, observed=RESULT.observed.knowing(facts=facts)).to_frame().set_index("node")
    assert frame.loc[["Ben", "Lone", "Cy"], "parent_status"].tolist() == ["known", "known import", "inferred"]
    assert frame.loc["Lone", "outside_probability"] == 1 and pd.isna(frame.loc["Ada", "parent_status"])
    assert frame["ruled_out"].dropna().to_dict() == {"Ada": "Yan → Zed", "Cy": "Ben → Cy; Cy → Zed"}


def test_other_columns_join_in_and_never_replace_ours():
    columns = node_table(RESULT, attributes={**GRAPH.attributes, "cluster": {"Ada": "market"}}).columns
    ada, hal = map(columns["node"].index, ["Ada", "Hal"])
    assert (columns[WARD][ada], columns[WARD][hal]) == ("north", "south")
    assert (columns["cluster"][ada], columns["cluster (given)"][ada]) == (1, "market")


def test_names_keep_their_type_and_steps_get_no_dates():
    graph = cascinfer.Graph.from_edges([(1, 2, 0.5), (2, 3, 0.5)])
    result = cascinfer.infer(graph, {1: 0, 3: 2})
    assert result.to_frame().to_dict("list") == {
        "node": [1, 2, 3],
        "status": ["seen", "inferred", "seen"],
        "step": [0, 1, 2],
        "parent": [None, 1, 2],
        "cluster": [1, 1, 1],
        "children": [1, 1, 0],
    }
    assert repr(result) == "<Result of wpct: feasible, 3 nodes (1 inferred), source 1, depth 2>"
    nothing = cascinfer.infer(graph, {1: 0, 3: 1})
    assert nothing.to_frame().empty and not nothing.to_networkx() and nothing.reason in repr(nothing)


def test_the_networkx_forest_survives_graphml():
    nx.write_graphml_xml(RESULT.to_networkx(), file := io.BytesIO())
    tree = nx.parse_graphml(file.getvalue().decode())
    assert set(tree.edges) == {(parent, child) for child, parent in PARENTS.items()} and len(tree) == 10
    assert tree.nodes["Hal"]["date"] == "2024-03-06" and tree.edges["Hal", "Cy"]["probability"] == 0.55


def test_a_timed_summary_with_and_without_an_interval():
    assert repr(RESULT).endswith("10 nodes (1 inferred), 5 sources, 2024-03-01 to 2024-03-18, interval 5 days>")
    assert repr(replace(RESULT, timing=replace(RESULT.timing, interval=None))).endswith("2024-03-18>")


def test_clusters_are_numbered_by_size_however_deep():
    parents = {node: node - 1 for node in range(1, 5_000)} | {"b": "a"}
    numbers = clusters(["alone", "b", "a", *reversed(range(5_000))], parents)
    assert [numbers[node] for node in (0, 4_999, "a", "b", "alone")] == [1, 1, 2, 2, 3]
