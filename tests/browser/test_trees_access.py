"""The view by keyboard, on a phone and in a notebook's page."""

import pytest
from playwright.sync_api import expect

from cascinfer.viz.trees.view import show
from scripts.driving import linked_view, settle
from tests.browser.accessibility import serious_faults
from tests.browser.viewing import at, drawn, find
from tests.viz.trees.by_hand import GRAPH, RESULT, SEEN, TRUTH

PAPER = "/?data=paper&cascade=ad&sigma=0&hide=Jack&hide=Mike"
FOCUSED = "document.activeElement.id || document.activeElement.closest('[id]')?.id"


@pytest.fixture
def report_address(tmp_path):
    show(GRAPH, SEEN, RESULT, TRUTH).save(tmp_path / "report.html")
    return (tmp_path / "report.html").as_uri()


def open_report(open_tab, address, **options):
    page = open_tab(address, **options)
    page.wait_for_selector("body[data-drawn]")
    return page


def test_the_first_screen_has_no_control_that_its_data_does_not_need(page):
    frame = linked_view(page, "The solver found")
    expect(frame.locator("#lens")).to_be_hidden()
    expect(frame.locator("#table tbody tr").first).to_be_attached()


def test_keys_work_the_view_in_the_app_and_tab_leads_out(open_tab):
    page = open_tab(PAPER)
    frame = linked_view(page, "The solver found 2")
    frame.get_by_label("Find a node").click()
    page.keyboard.type("mary")
    page.keyboard.press("Enter")
    expect(frame.locator("#inspector h3")).to_contain_text("Mary")
    frame.get_by_role("button", name="Hide it").press("Enter")
    linked_view(page, "of the 3 hidden")
    settle(page)
    assert frame.evaluate(FOCUSED) == "inspector"
    frame.locator("#table tbody button[tabindex='0']").focus()
    page.keyboard.press("Tab")
    frame.wait_for_function("() => !document.hasFocus()")


def test_tab_reaches_every_control_and_arrows_walk_the_trees(open_tab, report_address):
    page = open_report(open_tab, report_address)
    stops = []
    for _ in range(24):
        page.keyboard.press("Tab")
        stops.append(page.evaluate(FOCUSED))
    assert " ".join(dict.fromkeys(stops)) == (
        "modes play step search zoom-out zoom-in fit png svg full-screen colour lanes focus floor "
        "left right curve-svg csv table"
    )

    def selected_after(*keys):
        for key in keys:
            page.keyboard.press(key)
        return page.evaluate("view.selected")

    page.locator("#right .vis").focus()
    assert selected_after("ArrowRight") == "Ada"
    assert selected_after("ArrowRight") in ("Ben", "Hal")
    assert selected_after("ArrowLeft") == "Ada"
    selected_after(*["ArrowUp"] * 10)
    assert {selected_after(), *(selected_after("ArrowDown") for _ in range(9))} == RESULT.steps.keys()
    assert selected_after("+", "Escape") is None
    page.wait_for_function("() => camera.zoom > 1.6")

    page.get_by_role("button", name="Children").press("Enter")
    expect(page.get_by_role("button", name="Children")).to_be_focused()
    page.locator("#table tbody button[tabindex='0']").press("Enter")
    assert selected_after() == "Ada"
    assert selected_after("ArrowDown", "ArrowDown") == page.locator("#table tbody th").nth(2).inner_text()
    page.get_by_label("Colour", exact=True).press("ArrowDown")
    expect(page.locator("#legend")).to_contain_text("north (4)")


@pytest.mark.parametrize("dark", [False, True])
def test_axe_finds_no_serious_fault(open_tab, report_address, dark):
    page = open_report(open_tab, report_address, dark=dark)
    page.get_by_label("Colour", exact=True).press("ArrowDown")
    page.get_by_role("button", name="Children").click()
    find(page.main_frame, "Cy")
    assert serious_faults(page) == []


@pytest.mark.parametrize("size", [(390, 844), (1024, 768)])
def test_a_small_screen_keeps_its_trees_when_a_node_is_tapped(open_tab, size):
    page = open_tab(PAPER, size=size)
    frame = linked_view(page, "The solver found 2")
    settle(page)
    widths = "[...document.querySelectorAll('main .area')].map(area => area.clientWidth)"
    before = frame.evaluate(widths)
    frame.locator("#left canvas").click(position=at(frame, 0, "Mike"))
    expect(frame.locator("#inspector h3")).to_be_in_viewport()
    assert frame.evaluate(widths) == before and min(before) > 320
    assert frame.evaluate("document.documentElement.scrollWidth <= innerWidth")
    frame.wait_for_function("() => Math.abs(document.body.offsetHeight - innerHeight) <= 1")


def test_dragging_pans_the_zoomed_trees(open_tab, report_address):
    page = open_report(open_tab, report_address)
    page.evaluate("camera.zoomBy(view.panels[0], 3), arrange()")
    before = at(page.main_frame, 1, "Ada")["y"]
    page.locator("#left canvas").hover(position={"x": 300, "y": 300})
    page.mouse.down()
    for y in (280, 240, 200):
        page.locator("#left canvas").hover(position={"x": 300, "y": y})
    page.mouse.up()
    page.wait_for_function("y => view.panels[1].nodesNamed('Ada')[0].y <= y - 79", arg=before)


def test_two_views_in_a_notebooks_page_are_apart_and_fit_their_frames(open_tab, tmp_path):
    views = [show(GRAPH, SEEN, RESULT, truth)._repr_html_() for truth in (None, TRUTH)]
    (tmp_path / "notebook.html").write_text(f"<meta charset=utf-8><body>{''.join(views)}", encoding="utf-8")
    page = open_tab((tmp_path / "notebook.html").as_uri())
    alone, judged = (element.content_frame() for element in page.query_selector_all("iframe"))
    for frame in (alone, judged):
        frame.frame_element().scroll_into_view_if_needed()
        frame.wait_for_function(
            "() => document.body.dataset.drawn && Math.abs(document.body.offsetHeight - innerHeight) <= 1", polling=50
        )
    expect(find(judged, "Zed")).to_contain_text("Hidden, and not found")
    assert "Zed" not in drawn(alone, 0) and alone.evaluate("view.selected") is None
