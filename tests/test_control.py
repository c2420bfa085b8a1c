from types import SimpleNamespace

from cascinfer import control as module
from cascinfer.control import Control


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
