"""What a reader must know before believing a sweep's curves."""

from collections.abc import Iterator

import pandas as pd

from cascinfer.clocks.clock import spell_length
from cascinfer.experiments.plan import Plan
from cascinfer.experiments.summary import no_tree_shares, percent
from cascinfer.session.case import taught_the_graph
from cascinfer.session.true_trees import is_only_true_trees
from cascinfer.session.workspace import Dataset
from cascinfer.solvers.registry import SOLVERS


def of_sweep(dataset: Dataset, plan: Plan, table: pd.DataFrame) -> list[str]:
    return [*_of_answers(plan, table), *(() if plan.study == "speed" else _of_data(dataset, plan))]


def of_treeless(plan: Plan, table: pd.DataFrame) -> str:
    if not no_tree_shares(table):
        return ""
    effect = "Their times count too." if plan.study == "speed" else "They cost recall, but not precision."
    return f"No tree was found in {percent(table.weight.isna().mean())} of the {len(table):,} cases. {effect}"


def _of_answers(plan: Plan, table: pd.DataFrame) -> Iterator[str]:
    if len(failed := table[table.status == "error"]):
        first = failed.iloc[0]
        yield (
            f"{len(failed):,} of {len(table):,} cases failed, and count as having no tree. The first was "
            f"{first.solver} on {first.cascade} at σ {first.sigma:g}, seed {first.seed}. {first.error}"
        )
    if treeless := of_treeless(plan, table):
        yield treeless
    if plan.study != "speed" and (late := table.timed_out.sum()):
        yield (
            f"{late:,} of {len(table):,} cases ran into the limit of {plan.time_limit:g} s. "
            "Their best tree so far is scored, and may differ from run to run."
        )


def _of_data(dataset: Dataset, plan: Plan) -> Iterator[str]:
    cascades = dataset.cascades
    if all(cascade.parents is None for cascade in cascades):
        yield "These cascades do not say who reached whom, so the edge scores are undefined."
    if is_only_true_trees(dataset):
        yield "The network is only the true trees, so there is no wrong turn to take and high scores mean nothing."
    uses_steps = not all(SOLVERS[name].uses_times for name in plan.solvers)
    if uses_steps and any(cascade.clock and cascade.parents is not None for cascade in cascades):
        rival = "; the timed solver gets only the times" if plan.uses_times else ""
        yield f"The solvers that work in steps are given the true generations, which real records lack{rival}."
    if uses_steps and (clock := cascades[0].clock) and clock.step_length:
        length = spell_length(clock.step_length, clock.unit) if clock.unit else clock.span(clock.step_length)
        yield f"The solvers that work in steps get the times rounded to steps of {length}."
    if plan.delay and plan.uses_times and dataset.has_dated_cascades:
        yield "The delay is in steps and leaves the times as they are, so the timed solver does not feel it."
    if seen := sum(taught_the_graph(dataset, cascade) for cascade in cascades):
        yield f"Not scored: the {seen:,} cascades that the probabilities were learned from."
