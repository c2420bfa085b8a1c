"""The arguments of the subcommands that solve one observation, and the solving itself."""

import argparse
import os
import shlex
import subprocess
import warnings
from functools import partial

from cascinfer.cli.delay_flags import add_timing_options
from cascinfer.cli.output import showing_progress
from cascinfer.cli.reading import add_reader_options, cascades_from, graph_from, observation_from
from cascinfer.data.answer import OBJECTIVES
from cascinfer.data.graph import Graph
from cascinfer.data.observation import Observation
from cascinfer.data.result import Result
from cascinfer.errors import InputError, NeedsTimed, warn_all
from cascinfer.inference.corrections import corrections_of, solve_corrected
from cascinfer.inference.step_search import solve_at_fitting_length
from cascinfer.solvers.registry import SOLVERS

_OPTIONS = ("objective", "seed", "time_limit", "sigma", "interval", "lag")


def add_solving_options(parser: argparse.ArgumentParser, solver_default: str = "wpct") -> None:
    """solver_default may be words for the help, if the caller then sets the default itself."""
    add = parser.add_argument
    add("graph", metavar="GRAPH", help="a graph file, such as a CSV with source,target,probability")
    seen = "the nodes seen, such as a CSV with node,step or node,date; leave it out if GRAPH is a thread or a tree"
    # With nargs="?" it could no longer follow a flag.
    add("observation", metavar="OBSERVATION", help=seen).required = False
    solvers = f"{', '.join(SOLVERS)} (default: {solver_default})"
    add("--solver", choices=SOLVERS, default=solver_default, metavar="S", help=solvers)
    add("--objective", choices=OBJECTIVES, default="likelihood", help="the likeliest tree (default) or the smallest")
    add("--sigma", type=float, help="the hidden share, for posterior and timed; estimated if not given")
    add_timing_options(parser)
    add("--seed", type=int, default=0, help="for the solvers that draw at random (default: 0)")
    add("--time-limit", type=float, default=10, metavar="SECONDS", help="default: 10")

    facts = parser.add_argument_group("what you know", "Each can be repeated, and overrules a recorded parent.")
    add = partial(facts.add_argument, action="append", default=[])
    add("--known", nargs=2, metavar=("PARENT", "CHILD"), help="it passed along this link")
    add("--from-outside", metavar="NODE", help="this node got it from outside the network")
    add("--ruled-out", nargs=2, metavar=("PARENT", "CHILD"), help="it did not pass along this link")
    add_reader_options(parser)


def inputs_from(args: argparse.Namespace) -> tuple[Graph, Observation]:
    graph = graph_from(args, args.graph)
    if args.observation is not None:
        return graph, observation_from(args, args.observation, graph)
    if args.cascade_name is None:
        args.cascade_name = _largest_tree(args, graph)
    return graph, observation_from(args, args.graph, graph)


def _largest_tree(args: argparse.Namespace, graph: Graph) -> str | None:
    """For a file that is given alone: which of its trees to solve, if it holds several."""
    # Its notices come when it is read as the observation.
    with warnings.catch_warnings(action="ignore"):
        try:
            trees = [cascade for cascade in cascades_from(args, args.graph, graph) if cascade.parents is not None]
        except InputError:
            trees = []
    if not trees and not (args.groups or args.position):
        raise InputError(
            f"{args.graph} is not a thread or a tree, so it does not say who was seen. Give a second file that does."
        )
    if len(trees) < 2:
        return None
    name = max(trees, key=len).name
    warn_all([f"The file holds {len(trees):,} trees. Took the largest, {name!r}; --cascade-name chooses another."])
    return name


def result_from(args: argparse.Namespace, graph: Graph, observation: Observation) -> Result:
    """Solve with progress shown, and raise the result's notices."""
    corrections = corrections_of(graph, observation, _known(args), args.ruled_out)
    options = {name: getattr(args, name) for name in _OPTIONS}
    if (args.interval or args.lag) and not SOLVERS[args.solver].uses_times:
        warn_all([f"--interval and --lag are for --solver timed, and {args.solver} does not use them."])
    try:
        with showing_progress("Solving") as control:
            solve = partial(solve_at_fitting_length, graph, solver=args.solver, control=control, **options)
            result = solve_corrected(solve, observation, corrections)
    except NeedsTimed as error:
        raise InputError(f"{error} Run:\n  {timed_command(args)}") from None
    warn_all(result.notices)
    return result


def _known(args: argparse.Namespace) -> dict[str, str | None]:
    known: dict[str, str | None] = {}
    for parent, child in (*args.known, *((None, node) for node in args.from_outside)):
        if known.setdefault(child, parent) != parent:
            raise InputError(f"{child} cannot have got it both from {known[child]} and from {parent or 'outside'}.")
    return known


def timed_command(args: argparse.Namespace) -> str:
    """The command as it was typed, with the timed solver in place of the other."""
    words = [word for word in args.typed if not word.startswith("--solver=")]
    while "--solver" in words:
        del words[words.index("--solver") : words.index("--solver") + 2]
    join = subprocess.list2cmdline if os.name == "nt" else shlex.join
    return join(["cascinfer", *words, "--solver", "timed"])
