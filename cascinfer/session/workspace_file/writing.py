"""Write a workspace's document.

Every later release must open these, so the stored fields are spelled out here and not taken from the dataclasses.
"""

from collections.abc import Iterable, Mapping
from typing import Any

from cascinfer.clocks.clock import Clock
from cascinfer.data.cascade import Cascade
from cascinfer.data.draws import Draws
from cascinfer.data.facts import Facts
from cascinfer.data.graph import Node
from cascinfer.data.graph_facts import Attributes, History
from cascinfer.data.observation import Observation
from cascinfer.data.result import Result
from cascinfer.data.sampled import Posterior, Sampled, Timing
from cascinfer.session.workspace import Settings, Workspace


def document_of(workspace: Workspace) -> dict[str, Any]:
    dataset, graph = workspace.dataset, workspace.dataset.graph
    return {
        "name": dataset.name,
        "description": dataset.description,
        "nodes": _names(graph.names),
        "other_nodes": sorted(_names(node for node in _mentioned(workspace) if node not in graph)),
        "attributes": _attributes(graph.attributes),
        "ties": graph.ties and graph.ties.kinds,
        "history": graph.history and _history(graph.history),
        "contacts": None if graph.contacts is None else {"clock": _clock(graph.contacts.clock)},
        "guess": graph.guess and {"weighted": graph.guess.strength is not None},
        "cascades": [_cascade(cascade) for cascade in dataset.cascades],
        "observation": _observation(dataset.observation),
        "learned_from": sorted(dataset.learned_from),
        "settings": _settings(workspace.settings),
        "result": workspace.result and _result(workspace.result),
    }


def _names(nodes: Iterable[Node]) -> list[str]:
    return [str(node) for node in nodes]


def _by_node(values: Mapping[Node, Any]) -> dict[str, Any]:
    return {str(node): value for node, value in values.items()}


def _name(node: Node | None) -> str | None:
    return None if node is None else str(node)


def _parents(parents: Mapping[Node, Node | None]) -> dict[str, str | None]:
    return {str(child): _name(parent) for child, parent in parents.items()}


def _fields(holder: object, names: str) -> dict[str, Any]:
    return {name: getattr(holder, name) for name in names.split()}


def _mentioned(workspace: Workspace) -> set[Node]:
    """Return the nodes that need not be in the graph."""
    dataset, settings, result = workspace.dataset, workspace.settings, workspace.result
    nodes = {*settings.hidden, *settings.revealed, *settings.unreached}.union(*settings.known, *settings.ruled_out)
    for record in (*dataset.cascades, dataset.observation, result.observed if result else None):
        if record is not None:
            facts = record.facts
            nodes.update(record.reached, facts.reached, facts.windows, facts.ends, *facts.ruled_out)
        if isinstance(record, Observation):
            nodes.update(record.unreached)
    if result:
        nodes.update(result.steps, result.node_probability or (), result.draws.names if result.draws else ())
    return nodes - {None}


def _attributes(attributes: Attributes) -> dict[str, Any]:
    return {name: _by_node(values) for name, values in attributes.items()}


def _history(history: History) -> dict[str, Any]:
    return _fields(history, "outside interval unit outside_share companies moments") | {
        "learned_from": sorted(history.learned_from)
    }


def _clock(clock: Clock) -> dict[str, Any]:
    return _fields(clock, "unit dated resolution step_length step_length_given time_of_day")


def _sightings(holder: Cascade | Observation) -> dict[str, Any]:
    return {
        "times": holder.clock and _by_node(holder.times),
        "clock": holder.clock and _clock(holder.clock),
        "undated": sorted(_names(holder.undated)),
        "attributes": _attributes(holder.attributes),
        "facts": _facts(holder.facts) if holder.facts else None,
    }


def _facts(facts: Facts) -> dict[str, Any]:
    return {
        "parents": _parents(facts.parents),
        "ruled_out": sorted(map(_names, facts.ruled_out)),
        "windows": _by_node(facts.windows),
        "ends": _by_node(facts.ends),
    }


def _cascade(cascade: Cascade) -> dict[str, Any]:
    return {
        "name": cascade.name,
        "steps": _by_node(cascade.steps),
        "parents": None if cascade.parents is None else _parents(cascade.parents),
        "reported": None if cascade.reported is None else _by_node(cascade.reported),
    } | _sightings(cascade)


def _observation(seen: Observation | None) -> dict[str, Any] | None:
    if seen is None:
        return None
    return {"steps": _by_node(seen), "unreached": sorted(_names(seen.unreached))} | _sightings(seen)


def _settings(settings: Settings) -> dict[str, Any]:
    plain = "cascade sigma seed solver objective time_limit hide_source delay threshold interval lag missed"
    marks = {name: sorted(_names(getattr(settings, name))) for name in ("hidden", "revealed", "unreached")}
    corrections = {
        "known": [(str(child), _name(parent)) for child, parent in settings.known],
        "ruled_out": [_names(link) for link in settings.ruled_out],
    }
    return _fields(settings, plain) | marks | corrections


def _result(result: Result) -> dict[str, Any]:
    return _fields(result, "status solver objective reason weight gap seconds notices") | {
        "parents": _parents(result.parents),
        "sources": _names(result.sources),
        "steps": _by_node(result.steps),
        "source_ranking": _names(result.source_ranking),
        "node_probability": None if result.node_probability is None else _by_node(result.node_probability),
        "posterior": result.posterior and _posterior(result.posterior),
        "times": None if result.times is None else _by_node(result.times),
        "parent_probability": None if result.parent_probability is None else _choices(result.parent_probability),
        "timing": result.timing and _timing(result.timing),
        "draws": None if result.draws is None else _draws(result.draws),
        "observed": _observation(result.observed),
    }


def _draws(draws: Draws) -> dict[str, Any]:
    return {"names": _names(draws.names), "clock": draws.clock and _clock(draws.clock)}


def _choices(chances: Mapping[Node, Mapping[Node | None, float]]) -> dict[str, Any]:
    return {
        str(node): [(_name(parent), chance) for parent, chance in by_parent.items()]
        for node, by_parent in chances.items()
    }


def _sampled(sampled: Sampled) -> dict[str, Any]:
    fit = sampled.fit and _fields(sampled.fit, "mean_probability degree_power")
    return _fields(sampled, "sigma sigma_estimated chains_agree disagreement sigma_range") | {"fit": fit}


def _timing(timing: Timing) -> dict[str, Any]:
    return {
        **_sampled(timing),
        **_fields(timing, "interval interval_estimated interval_determined lag lag_estimated missing_share"),
        "clock": _clock(timing.clock),
        "ranges": _by_node(timing.ranges),
        "backwards": [_names(edge) for edge in timing.backwards],
        "unlinked": _names(timing.unlinked),
        "tie_shares": dict(timing.tie_shares),
    }


def _posterior(posterior: Posterior) -> dict[str, Any]:
    return _sampled(posterior) | {
        "threshold": posterior.threshold,
        "step_probability": [
            {"node": str(node), "step": step, "probability": probability}
            for node, by_step in posterior.step_probability.items()
            for step, probability in by_step.items()
        ],
        "edge_probability": [
            {"parent": str(parent), "node": str(node), "probability": probability}
            for (parent, node), probability in posterior.edge_probability.items()
        ],
    }
