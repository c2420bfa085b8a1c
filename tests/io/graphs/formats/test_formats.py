import io
import json

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse

from cascinfer import InputError

EDGES = {("Ann Lee", "José"): 0.7, ("José", "007"): 0.25, ("007", "7"): 0.5, ("Ann Lee", "NA"): 0.125}
NODES = {"Ann Lee", "José", "007", "7", "NA", "alone & well"}


def written(write):
    def to_bytes(graph):
        write(graph, file := io.BytesIO())
        return file.getvalue()

    return to_bytes


WRITERS = {
    "GraphML": written(nx.write_graphml),
    "GraphML in UTF-16": written(lambda graph, file: nx.write_graphml(graph, file, encoding="utf-16")),
    "GraphML in Latin-1": written(lambda graph, file: nx.write_graphml(graph, file, encoding="iso-8859-1")),
    "GEXF": written(nx.write_gexf),
    "GML": written(nx.write_gml),
    "Pajek": written(nx.write_pajek),
    "node-link": lambda graph: json.dumps(nx.node_link_data(graph)),
    "node-link with links": lambda graph: json.dumps(nx.node_link_data(graph, edges="links"), indent=2),
    "adjacency JSON": lambda graph: json.dumps(nx.adjacency_data(graph)),
    "Cytoscape JSON": lambda graph: json.dumps(nx.cytoscape_data(graph)),
    "pandas matrix": lambda graph: nx.to_pandas_adjacency(graph).to_csv(),
    "matrix with a corner": lambda graph: nx.to_pandas_adjacency(graph).to_csv(index_label="from/to"),
    "matrix without row labels": lambda graph: nx.to_pandas_adjacency(graph).to_csv(index=False),
    "matrix with gaps": lambda graph: nx.to_pandas_adjacency(graph, nonedge=np.nan).to_csv(sep=";", decimal=","),
    "matrix with shuffled columns": lambda graph: nx.to_pandas_adjacency(graph).iloc[:, ::-1].to_csv(sep="\t"),
    "matrix in a workbook": written(lambda graph, file: nx.to_pandas_adjacency(graph).to_excel(file)),
}


@pytest.mark.parametrize("kind", [nx.DiGraph, nx.Graph, nx.MultiDiGraph])
@pytest.mark.parametrize("write", WRITERS.values(), ids=WRITERS)
def test_what_networkx_and_pandas_write(read, write, kind):
    graph = kind()
    graph.add_weighted_edges_from((u, v, p) for (u, v), p in EDGES.items())
    graph.add_nodes_from(sorted(NODES))
    expected = EDGES if graph.is_directed() else EDGES | {(v, u): p for (u, v), p in EDGES.items()}
    assert read.edges(write(graph)) == expected
    assert set(read.graph(write(graph)).names) == NODES


@pytest.mark.parametrize("dense", [True, False])
@pytest.mark.parametrize("symmetric", [True, False])
def test_what_scipy_writes(read, dense, symmetric):
    matrix = np.array([[0, 0.5, 0, 0], [0, 0, 0.25, 0], [0, 0, 0, 0], [0, 0, 0, 0]])
    matrix = matrix + matrix.T * symmetric
    scipy.io.mmwrite(file := io.BytesIO(), matrix if dense else scipy.sparse.coo_array(matrix))
    expected = {(str(u + 1), str(v + 1)): matrix[u, v] for u, v in zip(*matrix.nonzero(), strict=True)}
    assert read.edges(file.getvalue()) == expected
    assert len(read.graph(file.getvalue())) == 4


IGRAPH = """<graphml><key id="v_name" for="node" attr.name="name"/>
<key id="e" for="edge" attr.name="weight"><default>0.5</default></key><graph edgedefault="directed">
<node id="n0"><data key="v_name">a</data></node><node id="n1"><data key="v_name">b</data></node>
<node id="n2"><data key="v_name">c</data></node><edge source="n0" target="n1"/>
<edge source="n1" target="n2" directed="false"><data key="e">0.25</data></edge></graph></graphml>"""
YED = """<graphml xmlns:y="y"><key id="d6" for="node" yfiles.type="nodegraphics"/><graph edgedefault="directed">
<node id="n0"><data key="d6"><y:ShapeNode><y:NodeLabel>a<y:LabelModel/></y:NodeLabel></y:ShapeNode></data></node>
<node id="n1"><data key="d6"><y:ShapeNode><y:NodeLabel>b</y:NodeLabel></y:ShapeNode></data></node>
<edge source="n0" target="n1"/></graph></graphml>"""
GEPHI = """<gexf xmlns="http:///odd"><graph defaultedgetype="directed">
<attributes class="edge"><attribute id="0" title="probability"/></attributes>
<nodes><node id="0.0" label="a"/><node id="1.0" label="b"/></nodes><edges>
<edge source="0.0" target="1.0" weight="9" type="undirected">
<attvalues><attvalue for="0" value="0.5"/></attvalues></edge>
</edges></graph></gexf>"""


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (IGRAPH, "a>b:0.5 b>c:0.25 c>b:0.25"),
        (YED, "a>b:1"),
        (GEPHI, "a>b:0.5 b>a:0.5"),
        ('Creator "x"\ngraph [ directed 1 node [ id 1 label "é" ] node [ id 2 label "b" graphics [ x 1 ] ]\n'
         "edge [ source 1 target 2 ] edge [ source 1 target 2 ] ]", "é>b:1"),
        ('graph [ directed 1 node [ id 1 label "a" ] node [ id 2 label "a" ] edge [ source 1 target 2 ] ]',
         "a_(1)>a_(2):1"),
        ('% two modes\n*Vertices 3 1\n1 "a b"\n2 "c"\n3 "d"\n*Matrix\n0.5 0\n', "a_b>c:0.5"),
        ('*Vertices 3\n*Arcslist :1 "likes"\n1 2 3\n*Edgeslist :2\n2 3\n', "1>2:0.5 1>3:0.5 2>3:0.5 3>2:0.5"),
        ("*Network n\n*Vertices 2\n1 a\n2 b\n*Arcs\n1 2 0.5 c Blue\n*Partition p\n*Vertices 2\n1\n2\n", "a>b:0.5"),
        ("%MatrixMarket matrix coordinate pattern symmetric \n2 2 1\n2 1", "1>2:1 2>1:1"),
        ("%%MatrixMarket matrix coordinate integer general\n1 2 1\n1 1 4\n", "L1>R1:1"),
        ('{"nodes":[{"name":"1"},{"name":"0"}],"links":[{"source":0,"target":1,"value":0.5}]}', "1>0:0.5"),
        ('{"nodes":[{"id":1},{"id":0}],"links":[{"source":0,"target":1}]}', "0>1:1"),
        ('{"nodes":[{"id":"a"},{"id":"b"}],"links":[{"source":0,"target":1}]}', "a>b:1"),
        ('{"nodes":[{"id":1,"label":"a"},{"id":2,"label":"b"}],"edges":[{"from":1,"to":2}]}', "a>b:1"),
        ('[{"source":"a","target":"b","weight":0.5}]', "a>b:0.5"),
        ('[["a","b",0.5]]', "a>b:0.5"),
        ("0,a.com\n1,b.com\n2,c.com\n\n0,1\n", "a.com>b.com:1"),
        ("0,0\n1,1\n\n0,1,0.5\n", "0>1:0.5"),
        ('"","X1","Mike.Ross"\n"1",0,0.5\n"Mike Ross",0,0\n', "1>Mike_Ross:0.5"),
        ('"a" "b"\n"a" 0 0.5\n"b" 0 0\n', "a>b:0.5"),
        (";a;b;c\na;0;0;1\nb;0;0;1\nc;0;0;0\n", "a>c:0.5 b>c:0.5"),
        ("id,1,2,3\n1,0,0.5,0\n2,0,0,0.25\n3,0,0,0\n", "1>2:0.5 2>3:0.25"),
        ("sender,b,c\na,0.5,0\nb,0,0.25\n", "a>b:0.5 b>c:0.25"),
        ("1 2 3\n2 3 1\n3 1 2\n", "1>2:1 2>3:1 3>1:1"),
        ("a,b,c,\n0,0.5,0,a\n0,0,0.25,b\n0,0,0,c\n", "a>b:0.5 b>c:0.25"),
        (",a,b,c,Remarks\na,0,0.5,0,new\nb,0,0,0.25,\nc,0,0,0,old\n", "a>b:0.5 b>c:0.25"),
        (",a,b\na,0,0.5\nb,0,0\nTotal,0,0.5\n", "a>b:0.5"),
        ("0 1 0\n0 0 1\n0 0 0\n", "0>1:1 1>2:1"),
        ("1 2 1\n2 3 1\n3 1 1\n", "1>2:1 2>3:1 3>1:1"),
    ],
)  # fmt: skip
def test_what_other_tools_write(read, content, expected):
    assert {f"{u}>{v}:{p:g}".replace(" ", "_") for (u, v), p in read.edges(content).items()} == set(expected.split())


def test_ids_can_be_kept(read):
    assert read.graph(GEPHI, use_ids=True).names == ("0.0", "1.0")


def test_a_workbook_gives_up_its_edges_wherever_they_stand(read):
    with pd.ExcelWriter(file := io.BytesIO()) as workbook:
        pd.DataFrame({"Id": [1], "Label": ["x"]}).to_excel(workbook, sheet_name="Nodes", index=False)
        edges = pd.DataFrame({"From": [7, "007", 8], "To": [12.0, "NA", 12], "Weight": [0.5, 0.25, 1]})
        edges.to_excel(workbook, sheet_name="Links", index=False, startrow=3, startcol=2)
        workbook.sheets["Links"]["C1"] = "Who talks to whom"
        workbook.sheets["Links"]["C7"].number_format = "0000"
    assert read.edges(file.getvalue()) == {("7", "12"): 0.5, ("007", "NA"): 0.25, ("0008", "12"): 1}
    assert "Read the sheet 'Links', and not 'Nodes'" in read.notices
    with pytest.raises(InputError, match="list of nodes"):
        read.graph(file.getvalue(), sheet="Nodes")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (IGRAPH[:-30], "Line 5 is not valid XML"),
        (IGRAPH.replace("0.25", "often"), "Line 5: 'weight' is 'often'"),
        (IGRAPH.replace(' target="n1"', ""), "Line 4: 'target' is empty"),
        ("graph [\n node [ id 1 ]\n edge [ source 1", "line 3 is never closed"),
        ("*Vertices 2\n*Arcs\n1 3\n", "Line 3 names vertex '3'"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 9\n1 2 1\n", "promises 9"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 1\n1 3 1\n", "Entry 1"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 0,5\n", "Line 3"),
        ('{"nodes": [],\n"links": [}', "Line 2"),
        ('// exported\n{"links": []}', "Line 1.*not valid JSON"),
        ('{"people": []}', "no list called"),
        (",a,b\na,0,high\nb,0,0.5\n", "Line 2, column 'b'"),
        ("0,0\n1,1\n\n0,0.0,1,1.5\n", "file of cascades"),
    ],
)
def test_refusals_name_the_cause_and_the_place(read, content, message):
    with pytest.raises(InputError, match=message):
        read.graph(content)
