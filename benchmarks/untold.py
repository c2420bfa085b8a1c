"""How well timed does when it is told nothing but the links and the sightings: python -m benchmarks.untold

Each spread is simulated afresh, and a quarter, a half or three quarters of it is hidden. The solver runs once told
nothing, and once told the true probabilities, sigma and interval. Beside both stands a simple rule.
"""

import argparse
import math
import warnings
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd

import cascinfer
from benchmarks.solvers import show
from cascinfer import Cascade, Graph, Observation, Result
from cascinfer.data.graph_facts import Guess
from cascinfer.support.locations import app_folder

SIGMAS, INTERVAL = (0.25, 0.5, 0.75), (6, 3)
SETS = ("links alike", "by in-degree", "links missing", "mail log")
MISSING, SURE = 0.25, 0.8
# Calibration is judged on hidden nodes given at least this probability, in bins of equal width.
LEAST_CALIBRATED, BINS = 0.05, 5


@dataclass(frozen=True)
class World:
    true: Graph
    # What the solver is given when it is told all, and when it is told nothing.
    told: Graph
    untold: Graph
    sizes: tuple[int, int] = (30, 90)
    interval: tuple[float, float] = INTERVAL
    lag: float | None = None


def teams(nodes: int = 4_000, seed: int = 0) -> pd.DataFrame:
    """Links among people who work in small teams, mostly with those near them. Some join many more than others."""
    random = np.random.default_rng(seed)
    zeal, links = random.pareto(2.5, nodes) + 0.3, set()
    for size in 1 + random.geometric(0.5, int(0.8 * nodes)):
        reach = nodes // 2 if random.random() < 0.15 else 15
        near = np.arange(centre := random.integers(nodes), centre + 2 * reach) % nodes
        members = random.choice(near, min(size, 12), replace=False, p=zeal[near] / zeal[near].sum())
        links.update(combinations(sorted(members.tolist()), 2))
    return pd.DataFrame(sorted(links), columns=["source", "target"])


def world_of(name: str, links: pd.DataFrame) -> World:
    if name == "mail log":
        log = cascinfer.read_graph(app_folder() / "sample_data" / "office-graph.csv")
        true = Graph(log.names, *log.edges()[:2], (2.5 * log.edges()[2]).clip(max=0.9)).knowing(contacts=log.contacts)
        return World(true, true, log, sizes=(12, 30), interval=(3, 2), lag=1)
    degree = pd.concat([links.source, links.target]).value_counts()
    # Each node that is reached then passes it on to about two others.
    even = min(0.5, 2 * degree.mean() / (degree**2 - degree).mean())
    chance = "in-degree" if name == "by in-degree" else even
    listed = links.sample(frac=1 - MISSING, random_state=0) if name == "links missing" else links
    true, told = (cascinfer.read_graph(table, undirected=True, probabilities=chance) for table in (links, listed))
    guessed = cascinfer.read_graph(listed, undirected=True, probabilities="in-degree").knowing(guess=Guess())
    return World(true, told, guessed)


def simple_rule(graph: Graph, seen: Observation, count: int) -> Result:
    """Name the nodes with the most seen neighbours, and give each seen node the neighbour seen last before it."""
    network = graph.to_networkx()
    listed = [node for node in seen.times if node in network]
    votes = Counter(other for node in listed for other in network[node] if other not in seen.times)
    parents = {}
    for node in listed:
        if earlier := [one for one in network.pred[node] if seen.times.get(one, math.inf) < seen.times[node]]:
            parents[node] = max(earlier, key=seen.times.__getitem__)
    steps = dict.fromkeys([*seen.times, *(node for node, _ in votes.most_common(count))], 0)
    return Result("feasible", "simple rule", parents=parents, steps=steps)


def tally(truth: Cascade, seen: Observation, result: Result) -> Counter[str]:
    hidden, added = set(truth.reached) - seen.keys(), result.steps.keys() - seen.keys()
    parents = truth.parents or {}
    traced = parents.keys() & seen.keys()
    counts: Counter[Any] = Counter(cases=1, hits=len(added & hidden), nodes=len(added) + len(hidden))
    counts.update(traced=len(traced), right=sum(result.parents.get(node) == parents[node] for node in traced))
    if not (result.timing and result.draws):
        return counts
    for node, chance in (result.node_probability or {}).items():
        if node not in seen and chance >= LEAST_CALIBRATED:
            counts.update({"calibrated": 1, f"excess {min(int(chance * BINS), BINS - 1)}": chance - (node in hidden)})
    for node in seen:
        for parent, chance in (result.parent_chances or {})[node].items():
            if parent is not None and chance >= SURE:
                counts.update(sure=1, oversure=chance - (parents.get(node) == parent))
    low, high = np.quantile(result.draws.sizes, [0.05, 0.95])
    counts.update(drawn=1, inside=int(math.floor(low) <= len(truth) <= math.ceil(high)))
    counts.update(missing=result.timing.missing_share)
    return counts


def rows(name: str, world: World, args: argparse.Namespace) -> Iterator[dict[str, Any]]:
    random = np.random.default_rng(args.seed)
    for number in range(args.spreads):
        size, seed = int(random.integers(*world.sizes)), int(random.integers(2**31))
        spread = {"interval": world.interval, "lag": world.lag}
        truth = cascinfer.simulate(world.true, min_size=size, size=size, seed=seed, **spread)
        seen = cascinfer.hide(truth, SIGMAS[number % len(SIGMAS)], seed=seed)
        untold = cascinfer.infer(world.untold, seen, "timed", time_limit=None)
        answers = {"told nothing": untold}
        if not args.only_untold:
            sigma = 1 - len(seen) / len(truth)
            answers["told all"] = cascinfer.infer(world.told, seen, "timed", time_limit=None, sigma=sigma, **spread)
        answers["simple rule"] = simple_rule(world.untold, seen, len(untold.steps) - len(seen))
        for method, result in answers.items():
            yield {"set": name, "method": method, **tally(truth, seen, result)}


def scores(tallies: pd.DataFrame) -> pd.DataFrame:
    total = tallies.groupby(["set", "method"], sort=False).sum()
    return pd.DataFrame(
        {
            "node F1": 2 * total.hits / total.nodes,
            "right parent": total.right / total.traced,
            "calibration error": total.filter(like="excess").abs().sum(axis=1) / total.calibrated,
            "sure": (total.sure / total.traced).where(total.drawn > 0),
            "too sure by": total.oversure / total.sure,
            "size in range": total.inside / total.drawn,
            "missing": total.missing / total.drawn,
        }
    )


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--graph", help="an edge list to use in place of the generated network")
    add("--sets", nargs="+", choices=SETS, default=SETS)
    add("--spreads", type=int, default=30)
    add("--seed", type=int, default=0)
    add("--only-untold", action="store_true")
    args = parser.parse_args(arguments)
    warnings.simplefilter("ignore", cascinfer.Notice)
    links = teams()
    if args.graph:
        pairs = cascinfer.read_graph(args.graph).to_networkx().to_undirected().edges
        links = pd.DataFrame(list(pairs), columns=["source", "target"])
    tallies = [row for name in args.sets for row in rows(name, world_of(name, links), args)]
    show("Counts are pooled over the spreads of a set", scores(pd.DataFrame(tallies)))


if __name__ == "__main__":
    main()
