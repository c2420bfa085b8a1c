"""Imports run one way, as docs/architecture.md draws it."""

import ast

import pytest

from cascinfer.locations import app_folder

PACKAGE = app_folder() / "cascinfer"
# A module may import from its own layer and the ones before it.
LAYERS = [
    "errors arrays control locations clock interval_law moments delays graph_facts",
    "graph cascade observation timing result node_table",
    "consistency metrics simulation timed_simulation generators graph_building renaming arguments learning",
    "solvers",
    "inference timed_inference timed_notices step_search trust",
    "io",
    "session",
    "experiments",
    "viz",
    "ui cli __init__ __main__",
]
LAYER_OF = {name: height for height, names in enumerate(LAYERS) for name in names.split()}
MODULES = [path.relative_to(PACKAGE) for path in sorted(PACKAGE.rglob("*.py"))]


def imported_by(module):
    for statement in ast.walk(ast.parse((PACKAGE / module).read_text(encoding="utf-8"))):
        if isinstance(statement, ast.Import):
            yield from (alias.name.split(".") for alias in statement.names)
        elif isinstance(statement, ast.ImportFrom):
            yield from ([*statement.module.split("."), alias.name] for alias in statement.names)


def part_of(module):
    return module.parts[0].removesuffix(".py")


def own_parts_imported_by(module):
    return {(*name, "__init__")[1] for name in imported_by(module) if name[0] == "cascinfer"}


def test_no_module_imports_from_a_later_layer():
    upward = [
        (str(module), part)
        for module in MODULES
        for part in own_parts_imported_by(module)
        if LAYER_OF[part] > LAYER_OF[part_of(module)]
    ]
    assert upward == []


@pytest.mark.parametrize(("library", "users"), [("streamlit", {"ui"}), ("numba", {"solvers"}), ("pulp", {"solvers"})])
def test_heavy_libraries_stay_in_their_place(library, users):
    assert {part_of(module) for module in MODULES if any(name[0] == library for name in imported_by(module))} == users


def test_solvers_cannot_reach_the_truth():
    reached = {part for module in MODULES if part_of(module) == "solvers" for part in own_parts_imported_by(module)}
    assert not reached & {"session", "metrics", "simulation"}
