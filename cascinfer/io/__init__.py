"""Files in and out."""

import csv
import gzip
from pathlib import Path
from typing import Any

import numpy as np

from cascinfer.cascade import Cascade
from cascinfer.errors import InputError, warn_all
from cascinfer.graph import Graph
from cascinfer.graph_building import EdgeList, build_graph
from cascinfer.io.text_guard import unguard
from cascinfer.observation import Observation


def _rows(path: str | Path) -> list[dict[str, str]]:
    try:
        data = Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from error
    text = (gzip.decompress(data) if data[:2] == b"\x1f\x8b" else data).decode("utf-8-sig")
    return [{key: unguard(cell) for key, cell in row.items()} for row in csv.DictReader(text.splitlines())]


def read_graph(path: str | Path, **options: Any) -> Graph:
    rows = _rows(path)
    names = list(dict.fromkeys(row[key] for row in rows for key in ("source", "target") if row[key]))
    index = {name: position for position, name in enumerate(names)}
    rows = [row for row in rows if row["target"]]
    tails, heads = (np.array([index[row[key]] for row in rows]) for key in ("source", "target"))
    weights = np.array([float(row["probability"]) for row in rows])
    graph, notices = build_graph(EdgeList(names, tails, heads, weights, "probability", True), **options)
    warn_all(notices)
    return graph


def read_observation(path: str | Path, **options: Any) -> Observation:
    steps = {row["node"]: row["step"] for row in _rows(path)}
    unreached = {node for node, step in steps.items() if step == "not reached"}
    return Observation({node: int(step) for node, step in steps.items() if node not in unreached}, unreached)


def read_cascades(path: str | Path, **options: Any) -> list[Cascade]:
    groups: dict[str, dict[str, str]] = {}
    for row in _rows(path):
        groups.setdefault(row["cascade"], {})[row["node"]] = row["parent"]
    return [
        Cascade.from_parents(name, [v for v, u in rows.items() if not u], {v: u for v, u in rows.items() if u})
        for name, rows in groups.items()
    ]
