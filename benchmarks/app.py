"""How soon the app draws, in Chromium: on opening, after a change of σ, and with large trees and graphs."""

from playwright.sync_api import Browser, Page

from benchmarks.responses import open_timed, report, seconds_until
from cascinfer.data.graph import Graph
from cascinfer.session.workspace import Dataset, Settings, Workspace
from cascinfer.simulation import simulate
from cascinfer.simulation.generators import preferential_attachment
from scripts.driving import COMMAND, explore_workspace, finish_work, new_tab, nudge_sigma, running_app, running_browser

SOLVED = "The solver found"


def opening(browser: Browser, url: str) -> float:
    """Each tab has an empty browser cache."""
    page = new_tab(browser, url)
    open_timed(page, "/")
    seconds = seconds_until(page, SOLVED)
    finish_work(page)
    page.context.close()
    return seconds


def sigma_changes(page: Page, start: float, count: int = 8, solver: str = "Level") -> list[float]:
    seconds = []
    for move in range(1, count + 1):
        finish_work(page)
        nudge_sigma(page)
        seconds.append(seconds_until(page, f"σ = {start + move / 20:g} · seed 0 · {solver}"))
    return seconds


def with_cascade(graph: Graph, size: int, sigma: float) -> Workspace:
    tails, heads, probability = graph.edges()
    livelier = Graph(graph.names, tails, heads, (1.5 * probability).clip(max=0.95))
    cascade = simulate(livelier, size=size, min_size=size)
    return Workspace(Dataset(f"{size} reached", livelier, (cascade,)), Settings(sigma=sigma))


def main() -> None:
    with running_app() as server, running_browser() as browser:
        report("First trees, the first visit after streamlit run", [opening(browser, server.url)])
    with running_app(COMMAND) as server, running_browser() as browser:
        report("First trees, the first visit after cascinfer", [opening(browser, server.url)])
        report("First trees, later visits", [opening(browser, server.url) for _ in range(4)])

        page = new_tab(browser, server.url)
        for title, path in (
            ("the opening example", "/?"),
            ("the largest bundled cascade", "/?data=social&cascade=simulated-29&"),
        ):
            open_timed(page, f"{path}sigma=0.3")
            report(f"σ change, {title}", sigma_changes(page, 0.3))

        open_timed(page, "/?data=school&sigma=0.3")
        report("σ change, the dated sample, sampling included", sigma_changes(page, 0.3, solver="Timed"))

        # At σ = 0 the inferred tree is as large as the true one.
        explore_workspace(page, with_cascade(preferential_attachment(5_000), 2_000, sigma=0.05))
        finish_work(page)
        nudge_sigma(page, "Home")
        report("Two 2,000-node trees, solving included", [seconds_until(page, "σ = 0 · seed 0 · Level")])

        graph = preferential_attachment(87_000, 7.6)
        explore_workspace(page, with_cascade(graph, 240, sigma=0.3))
        report(f"σ change, 240 reached of {len(graph):,} nodes, {graph.edge_count:,} edges", sigma_changes(page, 0.3))


if __name__ == "__main__":
    main()
