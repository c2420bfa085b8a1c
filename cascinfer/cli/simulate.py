"""Simulate independent cascades on a graph, and optionally hide part of one."""

import argparse
from datetime import date

from cascinfer.cli.delay_flags import add_timing_options
from cascinfer.cli.output import add_output_option, write, write_file
from cascinfer.cli.reading import add_reader_options, graph_from
from cascinfer.data.observation import hide
from cascinfer.errors import InputError
from cascinfer.io.writers import cascades_csv, observation_csv
from cascinfer.simulation import simulate


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("graph", metavar="GRAPH", help="a graph file, such as a CSV with source,target,probability")
    add("--count", type=int, default=1, metavar="N", help="how many cascades (default: 1)")
    add("--source", metavar="NODE", help="where they start (default: a random node each)")
    add("--size", type=int, metavar="N", help="stop a cascade at this many nodes, as the paper does")
    add("--min-size", type=int, default=1, metavar="N", help="draw a smaller cascade again")
    add("--min-depth", type=int, default=0, metavar="N", help="draw a shallower cascade again")
    add("--seed", type=int, default=0, help="default: 0")
    add("--observation", metavar="FILE", help="also write what is seen of the first cascade to this file")
    add("--sigma", type=float, default=0.5, help="the share of nodes that --observation hides (default: 0.5)")
    add_timing_options(parser)
    add("--introductions", type=int, default=1, metavar="N", help="with --interval: how often it comes from outside")
    add("--start", type=date.fromisoformat, metavar="DATE", help="with --interval: the first date, such as 2024-03-01")
    add_output_option(parser)
    add_reader_options(parser)


def run(args: argparse.Namespace) -> int:
    if args.count < 1:
        raise InputError(f"--count is {args.count}; it must be at least 1.")
    graph = graph_from(args, args.graph)
    names = ("source", "size", "min_size", "min_depth", "interval", "introductions", "lag", "start")
    options = {name: getattr(args, name) for name in names}
    # Runs with neighbouring seeds must not share cascades, as seed + number would make them.
    cascades = [
        simulate(graph, seed=args.seed + (number << 32), name=f"simulated {number + 1}", **options)
        for number in range(args.count)
    ]
    if args.observation:
        write_file(args.observation, observation_csv(hide(cascades[0], args.sigma, seed=args.seed)))
    write(args, cascades_csv(cascades))
    return 0
