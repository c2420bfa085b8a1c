"""A link's card, corrections by hand, and contacts in playback."""

import csv
import io
import re

from playwright.sync_api import expect

from scripts.driving import choose, finish_work, linked_view, switch_page
from tests.browser.accessibility import serious_faults
from tests.browser.viewing import download, drawn, find, links, on_link, open_report
from tests.viz.trees.by_hand import MAILED

PAPER = "/?data=paper"


def test_a_link_is_ruled_out_by_mouse_and_the_correction_is_kept_until_it_is_undone(open_tab, server, tmp_path):
    page = open_tab(PAPER)
    frame = linked_view(page, "adds 2 unseen nodes")
    before, canvas, card = links(frame, 0), frame.locator("#left canvas"), frame.locator("#inspector")
    canvas.hover(position=on_link(frame, 0, "Mary"))
    expect(frame.locator("#tooltip")).to_contain_text("Mike → Mary")
    canvas.click(position=on_link(frame, 0, "Mary"))
    expect(card).to_contain_text(re.compile("Mike → Mary.*Edge probability.*Rivals.*Tom"))
    card.get_by_role("button", name="Rule out").click()

    strip = frame.locator("#corrections")
    expect(strip).to_contain_text(re.compile(r"Ruled out Mike → Mary.*What changed.* → Mary \(was Mike\)"))
    after = links(frame, 0)
    assert after["Mary"] != "Mike"
    assert serious_faults(frame) == []
    rows = csv.DictReader(io.StringIO(download(page, "tree as CSV").decode("utf-8-sig")))
    assert "Mike → Mary" in [row["ruled_out"] for row in rows]
    (tmp_path / "report.html").write_bytes(download(page, "offline HTML"))
    report = open_tab((tmp_path / "report.html").as_uri())
    expect(report.locator("#report")).to_contain_text("Ruled outMike → Mary")
    expect(report.locator("#inspector")).to_contain_text("Ruled out, so no tree may hold it")
    expect(report.get_by_role("button", name="Undo")).to_have_count(0)

    expect(page).to_have_url(re.compile("ruled_out=Mike%3EMary"))
    shared = linked_view(open_tab(page.url.removeprefix(server.url)), "unseen node")
    assert links(shared, 0) == after
    shared.get_by_role("button", name="Undo Mike → Mary").click()
    expect(shared.locator("#corrections")).to_contain_text(re.compile(r"^What changed.*Mike → Mary \(was"))
    assert links(shared, 0) == before


def test_links_are_walked_and_confirmed_by_keyboard_even_one_that_the_network_lacks(open_tab):
    page = open_tab(PAPER)
    frame = linked_view(page, "adds 2 unseen nodes")
    card, title = frame.locator("#inspector"), frame.locator("#inspector h3 span")
    find(frame, "Mary")
    frame.locator("#left .vis").focus()
    for key, shown in [
        ("Enter", "Mike → Mary"),
        ("ArrowUp", "Jack → Mike"),
        ("ArrowLeft", "Jack"),
        ("Enter", "Ann → Jack"),
    ]:
        page.keyboard.press(key)
        expect(title).to_have_text(shown)
    page.keyboard.press("Enter")
    expect(card.get_by_role("button", name="Confirm")).to_be_focused()
    page.keyboard.press("Enter")
    expect(frame.locator("#corrections")).to_contain_text(re.compile("Confirmed Ann → Jack.*Nothing"))
    expect(frame.locator("#legend")).to_contain_text("Inferred 3Confirmed 1")
    expect(card.get_by_role("button", name="Undo")).to_be_focused()

    find(frame, "Tom").get_by_label("Name its parent").fill("jack")
    page.keyboard.press("Enter")
    expect(card).to_contain_text(re.compile("Jack → Tom.*The network lacks this link"))
    expect(card.get_by_role("button", name="Confirm")).to_be_focused()
    page.keyboard.press("Enter")
    expect(frame.locator("#corrections")).to_contain_text("Added: Tom")
    assert links(frame, 0)["Tom"] == "Jack"
    choose(page, "Data", "Karate")
    expect(linked_view(page, "Karate").locator("#corrections")).to_be_hidden()


def test_the_last_tree_stays_while_a_correction_is_being_solved(open_tab, tmp_path):
    frame = open_report(open_tab, tmp_path)
    before = links(frame, 0)
    frame.evaluate("""() => {
        const ruledOut = [{ from: "Hal", to: "Cy", standing: "ruledOut" }];
        const edges = view.scene.edges.filter(edge => edge.to !== "Cy");
        window.solved = { ...view.scene, corrections: ruledOut, edges };
        showScene(corrections.holdingTree({ ...solved, solving: true, edges: [] }));
    }""")
    expect(frame.locator("#corrections")).to_contain_text("Ruled out Hal → CySolving again…")
    assert links(frame, 0) == before
    frame.evaluate("showScene(corrections.holdingTree(solved))")
    expect(frame.locator("#corrections")).to_contain_text("What changedCy has no parent (was Hal).")


def test_the_lens_outlasts_a_page_switch_and_is_in_the_link_and_the_report(open_tab, server, tmp_path):
    page = open_tab("/?data=office&solver=wbct")
    frame = linked_view(page, "The solver")
    frame.get_by_label("Colour", exact=True).select_option("team")
    frame.get_by_label("Lanes").select_option("team")
    frame.get_by_label("Show", exact=True).select_option(
        frame.locator("[label=team] option").first.get_attribute("value")
    )
    chosen, names = frame.evaluate("lens.wanted"), drawn(frame, 0).keys()
    switch_page(page, "Data")
    switch_page(page, "Explore")
    expect(page).to_have_url(re.compile("colour=team&lanes=team&show=team"))
    (tmp_path / "report.html").write_bytes(download(page, "offline HTML"))
    others = [open_tab(page.url.removeprefix(server.url)), open_tab((tmp_path / "report.html").as_uri())]
    for again in (linked_view(page), linked_view(others[0]), others[1].main_frame):
        expect(again.get_by_label("Lanes")).to_have_value("team")
        assert (again.evaluate("lens.wanted"), drawn(again, 0).keys()) == (chosen, names)
    page.keyboard.press("Escape")
    choose(page, "Data", "Karate")
    expect(page).to_have_url(re.compile("data=karate(?!.*team)"))


def test_contacts_are_on_the_card_and_in_playback_and_findings_light_their_nodes(open_tab, tmp_path):
    frame = open_report(open_tab, tmp_path, MAILED)
    frame.locator("#left canvas").click(position=on_link(frame, 0, "Hal"))
    card = frame.locator("#inspector")
    expect(card).to_contain_text("48% that it happened80% if Hal was reached")
    expect(card.get_by_role("listitem")).to_have_text(["2024-03-02", "2024-03-04 to 2024-03-06"])

    slider = frame.get_by_role("slider", name="Date")
    slider.press("Home")
    days = []
    for _ in range(7):
        days.append(sorted(frame.evaluate("messagesUnderWay().map(({from, to}) => from + '>' + to)")))
        slider.press("ArrowRight")
    assert days == [[], ["Ada>Hal"], [], ["Ada>Ben", "Ada>Hal"], ["Ada>Hal"], ["Ada>Hal"], []]

    finding = frame.locator("[data-nodes*=Ada]").first
    finding.click()
    expect(frame.locator("#spotlight")).to_contain_text(re.compile(f"{finding.get_attribute('data-label')}: .*Ada"))
    expect(frame.locator("#spotlight")).to_be_in_viewport()
    frame.page.keyboard.press("Escape")
    expect(frame.locator("#spotlight")).to_be_hidden()


def test_a_correction_that_the_server_did_not_hear_is_sent_again(open_tab):
    page = open_tab(PAPER)
    frame = linked_view(page, "adds 2 unseen nodes")
    frame.locator("#left canvas").click(position=on_link(frame, 0, "Mary"))
    finish_work(page)
    page.evaluate("""() => {
        const { send } = WebSocket.prototype;
        WebSocket.prototype.send = function (message) {
            if (new TextDecoder().decode(message).includes("rule_out")) WebSocket.prototype.send = send;
            else send.call(this, message);
            window.swallowed = WebSocket.prototype.send === send;
        };
    }""")
    frame.get_by_role("button", name="Rule out").click()
    expect(frame.locator("#corrections")).to_contain_text("Ruled out Mike → Mary")
    assert page.evaluate("swallowed")
