"""Learning from a share of a dataset's cascades, so that the others can be scored fairly."""

from collections import Counter
from dataclasses import dataclass, replace

from cascinfer.data.cascade import Cascade
from cascinfer.data.graph import Node
from cascinfer.errors import InputError
from cascinfer.learning import SMOOTHING, Learned, fit
from cascinfer.metrics import Counts, count
from cascinfer.session.case import Case, taught_the_graph
from cascinfer.session.solved import solve_or_explain
from cascinfer.session.starting import TIMED, suits_timed
from cascinfer.session.workspace import Dataset, Settings
from cascinfer.support.control import Control
from cascinfer.support.randomness import random_generator

HIDDEN_SHARE = 0.5
_MOST_TRIED = 12
# With fewer nodes, hiding half of them leaves nothing to go by.
_SMALLEST_TRIED = 4


@dataclass(frozen=True)
class Trial:
    """How well the hidden nodes of some held-out cascades were found, pooled."""

    solver: str
    cascades: int
    before: Counts
    after: Counts
    # With no network: naming those who took part most often, as many as were hidden.
    activity: Counts


def learn_from_share(
    dataset: Dataset,
    share: float,
    *,
    hold_out: str | None = None,
    seed: int = 0,
    smoothing: float = SMOOTHING,
    cut_off: bool = False,
    control: Control | None = None,
) -> tuple[Dataset, Learned]:
    """Learn from a random share of the cascades, with the one named hold_out as the last to be taken.

    The new dataset names them, and experiments score only the others.
    """
    by_name = sorted(dataset.cascades, key=lambda cascade: cascade.name)
    shuffled = [by_name[position] for position in random_generator(seed).permutation(len(by_name))]
    shuffled.sort(key=lambda cascade: cascade.name == hold_out)
    seen = shuffled[: share_size(len(shuffled), share)]
    learned = fit(dataset.graph, seen, smoothing=smoothing, cut_off=cut_off, control=control)
    return replace(dataset, graph=learned.graph, learned_from=frozenset(cascade.name for cascade in seen)), learned


def share_size(cascades: int, share: float) -> int:
    """How many cascades a share is: at least one, and below a share of 1 never all of several."""
    if not 0 < share <= 1:
        raise InputError(f"The share of cascades to learn from is {share!r}; it must be above 0 and at most 1.")
    return cascades if share == 1 else max(1, min(cascades - 1, round(share * cascades)))


def try_held_out(before: Dataset, after: Dataset, chosen: Settings, control: Control) -> Trial | None:
    """Hide half of each of a few cascades that neither dataset learned from, and solve them on both networks.

    Returns None if there is no such cascade, or if it was cancelled.
    """
    if not (tried := _fair_cascades(before, after)):
        return None
    solver = TIMED if suits_timed(after, Settings(tried[0].name)) else "posterior"
    settings = Settings(
        sigma=HIDDEN_SHARE, solver=solver, time_limit=chosen.time_limit, interval=chosen.interval, lag=chosen.lag
    )
    keenest = _by_activity(after)
    old = new = guess = Counts()
    for number, cascade in enumerate(tried, 1):
        control.progress = f"{number} of {len(tried)}"
        old_case, new_case = (Case.of(data, replace(settings, cascade=cascade.name)) for data in (before, after))
        old += _solved(cascade, old_case, control)
        new += _solved(cascade, new_case, control)
        guess += _guessed(cascade, new_case, keenest)
        if control.cancelled.is_set():
            return None
    return Trial(solver, len(tried), old, new, guess)


def _solved(truth: Cascade, case: Case, control: Control) -> Counts:
    # The solver gets a control of its own, so that its progress does not overwrite the count.
    return count(truth, case.observation, solve_or_explain(case, Control(control.cancelled)))


def _by_activity(dataset: Dataset) -> list[Node]:
    taught = (cascade for cascade in dataset.cascades if taught_the_graph(dataset, cascade))
    activity = Counter(node for cascade in taught for node in cascade.reached)
    return sorted(activity, key=lambda node: (-activity[node], str(node)))


def _guessed(truth: Cascade, case: Case, keenest: list[Node]) -> Counts:
    seen = set(case.observation.reached)
    hidden = set(truth.reached) - seen
    guessed = [node for node in keenest if node not in seen][: len(hidden)]
    return Counts(hidden=len(hidden), guessed=len(guessed), hits=len(hidden.intersection(guessed)))


def _fair_cascades(before: Dataset, after: Dataset) -> list[Cascade]:
    fair = [
        cascade
        for cascade in after.cascades
        if len(cascade) >= _SMALLEST_TRIED and not any(taught_the_graph(one, cascade) for one in (before, after))
    ]
    return [fair[position] for position in random_generator(0).permutation(len(fair))[:_MOST_TRIED]]
