"""Starting the app and a browser, for the browser tests, the benchmarks and the screenshots."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from playwright.sync_api import Browser, Error, Frame, Page, sync_playwright

from cascinfer.data.graph import Graph
from cascinfer.data.observation import Observation
from cascinfer.session.workspace import Dataset, Settings, Workspace
from cascinfer.session.workspace_file import SUFFIX, workspace_bytes
from cascinfer.support.locations import app_folder
from scripts import reruns

LAPTOP, PROJECTOR, PHONE = (1366, 768), (1024, 768), (390, 844)
COMMAND = str(Path(sys.executable).with_name("cascinfer"))
# In milliseconds. Every wait is for a state, so this only ends a wait that would never end.
PATIENCE = 180_000
# Streamlit's widgets hold a change back for up to 200 ms. The page's timers fire in order, however busy it is.
_AFTER_HELD_CHANGES = "() => new Promise(resolve => setTimeout(resolve, 220, true))"
_AFTER_A_MOMENT = "() => new Promise(resolve => setTimeout(resolve, 30, true))"
_IDLE = """() => document.querySelector('[data-testid=stApp]')?.dataset.testScriptState === 'notRunning'
    && document.querySelector('[data-testid=stMain] [data-testid=stElementContainer]')
    && !document.querySelector('[data-stale=true], [data-testid=stSkeleton]')"""


@dataclass(frozen=True)
class Server:
    url: str
    pid: int
    log: Path


def chromium_path() -> str | None:
    """The headless shell first: it has no window to draw."""
    return next(filter(None, map(shutil.which, ("chromium-headless-shell", "chromium", "chromium-browser"))), None)


@contextmanager
def running_app(installed: str | None = None) -> Iterator[Server]:
    """Serve the app on a free loopback port: the checkout's, or that of an installed cascinfer command."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    command = [sys.executable, "-m", "streamlit", "run", "app.py", f"--server.port={port}", "--server.headless=true"]
    if installed:
        command = [installed, f"--port={port}", "--no-browser"]
    with tempfile.TemporaryDirectory() as folder, (Path(folder) / "server.log").open("w") as log:
        process = subprocess.Popen(
            command,
            cwd=folder if installed else app_folder(),
            stdout=log,
            stderr=log,
            env={**os.environ, "PYTHONUNBUFFERED": "1"},
        )
        try:
            server = Server(f"http://127.0.0.1:{port}", process.pid, Path(log.name))
            while server.url not in server.log.read_text() or not _is_listening(port):
                if process.poll() is not None:
                    raise RuntimeError(f"The app did not start:\n{server.log.read_text()}")
                time.sleep(0.1)
            yield server
        finally:
            process.kill()
            process.wait()


def _is_listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def running_browser(*flags: str) -> Iterator[Browser]:
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium_path(), args=flags)


def new_tab(
    browser: Browser, url: str, *, dark: bool = False, scale: float = 1, size: tuple[int, int] = LAPTOP
) -> Page:
    """Open an empty tab in which goto("/compare") leads to the app."""
    context = browser.new_context(
        base_url=url,
        viewport={"width": size[0], "height": size[1]},
        color_scheme="dark" if dark else "light",
        device_scale_factor=scale,
    )
    context.set_default_timeout(PATIENCE)
    context.on("page", reruns.watch)
    return context.new_page()


def settle(page: Page) -> None:
    """Wait until the server has answered all that the page asked, and the page has drawn it and asks no more."""
    page.wait_for_function(_AFTER_HELD_CHANGES)
    deadline = time.monotonic() + PATIENCE / 1_000
    while time.monotonic() < deadline:
        page.wait_for_function(_IDLE, polling=50)
        if page.locator(".st-key-bridge").count():
            linked_view(page)
        page.wait_for_function(_AFTER_A_MOMENT)
        if not reruns.is_under_way(page) and page.evaluate(_IDLE):
            return
    raise TimeoutError("The page did not settle.")


def switch_page(page: Page, title: str) -> None:
    page.get_by_test_id("stTopNavLink").filter(has_text=title).first.click()
    page.wait_for_function("title => document.title.startsWith(title)", arg=title, polling=50)
    settle(page)


def choose(page: Page, label: str, option: str) -> None:
    """Pick the first option that contains this text from a select box."""
    settle(page)
    box = page.get_by_role("combobox", name=label).first
    box.click()
    box.fill(option)
    page.get_by_role("option").filter(has_text=option).first.click()


def nudge_sigma(page: Page, key: str = "ArrowRight") -> None:
    page.get_by_role("slider", name="Hidden share").press(key)


def linked_view(page: Page, showing: str = "") -> Frame:
    """Return the frame that holds the trees, once it has drawn a scene whose summary contains this text."""
    while True:
        # The frame that is found first may be the last page's, on its way out.
        if frame := page.wait_for_selector("iframe.linked-view").content_frame():  # type: ignore[union-attr]
            try:
                frame.wait_for_function("text => document.body?.dataset.drawn?.includes(text)", arg=showing, polling=20)
                return frame
            except Error:
                if not frame.is_detached():
                    raise


def finish_work(page: Page) -> None:
    """Wait until the trees are drawn, which may start more work, and no job shows its progress."""
    linked_view(page)
    settle(page)
    while (progress := page.locator("[class*=st-key-progress]")).count():
        progress.first.wait_for(state="detached")
        settle(page)


def explore_workspace(page: Page, workspace: Workspace) -> None:
    """Upload the workspace on the Data page, and go to Explore."""
    switch_page(page, "Data")
    page.get_by_role("button", name="Save and reopen").click()
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / f"workspace{SUFFIX}"
        file.write_bytes(workspace_bytes(workspace))
        page.locator(".st-key-upload_workspace input[type=file]").set_input_files(file)
        page.locator(".in-use").filter(has_text=workspace.dataset.name).wait_for()
    page.keyboard.press("Escape")
    switch_page(page, "Explore")


def upload(page: Page, slot: str, file: Path) -> None:
    """Give the Data page a file for its "network" or its "cascades"."""
    page.locator(f".st-key-upload_{slot} input[type=file]").set_input_files(file)
    page.get_by_test_id("stMain").get_by_text(file.stem).first.wait_for()
    settle(page)


def hard_workspace() -> Workspace:
    """A random set cover, whose smallest tree no exact solver proves within minutes."""
    random, size = np.random.default_rng(0), 400
    edges = [("source", f"set {number}", 0.5) for number in range(size)]
    for item in range(size):
        edges += [(f"set {number}", f"item {item}", 0.5) for number in random.choice(size, 8, replace=False)]
    seen = Observation({"source": 0} | {f"item {item}": 2 for item in range(size)})
    dataset = Dataset("Set cover", Graph.from_edges(edges), observation=seen)
    return Workspace(dataset, Settings(solver="pct-lp", objective="size", time_limit=3600))
