"""From the chains' samples to probabilities, times, whole cascades and what was fitted."""

import math
from collections.abc import Sequence

import numpy as np

from cascinfer.data.sampled import Fit
from cascinfer.solvers.shared.chains import disagreement
from cascinfer.solvers.timed.kernel.chain import ABSENT
from cascinfer.solvers.timed.model.hazards import TYPICAL_POWER
from cascinfer.solvers.timed.model.network import Arcs, Layout
from cascinfer.solvers.timed.model.scale import Scale
from cascinfer.solvers.timed.problem import OUTSIDE, Estimate, TimedProblem
from cascinfer.solvers.timed.sampling import Runner, Snapshot
from cascinfer.support.arrays import Floats, Ints, ranges, sums_by

# A parent is left out if it has less than this share of its child's probability.
LEAST_PARENT = 0.001
# Of a time's samples, these points give its range and its estimate.
POINTS = np.array([0.05, 0.5, 0.95])
MOST_DRAWS = 200
# The fit is reported only if more than this share of the seen nodes' edges lead to others.
LEAST_SPARED = 0.05


def summarise(problem: TimedProblem, runners: Sequence[Runner], finished: bool) -> Estimate:
    scale, samples = Scale.of(problem), sum(runner.kept for runner in runners)
    out, _, network = layout = runners[0].graph
    visits = np.sum([runner.tally.reached for runner in runners], axis=0)
    nodes = np.flatnonzero(visits)
    parents, edges = _parents(problem, runners, nodes, visits)
    events = np.hstack([[runner.tally.reached[nodes] for runner in runners], edges])

    snapshots = [snapshot for runner in runners for snapshot in runner.snapshots]
    totals = np.array([snapshot.totals for snapshot in snapshots])
    mean_times = sum(runner.tally.time[nodes] for runner in runners) / visits[nodes]
    times = scale.outward(_time_points(nodes, mean_times, snapshots))
    through = np.mean([snapshot.through for snapshot in snapshots], axis=0)
    return Estimate(
        dict(zip(nodes.tolist(), (visits[nodes] / samples).tolist(), strict=True)),
        parents,
        dict(zip(nodes.tolist(), map(tuple, times.tolist()), strict=True)),
        *_interval(scale, totals["edges"], totals["delay"], totals["delay_squared"]),
        rates=np.mean([snapshot.rates for snapshot in snapshots], axis=0)[: network.listed_kinds],
        through=through[: network.listed_kinds],
        through_unlisted=float(through[network.listed_kinds :].sum()),
        hidden=float(visits.sum() / samples - len(problem.nodes)),
        lag=float(np.median(totals["lag"]) * scale.unit),
        fit=_fit(problem, layout, snapshots),
        draws=_draws(problem, scale, out, snapshots),
        disagreement=disagreement(events / np.array([[runner.kept] for runner in runners])) if runners[1:] else 1.0,
        finished=finished,
    )


def _parents(
    problem: TimedProblem, runners: Sequence[Runner], nodes: Ints, visits: Floats
) -> tuple[dict[int, dict[int, float]], Floats]:
    """Return each node's parents, and by chain the tallies of those edges. A link that is not listed is the outside."""
    out, samples = runners[0].graph[0], sum(runner.kept for runner in runners)
    arcs, tails = _arcs_from(out, nodes)
    heads, is_listed = out.node[arcs], out.position[arcs] < problem.graph.edge_count
    edges = np.array([runner.tally.edges[arcs] for runner in runners])
    total = edges.sum(axis=0)
    outside = np.sum([runner.tally.outside for runner in runners], axis=0)
    outside += sums_by(heads[~is_listed], total[~is_listed], len(outside))
    parents = {
        node: {OUTSIDE: chance}
        for node, chance in zip(nodes.tolist(), (outside[nodes] / samples).tolist(), strict=True)
    }
    kept = is_listed & (total >= LEAST_PARENT * visits[heads]) & (visits[heads] > 0)
    for tail, head, chance in zip(
        tails[kept].tolist(), heads[kept].tolist(), (total[kept] / samples).tolist(), strict=True
    ):
        parents[head][tail] = chance
    return parents, edges[:, kept]


def _arcs_from(out: Arcs, nodes: Ints) -> tuple[Ints, Ints]:
    starts, stops = out.start[nodes], out.start[nodes + 1]
    return ranges(starts, stops), np.repeat(nodes, stops - starts)


def _draws(
    problem: TimedProblem, scale: Scale, out: Arcs, snapshots: Sequence[Snapshot]
) -> list[tuple[Ints, Ints, Floats]]:
    # The spare last place serves ABSENT.
    tails = np.append(np.repeat(np.arange(len(problem.graph), dtype=np.int32), np.diff(out.start)), ABSENT)
    tails[:-1][out.position >= problem.graph.edge_count] = OUTSIDE
    chosen = np.linspace(0, len(snapshots) - 1, min(MOST_DRAWS, len(snapshots))).round().astype(int)
    return [(one.nodes, tails[one.arcs], scale.outward(one.times)) for one in map(snapshots.__getitem__, chosen)]


def _fit(problem: TimedProblem, layout: Layout, snapshots: Sequence[Snapshot]) -> Fit | None:
    out, _, network = layout
    arcs = _arcs_from(out, problem.nodes)[0]
    arcs = arcs[out.position[arcs] < problem.graph.edge_count]
    # In a list of cases' contacts with each other every link seems to work, because those who were spared are left out.
    spared = np.count_nonzero(~np.isin(out.node[arcs], problem.nodes))
    if not network.fits_power or spared <= LEAST_SPARED * len(arcs):
        return None
    rates = np.mean([snapshot.pattern_rates for snapshot in snapshots], axis=0)
    chances = 1 - (1 - out.probability[arcs]) ** rates[out.pattern[arcs]]
    return Fit(float(chances.mean()), TYPICAL_POWER + float(np.mean([one.totals["power"] for one in snapshots])))


def _time_points(nodes: Ints, means: Floats, snapshots: Sequence[Snapshot]) -> Floats:
    """Each node's mean counts as one more sample, so that a node that no snapshot caught has a time too."""
    owners = np.concatenate([nodes, *(snapshot.nodes for snapshot in snapshots)])
    times = np.concatenate([means, *(snapshot.times for snapshot in snapshots)])
    counts = np.bincount(owners)[nodes]
    # One sort of a key that orders by owner and then by time is several times quicker than lexsort.
    ordered = times[np.argsort(owners + (times - times.min()) / (1.001 * np.ptp(times) + 1e-12))]
    firsts = np.cumsum(counts) - counts
    return ordered[firsts[:, None] + np.rint(POINTS * (counts[:, None] - 1)).astype(np.int64)]


def _interval(
    scale: Scale, edges: Floats, delays: Floats, squares: Floats
) -> tuple[tuple[float, float], tuple[float, float]]:
    """Takes for each drawn tree its number of edges, and the sums of their delays and of the squares."""
    if not edges.any():
        return (math.nan, math.nan), (0.0, math.inf)
    mean = delays.sum() / edges.sum()
    deviation = math.sqrt(max(0.0, squares.sum() / edges.sum() - mean**2))
    low, high = np.quantile(delays[edges > 0] / edges[edges > 0], POINTS[[0, 2]]) * scale.unit
    return (float(mean * scale.unit), deviation * scale.unit), (float(low), float(high))
