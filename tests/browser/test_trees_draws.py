"""Other possible trees."""

import pytest
from playwright.sync_api import expect

from tests.browser.accessibility import serious_faults
from tests.browser.viewing import drawn, find, links, open_report
from tests.viz.trees.by_hand import DRAWN_TREES, PARENTS, TRUTH, WITH_DRAWS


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
