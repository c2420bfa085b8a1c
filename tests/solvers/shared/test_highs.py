import os
import subprocess
import sys
import threading
from unittest.mock import Mock

import highspy
import numpy as np
import pytest
from scipy.sparse import csr_array

from cascinfer.solvers.shared.program import Program, minimise
from cascinfer.support.control import Control

PICK_ONE = Program(np.array([2.0, 1.0]), csr_array(np.ones((1, 2))), np.ones(1))
# A set cover that HiGHS does not settle in an hour. `searching` is set from within its search.
ENDLESS = """
import os, signal, threading
import highspy, numpy as np
from scipy.sparse import csr_array
from cascinfer.support.control import Control
from cascinfer.solvers.shared.program import Program, minimise

searching, run = threading.Event(), highspy.Highs.run

def watched(highs):
    highs.cbMipInterrupt.subscribe(lambda _: searching.set())
    return run(highs)

highspy.Highs.run = watched
rows = csr_array(np.random.default_rng(0).random((400, 400)) < 0.03, dtype=float)
solve = lambda: minimise(Program(np.ones(400), rows, np.ones(400)), Control())
"""


def ending_of(program):
    return subprocess.run([sys.executable, "-c", ENDLESS + program], capture_output=True, text=True, timeout=120)


@pytest.mark.skipif(os.name != "posix", reason="It sends a signal.")
def test_ctrl_c_reaches_the_caller():
    ended = ending_of(
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "threading.Thread(target=lambda: searching.wait() and os.kill(os.getpid(), signal.SIGINT)).start()\n"
        "solve()"
    )
    assert ended.stderr.splitlines()[-1] == "KeyboardInterrupt"


def test_a_program_can_end_while_another_thread_solves():
    ended = ending_of("threading.Thread(target=solve, daemon=True).start()\nsearching.wait()")
    assert (ended.returncode, ended.stderr) == (0, "")


@pytest.mark.parametrize("status", ["kSolveError", "kMemoryLimit"])
def test_a_failure_is_not_an_answer(status, monkeypatch):
    monkeypatch.setattr(highspy.Highs, "getModelStatus", lambda _: getattr(highspy.HighsModelStatus, status))
    with pytest.raises(RuntimeError, match="HiGHS failed"):
        minimise(PICK_ONE, Control())


def test_a_solver_that_does_not_listen_is_left_behind(monkeypatch):
    control, release = Control(), threading.Event()
    monkeypatch.setattr(highspy.Highs, "run", lambda _: control.cancelled.set() or release.wait(60))
    assert minimise(PICK_ONE, control).status == "not_found"
    release.set()


def test_the_solving_thread_resets_its_scheduler(monkeypatch):
    monkeypatch.setattr(highspy.Highs, "resetThreadScheduler", reset := Mock(), raising=False)
    assert minimise(PICK_ONE, Control()).chosen.tolist() == [False, True]
    reset.assert_called_with(False)


def test_an_interrupted_program_does_not_wait_for_a_solver_that_does_not_listen():
    ended = ending_of(
        "highspy.Highs.run = lambda _: searching.set() or threading.Event().wait()\n"
        "threading.Thread(target=solve, daemon=True).start()\n"
        "searching.wait()\n"
        "print('kept')\n"
        "raise KeyboardInterrupt"
    )
    assert (ended.returncode, ended.stdout) == (130, "kept\n")
