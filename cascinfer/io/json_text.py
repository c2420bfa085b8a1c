"""Parse JSON within the nesting limit."""

import json
import re
from typing import Any

import numpy as np

from cascinfer.errors import InputError
from cascinfer.io import limits

_STRING = re.compile(rb'"(?:[^"\\]++|\\.)*+(?:"|\\?\Z)', re.DOTALL)
_NOT_BRACKETS = bytes(set(range(256)) - set(b"[]{}"))


class Number(str):
    """A JSON number as it was written, so that the id 1.0 stays "1.0"."""


def looks_like_json(text: bytes) -> bool:
    return re.match(rb'\s*(?://.*\n\s*)*+(\{\s*(["}]|/[/*])|\[\s*[\[\]{])', text) is not None


def parse_json(text: bytes, *, numbers_as_written: bool = False) -> Any:
    brackets = np.frombuffer(_STRING.sub(b"", text).translate(None, _NOT_BRACKETS), dtype=np.uint8)
    limits.check_nesting(int(np.where(np.isin(brackets, list(b"[{")), 1, -1).cumsum().max(initial=0)))
    number = Number if numbers_as_written else None
    try:
        return json.loads(text, parse_int=number, parse_float=number, parse_constant=number)
    except json.JSONDecodeError as error:
        raise InputError(f"Line {error.lineno:,}, column {error.colno:,} is not valid JSON: {error.msg}.") from None
    except ValueError as error:
        raise InputError(f"The file is not valid JSON: {error}.") from None


def cell_text(value: Any) -> str:
    """Write a JSON value as a table's cell. A list is a networkx node that was a tuple."""
    if isinstance(value, list):
        return f"({', '.join(map(cell_text, value))})"
    # JSON can spell half a surrogate pair, which is not text.
    return "" if value is None else str(value).encode(errors="replace").decode().strip()
