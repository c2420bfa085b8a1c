"""The cases of the speed study: cascades simulated on the graph and stopped at a size, as in the paper."""

from dataclasses import replace
from itertools import islice

import numpy as np

from cascinfer.data.cascade import Cascade
from cascinfer.data.graph import Graph
from cascinfer.errors import InputError
from cascinfer.experiments.plan import Plan, Trial
from cascinfer.session.workspace import Dataset
from cascinfer.simulation import simulate
from cascinfer.support.control import Control

SIZES = range(30, 241, 30)
# The size at which sigma is varied.
FIXED_SIZE = 100
# A smaller graph gets smaller cascades, in proportion.
ROOMY_GRAPH = 2 * SIZES[-1]
# Where cascades tend to die out, a big one from a random source can take thousands of attempts.
_RANDOM_ATTEMPTS = 100


def timing_trials(dataset: Dataset, plan: Plan, control: Control) -> tuple[Dataset, list[Trial], list[str]]:
    """Return the dataset with simulated cascades for its own, the trials, and a notice of sizes out of reach."""
    scale = min(1.0, len(dataset.graph) / ROOMY_GRAPH)
    fixed, *sizes = (max(2, round(size * scale)) for size in (FIXED_SIZE, *SIZES))
    control.progress = "simulating cascades"
    runs, reached = _long_runs(dataset.graph, sorted(set(sizes)), plan.seeds, control)
    fixed = min(fixed, reached[-1])
    points = dict.fromkeys([(fixed, sigma) for sigma in plan.sigmas] + [(size, plan.sigma) for size in reached])
    cascades = {(size, seed): _stopped_at(run, size) for seed, run in runs.items() for size, _ in points}
    trials = [(cascades[size, seed].name, sigma, plan.delay, seed) for seed in runs for size, sigma in points]
    notices = [f"Cascades on this graph die out too early for sizes above {reached[-1]}."] * (reached[-1] < sizes[-1])
    return Dataset(dataset.name, dataset.graph, tuple(cascades.values())), trials, notices


def _long_runs(graph: Graph, sizes: list[int], seeds: range, control: Control) -> tuple[dict[int, Cascade], list[int]]:
    """Simulate one cascade a seed, at the largest size that all can reach. Return them and the sizes up to it."""
    runs: dict[int, Cascade] = {}
    for seed in seeds:
        while seed not in runs and not control.stopped():
            try:
                runs[seed] = replace(_run_of(graph, sizes[-1], seed), name=f"simulated-{seed}")
            except InputError:
                if not (sizes := sizes[:-1]):
                    raise
    return runs, sizes


def _run_of(graph: Graph, size: int, seed: int) -> Cascade:
    """From a random source, as in the paper, or failing that from the strongest spreader."""
    for attempt in range(_RANDOM_ATTEMPTS):
        if len(run := simulate(graph, size=size, seed=seed * _RANDOM_ATTEMPTS + attempt)) == size:
            return run
    tails, _, probability = graph.edges()
    source = graph.names[np.bincount(tails, probability).argmax()]
    return simulate(graph, source=source, size=size, min_size=size, seed=seed)


def _stopped_at(run: Cascade, size: int) -> Cascade:
    """The simulator lists nodes in the order in which they were reached."""
    return Cascade.from_parents(
        f"{run.name}-at-{size}", run.sources, dict(islice((run.parents or {}).items(), size - 1))
    )
