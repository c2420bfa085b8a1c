"""However a file is damaged, a reader either reads it or raises InputError."""

import contextlib
import gzip
import io
import json
import os
import random
import zipfile
from functools import partial
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest

from cascinfer import InputError
from cascinfer.session.workspace_file import read_workspace

TRIALS = int(os.environ.get("CASCINFER_DAMAGE_TRIALS", "40"))
GRAPH = nx.DiGraph([("a", "é", {"weight": 0.5}), ("é", "c", {"weight": 0.25}), ("c", "a", {"weight": 1.0})])
SPLINTERS = [*(bytes([byte]) for byte in b'\0\n\r\t ,;|"\'#%[]{}<>&*-.:/\\019ex\xff\x85\x1c'), b"1e999",
             b"9" * 25, b"9" * 5000, b"nan", b"null", b"\n\n", b"[]", b"-1", b"never",
             b"\\ud800", "²٣\xa0\u2028".encode(), b"\xff\xfe"]  # fmt: skip


def written(write, *first):
    write(*first, file := io.BytesIO())
    return file.getvalue()


GRAPHS = {
    "csv": b'Title\nsource,target,probability,type\na,"b, c",0.5,directed\nb,c,25%,undirected\n',
    "spaces": b"% sym weighted\n1 2 3\n2 3 4\n3 1 1,5\n",
    "arrows": b"a -> b 0.5\nb -- c, 2\n",
    "tuples": b"[('a', 'b', 0.5), (1, 2)]",
    "adjacency list": b"0 1 2\n1 2\n2\n",
    "pairs": b"a,b\nb,c\n",
    "matrix": nx.to_pandas_adjacency(GRAPH).to_csv().encode(),
    "bare matrix": b"0 1 0\n0 0 1\n1 0 0\n",
    "edgelist": written(nx.write_edgelist, GRAPH),
    "graphml": written(nx.write_graphml, GRAPH),
    "gexf": written(nx.write_gexf, GRAPH),
    "gml": written(nx.write_gml, GRAPH),
    "pajek": written(nx.write_pajek, GRAPH) + b"*Edgeslist\n1 2 3\n*Matrix\n0 1 0\n",
    "json": json.dumps(nx.node_link_data(GRAPH)).encode(),
    "mtx": b"%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 0.5\n3 1 2\n",
    "dense mtx": b"%%MatrixMarket matrix array real general\n2 2\n0\n0.5\n1\n0\n",
    "netinf": b"0,a\n1,b\n\n0,1\n1,0\n",
    "xlsx": written(nx.to_pandas_edgelist(GRAPH).to_excel),
    "parquet": written(nx.to_pandas_edgelist(GRAPH).to_parquet),
    "sif": b"a knows b c\nb knows d\ne\n",
    "grid": b"(0, 0) (0, 1) 0.5\n(0, 1) (1, 1) 1\n",
    "json lines": b'{"source": "a", "target": "b", "undirected": true}\n{"source": "b", "target": "c"}\n',
    "json elements": b'{"elements": [{"data": {"id": "a", "age": 3}}, {"data": {"source": "a", "target": "b"}}]}',
    "json adjacency": b'{"a": ["b", "c"], "b": [1], "c": []}',
    "contacts": b"1 2 20\n1 2 40\n2 3 60\n",
    "cases": b'"id","infector","onset"\n"a",NA,2024-03-01\n"b","a",2024-03-04\n',
    "two headers": b",,Looks,\nVertex 1,Vertex 2,Colour,km\na,b,red,1\nb,c,red,0\n",
    "gzip": gzip.compress(b"a,b\nb,c\n", mtime=0),
}
CASCADES = {
    "steps": b"node,step\na,0\nb,1\nc,never\n",
    "trees": b"cascade,node,parent,step\nx,a,,0\nx,b,a,1\ny,b,,0\n",
    "dates": b"name,date,ill\na,13/01/2024 10:00,yes\nb,2024-01-15T10:00Z,yes\nc,3 Feb 2024,y\nd,,no\n",
    "times": b"a 1709078400.5\nb 1709078460\n",
    "netinf": b"0,a\n1,b\n\n0,0.0,1,1.5\n1,2,0,3\n",
    "lines": b"s a 100,b 200,\nc 5,d 7\n",
    "json": b'[{"node": "a", "step": 0}, {"node": "b", "step": 1, "parent": "a"}]',
    "xlsx": written(pd.DataFrame({"case": ["a", "b"], "onset": pd.date_range("2024-01-01", periods=2)}).to_excel),
}


def damaged(data, generator):
    if data.startswith(b"PK") and generator.random() < 0.8:  # damage inside, past the checksums
        with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(file := io.BytesIO(), "w") as new:
            victim = generator.choice(
                [name for name in old.namelist() if "theme" not in name and "docProps" not in name]
            )
            for name in old.namelist():
                new.writestr(name, damaged(old.read(name), generator) if name == victim else old.read(name))
        return file.getvalue()
    for _ in range(generator.choice([1, 1, 2, 5])):
        start = generator.randint(0, len(data))
        stop = start + generator.choice([0, 0, 1, 1, 3, 12, len(data)])
        data = (
            data[:start] + generator.choice([b"", data[start:stop] * 2, *generator.sample(SPLINTERS, 3)]) + data[stop:]
        )
    return data


def survives(reader, data):
    reader(data)
    generator = random.Random(0)
    for _ in range(TRIALS):
        broken = damaged(data, generator)
        try:
            with contextlib.suppress(InputError):
                reader(broken)
        except Exception as error:
            error.add_note(f"The input was {broken[:400]!r}")
            raise


@pytest.mark.parametrize("data", GRAPHS.values(), ids=GRAPHS)
def test_graphs(read, data):
    survives(read.graph, data)


def test_line_lists(read):
    data = b"id,onset,home,lat,lon\na,2024-03-01,h,1.5,2\nb,2024-03-02,h,1.5,2.1\nc,,k,1.6,2\nd,,h;k,,\n"
    survives(partial(read.graph, groups=["home"], position=["lat", "lon"]), data)
    survives(lambda table: read.graph(GRAPHS["pairs"], nodes=table), data)


def test_distances(read):
    survives(partial(read.graph, distances=True), b",a,b,c\na,0,0,3\nb,0,0,2\nc,3,2,0\n")


@pytest.mark.parametrize("data", CASCADES.values(), ids=CASCADES)
def test_cascades(read, data):
    survives(read.cascades, data)


def test_workspaces():
    survives(read_workspace, (Path(__file__).parents[1] / "session" / "version-1.cascinfer").read_bytes())
