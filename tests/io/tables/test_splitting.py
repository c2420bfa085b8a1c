import random

import pytest

from cascinfer.io.tables.splitting import Dialect, regular_columns, split_rows

CELLS = [
    "a",
    "7",
    "é",
    "a",
    "7",
    "b c",
    '"q"',
    '"x,y"',
    '"x ""y"" z"',
    " a",
    "a\xa0",
    "",
    'a"b',
    '"a" b',
    ' "a,b"',
    "#",
    "a#",
]


@pytest.mark.parametrize("separator", [",", "\t", " "])
def test_the_fast_way_agrees_with_the_plain_one_whenever_it_answers(separator):
    generator, answered = random.Random(0), 0
    for _ in range(500):
        text = "\n".join(separator.join(generator.choices(CELLS, k=2)) for _ in range(2)).encode()
        if (columns := regular_columns(b"skipped\n" + text, 8, separator, 2)) is not None:
            answered += 1
            fast = [list(row) for row in zip(*(column.to_pylist() for column in columns), strict=True) if any(row)]
            assert fast == [row.cells for row in split_rows(text, Dialect(separator))], text
    assert answered > 25
