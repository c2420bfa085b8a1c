"""Other possible trees."""

from dataclasses import replace

import pytest
from playwright.sync_api import expect

from cascinfer.data.cascade import depths
from cascinfer.data.graph import Graph
from cascinfer.data.observation import Observation
from cascinfer.data.result import Result
from tests.browser.accessibility import serious_faults
from tests.browser.viewing import drawn, find, links, open_report, saved
from tests.viz.trees.by_hand import DRAWN_TREES, PARENTS, TRUTH, WITH_DRAWS, draws_of


def present(frame, side):
    script = "side => view.panels[side].nodes.filter(node => !node.away).map(node => node.name)"
    return set(frame.evaluate(script, side))


def stand_still(frame):
    frame.wait_for_function("() => camera.columns === view.span.last - view.span.first + 1")


@pytest.mark.parametrize("truth", [None, TRUTH])
def test_each_draw_is_shown_as_it_is_and_no_node_moves(open_tab, tmp_path, truth):
    frame = open_report(open_tab, tmp_path, result=WITH_DRAWS, truth=truth)
    side, keyboard = int(truth is not None), frame.page.keyboard
    frame.get_by_role("button", name="Other possible trees").press("Enter")
    stand_still(frame)
    places = drawn(frame, side)
    frame.locator(".panel:not([hidden]) .vis").last.focus()
    for number, tree in enumerate([*DRAWN_TREES, DRAWN_TREES[0]]):
        expect(frame.locator("#step-label")).to_have_text(f"{number % 3 + 1} of 3")
        assert present(frame, side) == tree.keys()
        assert links(frame, side) == {child: parent for child, parent in tree.items() if parent}
        assert drawn(frame, side) == places
        keyboard.press("n")
    assert places["Zed"][0] > places["=Eve"][0]
    if truth:
        expect(frame.locator("#right .note")).to_have_text("2 of 3 · 9 nodes · 3 of 4 edges right")
        assert places["Zed"][1:] == (drawn(frame, 0)["Zed"][1], "recovered")
    expect(find(frame, "Cy")).to_contain_text("Possible tree 2From Ben")
    assert serious_faults(frame, "#stage") == []

    frame.get_by_role("button", name="Play").click()
    expect(frame.locator("#step-label")).to_have_text("3 of 3")
    frame.get_by_role("button", name="Other possible trees").click()
    expect(frame.get_by_role("button", name="Play")).to_be_visible()
    expect(frame.get_by_role("slider", name="Date")).to_be_visible()
    assert links(frame, side) == PARENTS


def test_in_steps_a_guest_has_its_own_column_and_a_folded_fan_stays_folded(open_tab, tmp_path):
    fan = {f"leaf {number}": "hub" for number in range(300)}
    answer = {"source": None, "hub": "source", "other": "source", **fan}
    trees = [answer, answer | {"guest": "source", "leaf 7": "guest", "late": "leaf 8"}]
    parents = {node: parent for node, parent in answer.items() if parent}
    steps = depths(["source"], parents)
    draws = draws_of(trees, steps | {"guest": 1, "late": 3})
    result = Result("feasible", "posterior", parents=parents, sources=("source",), steps=steps, weight=1.0)
    graph = Graph.from_edges({(parent, child, 0.5) for tree in trees for child, parent in tree.items() if parent})
    frame = open_report(open_tab, tmp_path, graph, replace(result, draws=draws, observed=Observation(steps)))
    frame.get_by_role("button", name="Next possible tree").click()
    stand_still(frame)
    places = drawn(frame, 0)
    frame.get_by_role("button", name="Next possible tree").click()
    ends = "view.panels[0].edges.map(({from, to}) => [from, to].map(node => node.name ?? 'fan').join(' '))"
    assert {"source guest", "guest fan", "hub fan", "fan late"} <= set(frame.evaluate(ends))
    assert drawn(frame, 0) == places
    assert places["source"][0] < places["guest"][0] < places["late"][0]
    assert "Another possible tree" in saved(frame, "SVG").decode()
