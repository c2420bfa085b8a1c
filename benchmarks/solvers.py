"""The paper's solvers against plain baselines: python -m benchmarks.solvers [FOLDER]"""

import argparse
import logging
import math
import multiprocessing
import statistics
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import pandas as pd

import cascinfer
from benchmarks import baselines
from benchmarks.baselines import Answer
from benchmarks.cases import CaseSet, case_sets
from cascinfer.solvers.exact import dual_ascent

Value = TypeVar("Value")
EXACT = {"pct-lp": False, "bct-lp": True}
TIME_LIMIT = 10


def timed(function: Callable[..., Value], *arguments: Any) -> tuple[Value, float]:
    start = time.perf_counter()
    return function(*arguments), time.perf_counter() - start


def cut_off(baseline: Callable[..., Answer], *arguments: Any) -> tuple[Answer, float]:
    """Run a baseline in its own process. One that overruns is ended and counted at the limit, in its favour."""
    with multiprocessing.get_context("spawn").Pool(1, initializer=_import_baselines) as pool:
        pool.apply(int)
        try:
            answer, seconds = pool.apply_async(timed, (baseline, *arguments, TIME_LIMIT)).get(TIME_LIMIT + 0.5)
        except multiprocessing.TimeoutError:
            return Answer(None), TIME_LIMIT
    return answer, min(seconds, TIME_LIMIT)


def _import_baselines() -> None:
    import steinerpy  # noqa: F401

    logging.disable(logging.INFO)


def exact_solvers(sets: list[CaseSet]) -> None:
    rows = []
    for cases in sets:
        for observation in cases.first():
            heuristic = cascinfer.infer(cases.graph, observation, "wpct")
            for solver in EXACT:
                result, seconds = timed(cascinfer.infer, cases.graph, observation, solver)
                proved = result.status == "optimal"
                weights = (heuristic.weight, result.weight) if proved and solver == "pct-lp" else (0, 0)
                rows.append((solver, cases.name, proved, result.has_tree, seconds, *weights))
    table = pd.DataFrame(rows, columns=["solver", "set", "proved", "tree", "seconds", "wpct", "optimum"])
    summary = pd.concat([table, table.assign(set="~all")]).groupby(["solver", "set"])
    report = summary.agg(cases=("tree", "size"), tree=("tree", "mean"), proved=("proved", "mean"))
    report = report.assign(median_s=summary.seconds.median(), max_s=summary.seconds.max())
    show(
        f"Exact solvers, {TIME_LIMIT} s a case",
        report.assign(wpct_weight_ratio=summary.wpct.sum() / summary.optimum.sum()),
    )


def exact_against_baselines(sets: list[CaseSet], first: int) -> None:
    rows = []
    for cases in sets:
        for observation in cases.first(first):
            for solver, bounded in EXACT.items():
                ours, seconds = timed(cascinfer.infer, cases.graph, observation, solver)
                for baseline in (baselines.plain_program, baselines.steinerpy_relaxation):
                    theirs, their_seconds = cut_off(baseline, cases.graph, observation, bounded)
                    excess = theirs.weight - ours.weight if theirs.proved and ours.status == "optimal" else 0
                    slow_ratio = math.log(their_seconds / seconds) if their_seconds > 1 else None
                    rows.append((solver, baseline.__name__, theirs.proved, excess < -1e-4, excess > 1e-4, slow_ratio))
    table = pd.DataFrame(rows, columns=["solver", "baseline", "proved", "lower", "higher", "slow"]).astype(
        {"slow": float}
    )
    report = table.groupby(["solver", "baseline"]).agg(
        cases=("proved", "size"),
        baseline_proved=("proved", "mean"),
        its_optimum_lower=("lower", "sum"),
        its_optimum_higher=("higher", "sum"),
        over_1_s=("slow", "count"),
        speedup_on_those=("slow", lambda logs: math.exp(logs.mean())),
    )
    show(f"Exact solvers against baselines, first {first} of each sigma (geometric mean)", report)


def heuristics_against_baselines(sets: list[CaseSet]) -> None:
    rows = []
    for cases in sets:
        network = cases.graph.to_networkx()
        pairs = {"wpct": (baselines.unreduced_wpct, cases.graph), "wbct": (baselines.networkx_wbct, network)}
        for solver, (baseline, graph) in pairs.items():
            ours = [timed(cascinfer.infer, cases.graph, observation, solver)[1] for observation in cases.first()]
            theirs = [timed(baseline, graph, observation)[1] for observation in cases.first()]
            rows.append((solver, cases.name, 1000 * statistics.median(ours), sum(ours), sum(theirs)))
    table = pd.DataFrame(rows, columns=["solver", "set", "median_ms", "total_s", "baseline_s"])
    totals = table.groupby("solver", as_index=False)[["total_s", "baseline_s"]].sum().assign(set="~all")
    table = pd.concat([table, totals]).set_index(["solver", "set"]).sort_index()
    show("Heuristics against baselines", table.assign(speedup=table.baseline_s / table.total_s))


def show(title: str, table: pd.DataFrame) -> None:
    print(f"\n{title}\n{table.round(3).to_string(na_rep='-').replace('~all', 'all ')}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, help="cases to use instead of generated ones")
    parser.add_argument("--first", type=int, default=1, help="cases of each sigma given to the slow exact baselines")
    parser.add_argument("--only", choices=("heuristics", "exact", "baselines"))
    args = parser.parse_args()
    sets = list(case_sets(args.folder))
    dual_ascent.warm_up()
    if args.only in (None, "heuristics"):
        heuristics_against_baselines(sets)
    if args.only in (None, "exact"):
        exact_solvers(sets)
    if args.only in (None, "baselines"):
        exact_against_baselines(sets, args.first)


if __name__ == "__main__":
    main()
