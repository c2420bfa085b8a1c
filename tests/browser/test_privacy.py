from playwright.sync_api import expect

from cascinfer.session.samples import sample_file
from scripts.driving import finish_work, linked_view, switch_page, upload
from tests.browser.viewing import download

# Few enough to be solved at once, as an answer that ran out of time is not remembered.
HEADING, *CASES = sample_file("school", "observation").read_text(encoding="utf-8").splitlines()[:9]


def explore_cases(page, file, diagnosis=None):
    """Put the school's cases on the sample network, and return the answer as it is exported."""
    rows = [f"{HEADING},diagnosis", *(f"{case},{diagnosis}" for case in CASES)] if diagnosis else [HEADING, *CASES]
    file.write_text("\n".join(rows), encoding="utf-8")
    upload(page, "cascades", file)
    switch_page(page, "Explore")
    finish_work(page)
    expect(page.locator(".story")).to_contain_text("We saw 8 cases")
    exported = download(page, "Inferred tree as CSV").decode()
    page.keyboard.press("Escape")
    return exported


def test_a_column_reaches_no_other_tab_and_a_corrected_one_is_exported_anew(open_tab, tmp_path):
    first, second = open_tab("/data?data=school"), open_tab("/data?data=school")
    assert "confidential" in explore_cases(first, tmp_path / "first.csv", "confidential")
    assert "confidential" in linked_view(first).evaluate("JSON.stringify(view.scene)")

    assert "diagnosis" not in explore_cases(second, tmp_path / "second.csv")
    assert "confidential" not in linked_view(second).evaluate("JSON.stringify(view.scene)")

    switch_page(first, "Data")
    exported = explore_cases(first, tmp_path / "third.csv", "corrected")
    assert "corrected" in exported and "confidential" not in exported
