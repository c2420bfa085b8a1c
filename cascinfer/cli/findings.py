"""Say how many were reached, who spread it, whether it was slowing and whom to check next."""

import argparse
import json
import sys
from dataclasses import asdict

from cascinfer.cli.output import add_output_option, write
from cascinfer.cli.solving import add_solving_options, inputs_from, result_from
from cascinfer.errors import InputError
from cascinfer.findings import NAMES, describe
from cascinfer.findings.finding import Findings
from cascinfer.io.writers import table_csv


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_solving_options(parser, "timed for data with times, else posterior")
    parser.set_defaults(solver=None)
    parser.add_argument("--by", metavar="COLUMN", help="compare the groups of this column")
    shape = parser.add_mutually_exclusive_group()
    shape.add_argument("--format", choices=("text", "json"), default="text", help="default: text")
    shape.add_argument("--table", choices=NAMES, metavar="NAME", help=f"one finding's table as CSV: {', '.join(NAMES)}")
    add_output_option(parser)


def run(args: argparse.Namespace) -> int:
    graph, observation = inputs_from(args)
    fits_steps = not (observation.clock or observation.undated) and all(node in graph for node in observation)
    args.solver = args.solver or ("posterior" if fits_steps else "timed")
    result = result_from(args, graph, observation)
    if not result.has_tree:
        print(f"No tree ({result.status}): {result.reason}", file=sys.stderr)
        print("With --solver timed there is always an answer.", file=sys.stderr)
        return 1
    findings = describe(graph, result, by=args.by)
    if args.table:
        write(args, _as_csv(findings, args.table))
    else:
        text = _as_json(findings) if args.format == "json" else str(findings)
        write(args, f"{text}\n".encode(errors="replace"))
    return 0


def _as_csv(findings: Findings, name: str) -> bytes:
    import pandas as pd

    tables = [other for other, finding in findings.items() if finding.columns]
    if name not in tables:
        raise InputError(f"This data gives no table for {name}. It gives: {', '.join(tables) or 'none'}.")
    # Dates stay as they are spelled.
    return table_csv(pd.DataFrame(dict(findings[name].columns)))


def _as_json(findings: Findings) -> str:
    fields = {
        name: {
            "sentence": finding.sentence,
            "note": finding.note,
            "figure": finding.figure and asdict(finding.figure),
            "nodes": finding.nodes,
            "table": finding.rows(),
        }
        for name, finding in findings.items()
    }
    return json.dumps({"basis": findings.basis, "findings": fields}, indent=2, ensure_ascii=False)
