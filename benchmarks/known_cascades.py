"""Cascades whose truth is known, for the benchmarks that measure accuracy."""

import argparse
import json
from collections.abc import Iterator
from pathlib import Path

import cascinfer
from cascinfer import Cascade, Graph
from cascinfer.simulation import generators


def from_command_line(description: str | None, count: int) -> Iterator[tuple[str, Graph, list[Cascade]]]:
    """Yield each network's name, graph and cascades: those of the folder given, or generated ones."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("folder", nargs="?", type=Path, help='pairs NAME.csv.gz and NAME.jsonl, with "parents" a line')
    parser.add_argument("--cascades", type=int, default=count, help="how many of each network")
    args = parser.parse_args()
    if args.folder is None:
        for generate, nodes in ((generators.preferential_attachment, 5_000), (generators.communities, 2_000)):
            graph = generate(nodes, seed=0)
            cascades = [
                cascinfer.simulate(graph, size=100, min_size=30, seed=seed) for seed in range(3 * args.cascades)
            ]
            yield generate.__name__, graph, cascades
        return
    for path in sorted(args.folder.glob("*.jsonl")):
        trees = [json.loads(line)["parents"] for line in path.read_text().splitlines()[: args.cascades]]
        cascades = [Cascade.from_parents(path.stem, set(tree.values()) - set(tree), tree) for tree in trees]
        yield path.stem, cascinfer.read_graph(path.with_suffix(".csv.gz")), cascades
