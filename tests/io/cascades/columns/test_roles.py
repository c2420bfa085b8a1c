"""The likeliest column with values gets each role, and its rivals are named."""

import pytest

from cascinfer import Graph, InputError
from cascinfer.io.cascades.formats import parse_cascade_file
from cascinfer.io.cascades.matching import matched_to
from cascinfer.io.cascades.options import CascadeOptions
from cascinfer.io.cascades.reading import read_cascade_file


@pytest.mark.parametrize(
    ("content", "steps", "notice"),
    [
        (
            'Patient,PatientID,day\n"P 7, nurse",7,0\n"P 8, cook",8,1\n',
            {"7": 0, "8": 1},
            "'PatientID', and not from 'Patient'",
        ),
        ("case,name,day\n,a,0\n,b,1\n", {"a": 0, "b": 1}, "'name', and not from 'case'"),
        ("case,name,day\nyes,a,0\nyes,b,1\nyes,c,2\n", {"a": 0, "b": 1, "c": 2}, "'name', and not from 'case'"),
        ("id,date,toa\na,9,2\nb,,4\n", {"a": 2, "b": 4}, "'toa', and not from 'date'"),
        (
            "id,onset,report_date\na,,2024-01-01\nb,NA,2024-01-02\n",
            {"a": 0, "b": 1},
            "'report_date', and not from 'onset'",
        ),
        ("id,day,date\na,Monday,2024-01-01\nb,Tuesday,2024-01-02\n", {"a": 0, "b": 1}, "'date', and not from 'day'"),
        (
            "id,date_infected,date_symptoms\na,2024-01-01,2024-01-09\nb,2024-01-02,2024-01-08\n",
            {"b": 0, "a": 1},
            "'date_symptoms', and not from 'date_infected'",
        ),
        (
            "id,born_dob,confirmed\na,1990-01-01,2024-01-01\nb,1980-01-01,2024-01-02\n",
            {"a": 0, "b": 1},
            "'confirmed', and not",
        ),
        ("sex,record_id,day\nf,a,0\nm,b,1\n", {"a": 0, "b": 1}, "Took 'record_id' as the node"),
        ("id,day\na,0\n,1\nc,2\n", {"a": 0, "c": 2}, "Line 3: 'id' is empty, so the row was left out"),
        ("id,day,outbreak\na,0,x\nb,1,\nc,2,x\n", {"a": 0, "b": 1, "c": 2}, ""),
        ("id,day,original,source_type\n1,0,3,2\n2,1,3,1\n3,2,2,1\n", {"1": 0, "2": 1, "3": 2}, ""),
        ("id,day,index_case\n1,0,1\n2,1,0\n3,2,0\n", {"1": 0, "2": 1, "3": 2}, ""),
        ("id,day\n1.23457E+17,0\n1.23458E+17,1\n", {"1.23457E+17": 0, "1.23458E+17": 1}, "rounded"),
    ],
)
def test_the_choice_is_said_aloud(read, content, steps, notice):
    assert read.observation(content) == steps
    assert notice in read.notices


def test_a_chosen_column_needs_no_notice(read):
    assert read.observation("id,date,toa\na,9,2\nb,7,4\n", columns={"step": "date"}) == {"a": 9, "b": 7}
    assert not read.notices


def test_the_nodes_are_the_ids_that_the_parents_name(read):
    content = "guid,case_id,onset,source_localid\ng1,A,2024-01-01,\ng2,B,2024-01-05,A\ng3,,2024-01-09,B\n"
    assert read.cascades(content)[0].parents == {"B": "A", "g3": "B"}
    assert "'source_localid'" in read.notices
    assert "'case_id', and not from 'guid'" in read.notices
    assert "Line 4: 'case_id' is empty, so the node was named by 'guid'" in read.notices
    assert read.cascades(content, columns={"node": "guid"})[0].parents == {"g2": "g1", "g3": "g2"}


def test_cascades_that_look_alike_are_pointed_out(read):
    assert len(read.cascades("cascade,node,step\nZika,a,0\nzika,b,0\n")) == 2
    assert "'Zika' and 'zika' look alike but are two cascades" in read.notices


@pytest.mark.parametrize("heading", ["state,law,year", "who,what,year", "firm,standard_no,year"])
def test_a_cascade_column_is_one_within_which_nodes_stop_repeating(read, heading):
    rows = "a,x,1990 b,x,1991 c,x,1995 c,y,2001 a,y,2002 b,y,2004".replace(" ", "\n")
    assert [(one.name, one.sources, len(one)) for one in read.cascades(f"{heading}\n{rows}")] == [
        ("x", ("a",), 3),
        ("y", ("c",), 3),
    ]


@pytest.mark.parametrize(
    "content",
    [
        "id,day,url\na,0,http://x\nb,1,http://x\nc,2,http://y\n",
        "id,day,policy\na,0,open\nb,1,open\nc,2,closed\n",
        "id,day,infector,story\na,0,,x\nb,1,a,x\nc,2,b,y\n",
        "id,day,sign\na,0,cough\na,0,fever\nb,1,cough\nb,1,fever\nc,2,cough\n",
        "id,day,ward\na,0,x\na,4,y\nb,1,x\nb,3,y\nc,2,x\n",
    ],
)
def test_other_columns_split_no_outbreak(read, content):
    assert read.observation(content) == {"a": 0, "b": 1, "c": 2}


def test_of_two_unnamed_columns_the_nodes_are_the_more(read):
    rows = "x,a,1990 x,b,1991 x,c,1995 y,c,2001 y,a,2002 y,b,2004".replace(" ", "\n")
    assert [one.name for one in read.cascades(f"song,listener,year\n{rows}")] == ["x", "y"]


@pytest.mark.parametrize(
    ("heading", "rows", "parents"),
    [
        ("linked_to", "1,0, 2,3,1 3,5,2", {"2": "1", "3": "2"}),
        ("xyz", "a,0, b,3,a c,5,b d,6,b", {"b": "a", "c": "b", "d": "b"}),
        ("source", "Al,0,choir Bo,3,Al Cy,5,gym Di,6,Wedding", {"Bo": "Al"}),
        ("partner", "a,0,b b,3,a c,5,d d,6,c e,7,", {}),
        ("children", "1,0, 2,3,1 3,5,2 4,6,1", {}),
    ],
)
def test_a_parent_column_is_one_whose_values_are_earlier_nodes(read, heading, rows, parents):
    assert read.observation(f"id,day,{heading}\n" + rows.replace(" ", "\n")).facts.parents == parents


@pytest.mark.parametrize(("heading", "cells"), [("infector", ("", "a")), ("generation", ("0", "1"))])
def test_dates_are_never_dropped_in_silence(read, heading, cells):
    rows = f"a,{cells[0]},2024-03-01\nb,{cells[1]},2024-03-05\n"
    assert read.observation(f"id,{heading},noticed\n{rows}").clock.dated
    assert "Took the times from 'noticed'" in read.notices
    assert read.observation(f"id,{heading},birth\n{rows}").clock is None
    assert "No times were taken from 'birth'" in read.notices


def test_the_reading_says_which_columns_it_read():
    content = (
        b"id,age,onset,died,isolated,admitted\na,3,2024-03-01,,2024-03-02,2024-02-01\n"
        b"b,4,,2024-03-09,,2024-02-01\nc,5,2024-03-04,,,2024-02-01\n"
    )
    options = CascadeOptions()
    reading = read_cascade_file(parse_cascade_file(content, options), options)
    assert (reading.roles, reading.also_read) == ({"node": 0, "step": 2, "until": 3}, (4,))
    assert any("'admitted' was not used" in notice for notice in reading.notices)


@pytest.mark.parametrize(
    ("content", "option"),
    [
        ("node,colour\na,red\n", "columns"),
        ("node,date\na,01/01/2024\nb,02/03/2024\n", "date_order"),
        ("node,step\na,0\nb,1.5\n", "step_length"),
    ],
)
def test_a_refusal_carries_the_option_that_would_mend_it(content, option):
    with pytest.raises(InputError) as refusal:
        read_cascade_file(parse_cascade_file(content.encode(), CascadeOptions()), CascadeOptions())
    assert refusal.value.option == option


def test_the_nodes_are_those_that_match_the_network():
    content = b"case_id,age,guid,author,infector\nC1,1,g1,Ann,\nC2,2,g2,Bo,C1\nC3,3,g3,Bo,C1\n"
    file = parse_cascade_file(content, CascadeOptions())

    def parents_on(*edges):
        matched = matched_to(file, Graph.from_edges([(*edge, 0.5) for edge in edges]))
        return read_cascade_file(matched, CascadeOptions()).groups[0].parents

    assert parents_on(("g1", "g2")) == {"g2": "g1", "g3": "g1"}
    assert parents_on(("Ann", "Bo")) == {"Bo": "Ann"}
    assert parents_on(("1", "2"), ("2", "3")) == parents_on(("C1", "C2"), ("g1", "g2")) == {"C2": "C1", "C3": "C1"}
