"""The cases of the speed study: cascades simulated on the graph and stopped at a size, as in the paper."""

from cascinfer.cascade import Cascade
from cascinfer.control import Control
from cascinfer.errors import InputError
from cascinfer.experiments.plan import Plan, Trial
from cascinfer.graph import Graph
from cascinfer.simulation import simulate
from cascinfer.workspace import Dataset

SIZES = range(30, 241, 30)
# The size at which sigma is varied.
FIXED_SIZE = 100
# A smaller graph gets smaller cascades, in proportion.
ROOMY_GRAPH = 2 * SIZES[-1]


def timing_trials(dataset: Dataset, plan: Plan, control: Control) -> tuple[Dataset, list[Trial], list[str]]:
    """Return the dataset with simulated cascades for its own, the trials, and notices of sizes out of reach."""
    scale = min(1.0, len(dataset.graph) / ROOMY_GRAPH)
    fixed, *sizes = (max(2, round(size * scale)) for size in (FIXED_SIZE, *SIZES))
    cascades, notices = _simulate_sizes(dataset.graph, sorted({fixed, *sizes}), plan.seeds, control)
    reached = sorted({size for size, _ in cascades})
    fixed = min(fixed, max(reached, default=0))
    points = [(fixed, sigma) for sigma in plan.sigmas] + [(size, plan.sigma) for size in reached]
    trials = [
        (cascades[size, seed].name, sigma, plan.delay, seed)
        for seed in plan.seeds
        for size, sigma in dict.fromkeys(points)
        if (size, seed) in cascades
    ]
    return Dataset(dataset.name, dataset.graph, tuple(cascades.values())), trials, notices


def _simulate_sizes(
    graph: Graph, sizes: list[int], seeds: range, control: Control
) -> tuple[dict[tuple[int, int], Cascade], list[str]]:
    cascades: dict[tuple[int, int], Cascade] = {}
    for size in sizes:
        control.progress = f"simulating cascades of {size} nodes"
        for seed in seeds:
            if control.stopped():
                return cascades, []
            try:
                cascades[size, seed] = simulate(
                    graph, size=size, min_size=size, seed=seed * ROOMY_GRAPH + size, name=f"simulated-{size}-{seed}"
                )
            except InputError as error:
                if not cascades:
                    raise
                return cascades, [f"The sizes stop at {max(cascades)[0]} nodes. {error}"]
    return cascades, []
