"""A list of edges keeps its times, and says whether its probabilities are a guess."""

import json
import random
import warnings
from collections import defaultdict
from datetime import date
from math import inf

import networkx as nx
import pandas as pd
import pytest

import cascinfer
from cascinfer import InputError
from cascinfer.preparing.networkx_graphs import from_networkx

MAY_1, MAY_3 = "2024-05-01", "2024-05-03"


@pytest.mark.parametrize(
    ("content", "first", "last"),
    [
        ("source,target,time\na,b,7\n", 7, 7),
        ("from_k,to_k,t_m\na,b,90\n", 90, 90),
        ("day,buyer,seller\n7,b,a\n", 7, 7),
        ("sender,recipient,sent\na,b,2024-05-01\n", MAY_1, MAY_1),
        ("source,target,value\na,b,2024-05-01\n", MAY_1, MAY_1),
        ("a,b,2024-05-01\n", MAY_1, MAY_1),
        ("from,to,first_met,last_met\na,b,2024-05-01,2024-05-03\n", MAY_1, MAY_3),
        ("from,to,first_met,last_met\na,b,01.05.2024,03.05.2024\n", MAY_1, MAY_3),
        ("from,to,first_met,last_met\na,b,1,4\n", 1, 4),
        ("from,to,shipped\na,b,20240501\n", MAY_1, MAY_1),
        ("id1,id2,from,to\na,b,2024-05-01,2024-05-03\n", MAY_1, MAY_3),
        ("from,to,start,end\na,b,13/04/2024,03/05/2024\n", "2024-04-13", MAY_3),
        ("from,to,date,end_date\na,b,2024-05-01,2024-05-03\n", MAY_1, MAY_3),
        ("p1,p2,t1,t2\na,b,1,4\n", 1, 4),
        ("onset,terminus,tail,head\n1,4,a,b\n", 1, 4),
        ("case,contact,date of last contact\na,b,2024-05-03\n", -inf, MAY_3),
        ("user,friend,since\na,b,2024-05-01\n", MAY_1, inf),
        ("from,to,start,end\na,b,2024-05-01,\n", MAY_1, inf),
        ("caller,callee,start,duration\na,b,2024-05-01,40\n", MAY_1, MAY_1),
        ("from,to,year,month,day\na,b,2024,5,3\n", MAY_3, MAY_3),
        ("from,to,date,time\na,b,2024-05-01,22:05\n", f"{MAY_1} 22:05", f"{MAY_1} 22:05"),
        ("from,to,date,start_time,end_time\na,b,2024-05-01,22:05,01:00\n", f"{MAY_1} 22:05", "2024-05-02 01:00"),
        ("from,to,onset_of_target,met\na,b,2024-05-03,2024-05-01\n", MAY_1, MAY_1),
        (json.dumps([{"source": "a", "target": "b", "date": MAY_1}]), MAY_1, MAY_1),
        ("a b {'time': 7}\n", 7, 7),
        ('<gexf><graph defaultedgetype="directed"><edges><edge source="a" target="b" start="1" end="4"/>'
         "</edges></graph></gexf>", 1, 4),
    ],
)  # fmt: skip
def test_times_are_found_under_many_headings(read, content, first, last):
    assert read.contacts(content) == {"a>b": [(first, last, 1)]}
    assert "Each row is a contact" in read.notices


@pytest.mark.parametrize(
    ("content", "notice"),
    [
        ("from,to,travel_time\na,b,7\n", "Not used as a weight: 'travel_time'"),
        ("from,to,day_of_week\na,b,7\n", "Not used as a weight"),
        ("from,to,start_station\na,b,7\n", "no weights"),
        ("from,to,tweet_id\na,b,1700000000\n", "no weights"),
        ("from,to,from_onset,to_onset\na,b,2024-05-01,2024-05-03\n", "times were not used: 'from_onset', 'to_onset'"),
        ("from,to,date\na,b,03/05/2024\n", "kept without their times. Line 2: 'date' is '03/05/2024'"),
    ],
)
def test_what_does_not_date_a_contact(read, content, notice):
    assert read.graph(content).contacts is None
    assert notice in read.notices


def test_the_user_chooses_the_times(read):
    content = "from,to,date,checked\na,b,01/05/2024,03/05/2024\n"

    def contact(**columns):
        return read.contacts(content, columns=columns, date_order="day-first")["a>b"]

    assert contact() == [(MAY_1, MAY_1, 1)]
    assert "times were not used: 'checked'" in read.notices
    assert contact(when="checked") == [(MAY_3, MAY_3, 1)]
    assert contact(start="date", end="checked") == [(MAY_1, MAY_3, 1)]
    assert contact(end="date") == [(-inf, MAY_1, 1)]
    assert contact(when=None) == []
    with pytest.raises(InputError, match="day or the month first"):
        read.graph(content, columns={"when": "date"})
    with pytest.raises(InputError, match="either one column of times") as refusal:
        read.graph(content, columns={"when": "date", "end": "checked"})
    assert refusal.value.option == "columns"


def test_rows_without_a_time_and_rows_that_end_too_early(read):
    found = read.contacts("from,to,start,end\na,b,1,2\na,b,,\nb,c,,\nc,d,9,5\n")
    assert found == {"a>b": [(-inf, inf, 1), (1, 2, 1)], "b>c": [], "c>d": [(5, 9, 1)]}
    assert "2 rows with no time" in read.notices
    assert "Line 5 ends before it starts" in read.notices


@pytest.mark.parametrize("options", [{}, {"reverse": True}, {"undirected": True}])
def test_a_random_log_keeps_every_contact_and_its_static_probabilities(read, options):
    draw = random.Random(0).randrange
    rows = [(draw(8), draw(8), draw(40), draw(5)) for _ in range(300)]
    expected = defaultdict(list)
    for u, v, time, count in rows:
        ways = [(u, v), (v, u)] if options.get("undirected") else [(v, u) if options else (u, v)]
        for tail, head in ways if u != v and count else ():
            expected[f"{tail}>{head}"].append((time, time, count))
    log = "source,target,time,count\n" + "".join(f"{u},{v},{time},{count}\n" for u, v, time, count in rows)

    graph = read.graph(log, **options)
    assert "repeated" not in read.notices
    found = read.contacts_of(graph)
    assert {arc: sorted(own) for arc, own in found.items()} == {arc: sorted(own) for arc, own in expected.items()}
    assert all(own == sorted(own, key=lambda contact: contact[0]) for own in found.values())
    assert (graph.contacts.clock.resolution, graph.contacts.clock.unit) == (1, None)
    assert graph.guess.strength.tolist() == [sum(count for *_, count in own) for own in found.values()]
    static = "source,target,count\n" + "".join(f"{u},{v},{count}\n" for u, v, _, count in rows)
    assert read.edges(log, **options) == read.edges(static, **options)


def test_a_contacts_own_probability_is_a_share_of_its_edges(read):
    content = "from,to,day,probability\na,b,1,0.1\na,b,2,0.4\n"
    assert (read.edges(content), read.contacts(content)) == ({("a", "b"): 0.4}, {"a>b": [(1, 1, 0.25), (2, 2, 1)]})


@pytest.mark.parametrize(
    ("content", "options", "is_guess"),
    [
        ("a,b\n", {}, True),
        ("a,b,3\n", {}, True),
        ("a,b,0.5\n", {"probabilities": "strength"}, True),
        ("from,to,km\na,b,0.5\n", {}, True),
        ("from,to,day,count\na,b,5,1\n", {}, True),
        ("*Vertices 2\n*Arcs\n1 2\n", {}, True),
        ("id,ward\na,1\nb,1\n", {"groups": "ward"}, True),
        ("id,infector\nb,a\n", {}, True),
        ("a,b,0.5\n", {}, False),
        ("a,b\n", {"probabilities": "in-degree"}, False),
        ("a,b,3\n", {"probabilities": 0.2}, False),
        ("a,b\n", {"probabilities": "uniform"}, False),
        ("a,b\n", {"scale": 0.5}, False),
        ("id,ward\na,1\nb,1\n", {"groups": "ward", "probabilities": 0.2}, False),
    ],
)
def test_only_what_nobody_gave_is_a_guess(read, content, options, is_guess):
    assert (read.graph(content, **options).guess is not None) == is_guess


def test_a_frame_and_a_networkx_graph_keep_their_times(read):
    days = [date(2024, 5, 3), date(2024, 5, 1)]
    expected = {"1>2": [(MAY_1, MAY_1, 1), (MAY_3, MAY_3, 1)]}
    with warnings.catch_warnings(action="ignore", category=cascinfer.Notice):
        framed = cascinfer.read_graph(pd.DataFrame({"from": 1, "to": 2, "when": pd.to_datetime(days)}))
    converted, _ = from_networkx(nx.MultiDiGraph([(1, 2, {"time": day}) for day in days]))
    for graph in (framed, converted):
        assert (graph.names, read.contacts_of(graph), graph.guess.strength) == ((1, 2), expected, None)
    graph, notices = from_networkx(nx.DiGraph([(1, 2, {"time": "soon", "probability": 0.5})]))
    assert (graph.contacts, graph.guess) == (None, None)
    assert "'time' went unused" in notices[0]
