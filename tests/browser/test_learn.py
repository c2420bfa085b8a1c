"""The Learn page, as a teacher uses it."""

import re

import pytest
from playwright.sync_api import expect

from scripts.driving import LAPTOP, settle, switch_page
from tests.browser.accessibility import serious_faults

ODD_NAMES = ["<b>x</b>", "</script>", "href", "![a](b)", "=1+1", "007", "张伟"]
PHONE = (390, 844)
SMALLEST_LABEL = """() => Math.min(...[...document.querySelectorAll('.slides figure text')]
    .filter(label => label.closest('figure').offsetWidth)
    .map(label => parseFloat(getComputedStyle(label).fontSize) * label.getScreenCTM().a))"""


def headline(page):
    return page.locator(".slides .headline, .guarantees .headline")


def type_in(page, label, text):
    page.get_by_label(label).fill(text)
    page.get_by_label(label).blur()
    settle(page)


def step_and_play(page):
    """Other possible trees change the edges, and move no node."""

    def marks(selector):
        return page.locator(f".timeline {selector}").evaluate_all("marks => marks.map(mark => mark.outerHTML)")

    nodes, edges, number = marks(".node"), marks(".edge"), page.locator(".draw-number")
    page.get_by_role("button", name="Another tree").press("Enter")
    expect(number).to_have_text("2 of 20")
    assert marks(".node") == nodes and marks(".edge") != edges
    page.get_by_role("button", name="Play").press("Enter")
    expect(number).not_to_have_text("2 of 20")


@pytest.mark.parametrize("dark", [False, True])
def test_a_whole_lecture_runs_on_one_key_and_fits_the_screen(open_tab, dark):
    page = open_tab("/learn?lesson=dates", dark=dark)
    expect(headline(page)).to_contain_text("A simulated outbreak")
    page.get_by_text("How a cascade spreads").click()
    expect(headline(page)).to_have_text("Step 0: Ann posts an ad.")
    told = []
    while not page.locator(".guarantees").count():
        told.append(headline(page).inner_text())
        legend = page.locator(".slides .legend").bounding_box()
        assert legend["y"] + legend["height"] <= LAPTOP[1]
        expect(page.locator(".slides .left-out")).to_have_count(0)
        if told[-1].startswith("That forest is one of many"):
            step_and_play(page)
        position = page.locator(".slides .position").inner_text()
        page.keyboard.press("ArrowRight")
        expect(page.locator(".slides .position").get_by_text(position, exact=True)).to_have_count(0)
        expect(headline(page)).to_be_visible()
    assert {
        "A bounded tree that is not perfect.",
        "Step 3: Mike passed it to Mary.",
        "Done: a perfect tree of weight 1.48.",
        "Done: a bounded tree of weight 1.22.",
    } <= set(told)
    assert any(words.startswith("Its forest holds every case") for words in told)
    assert told[-1].startswith("With dated links, order matters")
    assert any(words.startswith("That forest is one of many") for words in told)
    expect(page.locator(".guarantees tbody tr")).to_have_count(6)
    assert serious_faults(page, ".guarantees") == []


def tab_to(page, control):
    for _ in range(40):
        page.keyboard.press("Tab")
        if control.evaluate("control => control === document.activeElement"):
            return
    pytest.fail("Tab never gets there.")


def test_every_control_works_by_keyboard_and_a_reload_keeps_the_slide(open_tab):
    page = open_tab("/learn?lesson=wpct")
    position = page.locator(".slides .position")
    tab_to(page, page.get_by_role("radio", name="WPCT, step by step"))
    page.keyboard.press("ArrowDown")
    expect(page).to_have_url(re.compile("lesson=wbct"))
    settle(page)
    tab_to(page, page.get_by_role("radio", name="Likeliest"))
    page.keyboard.press("ArrowRight")
    page.keyboard.press("Space")
    expect(page.locator(".slides .explanation")).to_contain_text("the lightest tree is the smallest")
    settle(page)
    tab_to(page, page.get_by_role("button", name="Next"))
    page.keyboard.press("Enter")
    expect(position).to_contain_text("2 of")
    page.keyboard.press("Shift+Tab")
    page.keyboard.press("Space")
    expect(position).to_contain_text("1 of")
    expect(page.get_by_role("button", name="Back")).to_be_focused()
    tab_to(page, page.get_by_role("slider", name="Slide"))
    page.keyboard.press("End")
    page.keyboard.press("ArrowLeft")
    shown, words = position.inner_text(), headline(page).inner_text()
    assert not shown.startswith("1 of")
    page.reload()
    expect(position).to_have_text(shown)
    expect(headline(page)).to_have_text(words)


@pytest.mark.parametrize(("lesson", "dark"), [("model", False), ("wpct&example=office", True), ("dates", False)])
def test_slides_are_readable_on_a_phone_and_pass_axe(open_tab, lesson, dark):
    page = open_tab(f"/learn?lesson={lesson}", dark=dark, size=PHONE)
    position = page.locator(".slides .position")
    expect(position).to_contain_text("1 of")
    last = int(position.inner_text().split()[-1])
    for number in range(1, last + 1):
        expect(position).to_have_text(f"{number} of {last}")
        assert 11.5 <= page.evaluate(SMALLEST_LABEL) < 30
        assert page.locator(".slides").evaluate("slides => slides.scrollWidth <= innerWidth")
        if number in (2, last):
            assert serious_faults(page, ".slides") == []
        if number < last:
            page.get_by_role("button", name="Next").click()


def test_a_link_opens_a_lesson_and_a_page_switch_keeps_it(open_tab):
    page = open_tab("/learn?lesson=wpct&example=office")
    page.get_by_role("button", name="Next").click()
    expect(page.locator(".slides .explanation")).to_contain_text("That rules out Ivy and Joe.")
    expect(page.locator(".network .node.pruned")).to_have_count(2)
    page.get_by_role("button", name="Back").click()
    expect(page.locator(".network .node.pruned")).to_have_count(0)
    switch_page(page, "Data")
    switch_page(page, "Learn")
    expect(page.locator(".slides .explanation")).to_contain_text("Ada at step 0")
    assert "lesson=wpct&example=office" in page.url


def test_typed_names_stay_text_and_mistakes_are_explained(open_tab):
    page = open_tab("/learn?lesson=wbct&example=typed")
    type_in(page, "Edges: from", "\n".join(f"s,{name},0.5" for name in ODD_NAMES))
    expect(page.get_by_role("alert")).to_contain_text("'Ada' is not in the graph")
    type_in(page, "Seen: node", "s,0\n<b>x</b>,1")
    expect(page.locator(".slides .explanation")).to_contain_text("<b>x</b> at step 1")
    assert sorted(page.locator(".network .name").all_text_contents()) == sorted(["s", *ODD_NAMES])


def test_flipping_the_coins_gives_another_cascade(open_tab):
    page = open_tab("/learn")
    expect(page.locator(".slides .position")).to_have_text("1 of 7")
    for _ in range(2):
        page.get_by_role("slider", name="Slide").press("ArrowRight")
    expect(headline(page)).to_have_text("Step 2: the ad reaches Mike.")
    page.get_by_role("button", name="Flip the coins again").click()
    expect(headline(page)).to_have_text("Step 0: Ann posts an ad.")
    expect(page.get_by_role("button", name="Back to the paper's cascade")).to_be_visible()
