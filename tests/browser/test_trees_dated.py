"""The view on a date axis and the tools to investigate with, in the offline report."""

import csv
import io
import itertools
import math
import random
import re
from datetime import datetime, timedelta
from functools import partial
from xml.etree import ElementTree

import numpy as np
import pytest
from playwright.sync_api import expect

from cascinfer.data.graph import Graph
from cascinfer.data.observation import Observation
from tests.browser.viewing import at, drawn, find, open_report, saved
from tests.viz.trees.by_hand import DAYS, RESULT, TRUTH, WARD, WARDS, timed_result

SVG_TEXT = "{http://www.w3.org/2000/svg}text"
OUTSIDE = "From outside, or by a link that the network lacks"


@pytest.fixture
def report(open_tab, tmp_path):
    return partial(open_report, open_tab, tmp_path)


def svg_texts(frame, button="SVG"):
    return [text.text for text in ElementTree.fromstring(saved(frame, button)).iter(SVG_TEXT)]


def listed(frame):
    return frame.locator("#table tbody th").all_inner_texts()


def random_outbreak(seed, size, unlinked=0):
    """A few clusters, in which squaring the draw makes spreaders."""
    draw, days, parents = random.Random(seed), {}, {}
    for number in range(size):
        if number % 40:
            parents[f"case {number}"] = f"case {number - number % 40 + int(number % 40 * draw.random() ** 2)}"
        days[f"case {number}"] = days.get(parents.get(f"case {number}"), draw.randrange(30)) + draw.randrange(4, 12)
    alone = {f"alone {number}": draw.randrange(20, 40) for number in range(unlinked)}
    seen = Observation.from_times(days | alone)
    graph = Graph.from_edges((parent, child, 0.5) for child, parent in parents.items())
    return graph, timed_result(seen, seen.times, parents, unlinked=tuple(alone))


def test_nodes_stand_by_date_with_clusters_and_unlinked_ones_apart(report):
    frame = report()
    places = drawn(frame, 0)
    day = (places["=Eve"][0] - places["Ada"][0]) / 17
    for name in DAYS.keys() - {"Una"}:
        assert places[name][0] == pytest.approx(places["Ada"][0] + (DAYS[name] - 1) * day)
    assert places["Una"][0] > places["=Eve"][0] + 20
    assert max(places[name][1] for name in RESULT.parents) < min(places[name][1] for name in ("Lone", "007", "Una"))
    first, second = frame.evaluate("view.plan.clusters")
    assert first["last"] < second["first"] or first["bottom"] < second["top"] or second["bottom"] < first["top"]
    expect(frame.locator("#legend")).to_contain_text("Observed 7Observed, no date 2Inferred 1Introduction 2")
    assert {"3 nodes with no link, 1 of them undated", "no date", "5 Mar"} <= set(svg_texts(frame))


def test_the_card_has_the_date_the_likely_parents_and_the_other_columns(report):
    frame = report()
    card = find(frame, "hal")
    for words in ("2024-03-06, from Ada", "90% sure: 2024-03-04 to 2024-03-08", "60% that it was", f"{WARD}south"):
        expect(card).to_contain_text(words)
    rows = find(frame, "Cy").locator(".parents tr")
    expect(rows).to_have_text(["NodeDateParent", "Hal2024-03-0655%", "Ben2024-03-0535%", f"{OUTSIDE}10%"])
    expect(find(frame, "Lone")).to_contain_text("No edge leads to this node")
    unknown = find(frame, "Una")
    expect(unknown).to_contain_text("No date, with no link")
    expect(unknown).not_to_contain_text(re.compile("2024|outside|introduction"))


def test_both_trees_play_back_by_date(report):
    frame = report(truth=TRUTH)
    slider = frame.get_by_role("slider", name="Date")
    slider.press("Home")
    for _ in range(5):
        slider.press("ArrowRight")
    expect(frame.locator("#step-label")).to_have_text("6 Mar 2024")
    arrived = "view.panels.map(panel => panel.arrived.getIds().map(id => panel.edges[id].to.name).sort())"
    assert frame.evaluate(arrived) == [["Ben"], ["Ben", "Hal"]]
    assert at(frame, 0, "Ben") == pytest.approx(at(frame, 1, "Ben"), abs=1)
    expect(frame.locator("#legend")).not_to_contain_text("Wrong step")


@pytest.mark.parametrize(
    ("gap", "wanted"),
    [
        (timedelta(days=500), {"2026", "2030"}),
        (timedelta(days=40), {"Jul", "Jan 2025"}),
        (timedelta(hours=7), {"12:00", "3 Mar"}),
        (timedelta(seconds=7), {"00:00:30", "00:01:00"}),
        (2.5e6, {"10,000,000"}),
        (0.00021, {"0.001"}),
    ],
)
def test_the_axis_has_round_ticks_at_any_scale(report, gap, wanted):
    start = datetime(2024, 3, 1) if isinstance(gap, timedelta) else 0
    seen = Observation.from_times({f"n{number}": start + number * gap for number in range(11)})
    parents = {f"n{number + 1}": f"n{number}" for number in range(10)}
    graph = Graph.from_edges((parent, child, 0.5) for child, parent in parents.items())
    assert wanted <= set(svg_texts(report(graph, timed_result(seen, seen.times, parents))))


def test_colour_lanes_and_filter_keep_the_marks_and_the_users_text(report):
    frame = report(truth=TRUTH)
    kinds = {name: place[2] for name, place in drawn(frame, 1).items()}
    frame.get_by_label("Colour", exact=True).select_option(WARD)
    frame.get_by_label("Lanes").select_option(WARD)
    for words in ("north (4)", "=cmd|</text> (3)", "south (1)", "No value (3)", "Recovered 1", "Missed 1"):
        expect(frame.locator("#legend")).to_contain_text(words)
    places = drawn(frame, 1)
    assert {name: place[2] for name, place in places.items()} == kinds
    downwards = [WARDS[name] for name in sorted(WARDS, key=lambda name: places[name][1])]
    assert len(list(itertools.groupby(downwards))) == 2
    assert {f"Lanes: {WARD}", "=cmd|</text> (3)", "=Eve"} <= set(svg_texts(frame))

    frame.get_by_label("Show", exact=True).select_option(label="north (4)")
    assert drawn(frame, 0).keys() == drawn(frame, 1).keys() == set(listed(frame)) == {"Ada", "Ben", "Cy", "Lone"}
    expect(frame.locator("#right .note")).to_have_text("10 nodes · 6 nodes not shown")
    find(frame, "Dot")
    assert drawn(frame, 1).keys() == DAYS.keys()


def test_focus_and_the_floor_of_probability(report):
    frame = report()
    find(frame, "Ben").get_by_role("button", name="Only its descendants").click()
    assert drawn(frame, 0).keys() == {"Ben", "Uma"}
    frame.get_by_role("button", name="Only its cluster").click()
    assert drawn(frame, 0).keys() == {"Ada", "Ben", "Hal", "Cy", "Uma"}
    frame.get_by_label("Show", exact=True).press("Home")
    frame.get_by_label("Hide below").press("End")
    assert drawn(frame, 0).keys() == DAYS.keys() - {"Hal"}
    assert frame.evaluate("view.panels[0].edges.map(edge => edge.to.name).sort()") == ["Ben", "Uma"]
    expect(frame.locator("#left .note")).to_contain_text("1 node and 3 edges not shown")


def test_the_curve_counts_by_day(report):
    frame = report(truth=TRUTH)
    curve = frame.evaluate("curveFor(500)")
    days = {one["label"]: [day for day, n in enumerate(one["counts"], 1) if n] for one in curve["series"]}
    assert days == {"Observed": [1, 5, 7, 11, 12, 14, 18], "Observed, date estimated": [9], "Inferred": [6]}
    assert (curve["truth"][11], sum(curve["truth"])) == (2, len(TRUTH) - 1)
    assert {"Nodes reached per day", "1 with no date left out"} <= set(svg_texts(frame, "Download the curve"))


def test_the_table_sorts_follows_the_selection_and_downloads_safely(report):
    frame = report()
    assert listed(frame) == [*sorted(DAYS.keys() - {"Una"}, key=DAYS.get), "Una"]
    frame.get_by_role("button", name="Sure of parent").click()
    assert listed(frame)[:5] == ["Uma", "Ben", "=Eve", "Hal", "Cy"]
    frame.get_by_role("button", name="Sure of parent").click()
    assert listed(frame)[:2] == ["Cy", "Hal"]
    frame.locator("#table").get_by_role("cell", name="inferred").click()
    expect(frame.locator("#inspector h3")).to_contain_text("Hal")
    frame.locator("#left canvas").click(position=at(frame, 0, "Dot"))
    expect(frame.locator("#table [aria-current] th")).to_have_text("Dot")

    rows = {row["node"]: row for row in csv.DictReader(io.StringIO(saved(frame, "Download the table as CSV").decode()))}
    assert rows.keys() == {*DAYS, "'=Eve", "'007"} - {"=Eve", "007"}
    assert rows["Dot"][WARD] == "'=cmd|</text>"
    assert [rows["Hal"][name] for name in ("status", "date", "parent", "parent_probability")] == [
        *("inferred", "2024-03-06", "Ada", "0.8")
    ]


def test_a_far_row_is_paged_to_and_many_unlinked_nodes_leave_the_clusters_room(report):
    frame = report(*random_outbreak(0, 120, unlinked=600))
    assert frame.evaluate("view.plan.sections.at(-1).top") > 0.7
    find(frame, "case 119")
    expect(frame.locator("#table [aria-current] th")).to_have_text("case 119")
    frame.get_by_label("Show", exact=True).select_option(label="Nodes in no cluster (600)")
    assert len({place[:2] for place in drawn(frame, 0).values()}) == 600


@pytest.mark.parametrize(("seed", "size"), [(1, 30), (2, 120), (3, 600)])
def test_names_never_overlap_edges_never_cross_and_spreaders_are_big(report, seed, size):
    frame = report(*random_outbreak(seed, size))
    script = """() => view.panels[0].edges.map(({from, to}) => Array.from({length: 21}, (_, piece) =>
        Object.values(pointOnEdge(from, to, true, 0.02 + piece * 0.048))))"""
    shapes = frame.evaluate(script)
    assert len(shapes) > size * 0.9 and not any(cross(*pair) for pair in itertools.combinations(shapes[:120], 2))
    sizes = sorted(frame.evaluate("view.panels[0].nodes.filter(n => !n.source).map(n => [n.children, n.radius])"))
    assert [radius for _, radius in sizes] == sorted(radius for _, radius in sizes) and sizes[-1][1] > sizes[0][1]
    for zoom in (1, 2.5, 2.5):
        boxes = frame.evaluate(
            "zoom => (camera.zoomBy(view.panels[0], zoom), arrange(), view.panels[0].labels.map(label => label.box))",
            zoom,
        )
        assert boxes and not any(overlap(*pair) for pair in itertools.combinations(boxes, 2))


def test_lone_nodes_use_the_room_that_a_small_tree_leaves(report):
    draw = random.Random(0)
    alone = {f"alone {number}": draw.uniform(300, 600) for number in range(24)}
    seen = Observation.from_times({"first": 0, "last": 1_000} | alone)
    result = timed_result(seen, seen.times, {"last": "first"}, unlinked=tuple(alone))
    frame = report(Graph.from_edges([("first", "last", 0.5)]), result)
    dots = frame.evaluate("view.panels[0].nodes.filter(node => node.dot).map(node => [node.x, node.y, node.radius])")
    assert len(dots) == 24 and min(radius for *_, radius in dots) > 4
    assert all(math.dist(one[:2], other[:2]) >= one[2] + other[2] for one, other in itertools.combinations(dots, 2))


def cross(one, other):
    """Whether two curves that run left to right swap places, by more than drawing can show."""
    left, right = max(one[0][0], other[0][0]), min(one[-1][0], other[-1][0])
    gaps = [np.interp(np.linspace(left, right, 20), *zip(*curve, strict=True)) for curve in (one, other)]
    return left < right and min(gaps[0] - gaps[1]) < -0.5 and max(gaps[0] - gaps[1]) > 0.5


def overlap(one, other):
    sides = (("left", "width"), ("top", "height"))
    return all(one[at] < other[at] + other[size] and other[at] < one[at] + one[size] for at, size in sides)
