"""Learn a graph's edge probabilities from past cascades, and print the graph as CSV."""

import argparse
import sys

from cascinfer.cli.output import add_output_option, showing_progress, write, write_file
from cascinfer.cli.reading import add_reader_options, cascades_from, graph_from
from cascinfer.errors import InputError, warn_all
from cascinfer.io.writers import cascades_csv, graph_csv
from cascinfer.learning import SMOOTHING
from cascinfer.session.held_out import learn_from_share
from cascinfer.session.workspace import Dataset


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("graph", metavar="GRAPH", help="its present probabilities, if any, are not used")
    add("cascades", metavar="CASCADES", help="whole cascades, in steps or in real times")
    add(
        "--smoothing",
        type=float,
        default=SMOOTHING,
        metavar="TRIES",
        help="how far each edge is pulled towards the rate of similar edges (default: %(default)g)",
    )
    add("--cut-off", action="store_true", help="the cascades were stopped early, so their last tries prove nothing")
    add("--share", type=float, default=1.0, help="learn from this random share of the cascades (default: all)")
    add("--seed", type=int, default=0, help="for drawing that share")
    add("--rest", metavar="FILE", help="write the other cascades here, to evaluate on")
    add("--report", metavar="FILE", help="write the convergence plot as offline HTML")
    add_output_option(parser)
    add_reader_options(parser)


def run(args: argparse.Namespace) -> int:
    graph = graph_from(args, args.graph)
    dataset = Dataset(args.graph, graph, tuple(cascades_from(args, args.cascades, graph)))
    with showing_progress("Learning") as control:
        dataset, learned = learn_from_share(
            dataset, args.share, seed=args.seed, smoothing=args.smoothing, cut_off=args.cut_off, control=control
        )
    rest = [cascade for cascade in dataset.cascades if cascade.name not in dataset.learned_from]
    if args.rest:
        if not rest:
            raise InputError("No cascade is left for --rest. Give several cascades and a --share below 1.")
        write_file(args.rest, cascades_csv(rest))
    if args.report:
        from cascinfer.viz.charts.experiment_report import learning_report

        write_file(args.report, learning_report(learned))
    warn_all(learned.notices)
    print(learned.outcome, file=sys.stderr)
    write(args, graph_csv(dataset.graph))
    return 0
