from datetime import date

import numpy as np
import pytest

from cascinfer.clocks.clock import DAY, Clock


@pytest.mark.parametrize(
    ("unit", "length", "words"),
    [(None, 9_412_536, "9,410,000 time units"), (None, 123.4, "123 time units"), (DAY, 6.24, "6.2 days")],
)
def test_an_estimated_length_has_at_most_three_figures(unit, length, words):
    assert Clock(unit).span(length) == words


def day(month, number):
    return float((date(2024, month, number) - date(1970, 1, 1)).days)


def days_covered(clock, time):
    opened, closed = clock.stretch(np.array([time]))
    hair = 1e-6 * DAY / clock.unit
    return clock.label(opened[0] + hair), clock.label(closed[0] - hair)


@pytest.mark.parametrize("unit", [DAY, 1])
@pytest.mark.parametrize("hour", [0, 11, 18])
@pytest.mark.parametrize(
    ("days", "covered"),
    [
        ([day(2, number) for number in (1, 2, 3, 5, 8, 13)], ("2024-02-01", "2024-02-01")),
        ([day(2, 1) + 5 * count for count in range(6)], ("2024-02-01", "2024-02-01")),
        ([day(2, 5) + 7 * count for count in range(6)], ("2024-02-05", "2024-02-11")),
        ([day(month, 1) for month in (2, 3, 5)], ("2024-02-01", "2024-02-29")),
        ([day(month, 1) for month in (7, 1, 4)], ("2024-07-01", "2024-09-30")),
    ],
    ids=["days", "every fifth day", "weeks", "months", "quarters"],
)
def test_a_recorded_time_stretches_over_its_own_period(days, covered, hour, unit):
    times = [(number * DAY + hour * 3_600) / unit for number in days]
    assert days_covered(Clock.of(times, unit, dated=True), times[0]) == covered


def test_an_open_end_stays_open():
    opened, closed = Clock(DAY, True, 30.4375).stretch(np.array([-np.inf, np.inf]))
    assert opened.tolist() == closed.tolist() == [-np.inf, np.inf]


def test_a_moment_falls_on_its_own_day_of_another_clock():
    seconds, evenings = Clock(1, True), Clock(DAY, True, 1, time_of_day=64_800)
    moments = day(3, 1) * DAY + np.array([1, DAY - 1, DAY + 1])
    assert list(map(evenings.label, seconds.on(evenings, moments))) == ["2024-03-01", "2024-03-01", "2024-03-02"]
    assert seconds.bound(evenings, moments, last=True).tolist() == [day(3, 1) + 0.75] * 2 + [day(3, 2) + 0.75]


def test_a_window_holds_its_last_day_or_month_whole():
    days, first = Clock(DAY, True, 1), np.array([day(2, 1)])
    assert days.bound(Clock(1, True), first, last=False) == day(2, 1) * DAY
    assert days.bound(Clock(1, True), first, last=True) == pytest.approx(day(2, 2) * DAY - 1, abs=0.01)
    assert Clock(DAY, True, 30.4375).bound(days, first, last=True) == day(2, 29)
    assert days.bound(Clock(), first, last=True) is None
