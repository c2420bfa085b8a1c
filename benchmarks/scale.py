"""Time and memory on a heavy-tailed graph of the paper's Enron size, and ten times that: python -m benchmarks.scale"""

import multiprocessing
import resource
import statistics

import numpy as np
import pandas as pd

import cascinfer
from benchmarks import baselines
from benchmarks.solvers import show, timed
from cascinfer import Graph
from cascinfer.simulation.generators import preferential_attachment

NODES, EDGES = 87_000, 660_000
CASCADE_SIZE, SIGMA, CASCADES = 240, 0.5, 15


def measure(factor: int) -> dict[str, float]:
    """Run in a fresh process, so that the peak memory is this size's own, building the graph included."""
    graph = preferential_attachment(factor * NODES, EDGES / NODES)
    cascades = [cascinfer.simulate(graph, size=CASCADE_SIZE, min_size=CASCADE_SIZE, seed=s) for s in range(CASCADES)]
    observations = [cascinfer.hide(cascade, SIGMA) for cascade in cascades]
    figures = {
        "nodes": len(graph),
        "edges": graph.edge_count,
        "median depth": statistics.median(c.depth for c in cascades),
    }
    for solver in ("wbct", "wpct", "posterior"):
        seconds = [_solve(graph, observation, solver) for observation in [observations[0], *observations]]
        figures[f"{solver}, median ms"] = 1000 * statistics.median(seconds[1:])
    figures["peak memory, MB"] = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    if factor == 1:
        network = graph.to_networkx()
        seconds = [timed(baselines.networkx_wbct, network, observation)[1] for observation in observations[:5]]
        figures["wbct on networkx, median ms"] = 1000 * statistics.median(seconds)
        figures |= _huge_cascade(graph)
    return figures


def _huge_cascade(graph: Graph) -> dict[str, float]:
    tails, heads, probability = graph.edges()
    livelier = Graph(graph.names, tails, heads, np.minimum(1.5 * probability, 0.95))
    observation = cascinfer.hide(cascinfer.simulate(livelier, size=10_000, min_size=10_000), SIGMA)
    return {
        f"{solver}, 10,000-node cascade, ms": 1000 * _solve(livelier, observation, solver)
        for solver in ("wbct", "wpct")
    }


def _solve(graph: Graph, observation: cascinfer.Observation, solver: str) -> float:
    result = cascinfer.infer(graph, observation, solver, sigma=SIGMA, time_limit=None)
    assert result.has_tree, result.reason
    return result.seconds


def main() -> None:
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        table = pd.DataFrame({f"×{factor}": pool.apply(measure, (factor,)) for factor in (1, 10)})
    show(
        f"{CASCADES} cascades of {CASCADE_SIZE} nodes at sigma {SIGMA}", table.assign(growth=table["×10"] / table["×1"])
    )


if __name__ == "__main__":
    main()
