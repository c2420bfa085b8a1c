"""From a sweep's table to the paper's figures. Undefined scores are NaN."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from cascinfer.experiments.plan import Plan
from cascinfer.experiments.scoring import COUNTS, TIME_COUNTS
from cascinfer.metrics import METRICS, TIME_ERROR, Metric
from cascinfer.solvers.registry import SOLVERS
from cascinfer.support.arrays import Floats, Ints

SCORES = METRICS | {
    "no_tree": Metric("No tree", "The share of cases in which the solver returned no tree.", ("no_tree",), ("cases",)),
    "timed_out": Metric("Out of time", "The share of cases that ran into the time limit.", ("timed_out",), ("cases",)),
    "time_error": TIME_ERROR,
}
RESAMPLES = 500
_TALLIES = [*COUNTS, "no_tree", "timed_out", "cases"]
_MOST_DEPTH_COLUMNS = 6


def scores_in(table: pd.DataFrame) -> dict[str, Metric]:
    """The scores that this table has the counts for."""
    return {name: metric for name, metric in SCORES.items() if metric is not TIME_ERROR or name in table}


def score_for(solver: str, score: str) -> str:
    """A solver that estimates times is judged by their error, and the others by the right step."""
    if score not in ("prec_v", "time_error"):
        return score
    return "time_error" if SOLVERS[solver].uses_times else "prec_v"


def with_time_error(scores: Sequence[str], table: pd.DataFrame) -> list[str]:
    """Return the scores that stand for these among the table's solvers."""
    solvers = [name for name in SOLVERS if name in set(table.solver.unique())]
    return list(dict.fromkeys(score_for(solver, score) for score in scores for solver in solvers))


def pooled(table: pd.DataFrame, by: Sequence[str]) -> pd.DataFrame:
    """Score each group from the sums of its counts, as the paper does."""
    sums = _tallied(table).groupby(list(by), sort=False)[_TALLIES].sum()
    scores = {name: _ratio(sums.to_numpy(float), metric) for name, metric in scores_in(table).items()}
    return sums[["cases"]].assign(**scores).reset_index()


def curves(table: pd.DataFrame, x: str, scores: Sequence[str] | None = None) -> pd.DataFrame:
    """Return the pooled scores by solver and x, each with the ends of its 95% band as NAME_low and NAME_high.

    The band comes from drawing whole cascades with replacement, since one cascade's repetitions are not independent.
    """
    points = pooled(table, ["solver", x])
    resampled = _resampled(table, table.groupby(["solver", x], sort=False).ngroup().to_numpy())
    several = table.cascade.nunique() > 1
    for name in scores or scores_in(table):
        band = pd.DataFrame(_ratio(resampled, SCORES[name])).quantile([0.025, 0.975]).to_numpy()
        points[f"{name}_low"], points[f"{name}_high"] = band if several else (np.nan, np.nan)
    return points.sort_values(x, kind="stable", ignore_index=True)


def leads_surely(table: pd.DataFrame, first: str, second: str, score: str) -> bool:
    """Whether the first solver's lead in this score holds in 97.5% of the redrawings of the cascades."""
    both = table[table.solver.isin([first, second])]
    scores = np.nan_to_num(_ratio(_resampled(both, (both.solver == second).to_numpy(int)), SCORES[score]))
    return both.cascade.nunique() > 1 and bool(np.mean(scores[:, 0] > scores[:, 1]) >= 0.975)


def _resampled(table: pd.DataFrame, group: Ints) -> Floats:
    """Draw whole cascades with replacement. Return the tallies by drawing and by the rows' group."""
    cascade, names = pd.factorize(table.cascade)
    sums = np.zeros((len(names), group.max() + 1, len(_TALLIES)))
    np.add.at(sums, (cascade, group), _tallied(table)[_TALLIES].to_numpy(float))
    draws = np.random.default_rng(0).multinomial(len(names), np.full(len(names), 1 / len(names)), RESAMPLES)
    # einsum, as BLAS would wake a thread on every core while the workers need them.
    return np.einsum("rc,cpt->rpt", draws.astype(float), sums)


def by_depth(table: pd.DataFrame, sigma: float) -> pd.DataFrame:
    """The paper's Table I: prec_v and prec_e, and any time error, by solver and by the true cascade's depth."""
    rows = _with_depth_groups(table)
    cells = pooled(rows[rows.sigma == sigma], ["depth", "solver"])
    return cells.filter(["depth", "solver", "cases", "prec_v", "prec_e", "time_error"])


def no_tree_shares(table: pd.DataFrame) -> dict[str, float]:
    """For each solver that ever had no tree, the share of its cases."""
    shares = table.weight.isna().groupby(table.solver, sort=False).mean()
    return shares[shares > 0].to_dict()


def percent(share: float) -> str:
    """Spell a share so that only none is 0% and only all is 100%."""
    return "under 1%" if 0 < share < 0.005 else "over 99%" if 0.995 <= share < 1 else f"{share:.0%}"


def bfs_dag_shares(table: pd.DataFrame) -> pd.DataFrame:
    """By depth: the share of cascades wholly inside the BFS DAG, and of their nodes that a shortest path reached."""
    cascades = _with_depth_groups(table).drop_duplicates("cascade")
    cascades = cascades.assign(cascades=1, inside=cascades.on_shortest_path == cascades["size"])
    sums = cascades.groupby("depth", sort=False)[["cascades", "inside", "on_shortest_path", "size"]].sum()
    return (
        sums[["cascades"]]
        .assign(cascades_inside=sums.inside / sums.cascades, nodes_inside=sums.on_shortest_path / sums["size"])
        .reset_index()
    )


def times(table: pd.DataFrame, x: str, sigma: float) -> pd.DataFrame:
    """Return the speed study's median seconds and their quartiles against "size" (at this sigma) or "sigma"."""
    rows = table[table.sigma == sigma] if x == "size" else table[table["size"] == fixed_size(table)]
    points = rows.groupby(["solver", x], sort=False).agg(
        cases=("seconds", "size"),
        timed_out=("timed_out", "sum"),
        seconds=("seconds", "median"),
        seconds_low=("seconds", lambda seconds: seconds.quantile(0.25)),
        seconds_high=("seconds", lambda seconds: seconds.quantile(0.75)),
    )
    return points.reset_index().sort_values(x, kind="stable", ignore_index=True)


def fixed_size(table: pd.DataFrame) -> int:
    """The size at which the speed study varies sigma, which is the one that it begins with."""
    return int(table["size"].iloc[0])


def where_bounded_lead(points: pd.DataFrame, score: str) -> list[int]:
    """Of the late study's curves, return the delays at which the best bounded solver beats the best perfect one."""
    points = points[[not SOLVERS[name].uses_times for name in points.solver]]
    merit = points[score] if score in METRICS else -points[score]
    best = merit.groupby([points.delay, points.solver.map(lambda name: SOLVERS[name].bounded)]).max().unstack()
    bounded, perfect = best.reindex(columns=[True, False]).to_numpy(float).T
    return best.index[bounded > perfect].tolist()


def numbers(table: pd.DataFrame, plan: Plan) -> pd.DataFrame:
    """The points of a study's curves, as a table to read."""
    if plan.study != "speed":
        return pooled(table, [plan.varied, "solver"]).sort_values(plan.varied, kind="stable", ignore_index=True)
    by_size = times(table, "size", plan.sigma).assign(sigma=plan.sigma)
    both = pd.concat([by_size, times(table, "sigma", plan.sigma).assign(size=fixed_size(table))])
    columns = ["size", "sigma", "solver", "cases", "timed_out", "seconds", "seconds_low", "seconds_high"]
    return both[columns].drop_duplicates(ignore_index=True)


def typical_case(cases: pd.DataFrame, score: str) -> pd.Series:
    """Of one point's cases, return the one whose own score is nearest to the pooled score."""
    tallies = _tallied(cases)[_TALLIES].to_numpy(float)
    # Someone who clicks a share of failures wants to see one.
    target = 1.0 if SCORES[score].bottom == ("cases",) else _ratio(tallies.sum(axis=0), SCORES[score])
    distance = np.nan_to_num(abs(_ratio(tallies, SCORES[score]) - target), nan=np.inf)
    return cases.iloc[int(distance.argmin())]


def _tallied(table: pd.DataFrame) -> pd.DataFrame:
    return table.assign(no_tree=table.weight.isna(), cases=1, **{name: 0 for name in TIME_COUNTS if name not in table})


def _ratio(tallies: Floats, metric: Metric) -> Floats:
    top, bottom = (tallies[..., [_TALLIES.index(n) for n in names]].sum(-1) for names in (metric.top, metric.bottom))
    return top / np.where(bottom > 0, bottom, np.nan)


def _with_depth_groups(table: pd.DataFrame) -> pd.DataFrame:
    """Sort by depth and turn it into a label. Many depths are merged into ranges of about as many cascades each."""
    depths = np.sort(table.drop_duplicates("cascade").depth.to_numpy())
    distinct = np.unique(depths)
    group = distinct
    if len(distinct) > _MOST_DEPTH_COLUMNS:
        group = np.searchsorted(depths, distinct) * _MOST_DEPTH_COLUMNS // len(depths)
    labels: dict[int, str] = {}
    for number in np.unique(group):
        members = distinct[group == number]
        labels |= dict.fromkeys(members, f"{members[0]}–{members[-1]}" if len(members) > 1 else str(members[0]))
    return table.sort_values("depth", kind="stable").assign(depth=lambda rows: rows.depth.map(labels))
