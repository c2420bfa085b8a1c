from dataclasses import replace

import pytest

from cascinfer.experiments.duration import Pace, measure_pace, roughly
from cascinfer.experiments.plan import Plan
from cascinfer.experiments.sweep import Sweep
from cascinfer.session.samples import load_sample
from cascinfer.support.control import Control


def test_the_pace_covers_one_repetition_of_the_whole_plan_unless_cancelled():
    karate, plan, control = load_sample("karate"), Plan(solvers=("wpct", "wbct"), repetitions=7), Control()
    pace = measure_pace(karate, plan, control)
    assert pace.cases * 7 == Sweep(karate, plan).total and pace.seconds > 0
    control.cancelled.set()
    assert measure_pace(karate, replace(plan, seed=1), control) is None


@pytest.mark.parametrize(
    ("repetitions", "cores", "words"),
    [
        (1, 4, "a few seconds"),
        (4, 1, "about 40 seconds"),
        (12, 2, "about 1 minute"),
        (400, 2, "about 35 minutes"),
        (1_000, 1, "about 3 hours"),
    ],
)
def test_a_forecast_grows_with_the_repetitions_and_shrinks_with_the_cores(repetitions, cores, words):
    assert roughly(Pace(cases=100, seconds=10).of_sweep(repetitions, cores)) == words
