"""Read version 1 of the workspace file, trusting nothing in it. What this accepts must stay accepted."""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any, get_args

import numpy as np

from cascinfer.cascade import Cascade, depths
from cascinfer.errors import InputError
from cascinfer.graph import Graph
from cascinfer.io import limits
from cascinfer.observation import MAX_STEP, Observation
from cascinfer.result import OBJECTIVES, Posterior, Result, Status
from cascinfer.session.workspace import Dataset, Settings, Workspace
from cascinfer.solvers.registry import SOLVERS

DOCUMENT = "workspace.json"
ARRAYS = {"tails.int32": "<i4", "heads.int32": "<i4", "probability.float64": "<f8"}
# Sums of sampled shares can pass 1 by a rounding error.
_CERTAIN = 1 + 1e-6


@dataclass(frozen=True)
class _Field:
    """A JSON value that knows its path, and hands itself out only as the type that is asked for."""

    value: Any
    path: str

    def __getitem__(self, key: str) -> _Field:
        return _Field(self.of(dict).get(key), f"{self.path}.{key}".lstrip("."))

    def __bool__(self) -> bool:
        return self.value is not None

    def require(self, holds: bool, what: str) -> Any:
        if not holds:
            raise InputError(f"Its field {self.path!r} must be {what}.")
        return self.value

    def of(self, kind: type) -> Any:
        return self.require(type(self.value) is kind, f"of type {kind.__name__}")

    def text(self) -> str:
        return self.require(self.of(str).encode(errors="replace").decode() == self.value, "text")

    def one_of(self, choices: Collection[str]) -> Any:
        return self.require(self.of(str) in choices, f"one of {', '.join(choices)}")

    def number(self, most: float = 1e300) -> float:
        return self.require(
            type(self.value) in (int, float) and 0 <= self.value <= most, f"a number from 0 to {most:g}"
        )

    def whole(self, most: float = MAX_STEP) -> int:
        self.of(int)
        return int(self.number(most))

    def items(self) -> list[_Field]:
        return [_Field(item, f"{self.path}[{position}]") for position, item in enumerate(self.of(list))]

    def node(self, graph: Graph) -> str:
        return self.require(self.of(str) in graph, "a node of the graph")

    def nodes(self, graph: Graph) -> tuple[str, ...]:
        return tuple(item.node(graph) for item in self.items())

    def by_node(self, graph: Graph) -> list[tuple[str, _Field]]:
        return [(_Field(name, self[name].path).node(graph), self[name]) for name in self.of(dict)]

    def steps(self, graph: Graph) -> dict[str, int]:
        return {node: step.whole() for node, step in self.by_node(graph)}


def workspace_from(document: dict[str, Any], members: Mapping[str, bytes]) -> Workspace:
    root = _Field(document, "")
    graph = _graph(root["nodes"], members)
    cascades = tuple(_cascade(item, graph) for item in root["cascades"].items())
    names = {cascade.name for cascade in cascades}
    root["cascades"].require(len(names) == len(cascades), "differently named")
    seen = root["observation"]
    dataset = Dataset(
        name=root["name"].text(),
        graph=graph,
        cascades=cascades,
        observation=Observation(seen["steps"].steps(graph), seen["unreached"].nodes(graph)) if seen else None,
        description=root["description"].text(),
        learned_from=frozenset(item.text() for item in root["learned_from"].items()),
    )
    result = _result(root["result"], graph) if root["result"] else None
    return Workspace(dataset, _settings(root["settings"], graph, names), result)


def _graph(nodes: _Field, members: Mapping[str, bytes]) -> Graph:
    names = nodes.of(list)
    nodes.require(set(map(type, names)) == {str} and len(set(names)) == len(names), "a list of distinct names")
    _Field("".join(names), nodes.path).text()
    count = len(members.get("tails.int32", b"")) // 4
    limits.check_count(count, limits.EDGES, "edges")
    if any(name not in members or len(members[name]) != count * int(dtype[-1]) for name, dtype in ARRAYS.items()):
        raise InputError("Its arrays of edges are missing or differ in length.")
    tails, heads, probability = (np.frombuffer(members[name], dtype) for name, dtype in ARRAYS.items())
    if count and not all(ends.min() >= 0 and ends.max() < len(names) for ends in (tails, heads)):
        raise InputError("An edge points to a node that is not listed.")
    return Graph(names, tails, heads, probability)


def _tree(field: _Field, steps: dict[str, int], graph: Graph) -> dict[str, str]:
    parents = {child: parent.node(graph) for child, parent in field["parents"].by_node(graph)}
    sources = [node for node in steps if node not in parents]
    field["steps"].require(depths(sources, parents) == steps, "the generations that the parents give")
    return parents


def _cascade(field: _Field, graph: Graph) -> Cascade:
    steps = field["steps"].steps(graph)
    field["steps"].require(bool(steps), "filled in")
    return Cascade(field["name"].text(), steps, _tree(field, steps, graph) if field["parents"] else None)


def _settings(field: _Field, graph: Graph, cascade_names: set[str]) -> Settings:
    field["time_limit"].require(field["time_limit"].number() > 0, "positive")
    return Settings(
        cascade=field["cascade"].one_of(sorted(cascade_names)) if field["cascade"] else None,
        sigma=float(field["sigma"].number(1)),
        seed=field["seed"].whole(math.inf),
        solver=field["solver"].one_of(SOLVERS),
        objective=field["objective"].one_of(OBJECTIVES),
        time_limit=float(field["time_limit"].number()),
        hide_source=field["hide_source"].of(bool),
        delay=field["delay"].whole(),
        threshold=float(field["threshold"].number(_CERTAIN)) if field["threshold"] else None,
        hidden=frozenset(field["hidden"].nodes(graph)),
        revealed=frozenset(field["revealed"].nodes(graph)),
        unreached=frozenset(field["unreached"].nodes(graph)),
    )


def _result(field: _Field, graph: Graph) -> Result:
    steps, chances = field["steps"].steps(graph), field["node_probability"]
    parents, sources = _tree(field, steps, graph), field["sources"].nodes(graph)
    field["sources"].require(set(sources) == steps.keys() - parents.keys(), "the roots of the tree")
    field["parents"].require(all(graph.probability(u, v) for v, u in parents.items()), "edges of the graph")
    return Result(
        status=field["status"].one_of(get_args(Status)),
        solver=field["solver"].one_of(SOLVERS),
        objective=field["objective"].one_of(OBJECTIVES),
        reason=field["reason"].text() if field["reason"] else None,
        parents=parents,
        sources=sources,
        steps=steps,
        weight=field["weight"].number() if field["weight"] else None,
        gap=field["gap"].number() if field["gap"] else None,
        seconds=field["seconds"].number(),
        source_ranking=field["source_ranking"].nodes(graph),
        node_probability={v: p.number(_CERTAIN) for v, p in chances.by_node(graph)} if chances else None,
        posterior=_posterior(field["posterior"], graph) if field["posterior"] else None,
        notices=tuple(item.text() for item in field["notices"].items()),
    )


def _posterior(field: _Field, graph: Graph) -> Posterior:
    by_step: dict[str, dict[int, float]] = {}
    for item in field["step_probability"].items():
        by_step.setdefault(item["node"].node(graph), {})[item["step"].whole()] = item["probability"].number(_CERTAIN)
    return Posterior(
        step_probability=by_step,
        edge_probability={
            (item["parent"].node(graph), item["node"].node(graph)): item["probability"].number(_CERTAIN)
            for item in field["edge_probability"].items()
        },
        sigma=field["sigma"].number(1),
        sigma_estimated=field["sigma_estimated"].of(bool),
        chains_agree=field["chains_agree"].of(bool),
        disagreement=field["disagreement"].number(),
        threshold=field["threshold"].number(),
    )
