"""What the timed solver assumed and estimated, beside its forest."""

import math
from collections.abc import Mapping

import numpy as np

from cascinfer.data.graph import Node
from cascinfer.data.sampled import LEAST_LINKS, MOST_RATIO, Timing
from cascinfer.solvers.timed.problem import Estimate, TimedProblem
from cascinfer.support.arrays import Floats, Ints

# Two fitted numbers only approximate the edges, and more cases do not mend that. So however well the draws agree, the
# number hidden may be off by this share.
FITTED_DOUBT = 0.5


def timing_of(
    problem: TimedProblem,
    estimate: Estimate,
    ranges: Mapping[Node, tuple[float, float]],
    parents: Mapping[Node, Node],
    unlinked: tuple[Node, ...],
) -> Timing:
    from cascinfer.solvers.shared.chains import AGREEMENT

    ties, edges, (low, high) = problem.graph.ties, float(estimate.through.sum()), estimate.interval_range
    shares = zip(ties.kinds, (estimate.through / edges).tolist(), strict=True) if ties and edges else ()
    sigma, sigma_range = _estimated_sigma(problem, estimate) if problem.sigma is None else (problem.sigma, None)
    return Timing(
        clock=problem.clock,
        ranges=ranges,
        interval=problem.interval or (estimate.interval if edges else None),
        interval_estimated=problem.interval is None,
        interval_determined=bool(problem.interval) or (edges >= LEAST_LINKS and high <= MOST_RATIO * low),
        lag=estimate.lag if problem.fits_lag else problem.lag or None,
        lag_estimated=problem.fits_lag,
        missing_share=estimate.through_unlisted / ((edges + estimate.through_unlisted) or 1),
        sigma=sigma,
        sigma_estimated=problem.sigma is None,
        sigma_range=sigma_range,
        fit=estimate.fit,
        chains_agree=estimate.disagreement <= AGREEMENT,
        disagreement=estimate.disagreement,
        backwards=_backwards(problem, parents),
        unlinked=unlinked,
        tie_shares=dict(sorted(shares, key=lambda share: -share[1])),
    )


def recorded_gaps(problem: TimedProblem) -> tuple[Ints, Ints, Floats]:
    """The arcs that leave seen nodes, their tails, and the time from tail to head: NaN unless both are dated."""
    out, recorded = problem.graph.out, np.full(len(problem.graph), np.nan)
    recorded[problem.nodes] = problem.times
    arcs, tails = out.arcs_of(problem.nodes)
    return arcs, tails, recorded[out.neighbour[arcs]] - recorded[tails]


def _backwards(problem: TimedProblem, parents: Mapping[Node, Node]) -> tuple[tuple[Node, Node], ...]:
    graph, (arcs, tails, gaps) = problem.graph, recorded_gaps(problem)
    heads = graph.out.neighbour[arcs].astype(np.int64)
    suspect, forwards = gaps < 0, gaps > 0
    if graph.contacts:  # Anyone may write to somebody who heard it first.
        suspect &= np.diff(graph.contacts.start)[arcs] == 0
    tails, heads, listed = tails[suspect], heads[suspect], heads[forwards] * len(graph) + tails[forwards]
    one_way = ~np.isin(tails * len(graph) + heads, listed)
    pairs = ((graph.names[u], graph.names[v]) for u, v in zip(tails[one_way], heads[one_way], strict=True))
    return tuple((u, v) for u, v in pairs if parents.get(v) != u)


def _estimated_sigma(problem: TimedProblem, estimate: Estimate) -> tuple[float, tuple[float, float]]:
    drawn = [len(nodes) - len(problem.nodes) for nodes, _, _ in estimate.draws] or [0]
    mean = max(0.0, estimate.hidden)
    low, high = np.quantile(drawn, [0.05, 0.95]).tolist()
    doubt = FITTED_DOUBT * mean if estimate.fit else 0.0
    low = max(0.0, mean - math.hypot(max(0.0, mean - low), doubt / (1 + FITTED_DOUBT)))
    high = mean + math.hypot(max(0.0, high - mean), doubt)
    hidden = np.array([mean, low, high]) + problem.implied
    sigma, low, high = (hidden / (hidden + problem.seen_count)).tolist()
    return sigma, (low, high)
