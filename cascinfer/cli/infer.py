"""Infer the tree behind an observation."""

import argparse
import json
import sys
from dataclasses import asdict
from typing import Any

from cascinfer.cli.output import add_output_option, write, write_file
from cascinfer.cli.solving import add_solving_options, inputs_from, result_from, timed_command
from cascinfer.data.result import Result
from cascinfer.data.sampled import Sampled, Timing
from cascinfer.io.writers import tree_csv

_JSON_FIELDS = (
    "status", "reason", "solver", "objective", "sources", "parents", "steps", "weight", "gap", "seconds",
    "source_ranking", "node_probability", "notices",
)  # fmt: skip
# What these say is given by node instead.
_NOT_ESTIMATES = ("clock", "step_probability", "edge_probability")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_solving_options(parser)
    add = parser.add_argument
    add("--format", choices=("csv", "json"), default="csv", help="default: csv")
    add("--report", metavar="FILE", help="also write the picture, curve and table as one offline HTML file")
    add_output_option(parser)


def run(args: argparse.Namespace) -> int:
    graph, observation = inputs_from(args)
    result = result_from(args, graph, observation)
    if args.format == "json":
        write(args, _as_json(result))
    elif result.has_tree:
        write(args, tree_csv(result, graph))
    if not result.has_tree:
        print(f"No tree ({result.status}): {result.reason}", file=sys.stderr)
        print(f"For a forest that holds every case, run:\n  {timed_command(args)}", file=sys.stderr)
    elif args.report:
        from cascinfer.viz.trees.view import show

        write_file(args.report, show(graph, result.observed or observation, result).html().encode())
    return 0 if result.has_tree else 1


def _as_json(result: Result) -> bytes:
    fields = {name: getattr(result, name) for name in _JSON_FIELDS}
    if result.observed is not None:
        facts = result.observed.facts
        fields |= {"known": dict(facts.parents), "ruled_out": sorted(facts.ruled_out)}
    if result.posterior:
        fields |= _parent_chances(result) | {"posterior": _estimates(result.posterior)}
    if result.timing:
        fields |= _times(result, result.timing) | _parent_chances(result) | {"timing": _estimates(result.timing)}
    return (json.dumps(fields, indent=2, ensure_ascii=False) + "\n").encode()


def _times(result: Result, timing: Timing) -> dict[str, Any]:
    clock, times = timing.clock, result.times or {}
    dates = {node: clock.label(time) for node, time in times.items()} if clock.dated else None
    return {"times": times, "dates": dates}


def _parent_chances(result: Result) -> dict[str, Any]:
    # JSON's keys are text, so "from outside" cannot be one of them.
    senders = (result.parent_chances or {}).items()
    return {
        "parent_probability": {v: {u: p for u, p in own.items() if u is not None} for v, own in senders},
        "outside_probability": {node: own.get(None, 0.0) for node, own in senders},
    }


def _estimates(sampled: Sampled) -> dict[str, Any]:
    estimates = {name: value for name, value in vars(sampled).items() if name not in _NOT_ESTIMATES}
    return estimates | {"fit": sampled.fit and asdict(sampled.fit)}
