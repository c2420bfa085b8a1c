"""The key of a kernel's cache. numba itself notices changes only to the file of the outermost function."""

import ast
from collections.abc import Iterator
from pathlib import Path
from zlib import crc32

_PACKAGE = Path(__file__).resolve().parents[2]


def source_checksum(file: str) -> int:
    """A checksum of this file and of all that it can compile in."""
    return crc32(b"".join(path.read_bytes() for path in sources_of(file)))


def sources_of(file: str) -> list[Path]:
    """This file, and the package's files whose functions and constants it imports, however indirectly."""
    found: set[Path] = set()
    waiting = [Path(file).resolve()]
    while waiting:
        if (path := waiting.pop()) not in found:
            found.add(path)
            waiting += _imported_by(path)
    return sorted(found)


def _imported_by(path: Path) -> Iterator[Path]:
    # A compiled function sees only its module's global names, so imports inside functions do not count.
    for statement in ast.parse(path.read_bytes()).body:
        if isinstance(statement, ast.Import):
            for alias in statement.names:
                yield from _files_of(alias.name)
        elif isinstance(statement, ast.ImportFrom):
            module = statement.module or ""
            for alias in statement.names:
                # The only classes that a kernel can use are the solvers' own named tuples.
                if module.startswith("cascinfer.solvers") or not _is_class(alias.name):
                    yield from _files_of(f"{module}.{alias.name}") or _files_of(module)


def _is_class(name: str) -> bool:
    return name[0].isupper() and not name.isupper()


def _files_of(module: str) -> list[Path]:
    package, *parts = module.split(".")
    # Names of modules are in lower case, which a file system need not tell from a class's name.
    if package != _PACKAGE.name or not module.islower():
        return []
    place = _PACKAGE.joinpath(*parts)
    return [path for path in (place.with_suffix(".py"), place / "__init__.py") if path.is_file()]
