"""help() is enough: every public function has an example, and every example in the package runs."""

import doctest
import inspect
import shutil
from importlib import import_module

import pytest

import cascinfer
from cascinfer.support.locations import app_folder

ROOT = app_folder()
WITH_EXAMPLES = [
    ".".join(file.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    for file in sorted((ROOT / "cascinfer").rglob("*.py"))
    if ">>> " in file.read_text(encoding="utf-8")
]
PUBLIC_FUNCTIONS = [name for name in cascinfer.__all__ if inspect.isfunction(getattr(cascinfer, name))]


@pytest.mark.filterwarnings("ignore::cascinfer.Notice")
@pytest.mark.parametrize("module", WITH_EXAMPLES)
def test_the_examples_print_what_they_show(module, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "sample_data", tmp_path / "sample_data")
    monkeypatch.chdir(tmp_path)
    outcome = doctest.testmod(import_module(module), verbose=False, optionflags=doctest.NORMALIZE_WHITESPACE)
    assert outcome.attempted and not outcome.failed


@pytest.mark.parametrize("name", PUBLIC_FUNCTIONS)
def test_a_public_function_names_its_parameters_and_has_an_example(name):
    function = getattr(cascinfer, name)
    assert doctest.DocTestParser().get_examples(function.__doc__)
    parameters = inspect.signature(function).parameters
    assert [parameter for parameter in parameters if parameter not in function.__doc__] == []
