"""Infer the tree behind an observation."""

import argparse
import json
import sys

from cascinfer.cli.output import add_output_option, write
from cascinfer.cli.reading import add_reader_options, graph_from, observation_from
from cascinfer.inference import infer
from cascinfer.io.writers import tree_csv
from cascinfer.result import OBJECTIVES, Result
from cascinfer.solvers.registry import SOLVERS

_JSON_FIELDS = (
    "status", "reason", "solver", "objective", "sources", "parents", "steps", "weight", "gap", "seconds",
    "source_ranking", "node_probability",
)  # fmt: skip


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("graph", metavar="GRAPH", help="a graph file, such as a CSV with source,target,probability")
    add("observation", metavar="OBSERVATION", help="the nodes seen, such as a CSV with node,step")
    add("--solver", choices=SOLVERS, default="wpct", metavar="S", help=f"{', '.join(SOLVERS)} (default: wpct)")
    add(
        "--objective",
        choices=OBJECTIVES,
        default="likelihood",
        help="seek the likeliest tree (default) or the smallest",
    )
    add("--sigma", type=float, help="the hidden share of the cascade, for posterior; estimated if not given")
    add("--seed", type=int, default=0, help="for the solvers that draw at random (default: 0)")
    add("--time-limit", type=float, default=10, metavar="SECONDS", help="default: 10")
    add("--format", choices=("csv", "json"), default="csv", help="default: csv")
    add_output_option(parser)
    add_reader_options(parser)


def run(args: argparse.Namespace) -> int:
    graph, observation = graph_from(args, args.graph), observation_from(args, args.observation)
    options = {name: getattr(args, name) for name in ("objective", "seed", "time_limit", "sigma")}
    result = infer(graph, observation, args.solver, **options)
    if args.format == "json":
        write(args, _as_json(result))
    elif result.has_tree:
        write(args, tree_csv(result, graph))
    if not result.has_tree:
        print(f"No tree ({result.status}): {result.reason}", file=sys.stderr)
    return 0 if result.has_tree else 1


def _as_json(result: Result) -> bytes:
    fields = {name: getattr(result, name) for name in _JSON_FIELDS}
    return (json.dumps(fields, indent=2, ensure_ascii=False) + "\n").encode()
