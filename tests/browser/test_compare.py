import re

import pandas as pd
import pytest
from playwright.sync_api import expect

import cascinfer
from cascinfer.session.case import observation_for
from cascinfer.session.samples import load_sample
from cascinfer.session.workspace import Settings
from scripts.driving import choose, finish_work, linked_view


def test_the_table_and_any_two_trees(open_tab):
    page = open_tab("/compare?data=karate&compare=wpct&compare=pct-lp")
    page.locator("[class*=st-key-choice_compared]").get_by_text("Lightest paths (WBCT)").click()
    finish_work(page)
    choose(page, "Tree on the right", "Lightest")
    expect(linked_view(page).locator(".panel .title")).to_have_text(["Level by level (WPCT)", "Lightest paths (WBCT)"])
    expect(page).to_have_url(re.compile("compare=wbct.*right=wbct"))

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
