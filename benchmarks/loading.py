"""How fast a graph loads: against pandas.read_csv, and at ten times the size.

python -m benchmarks.loading [--largest]
"""

import argparse
import resource
import statistics
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import numpy as np
import pandas as pd
import psutil
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv

import cascinfer

EDGES = 660_000
LARGEST = 10_000_000
EDGES_A_NODE = 10
# What comes before a node's number in its name, and whether the rows are shuffled.
KINDS = {
    "Numbered nodes, sorted by source (as SNAP's files are)": ("", False),
    "Numbered nodes, shuffled": ("", True),
    "Named nodes, sorted by source": ("user_", False),
}


def write_graph(path: Path, edges: int, prefix: str, shuffled: bool) -> None:
    """Write distinct edges between evenly drawn nodes: no hub keeps the processor's caches warm."""
    generator, nodes = np.random.default_rng(0), edges // EDGES_A_NODE
    tails, offsets = np.divmod(generator.choice(nodes * (nodes - 1), edges, replace=False), nodes - 1)
    heads = offsets + (offsets >= tails)
    order = slice(None) if shuffled else np.argsort(tails * nodes + heads)
    ends = [pa.array(end[order]).cast(pa.string()) for end in (tails, heads)]
    columns = [pc.binary_join_element_wise(prefix, end, "") for end in ends]
    table = pa.table([*columns, generator.integers(1, 10**6, edges) / 10**6], ["source", "target", "probability"])
    csv.write_csv(table, path, csv.WriteOptions(quoting_style="none", quoting_header="none"))


def median_seconds(jobs: list[Callable[[], object]], rounds: int) -> np.ndarray:
    """Return each job's wall and CPU time. The jobs take turns, so that a busy spell hits them alike."""
    times: list[list[tuple[float, float]]] = [[] for _ in jobs]
    for _ in range(rounds + 1):
        for job, taken in zip(jobs, times, strict=True):
            wall, cpu = time.perf_counter(), time.process_time()
            job()
            taken.append((time.perf_counter() - wall, time.process_time() - cpu))
    return np.array([[statistics.median(clock) for clock in zip(*taken[1:], strict=True)] for taken in times])


def _peak_megabytes(path: Path, warm_up: Path) -> float:
    cascinfer.read_graph(warm_up)
    before = psutil.Process().memory_info().rss
    cascinfer.read_graph(path)
    return (resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if psutil.MACOS else 1024) - before) / 1e6


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--largest", action="store_true", help=f"also load {LARGEST:,} edges")
    with_largest = parser.parse_args().largest
    # Workers inherit their parent's peak memory, so they come from a server that starts while we are still small.
    with (
        tempfile.TemporaryDirectory() as folder,
        ProcessPoolExecutor(1, get_context("forkserver"), max_tasks_per_child=1) as fresh,
    ):
        fresh.submit(int).result()
        tiny, small, big = (Path(folder) / f"{name}.csv" for name in ("tiny", "small", "big"))
        for kind, spelling in KINDS.items():
            for path, edges in ((tiny, 1_000), (small, EDGES), (big, 10 * EDGES)):
                write_graph(path, edges, *spelling)
            jobs = [lambda: pd.read_csv(small), lambda: cascinfer.read_graph(small), lambda: cascinfer.read_graph(big)]
            pandas, ours, tenfold = median_seconds(jobs, rounds=5)
            memory, more_memory = (fresh.submit(_peak_megabytes, path, tiny).result() for path in (small, big))
            print(kind)
            print(f"  {EDGES:,} edges: {ours[0]:.3f} s and {memory:.0f} MB; pandas.read_csv {pandas[0]:.3f} s")
            print("  against pandas (at most 3): {:.2f} in wall time, {:.2f} in CPU time".format(*ours / pandas))
            print(f"  {10 * EDGES:,} edges: {tenfold[0]:.2f} s and {more_memory:.0f} MB")
            growth = (*tenfold / ours, more_memory / memory)
            print("  growth (at most 12): {:.1f} in wall time, {:.1f} in CPU time, {:.1f} in memory".format(*growth))
        if with_largest:
            write_graph(big, LARGEST, "user_", shuffled=True)
            ((seconds, _),) = median_seconds([lambda: cascinfer.read_graph(big)], rounds=1)
            print(f"{LARGEST:,} edges: {seconds:.1f} s and {fresh.submit(_peak_megabytes, big, tiny).result():.0f} MB")


if __name__ == "__main__":
    main()
