"""One inference case: the observation that a dataset and a user's settings make."""

from __future__ import annotations

from dataclasses import dataclass, replace

from cascinfer.clocks.clock import Clock
from cascinfer.data.cascade import Cascade
from cascinfer.data.graph import Graph, Node
from cascinfer.data.observation import Observation, delay, hide, in_order_seen, seen_whole
from cascinfer.errors import InputError
from cascinfer.inference.timed_problem import problem_of
from cascinfer.learning.learned import company_of
from cascinfer.session.workspace import Dataset, Settings
from cascinfer.solvers.timed.model.likeness import repeats_a_past_cascade


@dataclass(frozen=True)
class Case:
    dataset: Dataset
    settings: Settings
    # What the result may be scored against.
    truth: Cascade | None
    observation: Observation
    # The cascade that the app hid part of, if the probabilities were learned from it. Scores would flatter them.
    unscored: Cascade | None = None

    @classmethod
    def of(cls, dataset: Dataset, settings: Settings) -> Case:
        truth, observation = truth_for(dataset, settings), observation_for(dataset, settings)
        if truth is not None and taught_the_graph(dataset, truth):
            return cls(dataset, settings, None, observation, unscored=truth)
        return cls(dataset, settings, truth, observation)

    @property
    def hidden_from(self) -> Cascade | None:
        """The whole cascade, if it was the app that did the hiding."""
        return self.truth or self.unscored

    @property
    def has_unseen_nodes(self) -> bool:
        """Whether the network holds anybody whom a solver could add."""
        graph, seen = self.dataset.graph, self.observation
        return len(graph) > sum(node in graph for node in (*seen.reached, *seen.unreached))

    def solved_by(self, solver: str) -> Case:
        return replace(self, settings=replace(self.settings, solver=solver))

    def knows(self, node: Node | None) -> bool:
        """Whether the node is in the network or among the cases."""
        if node in self.dataset.graph or node in self.observation.unreached or self.actions_for(node):
            return True
        return node in self.observation or node in self.observation.facts.reached

    def actions_for(self, node: Node) -> list[str]:
        """Return what can be done to this node by hand. "undo" takes back what was done."""
        chosen = self.settings
        if node in chosen.hidden or node in chosen.revealed or node in chosen.unreached:
            return ["undo"]
        if node in self.observation or node in self.observation.undated:
            return ["hide"] if len(self.observation) > 1 or node not in self.observation else []
        if node in self.observation.unreached:
            return []
        if node not in self.dataset.graph:
            return ["reveal"] if self.truth and _holds(self.truth, node) else []
        return ["reveal", "unreached"] if self.truth else ["unreached"]

    def after(self, action: str, node: Node) -> Settings:
        """Return the settings after one of actions_for(node). Revealing a node outside the cascade rules it out."""
        if action == "reveal" and self.truth and not _holds(self.truth, node):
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


def record_for(dataset: Dataset, settings: Settings) -> Cascade | Observation | None:
    """Return the chosen cascade or else the observation, as it was loaded. An unknown name counts as no choice."""
    named = next((cascade for cascade in dataset.cascades if cascade.name == settings.cascade), None)
    return named or truth_for(dataset, Settings()) or dataset.observation


def has_real_times(dataset: Dataset, settings: Settings) -> bool:
    """Whether the chosen record holds what steps cannot: a clock, or undated nodes."""
    record = record_for(dataset, settings)
    return record is not None and (record.clock is not None or bool(record.undated))


def clock_for(dataset: Dataset, settings: Settings) -> Clock | None:
    record = record_for(dataset, settings)
    return None if record is None else record.clock


def taught_the_graph(dataset: Dataset, cascade: Cascade) -> bool:
    graph = dataset.graph
    return cascade.name in dataset.learned_from or cascade.taught(graph) or _is_renamed_copy(graph, cascade)


def _is_renamed_copy(graph: Graph, cascade: Cascade) -> bool:
    if not graph.history or company_of(graph, cascade) not in graph.history.companies:
        return False
    return repeats_a_past_cascade(problem_of(graph, seen_whole(replace(cascade, reported=None))))


def observation_for(dataset: Dataset, settings: Settings) -> Observation:
    """Hide to sigma, then delay, then apply what the user hid, revealed, marked or corrected by hand."""
    truth = truth_for(dataset, settings)
    if truth is not None:
        whole = seen_whole(truth).knowing(truth.harmless_attributes)
        seen = hide(truth, settings.sigma, seed=settings.seed, hide_source=settings.hide_source)
        if settings.delay:
            whole = whole.with_steps({**whole, **delay(seen, settings.delay, seed=settings.seed)}, whole.clock)
        shown = {*seen.reached, *(node for node in settings.revealed if _holds(truth, node))}
    elif dataset.observation is not None:
        whole = dataset.observation
        shown = {node for node in whole.reached if whole.get(node) != 0 or not settings.hide_source}
    else:
        raise InputError(f"{dataset.name} has no cascade or observation yet.")
    kept = in_order_seen(whole, shown - settings.hidden - settings.unreached)
    seen = whole.keeping(kept, (whole.unreached - settings.hidden) | settings.unreached)
    return seen.knowing(facts=seen.facts.corrected(dict(settings.known), settings.ruled_out))


def _holds(cascade: Cascade, node: Node) -> bool:
    return node in cascade.steps or node in cascade.undated
