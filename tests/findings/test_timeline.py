from datetime import date, datetime, timedelta

import numpy as np
import pytest

from cascinfer import Observation
from cascinfer.clocks.clock import Clock
from cascinfer.findings.timeline import STEPS, Timeline

NEW_YEAR = datetime(2023, 1, 2)
RECORDS = {
    "days": [date(2023, 1, 2) + timedelta(day) for day in (0, 1, 2, 5, 9, 30, 31, 77)],
    "days at six": [NEW_YEAR + timedelta(day, hours=18) for day in (0, 1, 2, 5, 9, 30, 31, 77)],
    "weeks": [date(2023, 1, 2) + timedelta(weeks=week) for week in range(9)],
    "months": [date(2023 + month // 12, month % 12 + 1, 1) for month in range(1, 20)],
    "seconds": [NEW_YEAR + timedelta(seconds=second * 400_003) for second in (0, 1, 2, 3, 5, 8, 13, 14)],
    "an afternoon": [NEW_YEAR + timedelta(minutes=minute) for minute in (840, 841, 855, 870, 901, 950, 1011)],
    "numbers": [0.5, 1.25, 3.125, 4, 9.75, 12, 13.001],
}


def timeline_of(record):
    seen = Observation.from_times(dict(enumerate(record)))
    times = np.array(list(seen.times.values()))
    return Timeline(seen.clock, times.min(), times.max()), times


@pytest.mark.parametrize("most", [4, 12, 60])
@pytest.mark.parametrize("name", sorted(RECORDS))
def test_every_record_lies_whole_in_a_period_that_is_named_to_hold_it(name, most):
    timeline, times = timeline_of(RECORDS[name])
    edges = timeline.edges(timeline.first, timeline.last, most, through=float(np.median(times)))
    assert 2 <= len(edges) <= most + 3
    for time, record in zip(times, RECORDS[name], strict=True):
        period = edges.searchsorted(time, side="right") - 1
        opened, closed = timeline.stretch(time)
        assert edges[period] - 1e-6 <= opened and closed <= edges[period + 1] + 1e-6
        opening, closing = timeline.opening(edges[period]), timeline.closing(edges[period + 1])
        assert opening <= (str(record)[: len(opening)] if timeline.clock.dated else record) <= closing


@pytest.mark.parametrize(
    ("timeline", "words"),
    [
        (Timeline(STEPS, 0, 5), "at step 0"),
        (Timeline(STEPS, 0, 30), "from step 0 to step 4"),
        (Timeline(Clock(1, resolution=1), 0, 200_000), "from hour 0 to hour 12"),
        (timeline_of(RECORDS["days"])[0], "from 2 Jan to 15 Jan 2023"),
        (timeline_of(RECORDS["months"])[0], "from 1 Feb to 30 Apr 2023"),
        (timeline_of(RECORDS["an afternoon"])[0], "from 2 Jan 2023 14:00 to 2 Jan 2023 14:30"),
    ],
)
def test_a_periods_name(timeline, words):
    assert timeline.during(*timeline.edges(timeline.first, timeline.last, 6)[:2]) == words
