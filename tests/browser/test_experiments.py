import re
from urllib.parse import parse_qs, urlparse

import pandas as pd
from playwright.sync_api import expect

from cascinfer.experiments.summary import typical_case
from scripts.driving import LAPTOP, PHONE, settle, switch_page
from tests.browser.accessibility import serious_faults
from tests.browser.folds import unfold


def run_with(page, repetitions):
    settle(page)
    field = page.get_by_label("Repetitions", exact=True)
    field.fill(str(repetitions))
    field.press("Enter")
    expect(page.get_by_text("Press Run to apply your changes.")).to_be_visible()
    expect(page.get_by_text(re.compile(r"It will take (about|a few) .*, for [\d,]+ cases"))).to_be_visible()
    settle(page)
    page.locator(".st-key-run_sweep button").click()
    expect(page.get_by_text("Press Run to apply your changes.")).to_be_hidden()


def wait_for_the_end(page, words):
    expect(page.get_by_text(words)).to_be_visible()
    settle(page)


def expect_text(page, selector, words):
    # During a rerun the old element and the new can both be on the page.
    expect(page.locator(selector).filter(has_text=words).first).to_be_visible()
    settle(page)


def expect_titles_apart_on_a_phone(page, count):
    page.set_viewport_size({"width": PHONE[0], "height": PHONE[1]})
    page.wait_for_function("width => document.querySelector('.main-svg')?.clientWidth < width", arg=PHONE[0])
    settle(page)
    titles = page.locator(".annotation-text:has(tspan)").evaluate_all("all => all.map(t => t.getBoundingClientRect())")
    edges = [edge for title in titles for edge in (title["left"], title["right"])]
    assert len(titles) == count and edges == sorted(edges) and edges[-1] <= PHONE[0]
    page.set_viewport_size({"width": LAPTOP[0], "height": LAPTOP[1]})
    settle(page)


def download(page, label, folder):
    with page.expect_download() as started:
        page.get_by_test_id("stDownloadButton").filter(has_text=label).get_by_role("button").first.click()
    started.value.save_as(path := folder / started.value.suggested_filename)
    return path


def test_a_click_opens_that_very_case_and_the_results_wait_for_the_return(open_tab, tmp_path):
    page = open_tab("/experiments?data=karate")
    page.get_by_text("Late observations", exact=True).click()
    expect(page.get_by_text("What if nodes are seen later")).to_be_visible()
    run_with(page, 2)
    wait_for_the_end(page, "16 cascades × 2 repetitions")
    cases = pd.read_csv(download(page, "CSV", tmp_path))
    assert len(cases) == 16 * 2 * 4 * 4
    expect(page.locator(".story")).to_contain_text(re.compile("With sightings up to 3 steps late: .* did best .*F1"))

    # In the second panel, the third line is WBCT's and its last point is at a delay of 3.
    line = page.locator(".subplot.x2y2 .trace:has(.point)").nth(2)
    line.locator(".point").last.click(force=True)
    page.wait_for_url(re.compile("solver=wbct"))
    opened = {name: value for name, (value,) in parse_qs(urlparse(page.url).query).items()}
    case = typical_case(cases[(cases.solver == "wbct") & (cases.delay == 3)], "f1_e")
    wanted = {"data": "karate", "cascade": case.cascade, "delay": "3", "seed": str(case.seed)}
    assert ({"cascade": "simulated-01", "seed": "0"} | opened).items() >= wanted.items()
    expect(page.locator(".headline .tile", has_text="Edge precision")).to_contain_text(
        f"{case.edge_hits / case.edges:.0%}"
    )

    switch_page(page, "Experiments")
    expect(page.get_by_text("16 cascades × 2 repetitions")).to_be_visible()
    expect(page.get_by_label("Repetitions", exact=True)).to_have_value("2")


def test_curves_fill_in_and_cancelling_keeps_them(open_tab, tmp_path):
    page = open_tab("/experiments?data=karate", dark=True)
    run_with(page, 1_000)
    expect(page.get_by_text(re.compile(r"Solving .* of 320,000 cases"))).to_be_visible()
    expect(page.locator(".js-plotly-plot .scatterlayer .point").first).to_be_visible()
    page.get_by_role("button", name="Cancel").click()
    wait_for_the_end(page, re.compile(r"Stopped after [1-9][\d,]* of 320,000 cases"))
    expect(page.locator(".js-plotly-plot", has_text="Bounded trees").last).to_be_visible()

    expect_titles_apart_on_a_phone(page, 2)
    page.get_by_text("No tree", exact=True).first.click()
    expect(page.locator(".js-plotly-plot", has_text="Out of time")).to_be_visible()
    page.get_by_text("By depth", exact=True).click()
    expect_text(page, ".depth-tables", "Inside the BFS DAG")

    report = open_tab(download(page, "Report", tmp_path).as_uri())
    expect(report.locator(".js-plotly-plot .main-svg").first).to_be_visible()
    expect(report.get_by_text("Stopped after")).to_be_visible()


def test_dated_cascades_start_with_timed_and_show_its_time_error(open_tab):
    page = open_tab("/experiments?data=school")
    run_with(page, 100)
    expect(page.get_by_text(re.compile(r"Solving .* [1-9][\d,]+ of 14,400 cases"))).to_be_visible()
    page.get_by_role("button", name="Cancel").click()
    wait_for_the_end(page, "an interval of 6 ± 2.5 days")
    expect_text(page, ".note", "given the true generations")
    page.get_by_text("Times and edges").click()
    expect_text(page, ".js-plotly-plot", "Time error in days")
    expect(page.locator(".st-key-run_sweep")).to_be_in_viewport()
    expect_titles_apart_on_a_phone(page, 3)
    page.get_by_text("By depth", exact=True).click()
    expect_text(page, ".depth-tables", "Time error (days)")
    assert serious_faults(page, ".depth-tables") == []


def test_the_speed_view_times_the_paper_s_sizes_even_beside_a_tiny_network(open_tab):
    page = open_tab("/experiments?data=paper")
    page.get_by_text("Speed", exact=True).click()
    expect(page.locator(".js-plotly-plot .xtick").last).to_have_text("240")
    expect_text(page, ".js-plotly-plot", "Against the hidden share")
    page.get_by_text("Time on the social network").click()
    wait_for_the_end(page, "The paper's example (6 nodes): 5 simulated")


def test_cascades_that_were_learned_from_are_not_scored(open_tab):
    page = open_tab("/data?data=karate")
    unfold(page, "Learn the probabilities from the cascades")
    page.get_by_role("button", name="Learn probabilities").click()
    expect(page.get_by_text("Now using probabilities learned from 8 of the cascades. Converged")).to_be_visible()
    expect_text(page, ".st-key-learning_convergence", "Convergence")

    switch_page(page, "Experiments")
    wait_for_the_end(page, "Not scored: the 8 cascades")
    expect(page.get_by_text("8 cascades × 10 repetitions")).to_be_visible()

    switch_page(page, "Data")
    unfold(page, "Learn the probabilities from the cascades")
    page.get_by_role("button", name="Go back to the earlier probabilities").click()
    expect(page.get_by_text("The estimates replace the present probabilities.")).to_be_visible()
