import pytest

from cascinfer.clocks.clock import DAY, Clock


@pytest.mark.parametrize(
    ("unit", "length", "words"),
    [(None, 9_412_536, "9,410,000 time units"), (None, 123.4, "123 time units"), (DAY, 6.24, "6.2 days")],
)
def test_an_estimated_length_has_at_most_three_figures(unit, length, words):
    assert Clock(unit).span(length) == words
