"""One inference case: the observation that a dataset and a user's settings make."""

from cascinfer.cascade import Cascade
from cascinfer.errors import InputError
from cascinfer.observation import Observation, delay, hide
from cascinfer.workspace import Dataset, Settings


def truth_for(dataset: Dataset, settings: Settings) -> Cascade | None:
    """Return the chosen cascade, or None if the case is an observation whose truth is unknown."""
    if settings.cascade is None:
        return dataset.cascades[0] if dataset.cascades and dataset.observation is None else None
    for cascade in dataset.cascades:
        if cascade.name == settings.cascade:
            return cascade
    raise InputError(f"{dataset.name} has no cascade named {settings.cascade!r}.")


def observation_for(dataset: Dataset, settings: Settings) -> Observation:
    """Hide to sigma, then delay, then apply what the user hid, revealed or marked as not reached by hand."""
    truth = truth_for(dataset, settings)
    if truth is not None:
        seen = hide(truth, settings.sigma, seed=settings.seed, hide_source=settings.hide_source)
        if settings.delay:
            seen = delay(seen, settings.delay, seed=settings.seed)
        revealed = {node: truth.steps[node] for node in settings.revealed if node in truth.steps}
        steps = {**revealed, **seen}
    elif dataset.observation is not None:
        seen = dataset.observation
        steps = {node: step for node, step in seen.items() if step or not settings.hide_source}
    else:
        raise InputError(f"{dataset.name} has no cascade or observation yet.")
    # The order must not betray which nodes were revealed, or how a set happened to be hashed.
    kept = sorted(steps.keys() - settings.hidden - settings.unreached, key=lambda node: (steps[node], str(node)))
    return Observation({node: steps[node] for node in kept}, (seen.unreached - settings.hidden) | settings.unreached)
