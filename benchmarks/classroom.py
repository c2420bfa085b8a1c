"""Twenty browser sessions on one server move σ and switch solvers, alone and then beside an exact solve and a sweep."""

import sys
import time
from dataclasses import dataclass

import psutil
from playwright.sync_api import Browser, Page

from benchmarks.responses import open_timed, report, seconds_until
from cascinfer.solvers.registry import SOLVERS
from scripts.driving import (
    COMMAND,
    Server,
    choose,
    explore_workspace,
    finish_work,
    hard_workspace,
    linked_view,
    new_tab,
    nudge_sigma,
    running_app,
    running_browser,
    settle,
)

STUDENTS = 20
ROUNDS = 3
# Every student does one thing a round.
ROUND_SECONDS = 15
SOLVER_TURNS = ("wpct", "pct-greedy", "wbct")
UPLOAD = hard_workspace()


@dataclass
class Student:
    number: int
    page: Page
    twentieths: int = 6
    switches: int = 0

    def act(self, turn: int) -> None:
        if (self.number + turn) % 3:
            self.twentieths += 1
            nudge_sigma(self.page)
        else:
            self.switches += 1
            choose(self.page, "Solver", self._solver)

    @property
    def _solver(self) -> str:
        return SOLVERS[SOLVER_TURNS[self.switches % len(SOLVER_TURNS)]].label

    @property
    def expects(self) -> str:
        """Each has a seed of their own, so nobody is served from another's results."""
        return f"σ = {self.twentieths / 20:g} · seed {100 * self.number} · {self._solver}"


def arrive(browser: Browser, server: Server, number: int, faults: list[str]) -> Student:
    student = Student(number, new_tab(browser, server.url))
    student.page.on("pageerror", lambda error: faults.append(error.message))
    # Real students draw the charts on their own machines. Here that would take all of the server's processor.
    no_charts = {"content_type": "text/javascript", "body": "export default () => null"}
    student.page.route("**/PlotlyChart.*.js", lambda request: request.fulfill(**no_charts))
    data = "social" if number % 2 else "lesmis"
    open_timed(student.page, f"/?data={data}&sigma={student.twentieths / 20}&seed={100 * number}")
    linked_view(student.page, student.expects)
    return student


def lesson(title: str, students: list[Student], turns: range, server: Server) -> None:
    seconds, megabytes = [], []
    for turn in turns:
        started = time.monotonic()
        for student in students:
            time.sleep(max(0.0, started + ROUND_SECONDS * student.number / len(students) - time.monotonic()))
            student.act(turn)
        seconds += [seconds_until(student.page, student.expects) for student in students]
        megabytes.append(psutil.Process(server.pid).memory_info().rss >> 20)
    report(title, seconds)
    print("  the server's memory after each round, in MB:", *megabytes)


def start_heavy_work(browser: Browser, server: Server) -> list[Page]:
    """One person uploads a case and solves it exactly; another starts a sweep."""
    solving, sweeping = new_tab(browser, server.url), new_tab(browser, server.url)
    solving.goto("/data")
    explore_workspace(solving, UPLOAD)
    sweeping.goto("/experiments?data=social")
    for page in (solving, sweeping):
        page.get_by_role("button", name="Cancel").wait_for()
    return [solving, sweeping]


def sees_an_upload(page: Page) -> bool:
    page.get_by_role("combobox", name="Data").click()
    page.get_by_role("option").first.wait_for()
    return UPLOAD.dataset.name in page.inner_text("body")


def main() -> None:
    faults: list[str] = []
    with running_app(COMMAND) as server, running_browser() as browser:
        students = [arrive(browser, server, number, faults) for number in range(STUDENTS)]
        finish_work(students[-1].page)
        lesson(f"{STUDENTS} students", students, range(ROUNDS), server)

        solving, _ = start_heavy_work(browser, server)
        lesson(f"{STUDENTS} students, an exact solve and a sweep", students, range(ROUNDS, 2 * ROUNDS), server)

        if not solving.get_by_role("button", name="Cancel").is_visible():
            faults.append("The exact solve ended early, so it did not load the server.")
        solving.get_by_role("button", name="Cancel").click()
        settle(solving)
        lesson(f"{STUDENTS} students, after the solve is cancelled", students, range(2 * ROUNDS, 3 * ROUNDS), server)
        if not sees_an_upload(solving) or any(sees_an_upload(student.page) for student in students):
            faults.append("An upload was not shown to its owner alone.")
        if "Traceback" in (log := server.log.read_text()):
            faults.append(log)
    print("Faults:", *faults or ["none"])
    sys.exit(bool(faults))


if __name__ == "__main__":
    main()
