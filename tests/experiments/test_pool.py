"""The tasks are methods and library functions, as a worker cannot import a test module."""

import operator
import os
import subprocess
import sys
import time
from functools import partial
from itertools import chain, repeat

import psutil
import pytest
from joblib import cpu_count

from cascinfer.experiments.pool import _claim, run_tasks
from cascinfer.support.control import Control

# With operator.call as the function and as the shared data, a task is anything to call.
run_calls = partial(run_tasks, operator.call, operator.call)


def is_gone(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_a_task_that_kills_its_worker_loses_only_itself():
    tasks = [partial(os._exit, 1) if number == 17 else partial(abs, -number) for number in range(30)]
    done = sorted((position, result) for position, _, result in run_calls(tasks, Control(), workers=2))
    assert done == [(number, None if number == 17 else number) for number in range(30)]


def test_cancelling_ends_a_worker_in_the_middle_of_a_task():
    control, pids = Control(), []
    for _, _, pid in run_calls(chain([os.getpid], repeat(partial(time.sleep, 3_600))), control, workers=1):
        pids.append(pid)
        control.cancelled.set()
    assert len(pids) == 1
    assert is_gone(pids[0])


@pytest.mark.parametrize("like_windows", [False, True])
def test_workers_do_not_outlive_a_killed_parent(like_windows, tmp_path, monkeypatch):
    if like_windows:
        (tmp_path / "sitecustomize.py").write_text(
            "import os\nvars(os).pop('nice', None)\nos.getppid = lambda first=os.getppid(): first"
        )
        monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    program = (
        "import itertools, operator, os\n"
        "from cascinfer.support.control import Control\n"
        "from cascinfer.experiments.pool import run_tasks\n"
        "for done in run_tasks(operator.call, operator.call, itertools.repeat(os.getpid), Control(), 1):\n"
        "    print(done[2], flush=True)"
    )
    with subprocess.Popen([sys.executable, "-c", program], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as parent:
        worker = int(parent.stdout.readline())
        parent.kill()
        # The pipes close only when every process that inherited them has ended.
        parent.communicate(timeout=600)
    assert is_gone(worker)


def test_a_second_run_gets_one_worker_and_does_not_wait():
    with _claim(None) as first, _claim(None) as second:
        assert (first, second) == (cpu_count(), 1)
    with _claim(None) as later:
        assert later == cpu_count()
