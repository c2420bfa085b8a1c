"""posterior with neither sigma nor probabilities, on fresh simulations: python -m benchmarks.guessed"""

import argparse
import time
import warnings
from collections.abc import Iterator

import numpy as np
import pandas as pd

import cascinfer
from benchmarks.solvers import show
from cascinfer import Cascade, Graph
from cascinfer.simulation import generators

SIGMAS = (0.25, 0.5, 0.85)
SMALLEST, LARGEST = 30, 200
# Calibration is judged on hidden nodes given at least this probability, in bins of equal width.
LEAST_CALIBRATED, BINS = 0.05, 5
GIVEN = ("nothing", "1 / in-degree", "the truth")


def graphs_by_rule(network: Graph) -> Iterator[tuple[str, dict[str, Graph]]]:
    """For each rule by which cascades really spread, the graph as each kind of user would hold it."""
    tails, heads, _ = network.edges()
    bare = cascinfer.read_graph(pd.DataFrame({"source": tails, "target": heads}))
    by_degree = Graph(bare.names, *bare.edges())
    tails, heads, _ = bare.edges()
    # At this level a node that was reached along an edge passes it on to one more, on average.
    onwards = (bare.out.degree[heads] - 1).mean()
    even = Graph(bare.names, tails, heads, np.full(len(tails), 1 / onwards))
    for rule, truth in (("even", even), ("1 / in-degree", by_degree)):
        yield rule, dict(zip(GIVEN, (bare, by_degree, truth), strict=True))


def whole_cascades(graph: Graph, count: int) -> Iterator[Cascade]:
    """Cascades that ended by themselves."""
    seed = 0
    while count:
        cascade = cascinfer.simulate(graph, min_size=SMALLEST, seed=seed)
        seed += 1
        if len(cascade) <= LARGEST:
            count -= 1
            yield cascade


def tally(graph: Graph, cascade: Cascade, sigma: float) -> dict[str, float]:
    seen = cascinfer.hide(cascade, sigma)
    began = time.process_time()
    result = cascinfer.infer(graph, seen, "posterior", time_limit=None)
    seconds = time.process_time() - began
    hidden, added = cascade.steps.keys() - seen.keys(), result.steps.keys() - seen.keys()
    chances = {v: p for v, p in result.node_probability.items() if v not in seen and p >= LEAST_CALIBRATED}
    bins = np.minimum(BINS * np.array([*chances.values()]), BINS - 1).astype(int)
    excess = np.bincount(bins, [chance - (node in hidden) for node, chance in chances.items()], BINS)
    share, estimate = len(hidden) / len(cascade), result.posterior
    low, high = estimate.sigma_range
    return {
        "right nodes": len(added & hidden),
        "nodes": len(added) + len(hidden),
        "right edges": len(result.parents.items() & cascade.parents.items()),
        "edges": len(result.parents) + len(cascade.parents),
        "calibrated": len(chances),
        **{f"excess {number}": value for number, value in enumerate(excess)},
        "sigma error": abs(estimate.sigma - share),
        "sigma in range": low - 1e-9 <= share <= high + 1e-9,
        "power": estimate.fit.degree_power if estimate.fit else np.nan,
        "CPU seconds": seconds,
    }


def scores(tallies: pd.DataFrame) -> pd.DataFrame:
    """Pool the counts within a sigma, and then average."""
    groups = tallies.groupby(["spread", "given", "sigma"], sort=False)
    total = groups.sum()
    table = groups[["sigma error", "sigma in range", "power", "CPU seconds"]].mean()
    table.insert(0, "calibration error", total.filter(like="excess").abs().sum(axis=1) / total["calibrated"])
    table.insert(0, "edge F1", 2 * total["right edges"] / total["edges"])
    table.insert(0, "node F1", 2 * total["right nodes"] / total["nodes"])
    return table.groupby(["spread", "given"], sort=False).mean()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--graph", help="a network file to use in place of a generated one with hubs")
    parser.add_argument("--count", type=int, default=12, help="cascades for each rule (default: 12)")
    parser.add_argument("--given", nargs="+", choices=GIVEN, default=GIVEN, help="what the solver is told")
    args = parser.parse_args()
    warnings.simplefilter("ignore", cascinfer.Notice)
    network = cascinfer.read_graph(args.graph) if args.graph else generators.preferential_attachment(2_000, 4)
    cascinfer.infer(network, {network.names[0]: 0}, "posterior", time_limit=None)
    rows = []
    for rule, graphs in graphs_by_rule(network):
        # Where the truth is 1 / in-degree, being told either is the same.
        given = {graphs[name]: name for name in args.given}
        for cascade in whole_cascades(graphs["the truth"], args.count):
            for sigma in SIGMAS:
                rows += [
                    {"spread": rule, "given": name, "sigma": sigma, **tally(graph, cascade, sigma)}
                    for graph, name in given.items()
                ]
    show(f"{args.count} cascades a rule, averaged over sigma {SIGMAS}", scores(pd.DataFrame(rows)))


if __name__ == "__main__":
    main()
