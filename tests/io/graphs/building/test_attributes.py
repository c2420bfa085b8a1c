import io
import json

import networkx as nx
import pandas as pd
import pytest

from cascinfer.preparing.networkx_graphs import from_networkx

ATTRIBUTES = {"ward": {"a": "East", "b": "<b>West</b>"}, "age": {"a": "34"}}
NODES = pd.DataFrame({"ward": ["East", "<b>West</b>", "North"], "Id": ["a", "b", "z"], "age": [34, None, 9]})


def network():
    graph = nx.DiGraph([("a", "b")])
    graph.add_nodes_from([("a", {"ward": "East", "age": 34}), ("b", {"ward": "<b>West</b>"})])
    return graph


@pytest.mark.parametrize("write", [nx.write_graphml, nx.write_gexf, nx.write_gml, None])
def test_a_file_keeps_its_node_columns(read, write):
    file = io.BytesIO()
    write(network(), file) if write else file.write(json.dumps(nx.node_link_data(network())).encode())
    assert read.graph(file.getvalue()).attributes == ATTRIBUTES


def test_networkx_keeps_its_node_data():
    graph = network()
    graph.add_node("b", age=float("nan"), pos=[1, 2])
    assert from_networkx(graph)[0].attributes == ATTRIBUTES


def test_a_default_holds_for_every_node(read):
    graph = read.graph(
        '<graphml><key id="k" for="node" attr.name="ward"><default>East</default></key>'
        '<graph><node id="a"/><node id="b"><data key="k">West</data></node></graph></graphml>'
    )
    assert graph.attributes == {"ward": {"a": "East", "b": "West"}}


def test_a_table_of_nodes(read, tmp_path):
    NODES.to_csv(path := tmp_path / "nodes.csv", index=False, float_format="%g")
    for table in (path, path.read_bytes(), NODES):
        assert read.graph("a,b\n", nodes=table).attributes == ATTRIBUTES
        assert "Left out 1 row not in the network, such as 'z'" in read.notices
    assert not read.graph("x,y\nv,w\n", nodes=NODES).attributes
    assert "was not used" in read.notices


def test_a_second_sheet(read):
    with pd.ExcelWriter(file := io.BytesIO()) as workbook:
        NODES.to_excel(workbook, sheet_name="Vertices", index=False)
        pd.DataFrame({"Vertex 1": ["a"], "Vertex 2": ["b"]}).to_excel(workbook, sheet_name="Edges", index=False)
    assert read.graph(file.getvalue()).attributes == ATTRIBUTES
