"""How long a sweep will take, from timing a few of its cases."""

import time
from contextlib import closing
from dataclasses import dataclass, replace

from joblib import cpu_count

from cascinfer.experiments.plan import Plan, scoring_trials
from cascinfer.experiments.pool import run_tasks
from cascinfer.experiments.scoring import score_case, warm_up_for
from cascinfer.experiments.speed_cases import timing_trials
from cascinfer.session.workspace import Dataset, Settings
from cascinfer.support.control import Control
from cascinfer.support.randomness import random_generator
from cascinfer.support.wording import counted

# The timing ends after this many trials, or with the first that ends after this many seconds of solving.
_MOST_TRIALS, _ENOUGH_SECONDS = 40, 2.0
_SECONDS_TO_START = 3.0


@dataclass(frozen=True)
class Pace:
    """What one repetition of a plan takes on one core."""

    cases: int
    seconds: float

    def of_sweep(self, repetitions: int, cores: int | None = None) -> float:
        return _SECONDS_TO_START + self.seconds * repetitions / (cores or cpu_count())


def one_repetition(plan: Plan) -> Plan:
    """All of a plan that its pace depends on."""
    return replace(plan, repetitions=1, seed=0)


def measure_pace(dataset: Dataset, plan: Plan, control: Control) -> Pace | None:
    """Time trials picked at random, in a worker process. Returns None if it is cancelled first."""
    plan = one_repetition(plan)
    if plan.study == "speed":
        dataset, trials, _ = timing_trials(dataset, plan, control)
    else:
        trials = scoring_trials(dataset, plan)
    picked = [trials[at] for at in random_generator(0).permutation(len(trials))[:_MOST_TRIALS]]
    tasks = (list(plan.cases([trial])) for trial in picked)
    taken: list[float] = []
    with closing(run_tasks(_time_trial, dataset, tasks, control, workers=1)) as timings:
        for _, _, seconds in timings:
            if seconds is not None:
                taken.append(seconds)
            if sum(taken) > _ENOUGH_SECONDS:
                break
    if not taken:
        return None
    return Pace(len(trials) * len(plan.solvers), len(trials) * sum(taken) / len(taken))


def _time_trial(dataset: Dataset, cases: list[Settings]) -> float:
    for case in cases:
        warm_up_for(case)
    started = time.monotonic()
    for case in cases:
        score_case(dataset, case)
    return time.monotonic() - started


def roughly(seconds: float) -> str:
    """Spell a forecast no more exactly than it can be known."""
    if seconds < 10:
        return "a few seconds"
    if seconds < 55:
        return f"about {round(seconds, -1):.0f} seconds"
    for unit, length, most in (("minute", 60, 90), ("hour", 3_600, 48)):
        if seconds < most * length:
            count = round(seconds / length)
            return f"about {counted(count if count < 15 else 5 * round(count / 5), unit)}"
    return f"about {counted(round(seconds / 86_400), 'day')}"
