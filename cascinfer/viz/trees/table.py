"""The table under the trees: node_table's columns, in the order that a reader wants them."""

import re
from typing import Any

from cascinfer.data.node_table import node_table
from cascinfer.data.result import Result
from cascinfer.io.text_guard import guard
from cascinfer.session.case import Case

_TITLES = {"parent_probability": "Sure of parent", "outside_probability": "From outside", "node_probability": "Reached"}
_DETAILS = ("earliest", "latest", "seen_date", "seen_time")
# In the user's own columns, these are meant as the numbers and dates that a spreadsheet takes them for.
_PLAIN = re.compile(r"-?(0|[1-9]\d{0,10})(\.\d+)?|\d{4}-\d\d-\d\d")


def describe_table(case: Case, result: Result) -> list[dict[str, Any]]:
    """Return the columns. "guarded" maps the cells that a spreadsheet would misread to their safe spelling."""
    table = node_table(result, case.observation, case.dataset.attributes)
    columns = []
    for name, cells in table.spelled().items():
        given = name in table.attribute_columns
        texts: set[str] = set()
        if name in ("node", "parent"):
            cells = [None if cell is None else str(cell) for cell in cells]
            texts = {cell for cell in cells if cell}
        elif given:
            texts = {cell for cell in set(cells) if cell and not _PLAIN.fullmatch(cell)}
        digits = 3 if name in _TITLES else 6
        columns.append(
            {
                "name": guard(name),
                "title": name if given else _TITLES.get(name, name.replace("_", " ").capitalize()),
                "share": name in _TITLES and not given,
                "cells": [round(cell, digits) if isinstance(cell, float) else cell for cell in cells],
                "guarded": [[text, guard(text)] for text in sorted(texts) if guard(text) != text],
                "order": 2 if given else int(result.times is not None and name in ("step", *_DETAILS)),
            }
        )
    return sorted(columns, key=lambda column: column["order"])
