import re

import pytest
from playwright.sync_api import expect

from cascinfer.session.samples import SAMPLES
from scripts.driving import PHONE, choose, explore_workspace, finish_work, hard_workspace, linked_view, switch_page
from tests.browser.accessibility import serious_faults
from tests.browser.own_data import explore_outbreak


@pytest.fixture
def outbreak(open_tab, tmp_path):
    return explore_outbreak(open_tab("/data"), tmp_path)


def type_into(page, label, keys, then="Enter"):
    box = page.get_by_role("textbox", name=label)
    box.click()
    page.keyboard.press("Control+a")
    page.keyboard.press("Backspace")
    page.keyboard.type(keys)
    page.keyboard.press(then)


def tile(page, title):
    return page.locator(".tile").filter(has=page.get_by_text(title, exact=True)).locator(".value")


def test_two_uploads_give_a_forest_and_the_keyboard_tells_it_more(outbreak):
    page, remarks = outbreak, outbreak.locator(".remarks")
    expect(page.locator(".story")).to_contain_text("We saw 10 cases, from 2024-03-01 to 2024-03-17.")
    expect(tile(page, "Unlinked")).to_have_text("1")
    expect(tile(page, "Undated")).to_have_text("1")
    expect(remarks).to_contain_text(re.compile("Estimated: .* from one case to the next.*1 link runs backwards"))
    page.locator(".headline summary").press("Enter")
    expect(page.get_by_role("list", name="Notes")).to_contain_text("Hal → Ivy")
    assert serious_faults(page, ".headline") == []

    type_into(page, "About, in days", "4", then="Tab")
    expect(remarks).to_contain_text("Assumed: 4 days from one case to the next, give or take 2 days")
    expect(page.get_by_role("textbox", name="Give or take")).to_be_focused()
    page.keyboard.type("0.5\n")
    expect(remarks).to_contain_text("give or take 0.5 days")
    type_into(page, "Recorded how late", "1")
    expect(remarks).to_contain_text("records 1 day late")
    page.get_by_role("radio", name="Yes").press("Space")
    expect(remarks).to_contain_text("no unseen case")
    type_into(page, "About, in days", "")
    expect(remarks).to_contain_text(re.compile("Estimated: .* from one case to the next"))


def test_a_solver_in_steps_names_what_it_cannot_take_and_offers_timed(outbreak):
    page = outbreak
    choose(page, "Solver", "Level by level")
    expect(page.locator(".headline .note")).to_contain_text("which lacks Zed.")
    page.get_by_role("button", name="Use the timed solver").first.press("Enter")
    expect(tile(page, "Unlinked")).to_have_text("1")
    choose(page, "Data", "Karate")
    linked_view(page, "Level by level")
    expect(page.get_by_text("How long from one case")).to_have_count(0)


def test_the_dated_sample_opens_with_what_is_known_and_is_scored_in_days(page):
    choose(page, "Data", SAMPLES["school"].title)
    expect(page.locator(".remarks")).to_contain_text(f"Assumed: {SAMPLES['school'].interval[0]:g} days from one case")
    expect(tile(page, "Time error")).to_contain_text("day")
    expect(page).to_have_url(re.compile("data=school.*solver=timed"))
    expect(page.locator(".st-key-curve_time_error .scatterlayer .trace").first).to_be_attached()
    switch_page(page, "Compare")
    expect(page.get_by_role("row").filter(has_text="Timed")).to_contain_text("day")
    expect(page.get_by_role("columnheader", name="Right step")).to_have_count(0)
    expect(page.locator(".caution")).to_contain_text("true generations")


def test_a_phone_shows_the_whole_headline_and_the_picture_begins(open_tab):
    page = open_tab("/?data=school", size=PHONE)
    finish_work(page)
    assert page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")
    assert page.locator(".tile").evaluate_all("tiles => tiles.every(tile => tile.scrollWidth <= tile.clientWidth)")
    assert page.locator("iframe.linked-view").bounding_box()["y"] < PHONE[1] * 0.6


def test_the_trust_check_sets_the_solver_beside_a_naive_guess_until_the_case_changes(outbreak):
    page, report = outbreak, outbreak.locator(".trust")
    page.get_by_role("button", name="How far can I trust this?").first.press("Enter")
    expect(report.get_by_role("rowheader")).to_have_text(["Timed", "Naive guess"])
    expect(report).to_contain_text(re.compile("We hid 8 of your cases.*rewired copies", re.DOTALL))
    assert serious_faults(page, ".trust") == []
    type_into(page, "About, in days", "4")
    expect(report).to_have_count(0)


def test_the_trust_check_can_be_cancelled(open_tab):
    page = open_tab("/data")
    explore_workspace(page, hard_workspace())
    page.locator(".st-key-progress_explore").get_by_role("button", name="Cancel").click()
    expect(page.get_by_role("button", name="Run again")).to_be_visible()
    page.get_by_role("button", name="How far can I trust this?").first.click()
    progress = page.locator(".st-key-progress_trust")
    expect(progress).to_contain_text("Round 1 of 4")
    progress.get_by_role("button", name="Cancel").click()
    expect(progress).to_have_count(0)
    expect(page.locator(".trust")).to_have_count(0)
