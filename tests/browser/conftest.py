"""A served app and Chromium tabs on it. Any exception, console error or outside request fails the test."""

import os

import pytest
from playwright.sync_api import expect

from scripts.driving import LAPTOP, PATIENCE, chromium_path, new_tab, running_app, running_browser, settle

expect.set_options(timeout=PATIENCE)
# On a deep link, Streamlit finds its own root by probing these under the page's path first.
PROBES = ("/_stcore/health", "/_stcore/host-config")


@pytest.fixture(scope="session")
def browser():
    if chromium_path() is None:
        reason = "Browser tests need Chromium (apt install chromium)."
        (pytest.fail if os.environ.get("CASCINFER_REQUIRE_BROWSER") == "1" else pytest.skip)(reason)
    with running_browser() as browser:
        yield browser


@pytest.fixture(scope="session")
def server(browser):
    with running_app() as server:
        yield server


@pytest.fixture
def open_tab(browser, server):
    """open_tab("/compare?sigma=0.3", dark=True) returns a settled page in a session of its own."""
    pages, faults, log_starts = [], [], {}

    def open_tab(path="/", *, dark=False, size=LAPTOP, on=server):
        log_starts.setdefault(on.log, len(on.log.read_text()))
        page = new_tab(browser, on.url, dark=dark, size=size)
        pages.append(page)

        def check_console(message):
            if message.type == "error" and not message.location["url"].endswith(PROBES):
                faults.append(f"console: {message.text} ({message.location['url']})")

        def check_request(request):
            if not request.url.startswith((on.url, "data:", "blob:", "about:", "file:")):
                faults.append(f"outside request: {request.url}")

        page.on("console", check_console)
        page.on("request", check_request)
        page.on("pageerror", lambda error: faults.append(f"script: {error.stack}"))
        page.goto(path)
        if not path.startswith("file:"):
            settle(page)
        return page

    yield open_tab
    for page in pages:
        if not page.is_closed():
            faults += page.get_by_test_id("stException").all_inner_texts()
        page.context.close()
    logs = (log.read_text()[start:] for log, start in log_starts.items() if log.exists())
    faults += [log for log in logs if "Traceback" in log]
    assert not faults


@pytest.fixture
def page(open_tab):
    """A tab on the home page."""
    return open_tab()
