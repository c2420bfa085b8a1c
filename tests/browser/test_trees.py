import csv
import io
import re

import networkx as nx
import pytest
from PIL import Image
from playwright.sync_api import expect

from cascinfer.data.cascade import Cascade
from cascinfer.data.graph import Graph
from cascinfer.io import read_cascades
from cascinfer.session.case import Case
from cascinfer.session.samples import load_sample
from cascinfer.session.workspace import Dataset, Settings, Workspace
from scripts.driving import (
    choose,
    explore_workspace,
    finish_work,
    linked_view,
    nudge_sigma,
    settle,
)
from tests.browser.viewing import at, download, drawn, find, picture, saved

PAPER = "/?data=paper&cascade=ad&sigma=0&hide=Jack&hide=Mike"
LARGE = "/?data=social&cascade=simulated-29"
AWKWARD = ["<b>x</b>", "</script>", "href", "![a](b)", "=1+1", "007", "张伟", "__proto__", "{{ 1 }}"]


def test_nothing_jumps_when_sigma_or_the_solver_changes(page):
    frame = linked_view(page, "σ = 0.5 ")
    places = {name: place[:2] for name, place in drawn(frame, 0).items()}
    nudge_sigma(page)
    linked_view(page, "σ = 0.55 ")
    choose(page, "Solver", "Greedy")
    linked_view(page, "Greedy")
    assert {name: place[:2] for name, place in drawn(frame, 0).items()} == places
    in_both = {name: place[:2] for name, place in drawn(frame, 1).items() if place[2] in ("observed", "recovered")}
    assert len(in_both) > 5 and in_both.items() <= places.items()


def test_selection_hover_and_zoom_are_linked(open_tab):
    page = open_tab(PAPER)
    frame = linked_view(page, "The solver found 2")
    left, calm = frame.locator("#left canvas"), picture(frame, "right")
    left.hover(position=at(frame, 0, "Mike"))
    expect(frame.locator("#tooltip")).to_contain_text("Mike")
    assert picture(frame, "right") != calm

    left.click(position=at(frame, 0, "Mary"))
    inspector = frame.locator("#inspector")
    expect(inspector.get_by_text("Ann → Jack → Mike → Mary")).to_have_count(2)
    tom = load_sample("paper").graph.probability("Tom", "Mary")
    expect(inspector.get_by_role("row").filter(has_text="Tom")).to_contain_text(str(tom))
    expect(page).to_have_url(re.compile("node=Mary"))

    before = at(frame, 1, "Bill")
    page.mouse.wheel(0, -100)
    frame.wait_for_function("() => camera.zoom > 1")
    page.mouse.down()
    page.mouse.move(500, 300, steps=5)
    page.mouse.up()
    settle(page)
    assert at(frame, 1, "Bill") != before
    assert at(frame, 1, "Bill") == pytest.approx(at(frame, 0, "Bill"), abs=1)
    zoomed = at(frame, 0, "Bill")
    choose(page, "Solver", "Greedy")
    linked_view(page, "Greedy")
    assert at(frame, 0, "Bill") == pytest.approx(zoomed, abs=2)


def test_playback_runs_in_the_browser(open_tab):
    frame = linked_view(open_tab(PAPER), "The solver found 2")

    def edges_shown():
        return frame.evaluate("view.panels.map(panel => panel.network.body.edgeIndices.length)")

    slider = frame.get_by_role("slider", name="Step")
    slider.press("Home")
    slider.press("ArrowRight")
    assert edges_shown() == [2, 2]
    slider.press("ArrowLeft")
    # Both presses happen in one turn of the page, so a busy machine cannot play on between them.
    press_twice = "button => [1, 2].map(() => (button.click(), button.textContent))"
    assert frame.get_by_role("button", name="Play").evaluate(press_twice) == ["Pause", "Play"]
    # Playback moves once a frame, so one that was still running would have moved in these three.
    moves_while_paused = """async () => {
        const goTo = playback.goTo;
        let moves = 0;
        playback.goTo = () => moves++;
        for (const _ of [1, 2, 3]) await new Promise(requestAnimationFrame);
        playback.goTo = goTo;
        return moves;
    }"""
    assert frame.evaluate(moves_while_paused) == 0
    assert frame.locator("#step-label").inner_text() == "step 0 of 3"
    frame.get_by_role("button", name="Play").click()
    expect(frame.locator("#step-label")).to_have_text("step 3 of 3")
    assert edges_shown() == [4, 4]


def test_nodes_are_hidden_revealed_and_ruled_out_by_hand(open_tab):
    page = open_tab(PAPER)
    frame = linked_view(page, "The solver found 2")
    find(frame, "mike").get_by_role("button", name="Undo").click()
    linked_view(page, "found 1 of the 1")
    find(frame, "Mary").get_by_role("button", name="Hide it").click()
    linked_view(page, "found 1 of the 2")
    assert drawn(frame, 0)["Mary"][2] == "missed"
    # Tom is in neither tree, so the view has to ask the app about him.
    find(frame, "Tom").get_by_role("button", name="Mark not reached").click()
    expect(frame.locator("#legend")).to_contain_text("Not reached 1")
    expect(page).to_have_url(re.compile("unreached=Tom"))
    expect(find(frame, "Marry")).to_contain_text("Did you mean 'Mary'")
    page.get_by_role("button", name="Undo my changes to nodes").click()
    linked_view(page, "we saw all of it")


def test_overlay_and_network(open_tab):
    page = open_tab(PAPER)
    frame = linked_view(page, "The solver found 2")
    frame.get_by_role("button", name="Overlay").click()
    expect(frame.locator("#right")).to_be_hidden()
    assert len(drawn(frame, 0)) == 5
    frame.get_by_role("button", name="In the network").click()
    expect(frame.locator("#left .note")).to_have_text("the whole network")
    assert drawn(frame, 0)["Tom"][2] == "bystander"


def test_fans_fold_are_counted_and_unfold_on_a_click(open_tab):
    frame = linked_view(open_tab(LARGE), "The solver found")
    pills = frame.evaluate("view.panels[0].nodes.filter(n => n.members).map(n => [n.x, n.y, n.members.length])")
    folded, shown = sum(pill[2] for pill in pills), len(drawn(frame, 0))
    assert folded + shown == len(Case.of(load_sample("social"), Settings("simulated-29")).truth)
    unnamed = shown - frame.evaluate("view.panels[0].labels.length")
    expect(frame.locator("#left .left-out")).to_have_text(f"{folded} leaves folded · {unnamed} names hidden")
    frame.locator("#left canvas").click(position={"x": pills[0][0], "y": pills[0][1]})
    frame.wait_for_function("most => view.panels[0].foldedCount <= most", arg=folded - pills[0][2])


def test_the_view_follows_the_theme(open_tab):
    page = open_tab(dark=True)
    root = linked_view(page).locator("html")
    expect(root).to_have_class("dark")
    page.emulate_media(color_scheme="light")
    expect(root).not_to_have_class("dark")


def test_downloads(open_tab, tmp_path):
    page = open_tab(PAPER)
    frame = linked_view(page, "The solver found 2")
    edges = {("Ann", "Bill"), ("Ann", "Jack"), ("Jack", "Mike"), ("Mike", "Mary")}
    image = Image.open(io.BytesIO(saved(frame, "PNG")))
    assert image.format == "PNG" and image.width > 2000 and len(image.getcolors(10**6)) > 50
    rows = csv.DictReader(io.StringIO(download(page, "tree as CSV").decode("utf-8-sig")))
    assert {(row["parent"], row["node"]) for row in rows if row["parent"]} == edges
    assert set(nx.parse_graphml(download(page, "GraphML").decode()).edges) == edges

    report = tmp_path / "report.html"
    report.write_bytes(download(page, "offline HTML"))
    offline = open_tab(report.as_uri())
    expect(offline.locator("#report")).to_contain_text(
        re.compile("Seed0.*Hidden by handJack, Mike.*exactly the step", re.S)
    )
    expect(find(offline.main_frame, "Mary")).to_contain_text("Ann → Jack → Mike → Mary")
    offline.get_by_role("button", name="In the network").click()
    assert "Tom" in drawn(offline.main_frame, 0)


def test_awkward_names_stay_text_and_the_upload_outlasts_a_sample(open_tab, tmp_path):
    parents = dict(zip(AWKWARD[1:], AWKWARD, strict=False))
    graph = Graph.from_edges(
        [*((parent, child, 0.9) for child, parent in parents.items()), ("{{ 1 }}", "![c](d)", 0.5)]
    )
    dataset = Dataset("<i>mine</i>", graph, (Cascade.from_parents("<u>one</u>", AWKWARD[:1], parents),))
    page = open_tab("/data")
    explore_workspace(
        page,
        Workspace(dataset, Settings(sigma=0.1, hide_source=True, hidden=frozenset({"![a](b)"}), solver="posterior")),
    )
    finish_work(page)
    frame = linked_view(page, "<i>mine</i> · <u>one</u>")
    assert list(drawn(frame, 0)) == AWKWARD
    expect(find(frame, "{{ 1 }}")).to_contain_text(" → ".join(AWKWARD))
    frame.locator("#left canvas").hover(position=at(frame, 0, "<b>x</b>"))
    expect(frame.locator("#tooltip")).to_contain_text("<b>x</b>")
    expect(page.locator(".remarks")).to_contain_text("(1) <b>x</b>")
    expect(page.get_by_test_id("stSidebar")).to_contain_text("Hidden: ![a](b)")
    expect(page.locator(".st-key-suggestions")).to_contain_text("![c](d)")
    assert "?" not in page.url

    (tmp_path / "tree.csv").write_bytes(download(page, "tree as CSV"))
    assert read_cascades(tmp_path / "tree.csv")[0].parents.items() >= parents.items()
    (tmp_path / "view.html").write_bytes(download(page, "offline HTML"))
    offline = open_tab((tmp_path / "view.html").as_uri())
    expect(offline.locator("#inspector")).to_contain_text(" → ".join(AWKWARD))

    page.keyboard.press("Escape")
    choose(page, "Data", "Karate")
    linked_view(page, "Karate")
    choose(page, "Data", "mine")
    linked_view(page, "<i>mine</i> · <u>one</u>")
