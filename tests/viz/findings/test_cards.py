import json
from html.parser import HTMLParser

from cascinfer import Cascade, Observation
from cascinfer.findings import describe
from cascinfer.viz.findings.cards import report_html
from cascinfer.viz.findings.chart import chart
from cascinfer.viz.findings.series import series_of
from cascinfer.viz.findings.sketch import sketch
from tests.findings.drawn import drawn, graph_of, two_ways

MARKUP = "<img src=x>'\"%{y}"


class Parsed(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.node_lists, self.text = set(), [], ""
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self.node_lists += [json.loads(value) for name, value in attrs if name == "data-nodes"]

    def handle_data(self, data):
        self.text += data


def test_users_text_stays_text():
    seen = Observation({"a": 0, "c": 2}, attributes={MARKUP: {"a": MARKUP, MARKUP: MARKUP, "c": "other"}})
    through, around = ({"a": (None, 0), middle: ("a", 1), "c": (middle, 2)} for middle in (MARKUP, "b"))
    result = drawn(seen, through, through, around)
    findings = describe(graph_of(result), result)
    page = Parsed(report_html(findings))
    assert not page.tags & {"img", "script"}
    assert all(finding.sentence in page.text for finding in findings.values())
    assert [MARKUP] in page.node_lists
    for name in ("reached", "reproduction"):
        assert "img" not in chart(series_of(name, findings[name])).to_json()


def test_both_charts_draw_the_tables_numbers_with_the_last_stretch_dotted():
    result = two_ways()
    truth = Cascade.from_parents("true", ["Ann"], {"Bo": "Ann", "Cy": "Bo", "Di": "Bo"})
    series = series_of("reproduction", describe(graph_of(result), result, truth)["reproduction"])
    traces = {trace.name: trace for trace in chart(series).data}
    assert list(traces["Estimate"].y) == [1.25, 1.75, None]
    assert (list(traces["Incomplete"].y), traces["Incomplete"].line.dash) == ([None, 1.75, 0], "dot")
    assert (list(traces["90% range"].y), list(traces["True"].y)) == ([2, 2, 0], [1, 2, 0])
    drawing = sketch(series)
    assert {line.name: points for line, points in drawing["lines"]} == {
        "Estimate": ["0.0,37.5", "50.0,12.5"],
        "Incomplete": ["50.0,12.5", "100.0,100.0"],
        "True": ["0.0,50.0", "50.0,0.0", "100.0,100.0"],
    }
    assert drawing["guide"] == 50
