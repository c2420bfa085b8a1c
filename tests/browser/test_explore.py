import re

from playwright.sync_api import expect

from cascinfer.data.cascade import Cascade
from cascinfer.data.graph import Graph
from cascinfer.metrics import count
from cascinfer.session.case import Case
from cascinfer.session.samples import DEFAULT_SAMPLE, SAMPLES, load_sample
from cascinfer.session.solved import solve_case
from cascinfer.session.workspace import Dataset, Settings, Workspace
from cascinfer.support.control import Control
from scripts.driving import (
    LAPTOP,
    choose,
    explore_workspace,
    finish_work,
    hard_workspace,
    linked_view,
    nudge_sigma,
    running_app,
    settle,
    switch_page,
)
from tests.browser.accessibility import serious_faults
from tests.browser.viewing import drawn, find


def test_opens_on_a_solved_example_that_fits_a_laptop(page):
    case = Case.of(load_sample(DEFAULT_SAMPLE), Settings())
    result = solve_case(case, Control())
    counts = count(case.truth, case.observation, result)
    frame = linked_view(page, "The solver found")
    assert drawn(frame, 0).keys() == case.truth.steps.keys()
    assert drawn(frame, 1).keys() == result.steps.keys()
    expect(page.locator(".tile").nth(1)).to_contain_text(f"{counts.hits} of {counts.hidden} hidden nodes were found")
    expect(frame.locator("#legend")).to_contain_text(f"Missed {counts.hidden - counts.hits}")
    for part in (page.locator(".tiles"), frame.locator("#left"), frame.locator("#right"), frame.locator("#legend")):
        box = part.bounding_box()
        assert box["x"] + box["width"] <= LAPTOP[0] and box["y"] + box["height"] <= LAPTOP[1]
    finish_work(page)
    for curve in ("prec", "rec"):
        expect(page.locator(f".st-key-curve_{curve} .scatterlayer .trace")).to_have_count(4)


def test_an_observation_alone_gets_one_tree_and_no_score(open_tab):
    page = open_tab("/?data=paper")
    frame = linked_view(page, "adds 2 unseen nodes")
    expect(frame.locator("#right")).to_be_hidden()
    assert drawn(frame, 0).keys() == {"Ann", "Bill", "Jack", "Mike", "Mary"}
    assert not re.search("Precision|Recall|Hidden share", page.inner_text("body"))
    choose(page, "Solver", "Posterior")
    finish_work(page)
    expect(page.locator(".remarks")).to_contain_text("estimated")


def test_no_tree_comes_with_its_reason(open_tab):
    page = open_tab("/?data=paper&solver=wpct-sp&sigma=7")
    expect(page.locator(".headline .note")).to_contain_text("Mary")
    expect(page.get_by_text("sigma=7 cannot be used")).to_be_visible()


def test_posterior_shows_how_sure_it_is(open_tab):
    page = open_tab("/?solver=posterior&hide_source=1")
    finish_work(page)
    frame = linked_view(page, "Posterior")
    expect(page.locator(".remarks")).to_contain_text(re.compile("Likeliest sources.*told σ = 0.50.*chains"))
    for chart in ("trade_off", "calibration"):
        expect(page.locator(f".st-key-{chart} .scatterlayer .trace").first).to_be_attached()
    size = len(drawn(frame, 1))
    page.get_by_role("slider", name="at least this sure").press("End")
    frame.wait_for_function("size => view.trees[1].nodes.length < size", arg=size)

    suggestion = page.locator(".st-key-suggestion_0 code").first
    name = suggestion.inner_text()
    suggestion.click()
    expect(page).to_have_url(re.compile(f"(reveal|unreached)={name}"))
    expect(frame.locator("#inspector h3")).to_contain_text(name)
    expect(frame.locator("#inspector table")).to_contain_text("Parent")


def test_choices_survive_a_page_switch_and_tabs_are_apart(open_tab):
    page, other = open_tab("/?data=karate&seed=3"), open_tab("/?data=karate&seed=3")
    nudge_sigma(page)
    choose(page, "Solver", "Lightest")
    summary = linked_view(page, "σ = 0.55 · seed 3 · Lightest").locator("#summary").text_content()
    for title in ("Compare", "Learn", "Explore"):
        switch_page(page, title)
    linked_view(page, summary)
    expect(page.get_by_role("slider", name="Hidden share")).to_have_value("0.55")
    expect(page.get_by_role("combobox", name="Solver")).to_have_value("Lightest paths (WBCT)")
    nudge_sigma(other, "ArrowLeft")
    linked_view(other, "σ = 0.45 · seed 3 · Level by level")


def test_what_is_done_in_the_view_beside_a_click_on_the_menu_undoes_neither(open_tab):
    page = open_tab("/?data=paper")
    menu = page.get_by_test_id("stTopNavLink").filter(has_text="Experiments").first
    # The view's request reaches the page in the same instant as the click: just before it, or just after.
    click_on_request = """link => addEventListener("message", function click({ data }) {
        if (data.cascinfer !== "request") return;
        removeEventListener("message", click);
        link.click();
    })"""
    request_after_click = """(link, look) => {
        link.click();
        const data = { cascinfer: "request", request: { look: { ...look, selected: null }, number: Date.now() } };
        const source = document.querySelector("iframe.linked-view").contentWindow;
        dispatchEvent(new MessageEvent("message", { source, data }));
    }"""
    for menu_first in (True, False):
        frame = linked_view(page, "adds 2 unseen nodes")
        find(frame, "Mary")
        expect(page).to_have_url(re.compile("node=Mary"))
        settle(page)
        if menu_first:
            menu.evaluate(request_after_click, frame.evaluate("currentLook()"))
        else:
            menu.evaluate(click_on_request)
            page.keyboard.press("Escape")
        expect(page).to_have_title(re.compile("^Experiments"))
        settle(page)
        expect(page).to_have_url(re.compile("/experiments"))
        switch_page(page, "Explore")
        expect(page).to_have_url(re.compile("data=paper(?!.*node=)"))
        expect(linked_view(page).locator("#inspector")).to_be_hidden()


def test_the_address_reproduces_the_view_on_a_fresh_server(open_tab, server):
    page = open_tab("/?data=karate&cascade=simulated-05&objective=size")
    nudge_sigma(page)
    frame = linked_view(page, "σ = 0.55")
    frame.get_by_role("button", name="Overlay").click()
    expect(page).to_have_url(re.compile("view=overlay"))
    query = page.url.removeprefix(f"{server.url}/")
    with running_app() as fresh:
        deep = open_tab(f"/compare{query}", on=fresh)
        linked_view(deep, "simulated-05 · σ = 0.55")
        switch_page(deep, "Explore")
        again = linked_view(deep, frame.locator("#summary").text_content())
        expect(again.locator("#left .title")).to_have_text("True and inferred together")
        assert drawn(again, 0).keys() == drawn(frame, 0).keys()
        deep.close()


def test_cancelling_keeps_the_best_tree_and_blocks_nobody(open_tab):
    page = open_tab("/data")
    explore_workspace(page, hard_workspace())
    progress = page.locator(".st-key-progress_explore")
    # The search has begun, so there is a tree to keep.
    expect(progress).to_contain_text(re.compile(r"Exact perfect .* for up to 3600 s · \d+ s · (Ruling out|Searching)"))
    other = open_tab()
    nudge_sigma(other)
    linked_view(other, "σ = 0.55")
    other.get_by_role("combobox", name="Data").click()
    expect(other.get_by_role("option")).to_have_count(len(SAMPLES))
    other.close()

    def cancel():
        expect(progress).to_be_visible()
        settle(page)
        progress.get_by_role("button", name="Cancel").click()
        expect(page.get_by_role("button", name="Run again")).to_be_visible()
        settle(page)

    cancel()
    expect(page.get_by_text("Cancelled: this is the best tree so far.")).to_be_visible()
    linked_view(page, "The solver joins them up")
    page.get_by_role("button", name="Run again").click()
    cancel()
    # After a reload the tree that was cut short must not pass for a finished one.
    page.reload()
    cancel()


def test_scores_that_would_flatter_come_with_a_warning_or_not_at_all(open_tab):
    parents = {"b": "a", "c": "b", "d": "c"}
    graph = Graph.from_edges([(parent, child, 0.5) for child, parent in parents.items()])
    cascades = tuple(Cascade.from_parents(name, ["a"], parents) for name in ("taught", "held out"))
    page = open_tab("/data")
    explore_workspace(page, Workspace(Dataset("Bare", graph, cascades, learned_from=frozenset({"taught"}))))
    caution = page.locator(".caution")
    expect(caution).to_contain_text("not scored")
    expect(page.locator(".tiles")).not_to_contain_text("Precision")
    page.get_by_role("button", name="Open a cascade that can be scored").press("Enter")
    expect(page.locator(".tiles")).to_contain_text("Precision")
    choose(page, "Solver", "Exact perfect")
    expect(page.locator(".remarks")).to_contain_text("Proved")
    expect(caution).to_contain_text("100% here means nothing")
    expect(caution).to_be_in_viewport()
    assert serious_faults(page, ".headline") == []
