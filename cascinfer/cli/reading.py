"""The flags that say how to read files, shared by all subcommands."""

import argparse

from cascinfer.cascade import Cascade
from cascinfer.graph import Graph
from cascinfer.io import read_cascades, read_graph, read_observation
from cascinfer.observation import Observation


def add_reader_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading files")
    group.add_argument("--reverse", action="store_true", help="turn every edge round, as a follower list needs")


def graph_from(args: argparse.Namespace, path: str) -> Graph:
    return read_graph(path, reverse=args.reverse)


def observation_from(args: argparse.Namespace, path: str) -> Observation:
    return read_observation(path)


def cascades_from(args: argparse.Namespace, path: str) -> list[Cascade]:
    return read_cascades(path)
