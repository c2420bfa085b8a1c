"""DataFrames and Parquet."""

import io

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from cascinfer import InputError, Observation, read_cascades, read_graph, read_observation
from cascinfer.preparing.renaming import cascade_spelled_as_in, spelled_as_in

pytestmark = pytest.mark.filterwarnings("ignore::cascinfer.Notice")

EDGES = pd.DataFrame({"from": [10, 10, 2], "to": [2, 3, 3], "p": [0.5, 0.25, 0.125]})
DATES = pd.to_datetime(["2024-03-01", "2024-03-03", "2024-03-07", None])
CASES = pd.DataFrame({"case": [10, 2, 3, 4], "infector": [None, 10, 2, 2], "onset": DATES, "ward": list("xxyy")})


def edges_of(graph):
    return {(u, v): p for u, v, p in graph.to_networkx().edges(data="probability")}


def days(seen):
    return {node: time - min(seen.times.values()) for node, time in seen.times.items()}


@pytest.mark.parametrize(
    "frame",
    [
        EDGES,
        EDGES.iloc[::-1],
        EDGES.convert_dtypes(),
        EDGES.convert_dtypes(dtype_backend="pyarrow"),
        EDGES.astype(object),
        EDGES.astype({"from": "category", "to": float, "p": "float32"}),
        EDGES.set_index(["from", "to"]),
        EDGES.set_index(["from", "to"])["p"],
        EDGES.set_axis(["e1", "e2", "e3"]),
        pd.DataFrame(EDGES.to_numpy()),
        nx.to_pandas_adjacency(nx.from_pandas_edgelist(EDGES, "from", "to", "p", nx.DiGraph), weight="p"),
    ],
)
def test_a_graph_keeps_its_whole_numbers(frame):
    before = frame.copy()
    graph = read_graph(frame)
    assert edges_of(graph) == {(10, 2): 0.5, (10, 3): 0.25, (2, 3): 0.125}
    assert set(map(type, graph.names)) == {int}
    assert frame.equals(before)


def test_other_names_keep_their_type():
    frame = pd.DataFrame({"row": [1, 2, 3], "source": ["1", "NA", (0, 1)], "target": ["007", 2.5, "1"]})
    assert set(edges_of(read_graph(frame))) == {("1", "007"), ("NA", 2.5), ((0, 1), "1")}


def test_options_are_those_of_a_file():
    assert edges_of(read_graph(EDGES, columns={"source": "to", "target": 1}, scale=2))[2, 10] == 1
    graph = read_graph(CASES, groups=["ward"])
    assert graph.attributes["ward"] == {10: "x", 2: "x", 3: "y", 4: "y"}
    assert set(graph.names) == set(read_observation(CASES).reached)


def test_parents_with_gaps_are_still_whole_numbers():
    (cascade,) = read_cascades(CASES)
    assert cascade.parents == {2: 10, 3: 2, 4: 2}
    assert {type(node) for link in cascade.parents.items() for node in link} == {int}
    assert cascade.undated == {4}


@pytest.mark.parametrize(
    "frame",
    [
        CASES[["case", "onset"]],
        CASES.set_index("case")[["onset", "ward"]],
        CASES.set_index("case", drop=False)[["case", "onset"]],
        CASES.set_index("onset")[["case"]],
        pd.DataFrame({"onset": DATES, "ward": list("xxyy")}, index=[10, 2, 3, 4]),
        pd.Series(DATES, index=[10, 2, 3, 4]),
        pd.Series(DATES.date, index=[10, 2, 3, 4]),
        pd.Series(DATES.to_period("D"), index=[10, 2, 3, 4]),
        pd.Series(DATES.tz_localize("Asia/Tokyo"), index=[10, 2, 3, 4]),
    ],
)
def test_dates_and_indexes(frame):
    seen = read_observation(frame)
    assert days(seen) == pytest.approx({10: 0, 2: 2, 3: 6})
    assert seen.undated == {4}


def test_a_default_index_may_hold_the_nodes():
    assert read_observation(pd.Series([0, 2, 1])) == {0: 0, 1: 2, 2: 1}
    assert read_observation(pd.DataFrame({"node": ["a", "b"], "step": [0, 1]}, index=[7, 9])) == {"a": 0, "b": 1}


def test_the_index_holds_the_nodes_beside_chosen_columns():
    assert read_graph(pd.DataFrame({"x": [1, 2], "y": [5, 7]}, index=[10, 20]), position=["x", "y"]).names == (10, 20)


def test_a_message_names_the_row_by_its_label():
    with pytest.raises(InputError, match=r"The DataFrame: Row 7: 'p' is empty"):
        read_graph(EDGES.assign(p=[0.5, np.nan, 0.5]).set_axis([5, 7, 9]))
    with pytest.raises(InputError, match="empty"):
        read_graph(EDGES[:0])


def test_numbers_match_their_text(read):
    graph = read.graph(EDGES.to_csv())
    seen = spelled_as_in(graph, Observation({10: 0, 2.0: 1, 99: 1}, [3]))
    assert (dict(seen), seen.unreached) == ({"10": 0, "2": 1, 99: 1}, {"3"})
    assert cascade_spelled_as_in(read_graph(EDGES), read.cascades("node,parent\n10,\n2,10\n")[0]).parents == {2: 10}


def test_parquet_reads_as_its_csv_does(read):
    def parquet(frame):
        frame.to_parquet(file := io.BytesIO())
        return file.getvalue()

    assert read.edges(parquet(EDGES.iloc[[2, 0, 1]])) == read.edges(EDGES.to_csv())
    assert read.cascades(parquet(CASES.set_index("case")))[0].parents == {"2": "10", "3": "2", "4": "2"}
    assert days(read.observation(parquet(CASES[["case", "onset"]]))) == {"10": 0, "2": 2, "3": 6}
    with pytest.raises(InputError, match="Parquet file is damaged"):
        read.graph(parquet(EDGES)[:-20])
