"""How cost grows with the cascade and with a hub, and how well time limits hold: python -m benchmarks.growth

It fails if a target is missed. Each measurement runs in a process of its own, to give its peak memory.
"""

import argparse
import json
import os
import subprocess
import sys
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

import pandas as pd

from benchmarks.solvers import show
from cascinfer.solvers.registry import SOLVERS

ROOT = Path(__file__).resolve().parents[1]
PARTS = ("cascades", "hubs", "limits")
MOST_GROWTH, MOST_OVERRUN = 12, 1.0
# Quicker than this is mostly noise.
FLOOR_SECONDS = 0.01
HUBS = ("seen hub", "hidden hub", "two hubs")


def measure(shape: str, size: int, solvers: list[str], *options: str) -> pd.DataFrame:
    """Return a row a solver, with its status, seconds, processor seconds and the process's peak memory."""
    command = [sys.executable, str(ROOT / "benchmarks" / "shapes.py"), shape, str(size), *solvers, *options]
    printed = subprocess.check_output(command, env=os.environ | {"PYTHONPATH": str(ROOT)}, text=True)
    return pd.DataFrame(map(json.loads, printed.splitlines())).set_index("solver")


def growth(shape: str, sizes: list[int], solvers: list[str], clock: str, *options: str) -> bool:
    """Show the time at each size and its growth for ten times the size. Return whether that is within bounds."""
    times = pd.DataFrame({size: measure(shape, size, solvers, *options)[clock] for size in sizes})
    tenfold = {
        f"growth to {large}": times[large] / times[small].clip(FLOOR_SECONDS) * 10 * small / large
        for small, large in pairwise(sizes)
    }
    show(f"{shape}: {clock} by size", times.assign(**tenfold))
    return all((column <= MOST_GROWTH).all() for column in tenfold.values())


def cascades(args: argparse.Namespace, graph: list[str]) -> Iterator[str]:
    if not growth("cascade", args.sizes, args.solvers or ["posterior", "timed"], args.clock, *graph):
        yield "growth with the cascade"


def hubs(args: argparse.Namespace, _: list[str]) -> Iterator[str]:
    for shape in HUBS:
        if not growth(shape, [args.leaves, 10 * args.leaves], args.solvers or list(SOLVERS), args.clock):
            yield f"growth with a {shape}"


def limits(args: argparse.Namespace, graph: list[str]) -> Iterator[str]:
    sizes = {**dict.fromkeys(HUBS, 10 * args.leaves), "late step": 45, "far step": 10_000, "cascade": args.sizes[-1]}
    options = (f"--time-limit={args.time_limit}", *graph)
    runs = pd.concat({shape: measure(shape, n, args.solvers or list(SOLVERS), *options) for shape, n in sizes.items()})
    show(f"Seconds with a limit of {args.time_limit:g}", runs.seconds.unstack(0, sort=False))
    show("Steps that no perfect tree reaches", runs.loc[["late step", "far step"], ["status", "peak MB"]])
    if runs.seconds.max() > args.time_limit + MOST_OVERRUN:
        yield "time limit"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--parts", nargs="+", choices=PARTS, default=PARTS)
    add("--solvers", nargs="+", choices=SOLVERS, help="default: the samplers for cascades, and all for the rest")
    add("--graph", help="the network for cascades, whose probabilities are tripled (default: a generated one)")
    add("--sizes", nargs="+", type=int, default=[200, 2_000, 20_000])
    add("--leaves", type=int, default=2_000, help="of the smaller hub")
    add("--time-limit", type=float, default=2)
    add("--clock", choices=("seconds", "processor"), default="seconds", help="processor suits a busy machine")
    args = parser.parse_args()
    graph = [f"--graph={args.graph}"] if args.graph else []
    parts = dict(zip(PARTS, (cascades, hubs, limits), strict=True))
    missed = [target for part in args.parts for target in parts[part](args, graph)]
    sys.exit(f"Missed: {', '.join(missed)}" if missed else 0)


if __name__ == "__main__":
    main()
