import re

import pandas as pd
import pytest
from playwright.sync_api import expect

import cascinfer
from cascinfer.data.cascade import Cascade
from cascinfer.data.graph import Graph
from cascinfer.session.case import observation_for
from cascinfer.session.samples import load_sample
from cascinfer.session.workspace import Dataset, Settings, Workspace
from scripts.driving import PHONE, PROJECTOR, choose, explore_workspace, finish_work, linked_view, switch_page
from tests.browser.accessibility import serious_faults


def test_the_table_and_any_two_trees(open_tab):
    page = open_tab("/compare?data=karate&compare=wpct&compare=pct-lp")
    page.locator("[class*=st-key-choice_compared]").get_by_text("Lightest paths (WBCT)").click()
    finish_work(page)
    choose(page, "Tree on the right", "Lightest")
    expect(linked_view(page).locator("#left .title, #right .title")).to_have_text(
        ["Level by level (WPCT)", "Lightest paths (WBCT)"]
    )
    expect(page).to_have_url(re.compile("compare=wbct.*right=wbct"))

    expect(page.locator(".story")).to_contain_text(re.compile(r"(did best|equally well) at finding the hidden nodes"))
    with page.expect_download() as started:
        page.get_by_role("button", name="Table").click()
    table, dataset = pd.read_csv(started.value.path()), load_sample("karate")
    seen = observation_for(dataset, Settings())
    weights = [cascinfer.infer(dataset.graph, seen, solver).weight for solver in ("wpct", "pct-lp", "wbct")]
    assert table["Weight"].tolist() == pytest.approx(weights)
    assert table["Status"][1] == "Proved best" and table["Gap"][1] == 0
    assert {"Size", "Time", "Precision", "Recall", "Edge precision"} <= set(table)


def test_a_solver_without_a_tree_says_why(open_tab):
    page = open_tab("/compare?data=paper&compare=wpct&compare=wpct-sp")
    expect(linked_view(page).locator("#right .message")).to_contain_text("Mary")


def test_every_column_fits_a_projector_and_is_in_reach_on_a_phone(open_tab):
    page = open_tab("/compare?compare=wpct&compare=pct-lp&compare=wbct&compare=posterior", size=PROJECTOR)
    finish_work(page)
    table, last = page.get_by_role("region", name="solvers compared"), page.get_by_role("columnheader", name="Time")
    expect(last).to_be_in_viewport(ratio=1)
    assert table.evaluate("table => table.scrollWidth <= table.clientWidth")
    assert serious_faults(page, ".scores") == []

    phone = open_tab("/compare?compare=wpct&compare=wbct", size=PHONE)
    finish_work(phone)
    assert phone.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")
    for _ in range(15):
        phone.get_by_role("region", name="solvers compared").press("ArrowRight")
    expect(phone.get_by_role("columnheader", name="Time")).to_be_in_viewport()
    expect(phone.get_by_role("rowheader").first).to_be_in_viewport(ratio=1)


def test_no_best_without_a_tree_and_timed_is_one_click_away(open_tab):
    page = open_tab("/data")
    graph = Graph.from_edges([("a", "b", 0.5), ("b", "c", 0.5), ("c", "d", 0.5)])
    late = Cascade("late", {"a": 0, "b": 5, "c": 7, "d": 9})
    explore_workspace(page, Workspace(Dataset("Late", graph, (late,))))
    expect(page.locator(".story")).to_contain_text("the app hid 2")
    switch_page(page, "Compare")
    finish_work(page)
    page.locator("[class*=st-key-choice_compared]").get_by_text("Lightest paths (WBCT)").click()
    expect(page.get_by_role("rowheader")).to_have_count(4)
    finish_work(page)
    expect(page.locator(".story")).to_contain_text("No solver here found a tree.")
    expect(page.locator(".scores")).not_to_contain_text("%")
    expect(page.locator(".scores .best")).to_have_count(0)
    page.get_by_role("button", name="Add the timed solver").first.press("Enter")
    expect(page.get_by_role("row").filter(has_text="Timed")).to_contain_text("Tree found")


def test_late_sightings_stay_in_sight_until_turned_off(open_tab):
    page = open_tab("/compare?data=lesmis&delay=2&compare=wpct&compare=wbct&right=wbct")
    expect(page.locator(".settings")).to_contain_text("late by up to 2 steps")
    switch_page(page, "Explore")
    linked_view(page, "late by up to 2 steps")
    expect(page.locator(".settings")).to_be_in_viewport()
    page.get_by_role("button", name="Turn off late sightings").press("Enter")
    expect(page.locator(".settings")).to_have_count(0)
    expect(page).not_to_have_url(re.compile("delay"))
