"""How the sampler's inner functions are compiled."""

from pathlib import Path
from typing import cast
from zlib import crc32

import numba

from cascinfer.solvers.compiled import Function

# numba's cache notices changes only to the file of the outermost function, so that function is keyed on all of them.
SOURCE_CHECKSUM = crc32(b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py"))))


def inner(function: Function) -> Function:
    """Compile a function that only a kernel calls and that allocates nothing.

    Counting references to the many arrays passed, and wrapping them for Python, would take most of the run time and
    of the compile time.
    """
    options = {"_nrt": False, "no_cpython_wrapper": True, "no_cfunc_wrapper": True, "error_model": "numpy"}
    return cast(Function, numba.njit(**options)(function))
