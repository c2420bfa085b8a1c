"""How the sampler's inner functions are compiled.

They pass some twenty arrays to one another millions of times. As numba arrays, copying and counting references to
them would take much of the run time and of the compile time, so they travel as bare pointers.
"""

from pathlib import Path
from typing import Any, cast
from zlib import crc32

import numba
from numba import types
from numba.extending import intrinsic

from cascinfer.solvers.shared.compiled import Function

# numba's cache notices changes only to the file of the outermost function, so that function is keyed on all of them.
SOURCE_CHECKSUM = crc32(
    b"".join(path.read_bytes() for path in sorted(Path(__file__).parents[1].glob("posterior/*.py")))
)
_OPTIONS: Any = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "no_rewrites": True, "error_model": "numpy"}


def inner(function: Function) -> Function:
    """Compile a function that only other compiled functions call."""
    compiled: Any = numba.njit(**_OPTIONS)(function)
    template = compiled.get_call_template
    # One version of each function, not one for each constant and width of integer that it is called with.
    compiled.get_call_template = lambda given, named: template(tuple(map(_widened, given)), named)
    return cast(Function, compiled)


def _widened(kind: types.Type) -> types.Type:
    return types.int64 if isinstance(kind, types.Integer) else types.unliteral(kind)


def _as_pointers(_: Any, record: Any) -> Any:
    """Return the named tuple with each array, which must be contiguous, replaced by a pointer to its first item."""
    if any(isinstance(kind, types.Array) and kind.layout != "C" for kind in record):
        return None
    kinds = [types.CPointer(kind.dtype) if isinstance(kind, types.Array) else kind for kind in record]
    pointers = types.BaseTuple.from_types(kinds, record.instance_class)

    def generate(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
        fields = [builder.extract_value(arguments[0], position) for position in range(len(record))]
        values = [
            context.make_array(kind)(context, builder, field).data if isinstance(kind, types.Array) else field
            for kind, field in zip(record, fields, strict=True)
        ]
        return context.make_tuple(builder, pointers, values)

    return pointers(record), generate


as_pointers: Any = intrinsic(_as_pointers)
