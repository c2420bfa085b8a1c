import random

import pyarrow as pa
import pytest

from cascinfer.io.names import encode


@pytest.mark.parametrize("odd_one", ["7", "007", "+7", "-0", "0xF4240", "7.0", "4000000000", "99999999999", "é", ""])
@pytest.mark.parametrize("grouped", [True, False])
def test_the_shortcuts_for_numbers_and_runs_keep_every_name_as_written(odd_one, grouped):
    generator = random.Random(0)
    columns = [[str(generator.randrange(0, 400, 2)) for _ in range(3_000)] for _ in range(2)]
    columns[0] = sorted(columns[0]) if grouped else columns[0]
    columns[0][2_000] = odd_one
    names, codes = encode(
        [pa.chunked_array([cells[:1_500], [], cells[1_500:]], pa.string()) for cells in columns], guarded=True
    )
    assert [names.take(column).to_pylist() for column in codes] == columns
    assert sorted(names.to_pylist()) == sorted({*columns[0], *columns[1]})
