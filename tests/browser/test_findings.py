from playwright.sync_api import expect

from cascinfer.session.case import Case
from cascinfer.session.samples import load_sample
from cascinfer.session.solved import solve_case
from cascinfer.session.workspace import Settings
from cascinfer.support.control import Control
from cascinfer.ui.explore import findings
from scripts.driving import LAPTOP, PHONE, choose, finish_work, linked_view
from tests.browser.accessibility import serious_faults
from tests.browser.viewing import download

CARDS = ".st-key-finding_cards"


def spotlit(frame):
    expect(frame.locator("#spotlight")).to_be_visible()
    return frame.evaluate("spotlit()")


def test_findings_lie_below_the_first_screen_and_show_their_nodes_in_the_app_and_the_report(open_tab, tmp_path):
    case = Case.of(load_sample("school"), Settings(solver="wbct"))
    expected = findings.of(case, solve_case(case, Control()), "class")
    page = open_tab("/?data=school&solver=wbct")
    finish_work(page)
    expect(page.locator(f"{CARDS} .js-plotly-plot")).to_have_count(2)
    assert page.locator(CARDS).bounding_box()["y"] > LAPTOP[1]
    choose(page, "Group by", "class")
    finish_work(page)
    for finding in expected.values():
        expect(page.locator(CARDS)).to_contain_text(finding.sentence)
        expect(page.locator(CARDS)).to_contain_text(finding.truth)
    assert serious_faults(page, CARDS) == []

    frame = linked_view(page)
    page.get_by_role("button", name=expected["spreaders"].sentence).press("Enter")
    assert spotlit(frame) == list(expected["spreaders"].nodes)
    expect(frame.locator("#spotlight")).to_be_in_viewport()
    first = expected["check_next"].nodes[0]
    page.locator(".st-key-finding_check_next").get_by_role("button", name=first, exact=True).click()
    expect(frame.locator("#inspector h3")).to_contain_text(first)
    expect(frame.get_by_role("button", name="Mark not reached")).to_be_in_viewport()
    frame.locator("#left .vis").press("Escape")

    (tmp_path / "report.html").write_bytes(download(page, "Report as offline HTML"))
    assert (tmp_path / "report.html").stat().st_size < 2_000_000
    report = open_tab((tmp_path / "report.html").as_uri(), size=PHONE, dark=True)
    expect(report.locator(".findings")).to_contain_text(expected["groups"].sentence)
    expect(report.locator(".finding-chart")).to_have_count(2)
    assert report.evaluate("document.documentElement.scrollWidth") <= PHONE[0]
    assert serious_faults(report, ".findings") == []
    report.locator(".finding-table").get_by_role("button", name=first, exact=True).click()
    expect(report.locator("#inspector h3")).to_contain_text(first)
