import datetime
import io

import pandas as pd
import pytest

from cascinfer import InputError
from cascinfer.data.cascade import Cascade
from cascinfer.data.observation import Observation

SEEN = {"Ann": 0, "007": 1, "NA": 1, "Mary": 3}
TREE = {"2": "1", "3": "1", "4": "3"}


def dated(pattern, unit=datetime.timedelta(days=1), header="Name;Date of onset"):
    moments = {node: datetime.datetime(2024, 2, 28) + step * unit for node, step in SEEN.items()}
    spell = pattern if callable(pattern) else lambda moment: moment.strftime(pattern)
    return "\n".join([header, *(f"{node};{spell(moment)}" for node, moment in moments.items())])


def workbook():
    dates = pd.Timestamp("2024-02-28") + pd.to_timedelta(list(SEEN.values()), unit="W")
    pd.DataFrame({"Who": list(SEEN), "Date of birth": dates[0], "Joined on date": dates}).to_excel(file := io.BytesIO())
    return file.getvalue()


HOUR = datetime.timedelta(hours=1)
SPELLINGS = {
    "plain": "node,step\nAnn,0\n007,1\nNA,1\nMary,3\n",
    "no header": "Ann 0\n007 1\nNA 1\nMary 3\n",
    "synonyms, reversed, with an index": ",Time,User ID\n0,0.0,Ann\n1,1.0,007\n2,1.0,NA\n3,3.0,Mary\n",
    "unfamiliar header": "pupil,lesson\nAnn,0\n007,1\nNA,1\nMary,3\n",
    "totals row": "node,step\nAnn,0\n007,1\nNA,1\nMary,3\nTotal,5\n",
    "an empty parent column": "cascade,node,parent,step\nx,Ann,,0\nx,007,,1\nx,NA,,1\nx,Mary,,3\n",
    "a source column that names no node": "node,source,step\nAnn,web,0\n007,mail,1\nNA,web,1\nMary,web,3\n",
    "years": "node,year\nAnn,1995\n007,1996\nNA,1996\nMary,1998\n",
    "Python dict": str(SEEN),
    "colons": "Ann: 0\n007: 1\nNA: 1\nMary: 3\n",
    "date and time apart": dated("%Y-%m-%d;%H:%M", 12 * HOUR, "name;date;time"),
    "a post's own id": "post_id,user,step\n7,Ann,0\n8,007,1\n9,NA,1\n10,Mary,3\n",
    "JSON mapping": '{"Ann": 0, "007": 1, "NA": 1, "Mary": 3}',
    "JSON records": pd.DataFrame({"node": list(SEEN), "step": list(SEEN.values())}).to_json(orient="records"),
    "workbook of weekly dates": workbook(),
    **{
        pattern: dated(pattern)
        for pattern in ("%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%Y/%m/%d", "%Y%m%d", "%d %b %Y", "%B %d, %Y",
                        "%d-%b-%y", "%Y年%m月%d日", "%A, %d %B %Y")
    },
    **{
        pattern: dated(pattern, HOUR)
        for pattern in ("%Y-%m-%dT%H:%M:%SZ", "%Y-%m-%d %H:%M:%S+02:00", "%a %b %d %H:%M:%S +0000 %Y", "%H:%M",
                        "%m/%d/%Y %I:%M %p", "%Y-%m-%d %H:%M:%S UTC")
    },
    "Unix seconds": dated(lambda moment: 1709078400 + moment.hour * 3600, HOUR, "user;timestamp"),
    "Unix milliseconds": dated(lambda moment: 1709078400000 + moment.hour * 3600000, HOUR, "user;created_at"),
    "spreadsheet serials": dated(lambda moment: (moment - datetime.datetime(1899, 12, 30)).days),
}  # fmt: skip


@pytest.mark.parametrize("content", SPELLINGS.values(), ids=SPELLINGS)
def test_every_spelling_gives_the_same_observation(read, content):
    assert read.observation(content) == SEEN


@pytest.mark.parametrize(
    "content",
    [
        "node,step\nAnn,0\nTom,not reached\nEve,\n",
        "node,step\nAnn,0\nTom,Never\n",
        "node,step\nAnn,0\nTom,inf\n",
        "Ann,0\nTom,unreached\n",
        "name,infected,date\nAnn,TRUE,2024-03-01\nTom,FALSE,\nEve,,\n",
        "name,status,day\nAnn,infected,4\nTom,not infected,\n",
    ],
)
def test_negative_evidence(read, content):
    assert read.observation(content) == Observation({"Ann": 0}, ["Tom"])


def test_counted_days_are_steps_even_if_all_are_even(read):
    assert read.observation("node,day\na,1\nb,3\nc,5\n") == {"a": 0, "b": 2, "c": 4}


def test_a_name_with_a_number_is_not_a_date(read):
    assert read.observation("Room 1,0\nRoom 2,1\n") == {"Room 1": 0, "Room 2": 1}


def test_steps_stay_as_written_when_the_source_is_unknown(read):
    content = "node,step\nBill,1\nMary,3\n"
    assert read.observation(content) == {"Bill": 1, "Mary": 3}
    assert read.cascades(content)[0].steps == {"Bill": 0, "Mary": 2}
    assert "earliest is 0" in read.notices


@pytest.mark.parametrize(
    "content",
    [
        "cascade,node,parent,step\n1,1,,0\n1,2,1,1\n1,3,1,1\n1,4,3,2\n",
        "1,1,,0\n1,2,1,1\n1,3,1,1\n1,4,3,2\n",
        "case_ID,infector,date\n4,3.0,01/02/2024\n1,,02/02/2024\n2,1.0,\n3,1.0,soon\n",
        '"","id","infected_by"\n"1",1,NA\n"2",2,1\n"3",3,1\n"4",4,3\n',
        "node parent\n1 -1\n2 1\n3 1\n4 3\n",
        "node,parent\n1,0\n2,1\n3,1\n4,3\n",
        "node,parent\n1,1\n2,1\n3,1\n4,3\n",
        "case,source\n1,\n2,1\n3,1\n4,3\n",
        "from,to\n1,2\n1,3\n3,4\n",
        "infector,infectee,day\n1,2,4\n1,3,5\n3,4,9\n",
        '{"solver": "1", "sources": ["1"], "parents": {"2": "1", "3": "1", "4": "3"}}',
    ],
)
def test_every_spelling_gives_the_same_tree(read, content):
    assert read.cascades(content) == [Cascade("1", {"1": 0, "2": 1, "3": 1, "4": 2}, TREE)]


def test_a_node_may_be_called_what_elsewhere_means_nobody(read):
    assert read.cascades("from,to\n0,1\n0,2\n")[0].parents == {"1": "0", "2": "0"}
    assert read.cascades("node,parent,step\nAnn,NA,0\nNA,Ann,1\nBo,NA,2\n")[0].parents == {"NA": "Ann", "Bo": "NA"}


def test_a_line_list_splits_into_its_trees(read):
    content = "case,infector,onset\nx,,2024-01-01\na,,2024-01-01\nb,a,2024-01-09\n"
    assert read.cascades(content) == [Cascade("a", {"a": 0, "b": 1}, {"b": "a"}), Cascade("x", {"x": 0}, {})]
    assert read.observation(content) == {"x": 0, "a": 0, "b": 1}
    assert read.observation(content, cascade="a") == {"a": 0, "b": 1}
    assert read.observation(content, columns={"parent": None}, step_length=2) == {"x": 0, "a": 0, "b": 4}


@pytest.mark.parametrize(
    "content",
    [
        "0,a\n1,b\n2,c\n\n2,1.0,1,0.5,0,0.0\n1,10.0,0,10.5\n",
        "0,a\n1,b\n2,c\n\n1;0,0,1,1,2,2\n2;1,0,0,1\n",
        "0,a\n1,b\n2,c\n\n0,0;1,200;2,400\n1,10;0,210\n",
        "a 500,b 700,c 900,\nb 1000,a 1200,\n",
        "a,500 b,700 c,900\nb,1000 a,1200\n",
        "hashtag,user,time\n1,a,0.5\n2,b,7\n1,b,1.0\n1,c,1.5\n2,a,7.5\n1,a,1.5\n",
    ],
)
def test_several_cascades_of_times(read, content):
    assert read.cascades(content) == [Cascade("1", {"a": 0, "b": 1, "c": 2}), Cascade("2", {"b": 0, "a": 1})]
    assert read.observation(content, cascade="2") == {"b": 0, "a": 1}


def test_a_first_node_without_a_time_is_the_source(read):
    cascades = read.cascades("s a 100,b 200,\nt c 500,d 700,e 700,\n", step_length=100)
    assert [cascade.steps for cascade in cascades] == [{"s": 0, "a": 1, "b": 1}, {"t": 0, "c": 1, "d": 2, "e": 2}]


@pytest.mark.parametrize("length", [7, "7", "7 days", "1 week", "week", "168h", "7d"])
def test_a_time_becomes_the_nearest_step_and_only_the_earliest_is_a_source(read, length):
    content = "node,date\na,2024-03-01\nb,2024-03-02\nc,2024-03-11\nd,2024-03-12\n"
    assert read.observation(content, step_length=length) == {"a": 0, "b": 1, "c": 1, "d": 2}


def test_the_default_step_length_is_round_and_is_announced(read):
    content = "node,time\na,2024-03-01 10:00:07\nb,2024-03-01 12:31:00\nc,2024-03-02 02:12:40\n"
    assert read.observation(content) == {"a": 0, "b": 1, "c": 5}
    assert "step length of 3 hours" in read.notices


def test_the_date_order_settles_ambiguous_dates(read):
    content = "node,date\na,01/02/2024\nb,02/03/2024\n"
    assert read.observation(content, date_order="day-first", step_length=1)["b"] == 30
    assert read.observation(content, date_order="month-first", step_length=1)["b"] == 32


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("node,date\na,01/01/2024\nb,02/03/2024\n", {}, "Line 3.*day or the month first"),
        ("node,date\na,13/01/2024\nb,01/13/2024\n", {}, "Line 3.*not a day-first date"),
        ("node,date\na,30-Dec\nb,2-Jan\n", {}, "Line 2.*without a year"),
        ("node,date\na,3/1\nb,4/1\n", {}, "Line 2"),
        ("node,step\na,0\nb,1709078400\n", {}, "Line 3.*limit of 10,000.*step length"),
        ("node,step\na,0\nb,1.5\n", {}, "Line 3.*whole numbers"),
        ("node,step\na,0\nb,-1\n", {}, "Line 3.*whole numbers"),
        ("node,time\na,0\nb,1709078400\n", {"step_length": 1}, "1,709,078,400 steps"),
        ("node,time\na,0\nb,5\n", {"step_length": "2 days"}, "plain numbers"),
        ("node,date\na,2024-01-01\n", {"step_length": "2 m"}, "step length is"),
        ("node,date\na,2024-01-01\n", {"step_length": 0}, "step length is"),
        ("node,step\na,0\na,never\n", {}, "Line 2 has 'a' as reached"),
        ("node,step\n,0\n", {}, "Line 2: 'node' is empty"),
        ("node,colour\na,red\n", {}, "No column of steps"),
        ("from,to\na,c\nb,c\na,d\nc,d\nc,e\nd,e\n", {}, "Line 3: 'c' has 2 parents.*most nodes"),
        ("node,date\na,2024-01-01\nb,today\nc,soon\n", {}, "Line 3.*not a date"),
        ("id,age,weight\na,31,70\nb,45,82\n", {}, "No column of steps"),
        ('[{"iteration": 0, "status": {"a": 1, "b": 0}, "node_count": {"0": 1}}]', {}, "NDlib.*Export"),
        ("[&R] ((a:1,b:2)x:1,c:3);\n", {}, "Newick.*Export"),
        ('{"nodes": [{"id": "a"}], "links": []}', {}, "looks like a network"),
        ("cascade,node,step\nx,a,0\ny,a,0\n", {}, "holds 2: 'x', 'y'"),
        ("<graphml/>", {}, "looks like a network"),
    ],
)
def test_refusals_name_the_cause_and_the_place(read, content, options, message):
    with pytest.raises(InputError, match=message):
        read.observation(content, **options)
