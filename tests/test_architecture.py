"""Imports run one way, as docs/architecture.md draws it."""

import ast
from itertools import permutations

import networkx as nx
import pytest

from cascinfer.support.locations import app_folder

PACKAGE = app_folder() / "cascinfer"
# A module may import from its own layer and the ones before it.
LAYERS = [
    "errors support",
    "clocks",
    "data",
    "preparing",
    "metrics simulation learning",
    "solvers",
    "inference trust findings",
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


def test_no_modules_import_each_other_in_a_ring():
    names = {module: ("cascinfer", *module.with_suffix("").parts) for module in MODULES}
    names = {module: name[:-1] if name[-1] == "__init__" else name for module, name in names.items()}
    known, imports = set(names.values()), nx.DiGraph()
    for module, name in names.items():
        for path in map(tuple, imported_by(module)):
            if targets := [part for part in (path, path[:-1]) if part in known]:
                imports.add_edge(name, targets[0])
    assert imports.number_of_edges() > len(MODULES)
    assert next(nx.simple_cycles(imports), None) is None


@pytest.mark.parametrize(("library", "users"), [("streamlit", {"ui"}), ("numba", {"solvers"}), ("pulp", {"solvers"})])
def test_heavy_libraries_stay_in_their_place(library, users):
    assert {part_of(module) for module in MODULES if any(name[0] == library for name in imported_by(module))} == users


def test_solvers_cannot_reach_the_truth():
    reached = {part for module in MODULES if part_of(module) == "solvers" for part in own_parts_imported_by(module)}
    assert not reached & {"session", "metrics", "simulation"}


@pytest.mark.parametrize(
    ("folder", "files", "folders"),
    [
        ("solvers", "problem registry", "bounded exact perfect posterior shared timed"),
        ("viz", "palette", "charts findings headline lessons trees"),
        ("ui", "server", "compare data experiments explore learn shared"),
    ],
)
def test_a_folders_listing_shows_its_parts(folder, files, folders):
    inside = [module.parts[1:] for module in MODULES if module.parts[0] == folder]
    assert {parts[0] for parts in inside if len(parts) == 1} == {f"{name}.py" for name in ["__init__", *files.split()]}
    assert {parts[0] for parts in inside if len(parts) > 1} == set(folders.split())


def test_the_two_samplers_share_only_what_is_in_shared():
    for own, other in permutations(["posterior", "timed"]):
        imports = [name for module in MODULES if module.parts[:2] == ("solvers", own) for name in imported_by(module)]
        assert ["cascinfer", "solvers", other] not in [name[:3] for name in imports]
        assert ["cascinfer", "solvers", "shared", "chains"] in [name[:4] for name in imports]
