"""Run one of the paper's experiments on your data, and print its pooled results as CSV."""

from __future__ import annotations

import argparse
import sys
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import fields, replace
from pathlib import Path
from typing import TYPE_CHECKING

from cascinfer.cli.delay_flags import add_timing_options
from cascinfer.cli.output import add_output_option, write, write_file
from cascinfer.cli.reading import add_reader_options, cascades_from, graph_from
from cascinfer.data.answer import OBJECTIVES
from cascinfer.errors import InputError, warn_all
from cascinfer.experiments.plan import DEFAULT_PLANS, Plan
from cascinfer.io.writers import table_csv
from cascinfer.session.held_out import learn_from_share
from cascinfer.session.workspace import Dataset
from cascinfer.support.control import Control

if TYPE_CHECKING:
    import pandas as pd

    from cascinfer.experiments.sweep import Sweep

_INTERRUPTED = 130


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("graph", metavar="GRAPH")
    add("cascades", metavar="CASCADES", nargs="?", help="the true cascades; the speed study simulates its own")
    add(
        "--study",
        choices=("accuracy", "depth", "late", "speed"),
        default="accuracy",
        help="scores against sigma (the default), by cascade depth or against the delay; or times",
    )
    add(
        "--solvers", type=names, metavar="A,B", help="default: the paper's heuristics, and for speed the exact ones too"
    )
    add("--sigmas", type=numbers, metavar="A,B", help="hidden shares to vary (default: 0.25,0.5,0.7,0.85)")
    add("--sigma", type=float, help="the hidden share while the depth, delay or size varies (default: 0.5)")
    add("--delay", type=int, metavar="STEPS", help="see nodes up to this late (default: 0, and 3 in the late study)")
    add("--repetitions", type=int, metavar="N", help="default: 10; 3 in the late study and 5 for speed")
    add("--seed", type=int, help="the first repetition's seed (default: 0)")
    add("--objective", choices=OBJECTIVES)
    add("--time-limit", type=float, metavar="SECONDS", help="for each case (default: 10; 2 for late and speed)")
    add_timing_options(parser)
    add("--learn", type=float, metavar="SHARE", help="learn the probabilities from this share, and score the rest")
    add("--workers", type=int, metavar="N", help="default: one a core")
    add("--cases", metavar="FILE", help="also write a CSV with one row for each case")
    add("--report", metavar="FILE", help="also write the figures as offline HTML")
    add_output_option(parser)
    add_reader_options(parser)


def names(listed: str) -> tuple[str, ...]:
    return tuple(name.strip() for name in listed.split(","))


def numbers(listed: str) -> tuple[float, ...]:
    return tuple(map(float, names(listed)))


def run(args: argparse.Namespace) -> int:
    from cascinfer.experiments.sweep import Sweep

    plan = _plan_from(args)
    if args.workers is not None and args.workers < 1:
        raise InputError(f"--workers is {args.workers}; it must be at least 1.")
    if args.cascades is None and plan.study != "speed":
        raise InputError(f"The {args.study} study needs a file of true cascades after the graph.")
    sweep = Sweep(_dataset_from(args, plan), plan)
    # A path that cannot be written should fail now, not after the work.
    for path in filter(None, (args.cases, args.report, args.output)):
        write_file(path, b"")
    interrupted = _run_with_progress(sweep, args.workers)
    warn_all(sweep.notices())
    if args.cases:
        write_file(args.cases, table_csv(sweep.table()))
    if args.report:
        from cascinfer.viz.charts.experiment_report import sweep_report

        write_file(args.report, sweep_report([sweep]))
    if sweep.done:
        write(args, table_csv(_pooled(sweep, args.study).round(6)))
    return _INTERRUPTED if interrupted else int(not sweep.finished)


def _plan_from(args: argparse.Namespace) -> Plan:
    given = {field.name: getattr(args, field.name) for field in fields(Plan) if field.name != "study"}
    plan = DEFAULT_PLANS["accuracy" if args.study == "depth" else args.study]
    plan = replace(plan, **{name: value for name, value in given.items() if value is not None})
    if (plan.interval or plan.lag) and not plan.uses_times:
        raise InputError("--interval and --lag are for the solver timed. Name it in --solvers.")
    if args.study == "accuracy" and args.sigma is not None and args.sigmas is None:
        return replace(plan, sigmas=(args.sigma,))
    if args.study in ("depth", "late") and args.sigmas:
        raise InputError(f"The {args.study} study has one hidden share. Give it as --sigma, not --sigmas.")
    return replace(plan, sigmas=(plan.sigma,)) if args.study == "depth" else plan


def _dataset_from(args: argparse.Namespace, plan: Plan) -> Dataset:
    graph = graph_from(args, args.graph)
    cascades = cascades_from(args, args.cascades, graph) if args.cascades else ()
    dataset = Dataset(Path(args.graph).name, graph, tuple(cascades))
    if not plan.uses_times:
        graph.locate(dict.fromkeys(node for cascade in dataset.cascades for node in cascade.steps))
    if args.learn is not None:
        dataset, learned = learn_from_share(dataset, args.learn, seed=plan.seed)
        warn_all(learned.notices)
    return dataset


def _run_with_progress(sweep: Sweep, workers: int | None) -> bool:
    """Return whether Ctrl-C cut the sweep short."""
    control = Control()
    with ThreadPoolExecutor(1) as background:
        running = background.submit(sweep.run, control, workers)
        try:
            while not wait([running], 0.5).done:
                _show(control.progress)
        except KeyboardInterrupt:
            control.cancelled.set()
        _show("")
        running.result()
    return control.cancelled.is_set()


def _show(progress: str) -> None:
    if sys.stderr.isatty():
        print(f"{progress:<40}", end="\r", file=sys.stderr, flush=True)


def _pooled(sweep: Sweep, study: str) -> pd.DataFrame:
    from cascinfer.experiments import summary

    table = sweep.table()
    if study == "depth":
        return summary.by_depth(table, sweep.plan.sigma).merge(summary.bfs_dag_shares(table))
    return summary.numbers(table, sweep.plan)
