"""How fast cascade files load, against pandas.read_csv in the same run.

python -m benchmarks.loading_cascades
"""

import tempfile
import warnings
from pathlib import Path

import numpy as np
import pandas as pd

import cascinfer
from benchmarks.loading import median_seconds

ROWS, SIZE = 100_000, 50


def tables() -> dict[str, pd.DataFrame]:
    rows = np.arange(ROWS)
    seconds = 1_700_000_000 + np.random.default_rng(0).integers(0, 10**7, ROWS)
    nodes = pd.DataFrame({"cascade": rows // SIZE, "node": [f"n{row}" for row in rows]})
    dates = pd.to_datetime(seconds, unit="s")
    return {
        "Steps": nodes.assign(step=rows % SIZE // 5),
        "Trees": nodes.assign(parent=nodes["node"].shift().where(rows % SIZE > 0)),
        "Unix times": nodes.assign(time=seconds),
        "ISO dates and times": nodes.assign(time=dates),
        "A case list with two more columns": nodes[["node"]].assign(onset=dates.date, ward=rows % 7, age=rows % 90),
    }


def main() -> None:
    warnings.simplefilter("ignore", cascinfer.Notice)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "cascades.csv"
        for kind, table in tables().items():
            table.to_csv(path, index=False)
            pandas, ours = median_seconds([lambda: pd.read_csv(path), lambda: cascinfer.read_cascades(path)], rounds=3)
            print(f"{kind}, {ROWS:,} rows: {ours[0]:.2f} s; {ours[1] / pandas[1]:.1f} times pandas' CPU time")


if __name__ == "__main__":
    main()
