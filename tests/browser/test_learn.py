"""The Learn page, as a teacher uses it."""

import pytest
from playwright.sync_api import expect

from scripts.driving import LAPTOP, settle, switch_page

ODD_NAMES = ["<b>x</b>", "</script>", "href", "![a](b)", "=1+1", "007", "张伟"]


def headline(page):
    return page.locator(".slides .headline, .guarantees .headline")


def type_in(page, label, text):
    page.get_by_label(label).fill(text)
    page.get_by_label(label).blur()
    settle(page)


@pytest.mark.parametrize("dark", [False, True])
def test_a_whole_lecture_runs_on_one_key_and_fits_the_screen(open_tab, dark):
    page = open_tab("/learn", dark=dark)
    expect(headline(page)).to_have_text("Step 0: Ann posts an ad.")
    told = []
    while page.locator(".slides").count():
        told.append(headline(page).inner_text())
        legend = page.locator(".slides .legend").bounding_box()
        assert legend["y"] + legend["height"] <= LAPTOP[1]
        expect(page.locator(".slides .left-out")).to_have_count(0)
        position = page.locator(".slides .position").inner_text()
        page.keyboard.press("ArrowRight")
        expect(page.get_by_text(position, exact=True)).to_have_count(0)
    assert {
        "A bounded tree that is not perfect.",
        "Step 3: Mike passed it to Mary.",
        "Done: a perfect tree of weight 1.48.",
        "Done: a bounded tree of weight 1.22.",
    } <= set(told)
    expect(page.locator(".guarantees tbody tr")).to_have_count(6)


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
    page.get_by_label("Slide").fill("2")
    expect(headline(page)).to_have_text("Step 2: the ad reaches Mike.")
    page.get_by_role("button", name="Flip the coins again").click()
    expect(headline(page)).to_have_text("Step 0: Ann posts an ad.")
    expect(page.get_by_role("button", name="Back to the paper's cascade")).to_be_visible()
