"""The choices with which a dataset opens, and which of the earlier ones carry over to it."""

from dataclasses import replace

from cascinfer.data.cascade import Cascade
from cascinfer.data.graph import Node
from cascinfer.data.observation import Observation
from cascinfer.session.case import clock_for, has_real_times, record_for, taught_the_graph
from cascinfer.session.workspace import Dataset, Settings, Workspace

TIMED = "timed"


def without_marks(chosen: Settings) -> Settings:
    """Take back all that was done by hand to nodes and links."""
    return replace(chosen, hidden=frozenset(), revealed=frozenset(), unreached=frozenset(), known=(), ruled_out=())


def suits_timed(dataset: Dataset, chosen: Settings) -> bool:
    """Whether the data says more than steps can: real times, dated links, or facts about its nodes."""
    record = record_for(dataset, chosen)
    return has_real_times(dataset, chosen) or dataset.graph.contacts is not None or bool(record and record.facts)


def first_settings(dataset: Dataset, interval: tuple[float, float] | None = None, lag: float | None = None) -> Settings:
    """The defaults for a dataset whose interval and lag may be known."""
    chosen = Settings(interval=interval, lag=lag)
    return replace(chosen, solver=TIMED) if suits_timed(dataset, chosen) else chosen


def carried_over(before: Workspace, new: Dataset, first: Settings) -> Settings:
    """Return the settings after a switch to other data. first holds its defaults and the cascade asked for."""
    chosen = replace(before.settings, cascade=_fair_cascade(new, first))
    after = Workspace(new, chosen)
    same_scale, was_timed = _scale(before) == _scale(after), suits_timed(before.dataset, before.settings)
    added = _cases_added(before, after)
    if same_scale and added is not None:
        # The same cases: on another network, read again, or with more of them.
        chosen = replace(chosen, unreached=frozenset(node for node in chosen.unreached - added if node in new.graph))
        return replace(chosen, solver=TIMED) if suits_timed(new, chosen) and not was_timed else chosen
    chosen = replace(without_marks(chosen), missed=None)
    if not (same_scale and new.graph is before.dataset.graph):
        chosen = replace(chosen, interval=first.interval, lag=first.lag)
    if suits_timed(new, chosen):
        return replace(chosen, solver=TIMED, delay=0, hide_source=False)
    return replace(chosen, solver=Settings.solver) if chosen.solver == TIMED and was_timed else chosen


def held_out_cascade(dataset: Dataset) -> str | None:
    """The first cascade that the probabilities were not learned from."""
    return next((cascade.name for cascade in dataset.cascades if not taught_the_graph(dataset, cascade)), None)


def _fair_cascade(dataset: Dataset, asked: Settings) -> str | None:
    record = record_for(dataset, asked)
    if isinstance(record, Cascade) and taught_the_graph(dataset, record):
        return held_out_cascade(dataset) or asked.cascade
    return asked.cascade


def _scale(workspace: Workspace) -> object:
    clock = clock_for(workspace.dataset, workspace.settings)
    return clock and (clock.unit, clock.dated)


def _cases_added(before: Workspace, after: Workspace) -> set[Node] | None:
    """None if these are other cases, and not the earlier ones or a longer list of them."""
    old, new = (record_for(workspace.dataset, workspace.settings) for workspace in (before, after))
    if (old and (old.times, old.undated)) == (new and (new.times, new.undated)):
        return set()
    if not (isinstance(old, Observation) and isinstance(new, Observation)):
        return None
    # Without dates, two outbreaks may well both begin with node 1 at time 0.
    has_dates = bool(old.times and old.clock and old.clock.dated)
    is_comparable = has_dates or before.dataset.graph is after.dataset.graph
    holds_all = old.times.items() <= new.times.items() and set(old.reached) <= set(new.reached)
    return set(new.reached).difference(old.reached) if is_comparable and holds_all else None
