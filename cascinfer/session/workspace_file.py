"""The workspace file: a zip of one JSON document and three arrays. docs/formats.md defines it.

Every later release must open version 1, so the stored fields are spelled out here and not taken from the dataclasses.
"""

import io
import json
import zipfile
from collections.abc import Iterable, Mapping
from typing import Any

from cascinfer.errors import InputError
from cascinfer.graph import Node
from cascinfer.io.json_text import parse_json
from cascinfer.io.source import ZIP, opened_zip
from cascinfer.result import Posterior, Result
from cascinfer.session.workspace import Settings, Workspace
from cascinfer.session.workspace_v1 import ARRAYS, DOCUMENT, workspace_from

FORMAT = "cascinfer-workspace"
VERSION = 1
SUFFIX = ".cascinfer"


def workspace_bytes(workspace: Workspace) -> bytes:
    dataset, seen = workspace.dataset, workspace.dataset.observation
    document = {
        "format": FORMAT,
        "version": VERSION,
        "name": dataset.name,
        "description": dataset.description,
        "nodes": _names(dataset.graph.names),
        "cascades": [
            {"name": c.name, "steps": _by_node(c.steps), "parents": None if c.parents is None else _parents(c.parents)}
            for c in dataset.cascades
        ],
        "observation": None if seen is None else {"steps": _by_node(seen), "unreached": sorted(_names(seen.unreached))},
        "learned_from": sorted(dataset.learned_from),
        "settings": _settings(workspace.settings),
        "result": workspace.result and _result(workspace.result),
    }
    members = {DOCUMENT: json.dumps(document, ensure_ascii=False, default=lambda number: number.item()).encode()}
    for (name, dtype), array in zip(ARRAYS.items(), dataset.graph.edges(), strict=True):
        members[name] = array.astype(dtype).tobytes()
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
        members = {name: archive.read(name) for name in (DOCUMENT, *ARRAYS) if name in archive.namelist()}
    document = parse_json(members.get(DOCUMENT, b"null"))
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise not_one
    if (version := document.get("version")) != VERSION:
        raise InputError(
            f"The workspace has format version {version!r}, and this release reads {VERSION}. Upgrade cascinfer."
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


def _settings(settings: Settings) -> dict[str, Any]:
    plain = ("cascade", "sigma", "seed", "solver", "objective", "time_limit", "hide_source", "delay", "threshold")
    marks = {name: sorted(_names(getattr(settings, name))) for name in ("hidden", "revealed", "unreached")}
    return {name: getattr(settings, name) for name in plain} | marks


def _result(result: Result) -> dict[str, Any]:
    plain = ("status", "solver", "objective", "reason", "weight", "gap", "seconds", "notices")
    return {name: getattr(result, name) for name in plain} | {
        "parents": _parents(result.parents),
        "sources": _names(result.sources),
        "steps": _by_node(result.steps),
        "source_ranking": _names(result.source_ranking),
        "node_probability": None if result.node_probability is None else _by_node(result.node_probability),
        "posterior": result.posterior and _posterior(result.posterior),
    }


def _posterior(posterior: Posterior) -> dict[str, Any]:
    plain = ("sigma", "sigma_estimated", "chains_agree", "disagreement", "threshold")
    return {name: getattr(posterior, name) for name in plain} | {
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
