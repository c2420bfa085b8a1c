"""Two things that the compiled code needs beyond solvers/shared/inner.py."""

import operator
from typing import Any, cast

from numba.extending import intrinsic

from cascinfer.solvers.shared.compiled import Function, is_interpreted
from cascinfer.solvers.shared.inner import inner


def inlined(function: Function) -> Function:
    """For a small function in a hot loop. A call would copy all the sampler's hundred pointers and numbers."""
    compiled: Any = inner(function)
    if not is_interpreted():
        compiled.targetoptions["forceinline"] = True
    return cast(Function, compiled)


def _record_at(_: Any, records: Any, position: Any) -> Any:
    """Reach one record through a bare pointer, which numba cannot index by itself."""

    def generate(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
        return builder.gep(arguments[0], [arguments[1]])

    return records.dtype(records, position), generate


at: Any = operator.getitem if is_interpreted() else intrinsic(_record_at)
