"""The workspace file: a zip of one JSON document and the edges' arrays. docs/reference/cascade-files.md defines it.

Every later release must open these, so the stored fields are spelled out here and not taken from the dataclasses.
"""

import io
import json
import zipfile
from collections.abc import Iterable, Mapping
from typing import Any

from cascinfer.clocks.clock import Clock
from cascinfer.data.cascade import Cascade
from cascinfer.data.graph import Node
from cascinfer.data.graph_facts import Attributes, History
from cascinfer.data.observation import Observation
from cascinfer.data.result import Result
from cascinfer.data.sampled import Posterior, Timing
from cascinfer.errors import InputError
from cascinfer.io.json_text import parse_json
from cascinfer.io.source import ZIP, opened_zip
from cascinfer.session.workspace import Settings, Workspace
from cascinfer.session.workspace_reading import ARRAYS, DOCUMENT, TIES, workspace_from

FORMAT = "cascinfer-workspace"
VERSION = 2
SUFFIX = ".cascinfer"


def workspace_bytes(workspace: Workspace) -> bytes:
    dataset, graph = workspace.dataset, workspace.dataset.graph
    document = {
        "format": FORMAT,
        "version": VERSION,
        "name": dataset.name,
        "description": dataset.description,
        "nodes": _names(graph.names),
        "other_nodes": sorted(_names(node for node in _mentioned(workspace) if node not in graph)),
        "attributes": _attributes(graph.attributes),
        "ties": graph.ties and graph.ties.kinds,
        "history": graph.history and _history(graph.history),
        "cascades": [_cascade(cascade) for cascade in dataset.cascades],
        "observation": _observation(dataset.observation),
        "learned_from": sorted(dataset.learned_from),
        "settings": _settings(workspace.settings),
        "result": workspace.result and _result(workspace.result),
    }
    members = {DOCUMENT: json.dumps(document, ensure_ascii=False, default=lambda array: array.tolist()).encode()}
    for (name, dtype), array in zip(ARRAYS.items(), graph.edges(), strict=True):
        members[name] = array.astype(dtype).tobytes()
    if graph.ties:
        members[TIES] = graph.ties.of_arc.astype("<i4").tobytes()
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        for name, content in members.items():
            # A ZipInfo carries no date, so the same workspace always gives the same bytes.
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED, compresslevel=1)
    return file.getvalue()


def read_workspace(data: bytes) -> Workspace:
    not_one = InputError(f"This is not a saved workspace. Those are made with Save workspace, and end in {SUFFIX}.")
    if not data.startswith(ZIP):
        raise not_one
    with opened_zip(data) as archive:
        members = {name: archive.read(name) for name in (DOCUMENT, *ARRAYS, TIES) if name in archive.namelist()}
    document = parse_json(members.get(DOCUMENT, b"null"))
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise not_one
    if (version := document.get("version")) not in range(1, VERSION + 1):
        raise InputError(
            f"The workspace has format version {version!r}, and this release reads up to {VERSION}. Upgrade cascinfer."
        )
    try:
        return workspace_from(document, members)
    except InputError as error:
        raise InputError(f"The workspace is damaged. {error}") from None


def _names(nodes: Iterable[Node]) -> list[str]:
    return [str(node) for node in nodes]


def _by_node(values: Mapping[Node, Any]) -> dict[str, Any]:
    return {str(node): value for node, value in values.items()}


def _parents(parents: Mapping[Node, Node]) -> dict[str, str]:
    return {str(child): str(parent) for child, parent in parents.items()}


def _fields(holder: object, names: str) -> dict[str, Any]:
    return {name: getattr(holder, name) for name in names.split()}


def _mentioned(workspace: Workspace) -> set[Node]:
    """Return the nodes that need not be in the graph."""
    dataset, settings, result = workspace.dataset, workspace.settings, workspace.result
    nodes = {*settings.hidden, *settings.revealed, *settings.unreached, *(result.steps if result else ())}
    for seen in (dataset.observation, result.observed if result else None):
        if seen is not None:
            nodes.update(seen.reached, seen.unreached)
    return nodes.union(*(cascade.reached for cascade in dataset.cascades))


def _attributes(attributes: Attributes) -> dict[str, Any]:
    return {name: _by_node(values) for name, values in attributes.items()}


def _history(history: History) -> dict[str, Any]:
    return _fields(history, "outside interval unit outside_share companies moments") | {
        "learned_from": sorted(history.learned_from)
    }


def _clock(clock: Clock) -> dict[str, Any]:
    return _fields(clock, "unit dated resolution step_length step_length_given")


def _sightings(holder: Cascade | Observation) -> dict[str, Any]:
    return {
        "times": holder.clock and _by_node(holder.times),
        "clock": holder.clock and _clock(holder.clock),
        "undated": sorted(_names(holder.undated)),
        "attributes": _attributes(holder.attributes),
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
    return _fields(settings, plain) | marks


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
        "observed": _observation(result.observed),
    }


def _choices(chances: Mapping[Node, Mapping[Node | None, float]]) -> dict[str, Any]:
    return {
        str(node): [(None if parent is None else str(parent), chance) for parent, chance in by_parent.items()]
        for node, by_parent in chances.items()
    }


def _timing(timing: Timing) -> dict[str, Any]:
    plain = "interval interval_estimated interval_determined lag sigma sigma_estimated chains_agree disagreement"
    return _fields(timing, plain) | {
        "clock": _clock(timing.clock),
        "ranges": _by_node(timing.ranges),
        "backwards": [_names(edge) for edge in timing.backwards],
        "unlinked": _names(timing.unlinked),
        "tie_shares": dict(timing.tie_shares),
    }


def _posterior(posterior: Posterior) -> dict[str, Any]:
    return _fields(posterior, "sigma sigma_estimated chains_agree disagreement threshold") | {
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
