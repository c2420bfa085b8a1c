import os
import subprocess
import sys
from types import SimpleNamespace

import pytest

from cascinfer.support import control as module
from cascinfer.support.control import Control


def test_a_pause_costs_no_time_but_can_be_cancelled(monkeypatch):
    clock = SimpleNamespace(now=0, monotonic=lambda: clock.now)
    monkeypatch.setattr(module, "time", clock)
    control = Control(deadline=10)
    clock.now = 3
    with control.clock_paused():
        clock.now = 60
        assert not control.stopped()
    assert (control.remaining(), control.at_most(2).remaining(), control.at_most(20).remaining()) == (7, 2, 7)
    with control.clock_paused():
        control.cancelled.set()
        assert control.stopped() and control.at_most(2).stopped()


def test_time_kept_back_comes_again_and_a_grace_outlasts_a_stop(monkeypatch):
    monkeypatch.setattr(module, "time", SimpleNamespace(monotonic=lambda: 0))
    control, endless = Control(deadline=10), Control()
    with control.keeping_back(4), endless.keeping_back(endless.remaining()):
        assert (control.remaining(), endless.stopped()) == (6, False)
    assert (control.remaining(), control.at_least(3).remaining(), control.at_least(30).remaining()) == (10, 10, 30)
    control.cancelled.set()
    assert control.at_least(3).remaining() == 3


@pytest.mark.parametrize(("in_tests", "seconds"), [(False, 10), (True, 1_000)])
def test_the_default_limit_is_stretched_in_what_the_tests_start_and_nowhere_else(in_tests, seconds):
    program = """
import time, cascinfer.inference, cascinfer.support.control
time.monotonic, control = lambda: 0, cascinfer.support.control.Control()
cascinfer.inference.solve(cascinfer.Graph.from_edges([(0, 1, 0.5)]), cascinfer.Observation({0: 0}), control=control)
print(control.deadline)
"""
    environment = {name: value for name, value in os.environ.items() if in_tests or "CASCINFER" not in name}
    assert float(subprocess.check_output([sys.executable, "-c", program], env=environment)) == seconds
