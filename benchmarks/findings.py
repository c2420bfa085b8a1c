"""How often the findings' ranges hold the truth, and what checking the suggested nodes gains, on fresh simulations."""

import argparse
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import permutations

import numpy as np
import pandas as pd

from benchmarks.solvers import show
from cascinfer import Cascade, Graph, Observation, Result, describe, hide, simulate
from cascinfer.data.graph import Node
from cascinfer.data.graph_facts import Ties
from cascinfer.data.observation import seen_whole
from cascinfer.findings.check_next import SUGGESTED
from cascinfer.findings.finding import Findings
from cascinfer.inference import solve
from cascinfer.metrics import count
from cascinfer.simulation import generators

SIGMAS = (0.25, 0.5, 0.7)
NODES, GROUPS = 1_000, 5
LEAST_SIZE, MOST_SIZE = 30, 150
INTERVAL = (6.0, 2.5)


@dataclass(frozen=True)
class Setting:
    name: str
    graph: Graph
    solver: str

    def cascade(self, seed: int) -> Cascade:
        interval = INTERVAL if self.solver == "timed" else None
        return simulate(self.graph, size=MOST_SIZE, min_size=LEAST_SIZE, seed=seed, interval=interval)

    def solved(self, seen: Observation, truth: Cascade | None) -> Result:
        """Given the truth, the solver is told σ and nothing else of it."""
        sigma = None if truth is None else 1 - len(seen.reached) / len(truth)
        return solve(self.graph, seen, self.solver, sigma=sigma, time_limit=None)


def settings() -> list[Setting]:
    grouped = generators.communities(NODES, groups=GROUPS, mixing=0.3)
    group = {name: f"group {int(name) * GROUPS // NODES}" for name in grouped.names}
    grouped = grouped.knowing(attributes={"group": group})
    return [
        Setting("steps, communities", grouped, "posterior"),
        Setting("steps, hubs", generators.preferential_attachment(NODES), "posterior"),
        Setting("times, communities", grouped, "timed"),
        Setting("times, homes and work", homes_and_work(), "timed"),
    ]


def homes_and_work() -> Graph:
    """Households of 4 and teams of 10. The solver fits each tie's rate, and does not read these probabilities."""
    team = np.random.default_rng(0).permutation(NODES) // 10
    bits: dict[tuple[int, int], int] = {}
    for bit, labels in ((1, np.arange(NODES) // 4), (2, team)):
        for label in np.unique(labels):
            for pair in permutations(np.flatnonzero(labels == label).tolist(), 2):
                bits[pair] = bits.get(pair, 0) | bit
    arcs = sorted(bits)
    kinds = np.array([bits[arc] for arc in arcs])
    probability = 1 - np.where(kinds & 1, 0.75, 1) * np.where(kinds & 2, 0.91, 1)
    graph = Graph([str(node) for node in range(NODES)], *zip(*arcs, strict=True), probability)
    return graph.knowing(ties=Ties(("home", "team"), kinds))


def held(findings: Findings) -> Iterator[tuple[str, float]]:
    """For each finding, whether its range held the truth, and for each table the share of its ranges that did."""
    for name, finding in findings.items():
        figure, table = finding.figure, finding.to_frame()
        if figure and figure.true is not None and figure.low is not None and figure.high is not None:
            yield name, float(figure.low <= figure.true <= figure.high)
        if {"low", "high", "true"} <= set(table):
            table = table.head(10) if name in ("spreaders", "groups") else table
            table = table[~table["incomplete"]] if "incomplete" in table else table
            table = table.dropna(subset="true")
            yield f"{name}: table", ((table["low"] <= table["true"]) & (table["true"] <= table["high"])).mean()


def neighbours_of_cases(graph: Graph, seen: Observation, seed: int) -> list[Node]:
    cases = graph.locate(seen.reached)
    near = graph.out.neighbours_of(cases) | graph.into.neighbours_of(cases)
    near[cases] = False
    return [graph.names[node] for node in np.random.default_rng(seed).permutation(np.flatnonzero(near))[:SUGGESTED]]


def after_checking(setting: Setting, truth: Cascade, seen: Observation, nodes: Iterable[Node]) -> Result:
    """A check gives the node's true time, or shows that it was not reached."""
    checked = set(nodes)
    found = [node for node in truth.reached if node in checked or node in seen]
    return setting.solved(seen_whole(truth).keeping(sorted(found), checked.difference(found)), truth)


def scores(truth: Cascade, seen: Observation, result: Result) -> dict[str, float | None]:
    """All are scored on the nodes hidden at first, so that the scores compare."""
    found = count(truth, seen, result).scores()
    return {"node F1": found["f1"], "edge F1": found["f1_e"]}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=24, help="cascades for each of the four settings")
    parser.add_argument("--first-seed", type=int, default=0)
    args = parser.parse_args()
    ranges, checks = [], []
    for setting in settings():
        for seed in range(args.first_seed, args.first_seed + args.count):
            truth = setting.cascade(seed)
            seen = hide(truth, SIGMAS[seed % len(SIGMAS)], seed=seed)
            results = {"σ estimated": setting.solved(seen, None), "σ given": setting.solved(seen, truth)}
            for told, result in results.items():
                findings = describe(setting.graph, result, truth)
                ranges += [(told, setting.name, name, share) for name, share in held(findings)]
            before = results["σ given"]
            answers = {
                "nobody": before,
                "random neighbours": after_checking(
                    setting, truth, seen, neighbours_of_cases(setting.graph, seen, seed)
                ),
                "suggested": after_checking(setting, truth, seen, describe(setting.graph, before)["check_next"].nodes),
            }
            for checked, result in answers.items():
                checks += [
                    (score, setting.name, seed, checked, value) for score, value in scores(truth, seen, result).items()
                ]
    _show_ranges(pd.DataFrame(ranges, columns=["told", "setting", "finding", "held"]))
    _show_checks(pd.DataFrame(checks, columns=["score", "setting", "seed", "checked", "value"]))


def _show_ranges(ranges: pd.DataFrame) -> None:
    for told, rows in ranges.groupby("told"):
        table = rows.pivot_table("held", "finding", "setting", margins=True, margins_name="all", sort=False)
        show(f"How often the 90% range held the truth, {told}", table.drop("all"))


def _show_checks(checks: pd.DataFrame) -> None:
    for score, rows in checks.groupby("score", sort=False):
        table = rows.pivot_table("value", "checked", "setting", margins=True, margins_name="all", sort=False)
        show(f"{score} after checking {SUGGESTED} nodes", table.drop("all"))
        paired = rows.pivot_table("value", ["setting", "seed"], "checked")
        lead = paired["suggested"] - paired["random neighbours"]
        print(f"The suggested lead by {lead.mean():.3f} ± {lead.sem():.3f}; in {(lead > 0).sum()} of {len(lead)}.")


if __name__ == "__main__":
    main()
