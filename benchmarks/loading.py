"""How fast a graph loads: against pandas.read_csv, and at ten times the size. Likewise for dated contacts and stays.

python -m benchmarks.loading [--largest | --contacts]
"""

import argparse
import resource
import statistics
import tempfile
import time
import warnings
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import psutil
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv

import cascinfer

warnings.simplefilter("ignore", cascinfer.Notice)

EDGES = 660_000
LARGEST = 10_000_000
EDGES_A_NODE = 10
CONTACTS = 100_000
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


def write_contacts(path: Path, count: int) -> None:
    """Write a year's log, to the second, in which each pair meets five times on average."""
    generator = np.random.default_rng(0)
    pairs = generator.integers(count // 50, size=(count // 5, 2))[generator.integers(count // 5, size=count)]
    moments = np.datetime64("2024-01-01") + np.sort(generator.integers(365 * 86_400, size=count)).astype("m8[s]")
    columns = {"from": pairs[:, 0], "to": pairs[:, 1], "time": moments, "count": generator.integers(1, 9, count)}
    csv.write_csv(pa.table(columns), path)


def write_stays(path: Path, count: int) -> None:
    """Write stays of ten days, each of which overlaps about twenty others, so that they make that many contacts."""
    generator, stays = np.random.default_rng(0), count // 20
    admitted = np.datetime64("2024-01-01") + generator.integers(365, size=stays).astype("m8[D]")
    wards = generator.integers(max(1, stays // 365), size=stays)
    columns = {"patient": np.arange(stays), "ward": wards, "admitted": admitted, "discharged": admitted + 10}
    csv.write_csv(pa.table(columns), path)


def median_seconds(jobs: list[Callable[[], object]], rounds: int) -> np.ndarray:
    """Return each job's wall and CPU time. The jobs take turns, so that a busy spell hits them alike."""
    times: list[list[tuple[float, float]]] = [[] for _ in jobs]
    for _ in range(rounds + 1):
        for job, taken in zip(jobs, times, strict=True):
            wall, cpu = time.perf_counter(), time.process_time()
            job()
            taken.append((time.perf_counter() - wall, time.process_time() - cpu))
    return np.array([[statistics.median(clock) for clock in zip(*taken[1:], strict=True)] for taken in times])


def _peak_megabytes(path: Path, warm_up: Path, **options: Any) -> float:
    cascinfer.read_graph(warm_up, **options)
    before = psutil.Process().memory_info().rss
    cascinfer.read_graph(path, **options)
    return (resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if psutil.MACOS else 1024) - before) / 1e6


def report_contacts(folder: Path, fresh: ProcessPoolExecutor) -> None:
    tiny, *paths = (folder / f"{name}.csv" for name in ("tiny", "small", "big"))
    kinds: dict[str, tuple[Callable[[Path, int], None], dict[str, Any]]] = {
        "A log of contacts": (write_contacts, {}),
        "Stays on wards": (write_stays, {"groups": ["ward"]}),
    }
    for kind, (write, options) in kinds.items():
        for path, count in zip([tiny, *paths], (1_000, CONTACTS, 10 * CONTACTS), strict=True):
            write(path, count)
        jobs = [partial(cascinfer.read_graph, path, **options) for path in paths]
        seconds = median_seconds(list(jobs), rounds=5)[:, 1]
        memory = [fresh.submit(_peak_megabytes, path, tiny, **options).result() for path in paths]
        print(kind)
        for job, taken, peak in zip(jobs, seconds, memory, strict=True):
            print(f"  {len(job().contacts or ()):,} contacts: {taken:.2f} s of CPU and {peak:.0f} MB")
        print(
            f"  growth (at most 12): {seconds[1] / seconds[0]:.1f} in CPU time, {memory[1] / memory[0]:.1f} in memory"
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--largest", action="store_true", help=f"also load {LARGEST:,} edges")
    parser.add_argument("--contacts", action="store_true", help="load only the dated contacts and the stays")
    args = parser.parse_args()
    # Workers inherit their parent's peak memory, so they come from a server that starts while we are still small.
    with (
        tempfile.TemporaryDirectory() as folder,
        ProcessPoolExecutor(1, get_context("forkserver"), max_tasks_per_child=1) as fresh,
    ):
        fresh.submit(int).result()
        report_contacts(Path(folder), fresh)
        if args.contacts:
            return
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
        if args.largest:
            write_graph(big, LARGEST, "user_", shuffled=True)
            ((seconds, _),) = median_seconds([lambda: cascinfer.read_graph(big)], rounds=1)
            print(f"{LARGEST:,} edges: {seconds:.1f} s and {fresh.submit(_peak_megabytes, big, tiny).result():.0f} MB")


if __name__ == "__main__":
    main()
