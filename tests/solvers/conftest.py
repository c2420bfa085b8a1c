import math

import pytest

from cascinfer.solvers.perfect import facility


@pytest.fixture(autouse=True)
def no_limit_on_a_level(monkeypatch):
    """WPCT limits a level's seconds even when the solve has no time limit, and a busy machine could reach that."""
    monkeypatch.setattr(facility, "_SECONDS_PER_LEVEL", math.inf)
