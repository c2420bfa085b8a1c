"""Inference cases for the benchmarks: read from a folder, or generated."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import cascinfer
from cascinfer import Graph, Observation
from cascinfer.simulation import generators

SIGMAS = (0.25, 0.5, 0.85)


@dataclass(frozen=True)
class CaseSet:
    name: str
    graph: Graph
    by_sigma: dict[float, list[Observation]]

    def first(self, count: int | None = None) -> list[Observation]:
        """Return the first cases of each sigma."""
        return [observation for cases in self.by_sigma.values() for observation in cases[:count]]


def case_sets(folder: Path | None) -> Iterator[CaseSet]:
    """A folder holds pairs NAME.csv.gz (a graph) and NAME.jsonl (a case a line, with "sigma" and "observed")."""
    if folder is None:
        yield from _generated()
        return
    for path in sorted(folder.glob("*.jsonl")):
        by_sigma: dict[float, list[Observation]] = {}
        for case in map(json.loads, path.read_text().splitlines()):
            by_sigma.setdefault(case["sigma"], []).append(Observation(case["observed"]))
        yield CaseSet(path.stem, cascinfer.read_graph(path.with_suffix(".csv.gz")), by_sigma)


def _generated() -> Iterator[CaseSet]:
    for generate, nodes in ((generators.preferential_attachment, 20_000), (generators.communities, 2_000)):
        graph = generate(nodes, seed=0)
        cascades = [cascinfer.simulate(graph, size=120, min_size=30, seed=seed) for seed in range(10)]
        by_sigma = {sigma: [cascinfer.hide(cascade, sigma) for cascade in cascades] for sigma in SIGMAS}
        yield CaseSet(generate.__name__, graph, by_sigma)
