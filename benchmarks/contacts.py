"""How time and memory grow with a contact log: python -m benchmarks.contacts

The log grows by covering more people, each with as many contacts as before. It fails if ten times the contacts take
more than twelve times the processor time or the memory.
"""

import argparse
import sys
import tempfile
import time
import tracemalloc
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import cascinfer
from benchmarks.solvers import show
from cascinfer import Graph

DAYS, CONTACTS_EACH, PARTNERS = 120, 50, 8
MOST_GROWTH = 12


def write_log(path: Path, contacts: int) -> None:
    random, people = np.random.default_rng(0), contacts // CONTACTS_EACH
    senders = random.integers(people, size=contacts)
    partners = random.integers(people, size=(people, PARTNERS))
    receivers = partners[senders, random.integers(PARTNERS, size=contacts)]
    dates = np.datetime64("2024-01-01") + random.integers(DAYS, size=contacts)
    pd.DataFrame({"from": senders, "to": receivers, "date": dates}).to_csv(path, index=False)


def cost(work: Callable[[], Any]) -> tuple[Any, float, float]:
    """Return what the work gives, its processor seconds and its peak megabytes. Tracing is slow, so it runs twice."""
    began = time.process_time()
    outcome = work()
    seconds = time.process_time() - began
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1] / 2**20
    tracemalloc.stop()
    return outcome, seconds, peak


def measure(path: Path, contacts: int) -> dict[str, float]:
    write_log(path, contacts)
    graph, reading, reading_peak = cost(lambda: cascinfer.read_graph(path))
    true = Graph(graph.names, *graph.edges()[:2], np.full(graph.edge_count, 0.3)).knowing(contacts=graph.contacts)
    seen = cascinfer.hide(cascinfer.simulate(true, min_size=60, size=60, interval=(6, 3)), 0.5)
    _, solving, solving_peak = cost(lambda: cascinfer.infer(graph, seen, "timed", time_limit=None))
    return {"reading s": reading, "reading MB": reading_peak, "solving s": solving, "solving MB": solving_peak}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--contacts", type=int, default=100_000, help="in the smaller log")
    small = parser.parse_args().contacts
    warnings.simplefilter("ignore", cascinfer.Notice)
    with tempfile.TemporaryDirectory() as folder:
        # The first run pays for imports and compiling, and is not shown.
        sizes = (small // 10, small, 10 * small)
        table = pd.DataFrame({size: measure(Path(folder, "log.csv"), size) for size in sizes}).drop(columns=sizes[0])
    table["growth"] = table[10 * small] / table[small]
    show("By the number of contacts", table)
    sys.exit("Missed: growth with the contacts" if table.growth.max() > MOST_GROWTH else 0)


if __name__ == "__main__":
    main()
