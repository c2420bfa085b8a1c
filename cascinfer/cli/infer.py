"""Infer the tree behind an observation."""

import argparse
import json
import os
import shlex
import subprocess
import sys

from cascinfer.cli.delay_flags import add_timing_options
from cascinfer.cli.output import add_output_option, showing_progress, write, write_file
from cascinfer.cli.reading import add_reader_options, graph_from, observation_from
from cascinfer.data.answer import OBJECTIVES
from cascinfer.data.result import Result
from cascinfer.errors import InputError, NeedsTimed, warn_all
from cascinfer.inference.step_search import solve_at_fitting_length
from cascinfer.io.writers import tree_csv
from cascinfer.solvers.registry import SOLVERS

_JSON_FIELDS = (
    "status", "reason", "solver", "objective", "sources", "parents", "steps", "weight", "gap", "seconds",
    "source_ranking", "node_probability",
)  # fmt: skip


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("graph", metavar="GRAPH", help="a graph file, such as a CSV with source,target,probability")
    add("observation", metavar="OBSERVATION", help="the nodes seen, such as a CSV with node,step or node,date")
    add("--solver", choices=SOLVERS, default="wpct", metavar="S", help=f"{', '.join(SOLVERS)} (default: wpct)")
    add(
        "--objective",
        choices=OBJECTIVES,
        default="likelihood",
        help="seek the likeliest tree (default) or the smallest",
    )
    add("--sigma", type=float, help="the hidden share, for posterior and timed; estimated if not given")
    add_timing_options(parser)
    add("--seed", type=int, default=0, help="for the solvers that draw at random (default: 0)")
    add("--time-limit", type=float, default=10, metavar="SECONDS", help="default: 10")
    add("--format", choices=("csv", "json"), default="csv", help="default: csv")
    add("--report", metavar="FILE", help="also write the picture, curve and table as one offline HTML file")
    add_output_option(parser)
    add_reader_options(parser)


def run(args: argparse.Namespace) -> int:
    graph, observation = graph_from(args, args.graph), observation_from(args, args.observation)
    options = {name: getattr(args, name) for name in ("objective", "seed", "time_limit", "sigma", "interval", "lag")}
    uses_times = SOLVERS[args.solver].uses_times
    if (args.interval or args.lag) and not uses_times:
        warn_all([f"--interval and --lag are for --solver timed, and {args.solver} does not use them."])
    try:
        with showing_progress("Solving") as control:
            result = solve_at_fitting_length(graph, observation, args.solver, control=control, **options)
    except NeedsTimed as error:
        raise InputError(f"{error} Run:\n  {_timed_command(args)}") from None
    warn_all(result.notices)
    if args.format == "json":
        write(args, _as_json(result))
    elif result.has_tree:
        write(args, tree_csv(result, graph))
    if not result.has_tree:
        print(f"No tree ({result.status}): {result.reason}", file=sys.stderr)
        print(f"For a forest that holds every case, run:\n  {_timed_command(args)}", file=sys.stderr)
    elif args.report:
        from cascinfer.viz.trees.view import show

        write_file(args.report, show(graph, result.observed or observation, result).html().encode())
    return 0 if result.has_tree else 1


def _timed_command(args: argparse.Namespace) -> str:
    """The command as it was typed, with the timed solver in place of the other."""
    words = [word for word in args.typed if not word.startswith("--solver=")]
    while "--solver" in words:
        del words[words.index("--solver") : words.index("--solver") + 2]
    join = subprocess.list2cmdline if os.name == "nt" else shlex.join
    return join(["cascinfer", *words, "--solver", "timed"])


def _as_json(result: Result) -> bytes:
    fields = {name: getattr(result, name) for name in _JSON_FIELDS}
    if result.timing:
        clock, times = result.timing.clock, result.times or {}
        # JSON's keys are text, so "from outside" cannot be one of them.
        senders = (result.parent_probability or {}).items()
        fields |= {
            "times": times,
            "dates": {node: clock.label(time) for node, time in times.items()} if clock.dated else None,
            "parent_probability": {v: {u: p for u, p in own.items() if u is not None} for v, own in senders},
            "outside_probability": {node: own.get(None, 0.0) for node, own in senders},
            "timing": {name: value for name, value in vars(result.timing).items() if name != "clock"},
        }
    return (json.dumps(fields, indent=2, ensure_ascii=False) + "\n").encode()
