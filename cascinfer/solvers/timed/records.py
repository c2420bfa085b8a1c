"""Reaching one record through a bare pointer, which numba cannot index by itself."""

import operator
from typing import Any

from numba.extending import intrinsic

from cascinfer.solvers.shared.compiled import is_interpreted


def _record_at(_: Any, records: Any, position: Any) -> Any:
    def generate(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
        return builder.gep(arguments[0], [arguments[1]])

    return records.dtype(records, position), generate


at: Any = operator.getitem if is_interpreted() else intrinsic(_record_at)
