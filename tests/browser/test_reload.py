import json

from playwright.sync_api import expect

from cascinfer.session.samples import sample_file
from scripts.driving import choose, linked_view, nudge_sigma, settle, switch_page, upload
from tests.browser.own_data import explore_outbreak

OWN = "We saw 10 cases"


def test_a_reload_keeps_the_uploads_and_choices_and_a_copied_address_gives_none_away(open_tab, tmp_path):
    page = explore_outbreak(open_tab("/data"), tmp_path)
    page.get_by_role("radio", name="Yes").click()
    expect(page.locator(".remarks")).to_contain_text("no unseen case")
    page.reload()
    expect(page.locator(".story")).to_contain_text(OWN)
    expect(page.locator(".remarks")).to_contain_text("no unseen case")

    # Even the same browser, with the same cookies, shows another tab only the samples.
    other = page.context.new_page()
    other.goto(page.url)
    linked_view(other, "Les Misérables")
    other.get_by_role("combobox", name="Data").click()
    expect(other.get_by_role("option").first).to_be_visible()
    expect(other.get_by_role("option").filter(has_text="yours")).to_have_count(0)
    other.close()

    switch_page(page, "Data")
    page.reload()
    expect(page.locator(".in-use")).to_contain_text("contacts")
    expect(page.get_by_test_id("stMain")).to_contain_text("cases.csv")


def test_a_link_opened_in_the_same_tab_wins_and_the_uploads_wait(open_tab, tmp_path):
    page = explore_outbreak(open_tab("/data"), tmp_path)
    page.goto("/?data=karate&sigma=0.3")
    linked_view(page, "σ = 0.3 ")
    nudge_sigma(page)
    linked_view(page, "σ = 0.35 ")
    page.reload()
    linked_view(page, "σ = 0.35 ")
    settle(page)
    choose(page, "Data", "yours")
    expect(page.locator(".story")).to_contain_text(OWN)


def test_a_tab_is_told_when_the_server_no_longer_holds_its_data(page):
    linked_view(page)
    settle(page)
    forgotten = json.dumps({"secret": "from before a restart", "own": True})
    page.add_init_script(f"if (top === window) sessionStorage.setItem('cascinfer-tab', {json.dumps(forgotten)})")
    page.reload()
    expect(page.get_by_text("no longer holds the data")).to_be_visible()
    linked_view(page, "Les Misérables")


def test_a_reload_on_experiments_loses_neither_the_files_nor_the_sweep(open_tab):
    page = open_tab("/data")
    upload(page, "network", sample_file("karate", "graph"))
    upload(page, "cascades", sample_file("karate", "cascades"))
    switch_page(page, "Experiments")
    page.get_by_label("Repetitions", exact=True).fill("1000")
    page.keyboard.press("Enter")
    settle(page)
    page.locator(".st-key-run_sweep button").click()
    sweep = page.locator(".st-key-progress_sweep_accuracy")
    expect(sweep).to_contain_text("of 320,000 cases")

    page.reload()
    # The click comes while the first run is still drawing the sidebar.
    page.get_by_test_id("stTopNavLink").filter(has_text="Explore").first.click()
    linked_view(page)
    settle(page)
    expect(page.get_by_role("combobox", name="Data")).to_have_value("karate-graph.csv (yours)")
    switch_page(page, "Experiments")
    expect(sweep).to_contain_text("of 320,000 cases")

    choose(page, "Data", "example")
    expect(page.get_by_text("Your sweep was stopped before its end, because the data changed")).to_be_visible()
