"""The engine behind the Experiments page and `cascinfer evaluate`."""

import time
from concurrent.futures import BrokenExecutor

import pandas as pd

from cascinfer.clocks.clock import SECONDS
from cascinfer.experiments import caveats
from cascinfer.experiments.duration import roughly
from cascinfer.experiments.plan import Plan, scoring_trials
from cascinfer.experiments.pool import run_tasks
from cascinfer.experiments.scoring import COLUMNS, TIME_COUNTS, Row, failed_case, score_case
from cascinfer.experiments.speed_cases import timing_trials
from cascinfer.session.workspace import Dataset, Settings
from cascinfer.support.control import Control
from cascinfer.support.wording import counted

_SECONDS_TO_JUDGE_PACE = 5


class Sweep:
    """A plan carried out on a dataset. Another thread may read table() while run() works."""

    def __init__(self, dataset: Dataset, plan: Plan) -> None:
        self.dataset, self.plan = dataset, plan
        self._trials = [] if plan.study == "speed" else scoring_trials(dataset, plan)
        self._notices: list[str] = []
        # Trial number -> its rows. A trial enters only once every solver has answered it.
        self._rows: dict[int, list[Row]] = {}
        self.finished = False

    @property
    def total(self) -> int:
        return len(self._trials) * len(self.plan.solvers)

    @property
    def done(self) -> int:
        return len(self._rows) * len(self.plan.solvers)

    def run(self, control: Control | None = None, workers: int | None = None) -> "Sweep":
        """Solve every case, or as many as there is time for before control is cancelled."""
        control, dataset = control or Control(), self.dataset
        if self.plan.study == "speed":
            dataset, self._trials, self._notices = timing_trials(dataset, self.plan, control)
        control.progress = self._progress()
        begun: dict[int, dict[int, Row]] = {}
        # The clock starts at the first trial's end, as the workers' start-up does not repeat.
        first_done = None
        try:
            for position, case, row in run_tasks(score_case, dataset, self.plan.cases(self._trials), control, workers):
                trial = position // len(self.plan.solvers)
                answers = begun.setdefault(trial, {})
                answers[position] = row or failed_case(dataset, case, "The worker process died.")
                if len(answers) == len(self.plan.solvers):
                    self._rows[trial] = [row for _, row in sorted(begun.pop(trial).items())]
                    first_done = first_done or time.monotonic()
                    control.progress = self._progress() + self._time_left(time.monotonic() - first_done)
        except BrokenExecutor as error:
            self._notices.append(str(error))
        self.finished = 0 < self.done == self.total
        return self

    def _progress(self) -> str:
        return f"{self.done:,} of {self.total:,} cases"

    def _time_left(self, spent: float) -> str:
        if spent < _SECONDS_TO_JUDGE_PACE:
            return ""
        done = len(self._rows)
        return f", {roughly(spent / (done - 1) * (len(self._trials) - done))} left"

    def table(self) -> pd.DataFrame:
        """Return one row for each case done, in the plan's order. docs/reference/study.md lists the columns."""
        trials = self._rows.copy()
        table = pd.DataFrame([row for trial in sorted(trials) for row in trials[trial]], columns=list(COLUMNS))
        return table if self.plan.uses_times else table.drop(columns=list(TIME_COUNTS))

    @property
    def time_unit(self) -> str:
        """The unit of the time error, the interval and the lag."""
        clock = next((cascade.clock for cascade in self.dataset.cascades if cascade.clock), None)
        if clock is None or self.plan.study == "speed":
            return "steps"
        return next((f"{name}s" for name, seconds in SECONDS.items() if seconds == clock.unit), "time units")

    def method(self) -> str:
        """Say in one line what is measured."""
        plan, graph = self.plan, self.dataset.graph
        if plan.study == "speed":
            measured = f"{plan.repetitions:,} simulated cascades a size; medians and quartiles of the time on a core"
        else:
            cascades = len({trial[0] for trial in self._trials})
            measured = f"{counted(cascades, 'cascade')} × {counted(plan.repetitions, 'repetition')}, pooled"
            measured += f" at σ {plan.sigma:g}" if plan.study == "late" else ""
            measured += f", seen up to {plan.delay} steps late" if plan.study == "accuracy" and plan.delay else ""
            measured += "; bands are 95% bootstrap intervals over cascades" if cascades > 1 else ""
        options = f"Objective {plan.objective}, seed {plan.seed}, time limit {plan.time_limit:g} s"
        return f"{self.dataset.name} ({len(graph):,} nodes): {measured}. {options}.{self._told()}"

    def _told(self) -> str:
        plan, unit = self.plan, self.time_unit
        if not plan.uses_times:
            return ""
        interval = "estimates the interval"
        if plan.interval:
            interval = f"is told an interval of {plan.interval[0]:,g} ± {plan.interval[1]:,g} {unit}"
        lag = f"assumes a lag of {plan.lag:,g} {unit}" if plan.lag else "assumes no lag"
        if plan.lag is None and self.dataset.graph.contacts is not None:
            lag = "estimates the lag"
        return f" The timed solver {interval}, and {lag}."

    def notices(self) -> list[str]:
        """Say what a reader of the results must know, once run() has returned."""
        notices = list(self._notices)
        if not self.finished:
            notices.append(f"Stopped after {self._progress()}." + " The results cover those." * bool(self.done))
        return notices + caveats.of_sweep(self.dataset, self.plan, self.table())

    def settings_of(self, row: pd.Series) -> Settings:
        """Return the settings with which Explore shows this row's case."""
        trial = (row.cascade, float(row.sigma), int(row.delay), int(row.seed))
        return next(case for case in self.plan.cases([trial]) if case.solver == row.solver)
