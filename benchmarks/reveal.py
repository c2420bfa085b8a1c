"""What checking the suggested nodes gains over checking random ones: python -m benchmarks.reveal [FOLDER]"""

import random
from collections import defaultdict
from collections.abc import Iterable

import pandas as pd

from benchmarks.known_cascades import from_command_line
from benchmarks.solvers import show
from cascinfer import Cascade, Graph, Observation, Result, hide
from cascinfer.data.graph import Node
from cascinfer.inference import solve
from cascinfer.metrics import Counts, count
from cascinfer.solvers.posterior.suggest import worth_checking

SIGMA, CHECKS = 0.7, 5
PLAUSIBLE = 0.05


def after_checking(graph: Graph, truth: Cascade, seen: Observation, nodes: Iterable[Node]) -> Result:
    """A check gives the node's true step, or shows that it was not reached."""
    nodes = set(nodes)
    found = {node: step for node, step in truth.steps.items() if node in nodes}
    seen = Observation({**seen, **found}, nodes - found.keys())
    return solve(graph, seen, "posterior", sigma=1 - len(seen) / len(truth), time_limit=None)


def main() -> None:
    rows = []
    for name, graph, cascades in from_command_line(__doc__, count=8):
        totals: dict[str, Counts] = defaultdict(Counts)
        for seed, truth in enumerate(cascades):
            seen = hide(truth, SIGMA, seed=seed)
            before = after_checking(graph, truth, seen, [])
            chance = before.node_probability or {}
            unseen = [node for node in graph.names if node not in seen]
            plausible = [node for node in unseen if chance.get(node, 0) >= PLAUSIBLE]
            choices = {
                "random": random.Random(seed).sample(unseen, min(CHECKS, len(unseen))),
                "random among plausible": random.Random(seed).sample(plausible, min(CHECKS, len(plausible))),
                "suggested": worth_checking(before, seen, CHECKS),
            }
            # All are scored on the nodes hidden at first, so that the scores compare.
            totals["none"] += count(truth, seen, before)
            for choice, nodes in choices.items():
                totals[choice] += count(truth, seen, after_checking(graph, truth, seen, nodes))
        rows += [{"network": name, "checked": choice, **counts.scores()} for choice, counts in totals.items()]
    for score in ("f1", "f1_e"):
        table = pd.DataFrame(rows).pivot_table(
            score, "checked", "network", margins=True, margins_name="mean", sort=False
        )
        show(f"{score} after checking {CHECKS} nodes at sigma {SIGMA}", table.drop("mean"))


if __name__ == "__main__":
    main()
