"""Stays in groups, and groups beside a list of contacts."""

import random
from collections import defaultdict
from itertools import permutations
from math import inf

import pytest

from cascinfer import InputError
from cascinfer.io import limits
from cascinfer.io.cascades.formats import parse_cascade_file
from cascinfer.io.graphs.line_list import propose_ties
from cascinfer.io.options import TableOptions


def kinds_by_arc(graph, read):
    bits = zip(read.contacts_of(graph), graph.ties.of_arc.tolist(), strict=True)
    return {arc: {kind for k, kind in enumerate(graph.ties.kinds) if own >> k & 1} for arc, own in bits}


@pytest.mark.parametrize("seed", range(3))
def test_random_stays_tie_those_who_overlap_for_as_long_as_they_do(read, seed):
    draw = random.Random(seed).randrange
    stays = [(draw(12), "AB"[draw(2)], start := draw(30), start + draw(6)) for _ in range(50)]
    stays += stays[:3]
    expected = defaultdict(list)
    for (u, ward, start, end), (v, other_ward, other_start, other_end) in permutations(set(stays), 2):
        if u != v and ward == other_ward and max(start, other_start) <= min(end, other_end):
            expected[f"{u}>{v}"].append((max(start, other_start), min(end, other_end), 1))
    content = "patient,ward,start,end\n" + "".join(",".join(map(str, stay)) + "\n" for stay in stays)
    found = read.contacts(content, groups=["ward"])
    assert {arc: sorted(own) for arc, own in found.items()} == {arc: sorted(own) for arc, own in expected.items()}


def test_a_stay_in_hospital_does_not_date_a_household(read):
    content = (
        "id,onset,household,ward,admission_date,discharge_date\n"
        "a,2024-05-01,H,W,2024-05-01,2024-05-05\nb,2024-05-04,H,W,2024-05-04,\n"
        "c,2024-05-09,J,W,2024-05-08,2024-05-19\nd,2024-05-09,J,,,\n"
    )
    graph = read.graph(content, groups=["household", "ward"])
    found = read.contacts_of(graph)
    assert set(found) == {"a>b", "b>a", "b>c", "c>b", "c>d", "d>c"}
    assert found["a>b"] == [(-inf, inf, 1), ("2024-05-04", "2024-05-05", 1)]
    assert (found["b>c"], found["c>d"]) == ([("2024-05-08", "2024-05-19", 1)], [])
    assert kinds_by_arc(graph, read)["a>b"] == {"same household", "same ward at the same time"}
    assert read.graph(content, groups=["household"]).contacts is None
    assert read.graph(content, groups=["ward"], columns={"start": None, "end": None}).contacts is None


def test_visits_tie_those_who_came_on_one_day(read):
    content = "person,venue,date\na,pub,2024-05-01\nb,pub,2024-05-01\nc,pub,2024-05-05\na,gym,2024-05-03\n"
    assert read.contacts(content, groups="venue") == {arc: [("2024-05-01", "2024-05-01", 1)] for arc in ("a>b", "b>a")}


@pytest.mark.parametrize(
    ("headings", "notice"),
    [("onset,date", ""), ("start_of_exposure,end_of_exposure", ""), ("onset,admitted", "If 'admitted' dates a stay")],
)
def test_a_cases_own_dates_are_no_stay(read, headings, notice):
    content = f"id,ward,{headings}\na,W,2024-05-01,2024-05-02\nb,W,2024-05-08,2024-05-09\n"
    assert read.contacts(content, groups="ward") == {"a>b": [], "b>a": []}
    assert notice in read.notices


def test_of_a_move_only_the_ward_that_was_left_is_proposed():
    moves = b"patient,from_ward,start_date,to_ward,end_date\n"
    moves += b"a,W,2024-05-01,Home,2024-05-08\nb,W,2024-05-03,Home,2024-05-09\n"
    assert propose_ties(parse_cascade_file(moves, TableOptions())).groups == ("from_ward",)


def test_too_many_shared_stays_are_refused(read, monkeypatch):
    monkeypatch.setattr(limits, "GROUP_EDGES", 5)
    with pytest.raises(InputError, match="'ward' would make 6 contacts"):
        read.graph("id,ward,start,end\na,W,1,5\nb,W,2,5\nc,W,3,5\n", groups="ward")


def test_contacts_and_groups_are_each_a_kind_of_tie(read):
    cases = b"no,id,hospital,infector\n1,a,X,\n2,b,X,a\n3,c,Y,\n4,d,Y,\n5,e,,\n"
    graph = read.graph("from,to,day,count\na,b,3,2\nb,c,5,1\nz,a,1,1\n", nodes=cases, groups=["hospital"])
    listed, same = {"listed contact"}, {"same hospital"}
    assert graph.names == tuple("abcdez")
    kinds = {"a>b": listed | same, "b>a": same, "b>c": listed, "c>d": same, "d>c": same, "z>a": listed}
    assert kinds_by_arc(graph, read) == kinds
    dated = {arc: own for arc, own in read.contacts_of(graph).items() if own}
    assert dated == {"a>b": [(-inf, inf, 1), (3, 3, 2)], "b>c": [(5, 5, 1)], "z>a": [(1, 1, 1)]}
    assert (graph.attributes["hospital"]["d"], "infector" in graph.attributes) == ("Y", False)
    assert graph.guess is not None
    with pytest.raises(InputError, match="table of nodes: None of"):
        read.graph("from,to\nx,y\n", nodes=cases, groups=["hospital"])


def test_contacts_and_stays_come_onto_the_finer_clock(read):
    stays = b"id,ward,admitted,discharged\nb,W,2024-05-01,2024-05-03\nc,W,2024-05-03,2024-05-09\n"
    found = read.contacts("from,to,time\na,b,2024-05-02 10:07\n", nodes=stays, groups="ward")
    assert found["a>b"] == [("2024-05-02 10:07", "2024-05-02 10:07", 1)]
    assert found["b>c"] == [("2024-05-03 00:00", "2024-05-03 23:59", 1)]
    assert read.contacts("from,to,time\na,b,7\n", nodes=stays, groups="ward")["b>c"] == []
    assert "Only one of the two files has dates" in read.notices
