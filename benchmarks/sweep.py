"""How soon the default sweep shows its first points, and how soon it ends: python -m benchmarks.sweep"""

import threading
import time

import psutil
from joblib import cpu_count
from playwright.sync_api import Page

from cascinfer.experiments.plan import Plan
from cascinfer.experiments.sweep import Sweep
from cascinfer.session.samples import DEFAULT_SAMPLE, load_sample
from scripts.driving import COMMAND, new_tab, running_app, running_browser, settle

SAMPLES = (DEFAULT_SAMPLE, "social")


def time_engine(sample: str, workers: int | None) -> tuple[float, float, float]:
    """Return the seconds to the first results and to the end, and the workers' processor time."""
    sweep = Sweep(load_sample(sample), Plan())
    running = threading.Thread(target=sweep.run, kwargs={"workers": workers})
    started, used = time.perf_counter(), psutil.Process().cpu_times()
    running.start()
    while running.is_alive() and not sweep.done:
        time.sleep(0.01)
    first = time.perf_counter() - started
    running.join()
    now = psutil.Process().cpu_times()
    processor = now.children_user + now.children_system - used.children_user - used.children_system
    return first, time.perf_counter() - started, processor


def time_page(page: Page, sample: str) -> tuple[float, float]:
    """Time from the click on Experiments to the first point drawn, and to the end."""
    page.goto(f"/?data={sample}")
    settle(page)
    # Explore works out its own curves first.
    page.wait_for_timeout(3_000)
    page.get_by_test_id("stTopNavLink").filter(has_text="Experiments").first.click()
    started = time.perf_counter()
    page.wait_for_function("document.querySelector('.st-key-accuracy_chart .scatterlayer .point')")
    first = time.perf_counter() - started
    page.wait_for_function("document.querySelector('.st-key-sweep_status')", timeout=180_000)
    return first, time.perf_counter() - started


def main() -> None:
    print(f"The default sweep on {cpu_count()} cores. Targets: first points within 2 s, the end within 20 s.")
    # Compile any kernels that are not cached yet.
    Sweep(load_sample("paper"), Plan(repetitions=1)).run(workers=1)
    for sample in SAMPLES:
        first, end, processor = time_engine(sample, None)
        alone = time_engine(sample, 1)[1]
        print(
            f"{sample}, engine: first results {first:.2f} s, end {end:.1f} s, processor time {processor:.1f} s; "
            f"{alone / end:.2f} times as fast as one worker"
        )
    with running_app(COMMAND) as server, running_browser() as browser:
        for sample in SAMPLES:
            first, end = time_page(new_tab(browser, server.url), sample)
            print(f"{sample}, in Chromium: first points {first:.2f} s, end {end:.1f} s")


if __name__ == "__main__":
    main()
