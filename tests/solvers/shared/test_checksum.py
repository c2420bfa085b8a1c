import sys
from importlib import import_module
from pathlib import Path

import pytest
from numba.core.dispatcher import Dispatcher

from cascinfer.solvers.shared import checksum


def files_compiled_in(function, found):
    for name in function.__code__.co_names:
        used = function.__globals__.get(name)
        if isinstance(used, Dispatcher) and used not in found:
            found[used] = Path(sys.modules[used.__module__].__file__).resolve()
            files_compiled_in(used.py_func, found)
    return set(found.values())


@pytest.mark.parametrize("sampler", ["posterior", "timed.kernel"])
def test_the_key_covers_every_function_that_is_compiled_in(sampler):
    sweep = import_module(f"cascinfer.solvers.{sampler}.sweep")
    compiled_in = files_compiled_in(sweep.run_sweeps.py_func, {})
    assert len(compiled_in) >= 4
    assert compiled_in <= set(checksum.sources_of(sweep.__file__))


def test_a_constant_two_imports_away_changes_the_key_and_a_class_of_data_does_not(tmp_path, monkeypatch):
    package = tmp_path.resolve() / "cascinfer"
    package.mkdir()
    (package / "kernel.py").write_text("import math\nfrom cascinfer import moves\nfrom cascinfer.data import Graph\n")
    (package / "moves.py").write_text("from cascinfer.law import POINTS\nfrom cascinfer.kernel import run\n")
    (package / "law.py").write_text("POINTS = 1\n")
    (package / "data.py").write_text("class Graph: ...\n")
    monkeypatch.setattr(checksum, "_PACKAGE", package)
    before = checksum.source_checksum(str(package / "kernel.py"))
    (package / "data.py").write_text("class Graph: pass\n")
    assert checksum.source_checksum(str(package / "kernel.py")) == before
    (package / "law.py").write_text("POINTS = 2\n")
    assert checksum.source_checksum(str(package / "kernel.py")) != before
