from dataclasses import replace

import pytest

from cascinfer.solvers.timed import solver


@pytest.fixture
def briefly(monkeypatch):
    """For tests of what must hold in every sample, however few are drawn."""
    monkeypatch.setattr(solver, "BUDGET", replace(solver.BUDGET, chains=2, most_sweeps=40, most_batch_sweeps=2))
