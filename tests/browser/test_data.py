import gzip
import re
from pathlib import Path

import pandas as pd
import pytest
from playwright.sync_api import expect

from cascinfer.solvers.registry import SOLVERS
from scripts.driving import choose, finish_work, settle, switch_page
from tests.browser.folds import unfold

CHAIN = "from,to,p\nAnn,Bill,0.9\nBill,Cy,0.9\nCy,Di,0.9\nAnn,<b>x</b>,0.9\n"
CONTACTS = "from,to\nP_1,P_2\nP_2,P_3\nP_4,P_5\nP_5,P_06\n"
CASES = """id,onset,ward
P_1,2024-03-01,A
P_2,2024-03-07,A
P_3,,A
P_4,2024-03-10,B
P_5,2024-03-15,B
P_7,2024-03-20,C
"""
VILLAGE = """case_ID,infector,onset,household,x,y
1,,2024-03-01,A,0,0
2,1,2024-03-09,A,0,0
3,1,2024-03-10,B,5,0
4,3,2024-03-20,B,5,0
5,,2024-03-02,C,90,40
6,5,2024-03-12,C,90,40
"""


@pytest.fixture
def page(open_tab):
    return open_tab("/data")


def upload(page, slot, name, content):
    file = {"name": name, "mimeType": "text/plain", "buffer": content.encode() if isinstance(content, str) else content}
    box = page.locator(f".st-key-upload_{slot} input[type=file]").element_handle()
    box.set_input_files(file)
    # Once the page has taken a file, an empty uploader takes this one's place.
    page.wait_for_function("box => !box.isConnected", arg=box)
    settle(page)


def press(page, name, role="button"):
    page.get_by_role(role, name=name).last.click()
    settle(page)


def pick(page, label, option):
    choose(page, label, option)
    settle(page)


def role_of(column):
    return f"Role of ` {column} `"


def overview(page):
    return page.locator(".st-key-data_overview")


def expect_both_trees(page):
    press(page, "Explore")
    for side in ("#left", "#right"):
        expect(page.frame_locator("iframe.linked-view").locator(f"{side} canvas").first).to_be_visible()


def test_an_upload_is_corrected_reloaded_simulated_explored_and_still_there(page):
    ring = "".join(f"{node} {(node + 1) % 12}\n" for node in range(12))
    upload(page, "network", "ring.txt.gz", gzip.compress(ring.encode()))
    expect(overview(page)).to_contain_text("12 nodes · 12 edges")
    expect(page.get_by_text("choose Undirected")).to_be_visible()
    press(page, "Undirected", "radio")
    expect(overview(page)).to_contain_text("24 edges")
    page.reload()
    settle(page)
    expect(page.get_by_role("radio", name="Undirected")).to_be_checked()

    press(page, "Simulate", "radio")
    press(page, "Simulate")
    expect(overview(page)).to_contain_text("1 cascade")
    expect_both_trees(page)
    switch_page(page, "Data")
    expect(page.locator(".note-success")).to_contain_text("ring.txt.gz: undirected edge list")


def test_a_failed_upload_changes_nothing_and_is_mended_over_its_columns(page):
    upload(page, "network", "good.csv", CHAIN)
    upload(page, "network", "![a](b).csv", "source,target,probability,![c](d)\n<b>x</b>,b,7,<img src=e>\n")
    expect(page.locator(".note-error")).to_contain_text("![a](b).csv: Line 2 ('<b>x</b>' → 'b')")
    expect(overview(page)).to_contain_text("good.csv")
    expect(page.locator(".cells").last).to_have_text("![c](d)<img src=e>")
    pick(page, role_of("probability"), "No role")
    expect(overview(page)).to_contain_text("2 nodes · 1 edge")
    expect(page.get_by_text("Not used: 'probability', '![c](d)'.")).to_be_visible()
    press(page, "Undo")
    expect(overview(page)).to_contain_text("good.csv")


def test_one_outbreaks_cases_are_never_drawn_on_anothers_network(page):
    upload(page, "network", "city.csv", "from,to\n1,6\n6,4\n4,2\n")
    upload(page, "cascades", "cases.csv", "id,onset\n1,2020-01-20\n6,2020-01-24\n4,2020-01-29\n2,2020-02-02\n")
    upload(page, "network", "village.csv", VILLAGE)
    expect(overview(page)).to_contain_text(re.compile("city.csv.*village.csv is not in use yet", re.DOTALL))
    press(page, "Read it as edges")
    expect(overview(page)).to_contain_text("village.csv")
    expect(page.get_by_text("No longer in use: the observation of 4 nodes")).to_be_visible()
    press(page, "Undo")

    upload(page, "network", "town.csv", "from,to\n1,2\n2,3\n3,4\n5,6\n")
    expect(page.locator(".note-warning")).to_contain_text("The cases that were on city.csv are set aside")
    expect(page.locator(".st-key-to_explore button")).to_be_disabled()
    press(page, "Use the present network")
    expect(overview(page)).to_contain_text(re.compile("town.csv.*an observation of 4 nodes", re.DOTALL))


def listed(page):
    """The rows of the open list of loose ends."""
    rows = page.get_by_test_id("stExpander").locator("details[open] [role=grid] tbody tr")
    expect(rows.first).to_be_attached()
    return [row.locator("td").all_text_contents() for row in rows.all()]


def explored_nodes(page):
    press(page, "Explore")
    expect(page.get_by_role("combobox", name="Solver")).to_have_value(re.compile(SOLVERS["timed"].title))
    finish_work(page)
    page.get_by_test_id("stSidebar").get_by_role("button", name="Download").click()
    with page.expect_download() as download:
        page.get_by_role("button", name="Inferred tree as CSV").click()
    return set(pd.read_csv(download.value.path(), dtype=str).node)


def test_two_uploads_and_one_click_give_a_forest_with_every_case(page):
    upload(page, "cascades", "cases.csv", CASES)
    upload(page, "network", "contacts.csv", CONTACTS)
    expect(page.locator(".note-warning, .note-error")).to_have_count(0)
    unfold(page, "Kept 1 with no date and 1 not in the network")
    assert listed(page) == [["P_7", "2024-03-20", "not in the network"], ["P_3", "", "no date"]]
    assert explored_nodes(page) >= {"P_1", "P_2", "P_3", "P_4", "P_5", "P_7"}


def test_a_line_list_alone_is_enough_and_its_parents_switch_between_known_and_truth(page):
    upload(page, "network", "village.csv", VILLAGE)
    expect(page.get_by_text("the same 'household', or are near each other by 'x' and 'y'")).to_be_visible()
    press(page, "Build the network from this list")
    expect(page.locator(".note-success").first).to_contain_text("Built from village.csv: 6 nodes")
    expect(page.get_by_text("The answer keeps the 4 recorded links")).to_be_visible()
    assert explored_nodes(page) == set("123456")
    page.keyboard.press("Escape")
    switch_page(page, "Data")
    press(page, "Test the solver", "radio")
    expect(page.get_by_text("The solver does not see the 4 recorded links")).to_be_visible()
    expect_both_trees(page)


def test_steps_that_fit_no_tree_are_offered_timed_and_what_is_left_out_is_listed(page):
    upload(page, "network", "chain.csv", CHAIN)
    upload(page, "cascades", "steps.csv", "node,step\nAnn,0\nBill,3\nDi,1\nZed,2\n")
    expect(page.locator(".note-warning")).to_contain_text("The network lacks Zed (step 2)")
    press(page, "Leave out 1 node")
    expect(page.locator(".note-warning")).to_contain_text("before any path can get there: Di (step 1)")
    expect(page.get_by_role("button", name="Use a bounded solver")).to_have_count(0)
    unfold(page, "Left out 1 node")
    assert listed(page) == [["Zed", "step 2", "left out, not in the network"]]
    press(page, "Undo")
    press(page, f"Use the {SOLVERS['timed'].title.lower()} solver")
    assert explored_nodes(page) >= {"Ann", "Bill", "Di", "Zed"}


def test_dated_cascades_are_simulated_and_what_they_teach_survives_saving(page, open_tab):
    press(page, "Simulate", "radio")
    page.get_by_text("With dates").click()
    for label, value in (("Introductions", "2"), ("Cascades", "6")):
        field = page.get_by_role("spinbutton", name=label, exact=True)
        field.fill(value)
        field.press("Enter")
        settle(page)
    press(page, "Simulate")
    expect(page.locator(".note-success")).to_contain_text(re.compile(r"Added 6 cascades.* in [\d.]+ days"))
    unfold(page, "Learn the probabilities from the cascades")
    press(page, "Learn probabilities")
    expect(page.get_by_text(re.compile("On 3 held-out cascades.*took part most often"))).to_be_visible()
    taught = page.locator(".definitions", has_text="Edge strengths")
    expect(taught).to_contain_text(re.compile("Who takes part.*From outside.*Interval: about [4-8]", re.DOTALL))
    press(page, "Save and reopen")
    with page.expect_download() as download:
        press(page, "Network")

    other = open_tab("/data")
    upload(other, "network", "learned.csv", Path(download.value.path()).read_bytes())
    unfold(other, "Learn the probabilities from the cascades")
    expect(other.locator(".definitions", has_text="Edge strengths")).to_have_text(taught.text_content())


def test_a_template_loads_back_and_a_saved_workspace_reopens_in_another_tab(page, open_tab):
    press(page, "Templates")
    with page.expect_download() as download:
        press(page, "Network: source")
    page.keyboard.press("Escape")
    upload(page, "network", "template.csv", Path(download.value.path()).read_bytes())
    upload(page, "cascades", "seen.csv", "node,step\nAnn,0\nMike,2\nBill,not reached\n")
    press(page, "Save and reopen")
    with page.expect_download() as download:
        press(page, "Save workspace")

    other = open_tab("/data")
    press(other, "Save and reopen")
    upload(other, "workspace", "saved.cascinfer", Path(download.value.path()).read_bytes())
    expect(overview(other)).to_contain_text(re.compile("6 nodes.*an observation of 2 nodes"))
    with other.expect_download() as download:
        press(other, "Observation")
    assert Path(download.value.path()).read_text() == "node,step\nAnn,0\nMike,2\nBill,not reached\n"
