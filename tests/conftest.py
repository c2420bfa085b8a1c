"""The order of the suite, and what its workers share."""

import os
import subprocess
import sys

# Before anything imports cascinfer, which reads it once.
os.environ["CASCINFER_STRETCH_LIMITS"] = "100"

# The other folders come first, so that most faults show within a minute.
SLOW_FOLDERS = ("experiments", "cli", "ui", "browser")


def pytest_sessionstart(session):
    """Before the workers start, fill numba's cache, or each of them would compile every kernel."""
    if hasattr(session.config, "workerinput") or not session.config.getoption("numprocesses", None):
        return
    from cascinfer.solvers.shared.precompile import _WITH_KERNELS

    programs = (f"from cascinfer.solvers.{module} import warm_up; warm_up()" for module in _WITH_KERNELS)
    for compiling in [subprocess.Popen([sys.executable, "-c", code], cwd=session.config.rootpath) for code in programs]:
        compiling.wait()


def pytest_collection_modifyitems(config, items):
    def slowness(item):
        folder = item.path.relative_to(config.rootpath / "tests").parts[0]
        return SLOW_FOLDERS.index(folder) if folder in SLOW_FOLDERS else -1

    items.sort(key=slowness)


def pytest_make_parametrize_id(val, argname):
    """Workers must name the tests alike, and a packed file's bytes hold the second in which it was made."""
    return argname if isinstance(val, bytes) else None
