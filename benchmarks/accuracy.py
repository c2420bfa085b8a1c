"""Score solvers on a folder of cases, in exact steps or with real times: python -m benchmarks.accuracy FOLDER"""

import argparse
import json
import warnings
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import cascinfer
from benchmarks.solvers import show
from cascinfer import Graph, Observation
from cascinfer.inference import solve
from cascinfer.solvers.registry import SOLVERS

# Calibration is judged on hidden nodes given at least this probability, in bins of equal width.
LEAST_CALIBRATED, BINS = 0.05, 5


@cache
def graph_named(folder: Path, name: str) -> Graph:
    own = folder / f"{name}.csv.gz"
    return cascinfer.read_graph(own if own.exists() else folder.parent / own.name)


def tally(graph: Graph, case: dict[str, Any], solver: str, *, told: bool, time_limit: float) -> dict[str, float]:
    """Return one case's counts. With no answer, they cost recall."""
    parents = case["parents"]
    if "observed" in case:
        seen, reached = Observation(case["observed"]), {*parents, *case["observed"]}
    else:
        seen, reached = Observation.from_times({node: case["times"][node] for node in case["seen"]}), {*case["times"]}
    hidden = reached - seen.keys()
    known = {name: case.get(name) for name in ("interval", "lag") if SOLVERS[solver].uses_times}
    sigma = len(hidden) / len(reached) if told else None
    try:
        result = solve(graph, seen, solver, sigma=sigma, time_limit=time_limit, **known)
    except cascinfer.InputError as error:  # The paper's solvers refuse a seen node that is not in the graph.
        result = cascinfer.Result("infeasible", solver, "likelihood", str(error))
    added, right = result.steps.keys() - seen.keys(), dict(result.parents.items() & parents.items())
    chances = {v: p for v, p in (result.node_probability or {}).items() if v not in seen and p >= LEAST_CALIBRATED}
    bins = np.minimum(BINS * np.array([*chances.values()]), BINS - 1).astype(int)
    excess = np.bincount(bins, [chance - (node in hidden) for node, chance in chances.items()], BINS)
    return {
        "cases": 1,
        "answered": result.has_tree,
        "seconds": result.seconds,
        "right nodes": len(added & hidden),
        "nodes": len(added) + len(hidden) if hidden else 0,
        "right edges": len(right),
        "edges": len(result.parents) + len(parents) if parents else 0,
        "right parents": len(right.keys() & seen.keys()),
        "traced": len(parents.keys() & seen.keys()),
        "calibrated": len(chances),
        **{f"excess {number}": value for number, value in enumerate(excess)},
    }


def scores(tallies: pd.DataFrame) -> pd.DataFrame:
    """Pool the counts within a set and a sigma. A score with nothing to count is left empty."""
    groups = tallies.groupby(["solver", "set", "sigma"], sort=False)
    total = groups.sum()
    return pd.DataFrame(
        {
            "node F1": 2 * total["right nodes"] / total["nodes"],
            "edge F1": 2 * total["right edges"] / total["edges"],
            "right parent": total["right parents"] / total["traced"],
            "calibration error": total.filter(like="excess").abs().sum(axis=1) / total["calibrated"],
            "answered": total["answered"] / total["cases"],
            "median seconds": groups["seconds"].median(),
        }
    )


def tallies(args: argparse.Namespace) -> Iterator[dict[str, Any]]:
    for path in sorted(args.folder.glob("*.jsonl")):
        if args.sets and path.stem not in args.sets:
            continue
        cases = [json.loads(line) for line in path.read_text().splitlines()]
        for sigma in sorted({case["sigma"] for case in cases}):
            for case in [case for case in cases if case["sigma"] == sigma][: args.first]:
                graph = graph_named(args.folder, case.get("graph", path.stem))
                for solver in args.solvers or ("wpct", "posterior" if "observed" in case else "timed"):
                    counts = tally(graph, case, solver, told=args.sigma == "told", time_limit=args.time_limit)
                    yield {"solver": solver, "set": path.stem, "sigma": sigma, **counts}


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("folder", type=Path)
    add("--solvers", nargs="+", choices=SOLVERS, help="default: wpct, and posterior for steps or timed for times")
    add("--sets", nargs="+", metavar="NAME", help="default: all")
    add("--sigma", choices=("told", "estimated"), default="told", help="whether the solver is given the hidden share")
    add("--first", type=int, metavar="N", help="only so many cases of each set and sigma")
    add("--time-limit", type=float, default=10)
    args = parser.parse_args(arguments)
    warnings.simplefilter("ignore", cascinfer.Notice)
    if not (rows := list(tallies(args))):
        parser.error(f"There are no such cases in {args.folder}.")
    table = scores(pd.DataFrame(rows))
    show(f"Sigma {args.sigma}", table.sort_index())
    by_set = table.groupby(["solver", "set"]).mean()
    show("Averaged over sigma", by_set)
    show("Averaged over the sets", by_set.groupby("solver").mean())


if __name__ == "__main__":
    main()
