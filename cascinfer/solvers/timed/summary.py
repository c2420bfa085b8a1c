"""From the chains' samples to probabilities, times and the interval."""

import math
from collections.abc import Sequence

import numpy as np

from cascinfer.solvers.shared.chains import disagreement
from cascinfer.solvers.timed.model import Scale
from cascinfer.solvers.timed.problem import OUTSIDE, Estimate, TimedProblem
from cascinfer.solvers.timed.sampling import Runner, Snapshot
from cascinfer.support.arrays import Floats, Ints

# A parent is left out if it has less than this share of its child's probability.
LEAST_PARENT = 0.001
# Of a time's samples, these points give its range and its estimate.
POINTS = np.array([0.05, 0.5, 0.95])


def summarise(problem: TimedProblem, runners: Sequence[Runner], finished: bool) -> Estimate:
    scale, samples = Scale.of(problem), sum(runner.kept for runner in runners)
    visits = np.sum([runner.tally.reached for runner in runners], axis=0)
    nodes = np.flatnonzero(visits)
    arcs, tails = problem.graph.out.arcs_of(nodes)
    heads = problem.graph.out.neighbour[arcs]
    edges = np.array([runner.tally.edges[arcs] for runner in runners])
    listed = (edges.sum(axis=0) >= LEAST_PARENT * visits[heads]) & (visits[heads] > 0)
    edges, tails, heads = edges[:, listed], tails[listed], heads[listed]
    outside = np.sum([runner.tally.outside[nodes] for runner in runners], axis=0) / samples
    parents = {node: {OUTSIDE: chance} for node, chance in zip(nodes.tolist(), outside.tolist(), strict=True)}
    for tail, head, chance in zip(tails.tolist(), heads.tolist(), (edges.sum(axis=0) / samples).tolist(), strict=True):
        parents[head][tail] = chance

    snapshots = [snapshot for runner in runners for snapshot in runner.snapshots]
    mean_times = sum(runner.tally.time[nodes] for runner in runners) / visits[nodes]
    times = scale.origin + scale.unit * _time_points(nodes, mean_times, snapshots)
    events = np.hstack([[runner.tally.reached[nodes] for runner in runners], edges])
    interval, interval_range = _interval(scale, snapshots)
    return Estimate(
        dict(zip(nodes.tolist(), (visits[nodes] / samples).tolist(), strict=True)),
        parents,
        dict(zip(nodes.tolist(), map(tuple, times.tolist()), strict=True)),
        interval,
        interval_range,
        np.mean([snapshot.rates for snapshot in snapshots], axis=0),
        np.mean([snapshot.through for snapshot in snapshots], axis=0),
        float(visits.sum() / samples - len(problem.nodes)),
        disagreement(events / np.array([[runner.kept] for runner in runners])) if runners[1:] else 1.0,
        finished,
    )


def _time_points(nodes: Ints, means: Floats, snapshots: Sequence[Snapshot]) -> Floats:
    """Each node's mean counts as one more sample, so that a node that no snapshot caught has a time too."""
    owners = np.concatenate([nodes, *(snapshot.nodes for snapshot in snapshots)])
    times = np.concatenate([means, *(snapshot.times for snapshot in snapshots)])
    counts = np.bincount(owners)[nodes]
    # One sort of a key that orders by owner and then by time is several times quicker than lexsort.
    ordered = times[np.argsort(owners + (times - times.min()) / (1.001 * np.ptp(times) + 1e-12))]
    firsts = np.cumsum(counts) - counts
    return ordered[firsts[:, None] + np.rint(POINTS * (counts[:, None] - 1)).astype(np.int64)]


def _interval(scale: Scale, snapshots: Sequence[Snapshot]) -> tuple[tuple[float, float], tuple[float, float]]:
    edges, delays, squares = np.array([snapshot.delays for snapshot in snapshots]).T
    if not edges.any():
        return (math.nan, math.nan), (0.0, math.inf)
    mean = delays.sum() / edges.sum()
    deviation = math.sqrt(max(0.0, squares.sum() / edges.sum() - mean**2))
    low, high = np.quantile(delays[edges > 0] / edges[edges > 0], POINTS[[0, 2]]) * scale.unit
    return (float(mean * scale.unit), deviation * scale.unit), (float(low), float(high))
