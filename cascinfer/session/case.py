"""One inference case: the observation that a dataset and a user's settings make."""

from __future__ import annotations

from dataclasses import dataclass, replace

from cascinfer.cascade import Cascade
from cascinfer.errors import InputError
from cascinfer.graph import Node
from cascinfer.observation import Observation, delay, hide
from cascinfer.session.workspace import Dataset, Settings


@dataclass(frozen=True)
class Case:
    dataset: Dataset
    settings: Settings
    truth: Cascade | None
    observation: Observation

    @classmethod
    def of(cls, dataset: Dataset, settings: Settings) -> Case:
        return cls(dataset, settings, truth_for(dataset, settings), observation_for(dataset, settings))

    def solved_by(self, solver: str) -> Case:
        return replace(self, settings=replace(self.settings, solver=solver))

    def actions_for(self, node: Node) -> list[str]:
        """Return what can be done to this node by hand. "undo" takes back what was done."""
        chosen = self.settings
        if node in chosen.hidden or node in chosen.revealed or node in chosen.unreached:
            return ["undo"]
        if node in self.observation:
            return ["hide"] if len(self.observation) > 1 else []
        if node in self.observation.unreached or node not in self.dataset.graph:
            return []
        return ["reveal", "unreached"] if self.truth else ["unreached"]

    def after(self, action: str, node: Node) -> Settings:
        """Return the settings after one of actions_for(node). Revealing a node outside the cascade rules it out."""
        if action == "reveal" and self.truth and node not in self.truth.steps:
            action = "unreached"
        chosen = self.settings

        def marked(nodes: frozenset[Node], by: str) -> frozenset[Node]:
            return nodes | {node} if action == by else nodes - {node}

        return replace(
            chosen,
            hidden=marked(chosen.hidden, "hide"),
            revealed=marked(chosen.revealed, "reveal"),
            unreached=marked(chosen.unreached, "unreached"),
        )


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
