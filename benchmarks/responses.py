"""Timing the app as its user feels it: from the last key or click to the trees' next painted frame."""

import statistics
from collections.abc import Sequence

from playwright.sync_api import Page

from scripts.driving import linked_view

# Both clocks run in the browser, so the driver's own delays do not count.
_CLOCKS = """
for (const input of ["keydown", "pointerup"]) addEventListener(input, () => (window.askedAt = Date.now()), true);
window.paintedAt = new Map();
new MutationObserver(() => {
    const shown = document.body.dataset.drawn;
    if (shown !== window.shown) requestAnimationFrame(() => paintedAt.set(shown, Date.now()));
    window.shown = shown;
}).observe(document, { subtree: true, attributeFilter: ["data-drawn"] });
"""
_PAINTED = """([text, since]) => [...paintedAt].find(([shown, time]) => shown.includes(text) && time >= since)?.[1]"""


def open_timed(page: Page, path: str) -> None:
    page.add_init_script(_CLOCKS)
    page.goto(path, wait_until="commit")


def seconds_until(page: Page, showing: str) -> float:
    """Wait for a scene whose summary has this text. Count from the last input or, with none, from opening."""
    frame = linked_view(page, showing)
    asked = page.evaluate("window.askedAt ?? performance.timeOrigin")
    return (frame.wait_for_function(_PAINTED, arg=[showing, asked]).json_value() - asked) / 1000


def report(what: str, seconds: Sequence[float]) -> None:
    print(
        f"{what:<62} median {statistics.median(seconds):5.2f} s   worst {max(seconds):5.2f} s   n = {len(seconds)}",
        flush=True,
    )
