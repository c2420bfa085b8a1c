import gzip
from pathlib import Path

import pytest
from playwright.sync_api import expect

from scripts.driving import settle, switch_page

CHAIN = "from,to,p\nAnn,Bill,0.9\nBill,Cy,0.9\nCy,Di,0.9\nAnn,<b>x</b>,0.9\n"
LINE_LIST = "case_ID,infector,onset\n1,,2024-03-01\n2,1,2024-03-09\n3,1,2024-03-10\n4,3,2024-03-20\n9,,2024-03-02\n"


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
    page.get_by_text("Columns and file format").click()
    pick(page, "Weight", "None")
    expect(overview(page)).to_contain_text("2 nodes · 1 edge")
    press(page, "Undo")
    expect(overview(page)).to_contain_text("good.csv")


def test_a_line_list_waits_for_a_network_or_makes_its_own(page):
    upload(page, "cascades", "cases.csv", LINE_LIST)
    expect(overview(page)).to_contain_text("Sample in use")
    press(page, "Use the trees as the network")
    expect(overview(page)).to_contain_text("5 nodes · 3 edges · 2 cascades")

    upload(page, "network", "contacts.csv", "1,2\n1,3\n2,4\n9,1\n")
    expect(page.locator(".note-warning")).to_contain_text("lacks 1 of the 3 edges")
    press(page, "Add what is missing")
    expect(overview(page)).to_contain_text("5 nodes · 5 edges · 2 cascades")
    expect_both_trees(page)


def test_dates_become_steps_and_conflicts_are_named(page):
    upload(page, "network", "chain.csv", CHAIN)
    upload(page, "cascades", "dates.csv", "name,date\nAnn,01/02/2024\nBill,05/02/2024\nCy,10/02/2024\nDee,never\n")
    expect(page.locator(".note-error")).to_contain_text("day or the month first")
    press(page, "Day first")
    expect(page.locator(".note-warning")).to_contain_text("'Dee' is not in the graph")
    press(page, "Leave out")
    expect(page.locator(".note-warning")).to_contain_text("Bill (step 4), Cy (step 9)")
    press(page, "Leave out 2 nodes")
    expect(overview(page)).to_contain_text("an observation of 1 node")
    press(page, "Undo")
    press(page, "Use a bounded solver")
    expect(page.get_by_text("The bounded solver now chosen")).to_be_visible()
    pick(page, "Step length", "5 days")
    expect(page.get_by_text("an observation of 3 nodes at steps 0 to 2")).to_be_visible()
    expect(overview(page)).to_contain_text("an observation of 3 nodes")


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
