import gzip
import re
from pathlib import Path

import pandas as pd
import pytest
from playwright.sync_api import expect

from cascinfer.solvers.registry import SOLVERS
from scripts.driving import linked_view, settle, switch_page
from tests.browser.folds import unfold

CHAIN = "from,to,p\nAnn,Bill,0.9\nBill,Cy,0.9\nCy,Di,0.9\nAnn,<b>x</b>,0.9\n"
LINE_LIST = "case_ID,infector,onset\n1,,2024-03-01\n2,1,2024-03-09\n3,1,2024-03-10\n4,3,2024-03-20\n9,,2024-03-02\n"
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
    page.locator(f".st-key-upload_{slot} input[type=file]").set_input_files(file)
    expect(
        page.locator(".note, .in-use").filter(has_text=name if slot != "workspace" else "In use").first
    ).to_be_visible()
    settle(page)


def press(page, name, role="button"):
    page.get_by_role(role, name=name).last.click()
    settle(page)


def pick(page, label, option):
    box, wanted = page.get_by_role("combobox", name=label).last, page.get_by_role("option", name=option, exact=True)
    # The list closes whenever the page moves, as it does while an expander opens.
    for _ in range(10):
        box.click()
        settle(page)
        if wanted.is_visible():
            break
    wanted.click()
    settle(page)


def overview(page):
    return page.locator(".st-key-data_overview")


def expect_both_trees(page):
    press(page, "Explore")
    for side in ("#left", "#right"):
        expect(page.frame_locator("iframe.linked-view").locator(f"{side} canvas").first).to_be_visible()


def test_an_upload_is_corrected_simulated_explored_and_still_there(page):
    ring = "".join(f"{node} {(node + 1) % 12}\n" for node in range(12))
    upload(page, "network", "ring.txt.gz", gzip.compress(ring.encode()))
    expect(overview(page)).to_contain_text("12 nodes · 12 edges")
    expect(page.get_by_text("choose Undirected")).to_be_visible()
    press(page, "Undirected", "radio")
    expect(overview(page)).to_contain_text("24 edges")

    press(page, "Simulate", "radio")
    press(page, "Simulate")
    expect(overview(page)).to_contain_text("1 cascade")
    expect_both_trees(page)
    switch_page(page, "Data")
    expect(page.locator(".note-success")).to_contain_text("ring.txt.gz: undirected edge list")


def test_a_failed_upload_changes_nothing(page):
    upload(page, "network", "good.csv", CHAIN)
    upload(page, "network", "![a](b).csv", "source,target,probability\n<b>x</b>,b,7\n")
    expect(page.locator(".note-error")).to_contain_text("![a](b).csv: Line 2 ('<b>x</b>' → 'b')")
    expect(overview(page)).to_contain_text("good.csv")
    unfold(page, "Columns and file format")
    pick(page, "Weight", "None")
    expect(overview(page)).to_contain_text("2 nodes · 1 edge")
    press(page, "Undo")
    expect(overview(page)).to_contain_text("good.csv")


def test_a_line_list_waits_for_a_network_or_makes_its_own(page):
    upload(page, "cascades", "cases.csv", LINE_LIST)
    expect(overview(page)).to_contain_text("Sample in use")
    press(page, "Use the trees as the network")
    expect(overview(page)).to_contain_text("5 nodes · 3 edges · 1 cascade")

    upload(page, "network", "contacts.csv", "1,2\n1,3\n2,4\n9,1\n")
    expect(page.locator(".note-warning")).to_contain_text("lacks 1 of the 3 edges")
    press(page, "Add what is missing")
    expect(overview(page)).to_contain_text("5 nodes · 5 edges · 1 cascade")
    expect_both_trees(page)


def listed(page):
    """The rows of the open list of loose ends."""
    rows = page.get_by_test_id("stExpander").locator("details[open] [role=grid] tbody tr")
    expect(rows.first).to_be_attached()
    return [row.locator("td").all_text_contents() for row in rows.all()]


def explored_nodes(page):
    press(page, "Explore")
    expect(page.get_by_role("combobox", name="Solver")).to_have_value(re.compile(SOLVERS["timed"].title))
    linked_view(page)
    press(page, "Download")
    with page.expect_download() as download:
        page.get_by_role("button", name="Inferred tree as CSV").click()
    return set(pd.read_csv(download.value.path(), dtype=str).node)


@pytest.mark.parametrize("order", [1, -1])
def test_two_uploads_and_one_click_give_a_forest_with_every_case(page, order):
    for slot, name, content in [("network", "contacts.csv", CONTACTS), ("cascades", "cases.csv", CASES)][::order]:
        upload(page, slot, name, content)
    expect(page.locator(".note-warning, .note-error")).to_have_count(0)
    unfold(page, "Kept 1 with no date and 1 not in the network")
    assert listed(page) == [["P_7", "2024-03-20", "not in the network"], ["P_3", "", "no date"]]
    assert explored_nodes(page) >= {"P_1", "P_2", "P_3", "P_4", "P_5", "P_7"}


def test_only_a_true_look_alike_is_pointed_out(page):
    upload(page, "network", "contacts.csv", CONTACTS)
    upload(page, "cascades", "cases.csv", CASES + "p_06,2024-03-21,B\n")
    expect(page.locator(".note-warning")).to_contain_text("spell 'p_06' as 'P_06'. They count")


@pytest.mark.parametrize(("slot", "columns"), [("network", [0, 1, 2, 3, 4, 5]), ("cascades", [0, 2, 3, 4, 5])])
def test_a_line_list_alone_is_enough(page, slot, columns):
    rows = (",".join(line.split(",")[at] for at in columns) for line in VILLAGE.splitlines())
    upload(page, slot, "village.csv", "\n".join(rows))
    expect(page.get_by_text("the same 'household', or are near each other by 'x' and 'y'")).to_be_visible()
    press(page, "Build the network from this list")
    expect(page.locator(".note-success").first).to_contain_text("Built from village.csv: 6 nodes")
    assert explored_nodes(page) == set("123456")


def test_a_second_line_list_does_not_take_the_first_one_s_network(page):
    upload(page, "cascades", "village.csv", VILLAGE)
    press(page, "Build the network from this list")
    upload(page, "cascades", "town.csv", "id,onset,ward\n1,2025-01-01,A\n2,2025-01-08,A\n3,2025-01-09,B\n")
    expect(overview(page)).to_contain_text("town.csv is not in use yet")
    press(page, "Build the network from this list")
    expect(overview(page)).to_contain_text("3 nodes · 6 edges · an observation of 3 nodes")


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
    press(page, "Use the timed solver")
    assert explored_nodes(page) >= {"Ann", "Bill", "Di", "Zed"}


def test_distances_and_a_table_of_nodes(page):
    upload(page, "network", "far.csv", "from,to,weight\na,c,2\nb,c,40\n")
    page.get_by_text("Weights are distances").click()
    expect(page.get_by_text("'weight' was read as a distance")).to_be_visible()
    unfold(page, "Add a table of the nodes")
    table = {"name": "people.csv", "mimeType": "text/plain", "buffer": b"name,age\na,7\nb,9\n"}
    page.locator(".st-key-upload_nodes input[type=file]").set_input_files(table)
    expect(page.get_by_text("Took the nodes' other columns")).to_be_visible()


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
    taught = page.locator(".definitions", has_text="Edge strengths")
    expect(taught).to_contain_text(re.compile("Who takes part.*From outside.*Interval: about [4-8]", re.DOTALL))
    press(page, "Save and reopen")
    with page.expect_download() as download:
        press(page, "Network")

    other = open_tab("/data")
    upload(other, "network", "learned.csv", Path(download.value.path()).read_bytes())
    unfold(other, "Learn the probabilities from the cascades")
    expect(other.locator(".definitions", has_text="Edge strengths")).to_have_text(taught.text_content())


def test_a_reload_keeps_the_uploads_and_their_choices(page):
    upload(page, "network", "chain.csv", CHAIN)
    page.reload()
    expect(page.locator(".note-success")).to_contain_text("chain.csv: directed")
    press(page, "Undirected", "radio")
    expect(overview(page)).to_contain_text("8 edges")


def test_dates_are_asked_about_and_a_step_length_has_its_unit(page):
    upload(page, "network", "chain.csv", CHAIN)
    upload(page, "cascades", "dates.csv", "name,date\nAnn,01/02/2024\nBill,05/02/2024\nCy,10/02/2024\nDee,never\n")
    expect(page.locator(".note-error")).to_contain_text("day or the month first")
    press(page, "Day first")
    expect(page.get_by_text("an observation of 3 nodes from 2024-02-01 to 2024-02-10")).to_be_visible()
    unfold(page, "Columns and file format")
    pick(page, "Step length", "5 days")
    expect(page.get_by_role("combobox", name="Step length")).to_have_value("5 days")
    expect(page.get_by_text("with a step length of")).to_have_count(0)
    upload(page, "cascades", "numbers.csv", "node,time\nAnn,3\nBill,70000011\nCy,290000000\n")
    expect(page.get_by_role("combobox", name="Step length", include_hidden=True)).to_have_value("50,000,000 time units")


def test_cascades_that_keep_dying_are_explained(page):
    press(page, "Generate", "radio")
    press(page, "Generate network")
    expect(overview(page)).to_contain_text("1,000 nodes")
    page.get_by_role("radio", name="Paste").first.click()
    page.get_by_role("textbox", name="Network as text").fill("a,b,0.000001")
    press(page, "Read the text")
    press(page, "Simulate", "radio")
    press(page, "Simulate")
    expect(page.locator(".note-warning")).to_contain_text("die out")


def test_a_saved_workspace_reopens_in_another_tab(page, open_tab):
    upload(page, "network", "chain.csv", CHAIN)
    upload(page, "cascades", "seen.csv", "node,step\nAnn,0\nCy,2\nDi,not reached\n")
    press(page, "Save and reopen")
    with page.expect_download() as download:
        press(page, "Save workspace")

    other = open_tab("/data")
    press(other, "Save and reopen")
    upload(other, "workspace", "saved.cascinfer", Path(download.value.path()).read_bytes())
    expect(overview(other)).to_contain_text("5 nodes · 4 edges · an observation of 2 nodes")
    with other.expect_download() as download:
        press(other, "Observation")
    assert Path(download.value.path()).read_text() == "node,step\nAnn,0\nCy,2\nDi,not reached\n"


def test_a_template_loads_back(page):
    press(page, "Templates")
    with page.expect_download() as download:
        press(page, "Network: source")
    page.keyboard.press("Escape")
    upload(page, "network", "template.csv", Path(download.value.path()).read_bytes())
    expect(overview(page)).to_contain_text("6 nodes")
