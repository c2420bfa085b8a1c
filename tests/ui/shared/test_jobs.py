import subprocess
import sys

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
    ended = subprocess.run([sys.executable, "-c", LEAVES_A_JOB_RUNNING], capture_output=True, text=True, timeout=120)
    assert (ended.returncode, ended.stdout) == (0, "ended\n")
