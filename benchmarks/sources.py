"""How often a hidden source is ranked first, and in the top five: python -m benchmarks.sources [FOLDER]"""

import numpy as np
import pandas as pd
from scipy.sparse import csr_array
from scipy.sparse.csgraph import shortest_path

from benchmarks.known_cascades import from_command_line
from benchmarks.solvers import show
from cascinfer import Graph, Observation, hide
from cascinfer.data.graph import Node
from cascinfer.inference import solve

SIGMAS = (0.5, 0.85)


def jordan_centres(graph: Graph, observation: Observation, *, timed: bool) -> list[Node]:
    """Rank unseen nodes by their greatest distance to a seen node, then by the sum of those distances.

    If timed, nodes too far away to reach every seen node by its step come last.
    """
    backwards = csr_array((graph.into.probability, graph.into.neighbour, graph.into.start), shape=(len(graph),) * 2)
    hops = shortest_path(backwards, "D", unweighted=True, indices=graph.locate(observation))
    too_far = (hops > np.array(list(observation.values()))[:, None]).any(axis=0) & timed
    names = (graph.names[node] for node in np.lexsort((hops.sum(axis=0), hops.max(axis=0), too_far)))
    return [name for name in names if name not in observation]


def main() -> None:
    rows = []
    for name, graph, cascades in from_command_line(__doc__, count=15):
        for sigma in SIGMAS:
            for seed, cascade in enumerate(cascades):
                seen = hide(cascade, sigma, seed=seed, hide_source=True)
                rankings = {
                    "Jordan centre": jordan_centres(graph, seen, timed=False),
                    "Jordan centre, in time": jordan_centres(graph, seen, timed=True),
                    **{
                        solver: solve(graph, seen, solver, sigma=sigma, time_limit=None).source_ranking
                        for solver in ("wpct", "posterior")
                    },
                }
                for method, ranking in rankings.items():
                    first, top_five = (cascade.sources[0] in ranking[:length] for length in (1, 5))
                    rows.append(
                        {"network": name, "sigma": sigma, "method": method, "first": first, "top five": top_five}
                    )
    table = pd.DataFrame(rows)
    for by in ("network", "sigma"):
        shares = table.pivot_table(["first", "top five"], "method", by, margins=True, sort=False)
        show(f"Share of {len(table) // table.method.nunique()} cases, by {by}", shares.drop("All"))


if __name__ == "__main__":
    main()
