"""Times survive reading, in every standard spelling."""

import io
from datetime import UTC, date, datetime, timedelta

import pandas as pd
import pytest

from cascinfer import InputError
from cascinfer.clocks.clock import DAY, Clock
from cascinfer.io.writers import observation_csv

MARCH_1 = (date(2024, 3, 1) - date(1970, 1, 1)).days


def table(cells, heading="time"):
    return "\n".join([f"node;{heading}", *(f"n{number};{cell}" for number, cell in enumerate(cells))])


def in_row_order(values):
    return [values[node] for node in sorted(values)]


def test_a_case_list_keeps_its_dates_its_undated_cases_and_its_other_columns(read):
    seen = read.observation(",id,ward,onset\n1,Ann,B,2024-03-01\n2,Bo,NA,2024-03-15\n3,Cy,007,NA\n")
    assert (seen.times, seen.undated) == ({"Ann": MARCH_1, "Bo": MARCH_1 + 14}, {"Cy"})
    assert seen.clock == Clock(DAY, dated=True, resolution=1, step_length=14)
    assert seen.attributes == {"ward": {"Ann": "B", "Cy": "007"}}
    assert "Line 4: 'Cy' has no step or time" in read.notices


def test_times_survive_beside_parents_and_beside_steps(read):
    (tree,) = read.cascades("node,parent,time\na,,3\nb,a,11\nc,b,\n")
    assert (tree.steps, tree.times, tree.undated) == ({"a": 0, "b": 1, "c": 2}, {"a": 3, "b": 11}, {"c"})
    assert tree.clock == Clock(resolution=1)
    seen = read.observation("node,generation,onset\na,0,2024-03-01\nb,2,2024-03-04\n")
    assert (seen, seen.times, seen.clock.step_length) == ({"a": 0, "b": 2}, {"a": MARCH_1, "b": MARCH_1 + 3}, None)


@pytest.mark.parametrize("content", ["node,step\na,0\nb,3\n", "node,t\na,0\nb,3\n", "node,parent,t\na,,0\nb,a,1\n"])
def test_steps_have_no_clock(read, content):
    assert read.observation(content).clock is None


def test_an_empty_column_of_parents_makes_no_trees(read):
    cascades = read.cascades("cascade,node,time,parent\nx,a,0,\nx,b,500,\ny,a,0,\n")
    assert [(cascade.parents, cascade.times) for cascade in cascades] == [(None, {"a": 0, "b": 500}), (None, {"a": 0})]
    assert "500 in the column's own unit" in read.notices


def test_times_that_cannot_be_read_do_not_cost_a_tree(read):
    (tree,) = read.cascades("case,infector,date\na,,01/02/2024\nb,a,02/03/2024\n")
    assert (tree.parents, tree.clock) == ({"b": "a"}, None)
    assert "Set the date order" in read.notices


def test_a_source_without_a_time_is_undated(read):
    content = "Ann Bo 1600000100,Cy 1600003700,\n"
    seen = read.observation(content)
    assert (seen, seen.undated, seen.times) == ({"Bo": 0, "Cy": 1}, {"Ann"}, {"Bo": 1600000100, "Cy": 1600003700})
    assert (seen.clock.unit, seen.clock.dated, seen.clock.resolution) == (1, True, 20)
    assert read.cascades(content)[0].sources == ("Ann",)


TEN_O_CLOCK = [
    "Fri Mar 01 2024 12:00:00 GMT+0200 (Eastern European Standard Time)", "2024-03-01 05:00 UTC-5", "20240301T100000Z",
    "2024-03-01T15:30:00+05:30", "20240301T1100+01", "2024-W09-5T10:00Z", "2024W095T100000", "20240301100000",
    "Fri, 01 Mar 2024 05:00:00 EST", "2024-03-01 11:00:00 CET", "2024-03-01T11:00+01:00[Europe/Paris]",
    "2024-03-01T10:00:00,000Z", "01MAR2024:10:00:00", "01/Mar/2024:02:00:00 -0800", "2024-02-29T24:00-10:00",
    "2024-03-01 10:00:00.000000000", "2024-3-1 10:00 AM", "1 March 2024 at 10:00", "2024-03-01 13:00:00 +0300",
]  # fmt: skip


@pytest.mark.parametrize("cell", TEN_O_CLOCK)
def test_a_moment_follows_its_standard(read, cell):
    seconds = datetime(2024, 3, 1, 10, tzinfo=UTC).timestamp()
    assert read.observation(table([cell])).times["n0"] * DAY == pytest.approx(seconds, abs=1e-3)


@pytest.mark.parametrize(
    ("heading", "cells", "first", "resolution"),
    [
        ("epiweek", ["202252", "202301", "202302"], "2022-12-26", 7),
        ("time", ["202052", "202053", "202101"], "2020-12-21", 7),
        ("week", ["201452", "201453", "201501"], "2014-12-21", 7),  # only the CDC's 2014 has 53 weeks
        ("week", ["2022-W52", "2023W01", "2023-W2"], "2022-12-26", 7),
        ("onset_week", ["2023_09", "2023_10", "2023_11"], "2023-02-27", 7),
        ("year;week", ["2022;52", "2023;1", "2023;2"], "2022-12-26", 7),
        ("week", ["2022.52", "2023.01", "2023.02"], "2022-12-26", 7),
        ("date", ["Dec-22", "Jan-23", "Feb-23"], "2022-12-01", 30.4375),
        ("month", ["202212", "202301", "202302"], "2022-12-01", 30.4375),
        ("date", ["2023-01", "2023-02", "2023-03"], "2023-01-01", 30.4375),
        ("date", ["Dec 2022", "Jan 2023", "February 2023"], "2022-12-01", 30.4375),
        ("date", ["12/2022", "01/2023", "02/2023"], "2022-12-01", 30.4375),
        ("date", ["2023-01-01", "2023-02-01", "2023-03-01"], "2023-01-01", 30.4375),
        ("date", ["2022-Q4", "2023Q1", "Q2 2023"], "2022-10-01", 91.3125),
        ("date", ["2023-365", "2024-001", "2024-002"], "2023-12-31", 1),
        ("day;month;year", ["31;12;2023", "1;1;2024", "2;1;2024"], "2023-12-31", 1),
        ("onset", ["45351", "1 Mar 2024", "45353"], "2024-02-29", 1),
        ("onset", ["45351", "45352", "45353"], "2024-02-29", 1),
        ("onset", ["1500-03-01", "1500-03-02", "1500-03-03"], "1500-03-01", 1),
    ],
)
def test_periods_are_evenly_spaced_over_a_new_year(read, heading, cells, first, resolution):
    seen = read.observation(table(cells, heading))
    assert in_row_order(seen) == [0, 1, 2]
    assert (seen.clock.label(seen.times["n0"]), seen.clock.resolution) == (first, resolution)


@pytest.mark.parametrize(
    "spell",
    [
        "2024-{:02}-{:02} 18:00".format,
        "2024-{:02}-{:02}T00:00:00+13:00".format,
        "2024-{:02}-{:02} 21:00 PST".format,
        lambda month, day: f"2024-{month:02}-{day:02}T00:00+{13 if day < 7 else 12}:00",
        lambda month, day: int(datetime(2024, month, day, 18, tzinfo=UTC).timestamp()),
    ],
    ids=["18:00", "midnight far east", "evening far west", "summer time ends", "Unix"],
)
def test_days_that_share_a_time_of_day_keep_their_dates(read, spell):
    days = [1, 2, 4, 7, 8, 12, 13]
    seen = read.observation(table([spell(4, day) for day in days]))
    for again in (seen, read.observation(observation_csv(seen))):
        assert [again.clock.label(time) for time in in_row_order(again.times)] == [f"2024-04-{d:02}" for d in days]


def test_an_old_export_gets_its_time_of_day_from_its_dates(read):
    seen = read.observation("node,step,date,clock\na,0,2024-03-01 18:00:00,dated unit=86400s resolution=1 step=1\n")
    assert seen.clock.label(seen.times["a"]) == "2024-03-01"


def durations_workbook():
    from openpyxl import Workbook

    book = Workbook()
    for row in [("node", "time"), *((f"n{number}", timedelta(hours=18 * number)) for number in range(3))]:
        book.active.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        table(["PT0S", "PT18H", "P1DT12H"]),
        table(["0:00:00", "18:00:00", "36:00:00"]),
        table(["0:00:00", "18:00:00", "1 day, 12:00:00"]),
        table(pd.to_timedelta([0, 18, 36], unit="h")),
        table(["0 min", "18h", "1d 12h"], "elapsed"),
        table(["0", "18 hours", "1.5 days"]),
        durations_workbook(),
    ],
    ids=range(7),
)
def test_durations(read, content):
    seen = read.observation(content)
    assert (in_row_order(seen.times), in_row_order(seen), seen.clock.dated) == ([0, 0.75, 1.5], [0, 1, 2], False)


@pytest.mark.parametrize(
    ("cells", "steps"),
    [(["22:00", "23:00", "00:00", "01:00"], [0, 1, 2, 3]), (["12:20 am", "11:40 pm", "12:00 am"], [2, 0, 1])],
)
def test_times_of_day_run_over_midnight(read, cells, steps):
    assert in_row_order(read.observation(table(cells))) == steps
    assert "past midnight" in read.notices


@pytest.mark.parametrize(
    ("cells", "heading", "notice"),
    [
        (["2023-05-02", "2023-05-09", "2032-05-11", "2023-05-20"], "onset", "Line 4: 'n2' has the time '2032-05-11'"),
        (["2023-01-02", "2022-01-09", "2023-01-11"], "onset", "Line 3: 'n1' has the time '2022-01-09'"),
        (["1700000000", "1700000600", "0", "1700000900"], "time", "Line 4: 'n2' has the time '0'"),
        (["3", "5", "9", "12", "9999"], "day", "Line 6: 'n4' has the time '9999'"),
        (["51", "52", "1"], "week", "may run over a new year"),
        (["2024-03-01T10:00+02:00", "2024-03-01 11:00 IST"], "time", "Line 3: 'time' has no offset"),
        (["07:00", "21:00"], "time", "may be past midnight"),
    ],
)
def test_a_doubtful_time_is_named_and_kept(read, cells, heading, notice):
    assert len(read.observation(table(cells, heading))) == len(cells)
    assert notice in read.notices


def test_ordinary_dates_raise_no_doubt(read):
    read.observation(table(["2020-01-02", "2020-06-09", "2021-01-11", "2021-09-30"]))
    assert "Line" not in read.notices


@pytest.mark.parametrize(
    "cells",
    [["2024-01-01", "2024-01-02", bad] for bad in ("2024-13-01", "2024-02-30", "today", "asymptomatic", "10:00", "7")]
    + [["100", "250", "n.d."]],
)
def test_one_bad_time_makes_one_undated_case(read, cells):
    seen = read.observation(table(cells))
    assert (seen, seen.undated) == ({"n0": 0, "n1": 1}, {"n2"})
    assert f"Line 4: {cells[2]!r}" in read.notices


def test_a_given_step_length_is_remembered_as_given(read):
    content = table(["2024-03-01", "2024-03-15"])
    assert read.observation(content, step_length="1 week").clock == Clock(DAY, True, 1, 7, step_length_given=True)
    with pytest.raises(InputError, match="1 second makes"):
        read.observation(content, step_length="1 second")
