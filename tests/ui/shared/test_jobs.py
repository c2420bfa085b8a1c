import subprocess
import sys
import time
from contextlib import nullcontext

import pytest
from streamlit.testing.v1 import AppTest

from cascinfer.ui.shared.jobs import Job

LEAVES_A_JOB_RUNNING = """
import time
from cascinfer.ui.shared.jobs import Job

def work(control):
    control.cancelled.wait()
    time.sleep(0.2)
    print("ended", flush=True)

job = Job("key", work)
"""


def test_exiting_cancels_a_job_and_waits_for_it():
    ended = subprocess.run([sys.executable, "-c", LEAVES_A_JOB_RUNNING], capture_output=True, text=True, timeout=600)
    assert (ended.returncode, ended.stdout) == (0, "ended\n")


@pytest.mark.parametrize("compiling", [False, True])
def test_no_time_limit_is_promised_while_the_clock_stands_still(compiling):
    job = Job("key", lambda control: control.cancelled.wait())
    job.control.deadline = time.monotonic() + 600
    app = AppTest.from_string("from cascinfer.ui.shared import jobs; jobs.show_progress('slot', 'Running', limit=10)")
    app.session_state["jobs"] = {"slot": job}
    with job.control.clock_paused() if compiling else nullcontext():
        said = app.run(timeout=600).text[0].value
    job.cancel()
    assert said.startswith("Running · " if compiling else "Running, for up to 10 s · ")
