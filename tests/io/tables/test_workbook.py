import datetime
import io
import zipfile

import pytest
from openpyxl import Workbook

from cascinfer import InputError

HEADER = ["source", "target", "probability (%)"]


def workbook(*rows, merged=(), formats=None, hidden=()):
    book = Workbook()
    for row in rows:
        book.active.append(row)
    for cells in merged:
        book.active.merge_cells(cells)
    for cell, style in (formats or {}).items():
        book.active[cell].number_format = style
    for row in hidden:
        book.active.row_dimensions[row].hidden = True
    book.save(file := io.BytesIO())
    return file.getvalue()


def with_stored_value(data, value):
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(file := io.BytesIO(), "w") as new:
        for name in old.namelist():
            content = old.read(name).replace(b"<v />", b"<v/>").replace(b"<v></v>", b"<v/>")
            new.writestr(name, content.replace(b"<v/>", b"<v>%b</v>" % value))
    return file.getvalue()


@pytest.mark.parametrize(("value", "style"), [(0.07, "0%"), (0.07, "0.00 %"), (7, '0"%"'), (7, r"0\%"), (7, "General")])
def test_a_percentage_is_what_it_shows(read, value, style):
    assert read.edges(workbook(HEADER, ["a", "b", value], formats={"C2": style})) == {("a", "b"): 0.07}


def test_a_merged_cell_counts_in_each_row(read):
    rows = ["Who met whom"], HEADER, ["a", "b", 50], [None, "c"], ["d", "e", 25], ["f"]
    edges = read.edges(workbook(*rows, merged=["A1:C1", "A3:A4", "C3:C4"]))
    assert edges == {("a", "b"): 0.5, ("a", "c"): 0.5, ("d", "e"): 0.25}


def test_two_header_rows(read):
    rows = ["case", "Dates", None], [None, "report", "onset"], ["a", "2024-03-09", "2024-03-01"]
    seen = read.observation(workbook(*rows, ["b", "2024-03-08", "2024-03-03"], merged=["A1:A2", "B1:C1"]))
    assert seen.times["b"] - seen.times["a"] == 2
    rows = [None, None, "Visual Properties", "Labels"], ["Vertex 1", "Vertex 2", "Color", "Label"], ["a", "b"]
    assert set(read.edges(workbook(*rows, ["b", "c"]))) == {("a", "b"), ("b", "c")}
    assert set(read.edges(workbook(*rows))) == {("a", "b")}


def test_a_formula_needs_its_stored_value(read):
    data = workbook(HEADER, ["a", "b", "=5*5"])
    assert read.edges(with_stored_value(data, b"25")) == {("a", "b"): 0.25}
    for uncalculated in (data, with_stored_value(data, b"0"), workbook(HEADER, ["a", "=A2", 5])):
        with pytest.raises(InputError, match=r"Row 2: .* is a formula with no stored value"):
            read.graph(uncalculated)


def test_a_formula_that_is_not_needed_costs_nothing(read):
    data = workbook([*HEADER, "note"], ["a", "b", 25, "=A2"], ["Total", None, "=SUM(C2:C2)"])
    assert read.edges(data) == {("a", "b"): 0.25}
    assert "'note' is a formula" in read.notices


def test_hidden_rows_are_mentioned(read):
    assert len(read.edges(workbook(HEADER, ["a", "b", 5], ["b", "c", 5], hidden=[3]))) == 2
    assert "hides or filters out 1 row" in read.notices


def test_durations_go_past_a_day(read):
    rows = ([node, datetime.timedelta(hours=15 * at)] for at, node in enumerate("abc"))
    times = read.observation(workbook(["node", "time"], *rows)).times
    assert times["c"] - times["a"] == pytest.approx(2 * (times["b"] - times["a"])) != 0
