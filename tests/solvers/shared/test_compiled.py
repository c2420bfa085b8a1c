import errno
import os
import subprocess
import sys
import threading
from pathlib import Path
from unittest.mock import Mock

import pytest
from numba.core.caching import IndexDataCacheFile

from cascinfer.solvers.shared import compiled, precompile
from cascinfer.support.control import Control


@pytest.fixture
def fresh_kernel(tmp_path):
    """Give a function that makes a kernel as a new process would, with its cache under tmp_path."""
    source = tmp_path / "adding.py"

    def make(added=1):
        text = f"def add(number):\n    return number + {added}\n"
        # Some versions of numba go by the file's date.
        if not source.exists() or source.read_text() != text:
            source.write_text(text)
        namespace = {"__name__": __name__}
        exec(compile(source.read_text(), source, "exec"), namespace)
        return compiled.kernel(namespace["add"])

    return make


@pytest.mark.parametrize("damaged", ["*.nbi", "*.nbc"])
@pytest.mark.parametrize("length", [0, 40])
def test_a_truncated_cache_file_is_replaced(fresh_kernel, damaged, length):
    first = fresh_kernel()
    first(1)
    (file,) = Path(first.stats.cache_path).glob(damaged)
    file.write_bytes(file.read_bytes()[:length])
    second, third = fresh_kernel(), fresh_kernel()
    assert (second(1), third(1)) == (2, 2)
    assert (len(second.stats.cache_hits), len(third.stats.cache_hits)) == (0, 1)


def test_a_full_disk_neither_fails_nor_leaves_old_code_in_use(fresh_kernel, monkeypatch):
    fresh_kernel(1)(1)
    monkeypatch.setattr(IndexDataCacheFile, "_save_data", Mock(side_effect=OSError(errno.ENOSPC, "No space left")))
    assert [fresh_kernel(10)(1) for _ in range(2)] == [11, 11]


@pytest.mark.parametrize("solver", ["posterior", "timed"])
def test_the_samplers_work_without_the_compiler(solver):
    program = (
        "import cascinfer, dataclasses, numpy\n"
        f"from cascinfer.solvers.{solver} import sampling\n"
        "sampling.BUDGET = dataclasses.replace(sampling.BUDGET, chains=1, most_sweeps=40, most_batch_sweeps=5)\n"
        "graph = cascinfer.Graph.from_edges([('s', 'a', 0.9), ('a', 'x', 0.9)])\n"
        "numpy.random.seed(1)\n"
        f"result = cascinfer.infer(graph, dict(s=0, x=2), {solver!r}, sigma=0.33, time_limit=None)\n"
        "assert numpy.random.random() == numpy.random.RandomState(1).random()\n"
        "print(sorted(result.node_probability))"
    )
    ended = subprocess.run(
        [sys.executable, "-c", program], env=os.environ | {"NUMBA_DISABLE_JIT": "1"}, capture_output=True, text=True
    )
    assert ended.stdout == "['a', 's', 'x']\n", ended.stderr
    assert "RuntimeWarning" not in ended.stderr


def test_waiting_is_off_the_clock_of_the_whole_solve_and_can_be_cancelled():
    whole, release = Control(deadline=0), threading.Event()

    def warm_up():
        while not whole.paused and not release.wait(0.01):
            pass

    assert compiled.wait_for(warm_up, whole.at_most(1))
    assert whole.deadline == whole.paused > 0
    whole.cancelled.set()
    assert not compiled.wait_for(lambda: release.wait(60), whole)
    release.set()


def test_a_failed_compilation_is_tried_again():
    warm_up = Mock(side_effect=[MemoryError, None])
    with pytest.raises(MemoryError):
        compiled.wait_for(warm_up, Control())
    assert compiled.wait_for(warm_up, Control())


def test_every_kernel_is_compiled_ahead():
    folder = Path(precompile.__file__).parents[1]
    with_warm_up = [path for path in folder.rglob("*.py") if "\ndef warm_up(" in path.read_text(encoding="utf-8")]
    assert {".".join(path.relative_to(folder).with_suffix("").parts) for path in with_warm_up} == set(
        precompile._WITH_KERNELS
    )


def test_compiling_ahead_ends_with_its_parent(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    process = precompile.precompile_in_background.__wrapped__()
    process.stdin.close()
    assert process.wait(120) == 0
    assert list(tmp_path.rglob("*.nbc")) == []
