"""Which solver did best, and by how much: the sentence with which Compare and Experiments open."""

from collections.abc import Callable, Mapping
from functools import partial

import pandas as pd

from cascinfer.data.result import Result
from cascinfer.experiments import summary
from cascinfer.experiments.plan import Plan
from cascinfer.metrics import count
from cascinfer.session.case import Case
from cascinfer.solvers.registry import SOLVERS
from cascinfer.support.wording import counted
from cascinfer.viz.headline.wording import percent

# Solver -> score -> its value, which is None or NaN where it is undefined.
Scores = Mapping[str, Mapping[str, float | None]]
_TASKS = {"f1": "the hidden nodes", "f1_e": "who reached whom"}


def of_comparison(case: Case, results: Mapping[str, Result | None]) -> str:
    """A result of None is one that has not run yet."""
    finished = {solver: result for solver, result in results.items() if result}
    trees = {solver: result for solver, result in finished.items() if result.has_tree}
    waiting = len(finished) < len(results)
    if not trees:
        return "" if waiting else "No solver here found a tree."
    if len(trees) == 1:
        only = SOLVERS[next(iter(trees))].label
        if len(results) == 1:
            return f"There is no other solver here to compare {only} with."
        return "" if waiting else f"Only {only} found a tree."
    if case.truth is None:
        return _agreement(case, trees)
    scores = {solver: count(case.truth, case.observation, result).scores() for solver, result in trees.items()}
    return "So far: " * waiting + _best_of(scores, _rankable(scores, case.truth.parents is not None))


def of_sweep(plan: Plan, table: pd.DataFrame) -> str:
    """The accuracy study is judged over all its cases, and the others at the far end of their axis."""
    if table.empty:
        return ""
    if plan.study == "speed":
        return _fastest(table)
    where = ""
    if plan.study == "late" and (delay := table.delay.max()):
        table = table[table.delay == delay]
        where = f"With sightings up to {counted(delay, 'step')} late: "
    scores = summary.pooled(table, ["solver"]).set_index("solver").to_dict("index")
    rankable = _rankable(scores, bool(table.true_edges.sum()))
    return where + _best_of(scores, rankable, partial(summary.leads_surely, table))


def _rankable(scores: Scores, knows_parents: bool) -> list[str]:
    """The scores on which some solver got something right."""
    names = ["f1", "f1_e"] if knows_parents else ["f1"]
    return [name for name in names if any(_value(own, name) for own in scores.values())]


def _value(scores: Mapping[str, float | None], name: str) -> float:
    """To the whole percent that is shown, so that no lead is claimed between figures that read the same."""
    value = scores[name]
    return 0.0 if value is None or pd.isna(value) else round(value, 2)


def _ranked(scores: Scores, name: str) -> list[str]:
    return sorted(scores, key=lambda solver: -_value(scores[solver], name))


def _leaders(scores: Scores, name: str) -> list[str]:
    top = max(_value(own, name) for own in scores.values())
    return [solver for solver, own in scores.items() if _value(own, name) == top]


def _best_of(scores: Scores, rankable: list[str], leads_surely: Callable[[str, str, str], bool] | None = None) -> str:
    if not rankable:
        return "No solver found anything that can be scored as right."
    name = rankable[0]
    leaders, ranked = _leaders(scores, name), _ranked(scores, name)
    task, top = _TASKS[name], percent(_value(scores[ranked[0]], name))
    if len(scores) == 1:
        return f"{_listed(leaders)} scores an F1 of {top} at finding {task}."
    if len(leaders) == len(scores):
        sentence = f"All did equally well at finding {task}, with an F1 of {top}"
    else:
        second = ranked[len(leaders)]
        against = f"{percent(_value(scores[second], name))} for {SOLVERS[second].label}"
        sentence = f"{_listed(leaders)} did best at finding {task}: F1 {top}, against {against}"
        if leads_surely and not leads_surely(leaders[0], second, name):
            sentence += ", a lead that may be chance"
    for other in rankable[1:]:
        there = _leaders(scores, other)
        if not set(leaders) & set(there):
            sentence += f"; at finding {_TASKS[other]}, {_listed(there)} did"
    return f"{sentence}."


def _listed(solvers: list[str]) -> str:
    *others, last = (SOLVERS[solver].label for solver in solvers)
    return f"{', '.join(others)} and {last}" if others else last


def _agreement(case: Case, trees: Mapping[str, Result]) -> str:
    seen = case.observation.reached
    children = [node for node in seen if any(node in result.parents for result in trees.values())]
    if not children:
        return "No solver gives any seen node a parent."
    agreed = sum(len({result.parents.get(node) for result in trees.values()}) == 1 for node in children)
    return (
        f"With no truth to score by, none can be called best; the {len(trees)} trees agree on the parent of "
        f"{agreed:,} of {counted(len(children), 'seen node')}."
    )


def _fastest(table: pd.DataFrame) -> str:
    size = table["size"].max()
    largest = table[table["size"] == size]
    # Giving up is quick, and no achievement.
    solved = largest[largest.weight.notna()]
    medians = solved.groupby("solver").seconds.median().sort_values()
    if medians.empty:
        return f"No solver found a tree for the cascades of {size:,} nodes."
    (first, least), (last, most) = next(iter(medians.items())), next(iter(medians[::-1].items()))
    sentence = f"On cascades of {size:,} nodes, {SOLVERS[first].label} "
    if first == last:
        return f"{sentence}finds a tree in {_duration(least)}."
    return (
        f"{sentence}finds a tree soonest, in {_duration(least)}, and {SOLVERS[last].label} last, in {_duration(most)}."
    )


def _duration(seconds: float) -> str:
    return f"{float(f'{seconds * 1_000:.2g}'):g} ms" if seconds < 0.995 else f"{seconds:,.1f} s"
