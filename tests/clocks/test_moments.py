from datetime import date, datetime, timedelta, timezone

import pytest

from cascinfer import InputError
from cascinfer.clocks.moments import as_numbers, windows_in

MARCH_0 = (date(2024, 3, 1) - date(1970, 1, 1)).days - 1


@pytest.mark.parametrize(("hour", "zone"), [(18, None), (0, timezone(timedelta(hours=13)))])
def test_days_that_share_a_time_of_day_keep_their_dates(hour, zone):
    numbers, clock = as_numbers({day: datetime(2024, 3, day, hour, tzinfo=zone) for day in (1, 2, 4, 7, 8, 12)})
    assert all(clock.label(time) == f"2024-03-{day:02}" for day, time in numbers.items())


def test_windows_are_on_the_clock_of_the_times():
    times = {
        "Ida": date(2024, 3, 1),
        "Joe": (date(2024, 3, 2), datetime(2024, 3, 5, 20)),
        "Kit": [None, date(2024, 3, 9)],
    }
    numbers, clock = as_numbers(times | {"Max": (None, None)})
    assert numbers == {"Ida": MARCH_0 + 1}
    assert windows_in(times, clock) == {"Joe": (MARCH_0 + 2, MARCH_0 + 5), "Kit": (None, MARCH_0 + 9)}


def test_windows_alone_give_a_clock():
    numbers, clock = as_numbers({month: (date(2024, month, 1), date(2024, month + 1, 1)) for month in (1, 2, 3)})
    assert (numbers, clock.dated, clock.resolution) == ({}, True, 1)


@pytest.mark.parametrize(
    ("window", "message"), [((5, 2), "ends before it starts"), ((1, date(2024, 3, 1)), "one kind")]
)
def test_a_faulty_window_is_refused(window, message):
    times = {"Ida": 0, "Joe": window}
    with pytest.raises(InputError, match=message):
        windows_in(times, as_numbers(times)[1])
