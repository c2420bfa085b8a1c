"""One measurement for benchmarks.growth."""

import argparse
import json
import resource
import time
import warnings
from datetime import date

import networkx as nx
import numpy as np

import cascinfer
from cascinfer import Graph, Observation
from cascinfer.simulation.generators import preferential_attachment

SIGMA = 0.5
INTERVAL = (6, 3)


def both_ways(network: nx.Graph, probability: float) -> Graph:
    return Graph.from_edges((u, v, probability) for u, v in network.to_directed().edges)


def case(shape: str, size: int, path: str | None, *, dated: bool) -> tuple[Graph, Observation]:
    if shape == "cascade":
        graph = cascinfer.read_graph(path) if path else preferential_attachment(40_000, 9)
        tails, heads, probability = graph.edges()
        graph = Graph(graph.names, tails, heads, np.minimum(3 * probability, 0.95))
        options: dict = {"interval": INTERVAL, "start": date(2024, 3, 1)} if dated else {}
        return graph, cascinfer.hide(cascinfer.simulate(graph, size=size, min_size=size, seed=1, **options), SIGMA)
    if shape in ("late step", "far step"):
        network = nx.complete_graph(40) if shape == "late step" else nx.karate_club_graph()
        return both_ways(network, 0.3), Observation({0: 0, 33: size})
    # The hubs come first, then the leaves, of which half are seen.
    hubs = 2 if shape == "two hubs" else 1
    source, step = (0, 1) if shape == "seen hub" else (hubs, 2)
    graph = both_ways(nx.complete_bipartite_graph(hubs, size), 0.9)
    return graph, Observation({source: 0} | dict.fromkeys(range(hubs + 1, size, 2), step))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("shape")
    parser.add_argument("size", type=int)
    parser.add_argument("solvers", nargs="+")
    parser.add_argument("--graph")
    parser.add_argument("--time-limit", type=float)
    args = parser.parse_args()
    warnings.simplefilter("ignore")
    cases = {
        dated: case(args.shape, args.size, args.graph, dated=dated) for dated in {s == "timed" for s in args.solvers}
    }
    for solver in args.solvers:
        # Imports and compiling are not what is measured.
        cascinfer.infer(*case("two hubs", 600, None, dated=False), solver, time_limit=0.1)
        runs: list[dict[str, float]] = []
        # One run of a few milliseconds can be off by half, so a quick solver gets the best of several.
        while len(runs) < 9 and sum(run["seconds"] for run in runs) < 1.5:
            began, processor = time.perf_counter(), time.process_time()
            result = cascinfer.infer(*cases[solver == "timed"], solver, sigma=SIGMA, time_limit=args.time_limit)
            runs.append({"seconds": time.perf_counter() - began, "processor": time.process_time() - processor})
        times = min(runs, key=lambda run: run["seconds"])
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
        print(json.dumps({"solver": solver, "status": result.status, **times, "peak MB": peak}), flush=True)


if __name__ == "__main__":
    main()
