"""The choices with which a dataset opens, and which of the earlier ones carry over to it."""

from dataclasses import replace

from cascinfer.data.cascade import Cascade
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
    if same_scale and _sightings(before) == _sightings(after):
        # The same cases, on another network or read again.
        chosen = replace(chosen, unreached=frozenset(node for node in chosen.unreached if node in new.graph))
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


def _sightings(workspace: Workspace) -> object:
    record = record_for(workspace.dataset, workspace.settings)
    return record and (record.times, record.undated)
