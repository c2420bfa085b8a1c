"""JSON graphs: node-link (networkx, d3, vis, Cytoscape), networkx's adjacency form, and plain lists of edges."""

import re
from typing import Any

from cascinfer.errors import InputError
from cascinfer.io.graphs.graph_file import DIRECTION, Collector, GraphFile
from cascinfer.io.json_text import Number, cell_text, parse_json
from cascinfer.io.vocabulary import find_roles

_EDGE_LISTS = ("links", "edges", "adjacency")
_NOT_ATTRIBUTES = (
    "id",
    "key",
    "index",
    "vx",
    "vy",
    "selected",
    "selectable",
    "removed",
    "locked",
    "grabbable",
    "pannable",
)
_INSTEAD = "Export a list of edges, each with a source and a target."


def parse_node_link(text: bytes) -> GraphFile:
    collector = Collector("Edge")
    document = _graph_object(_parsed(text), collector.notices)
    listed = document.get("nodes") or []
    if isinstance(listed, dict):
        listed = [{**(node if isinstance(node, dict) else {}), "id": name} for name, node in listed.items()]
    nodes = [node if isinstance(node, dict) else {"name": node} for node in _items(listed, "nodes")]
    ids = [_node_id(node, position) for position, node in enumerate(nodes)]
    for name, node in zip(ids, nodes, strict=True):
        values = {key: value for key, value in _plain(node).items() if key not in _NOT_ATTRIBUTES}
        collector.add_node(name, cell_text(node.get("name") or node.get("label")), values)

    edges = _edges(document, ids)
    by_position = _links_by_position(nodes, ids, [end for edge in edges for end in edge[:2]])
    for number, (*ends, data) in enumerate(edges, 1):
        tail, head = (ids[int(end)] if by_position else cell_text(end) for end in ends)
        values = _plain(data)
        if "directed" in values:
            values[DIRECTION] = values.pop("directed")
        elif said := values.pop("undirected", ""):
            values[DIRECTION] = "directed" if said.casefold() in ("false", "0") else "undirected"
        collector.add_edge(number, tail, head, values)
    options = document.get("options")
    said = cell_text(document.get("directed", options.get("type") if isinstance(options, dict) else None)).casefold()
    return collector.finish("node-link JSON", said in ("false", "0", "undirected") if said else None)


def _parsed(text: bytes) -> Any:
    """Take one document, or JSON Lines."""
    if re.match(rb"\s*[{\[].*[}\]][ \t]*\n\s*[{\[]", text):
        text = b"[%b]" % re.sub(rb"(?<=[}\]])(?=[ \t]*\n\s*[{\[])", b",", text)
    return parse_json(text, numbers_as_written=True)


def _plain(item: dict[str, Any]) -> dict[str, str]:
    return {cell_text(key): cell_text(value) for key, value in item.items() if not isinstance(value, dict | list)}


def _graph_object(document: Any, notices: list[str]) -> dict[str, Any]:
    if isinstance(document, list):
        return _sorted_elements(document)
    if any(key in document for key in _EDGE_LISTS):
        return document
    if isinstance(graphs := document.get("graphs"), list) and graphs and isinstance(graphs[0], dict):
        notices += [f"The file holds {len(graphs)} graphs. Only the first was read."] if graphs[1:] else []
        return _graph_object(graphs[0], notices)
    if isinstance(elements := document.get("elements"), list):
        return document | _sorted_elements(elements)
    for wrapper in ("elements", "graph", "data"):
        if isinstance(inner := document.get(wrapper), dict) and any(key in inner for key in _EDGE_LISTS):
            return document | inner
    parts = list(document.values())
    if all(isinstance(part, list) for part in parts) and any(cell_text(v) in document for part in parts for v in part):
        notices.append("Read as an adjacency list: each key is a node, with the nodes that it points to.")
        edges = [[tail, head] for tail, heads in document.items() for head in heads if not isinstance(head, dict)]
        if len(edges) == sum(map(len, parts)):
            return {"nodes": [{"id": name} for name in document], "edges": edges}
    if parts and all(isinstance(part, dict) for part in parts):
        raise InputError(f"This is JSON of nested objects, such as a tree or a table by columns. {_INSTEAD}")
    keys = ", ".join(map(repr, list(document)[:8]))
    raise InputError(f"The JSON has no list called 'links' or 'edges'. Its keys are: {keys}. {_INSTEAD}")


def _sorted_elements(elements: list[Any]) -> dict[str, Any]:
    """Cytoscape may keep nodes and edges in one list."""
    if elements and isinstance(elements[0], dict) and {"iteration", "status"} <= elements[0].keys():
        raise InputError(f"These are the iterations of an NDlib simulation, not a network. {_INSTEAD}")
    nodes: list[Any] = []
    edges: list[Any] = []
    for item in elements:
        data = item.get("data") if isinstance(item, dict) else None
        is_node = isinstance(data, dict) and "id" in data and not {"source", "target"} & (data.keys() | item.keys())
        (nodes if is_node else edges).append(item)
    return {"nodes": nodes, "edges": edges}


def _items(items: Any, name: str) -> list[Any]:
    """Return a list's items, with the fields that Cytoscape and graphology keep one level down lifted up."""
    if not isinstance(items, list):
        raise InputError(f"In the JSON, {name!r} must be a list.")
    for wrapper in ("data", "attributes", "metadata"):
        items = [i[wrapper] | i if isinstance(i, dict) and isinstance(i.get(wrapper), dict) else i for i in items]
    return items


def _node_id(node: dict[str, Any], position: int) -> str:
    return next(filter(None, (cell_text(node.get(key)) for key in ("id", "key", "name", "label"))), str(position))


def _edges(document: dict[str, Any], ids: list[str]) -> list[tuple[Any, Any, dict[str, Any]]]:
    key = next(key for key in _EDGE_LISTS if key in document)
    items = _items(document[key], key)
    if key == "adjacency":
        rows = zip(ids, (_items(row, key) for row in items), strict=False)
        items = [
            {**link, "source": name, "target": link.get("id")}
            for name, row in rows
            for link in row
            if isinstance(link, dict)
        ]
    first = list(items[0]) if items and isinstance(items[0], dict) else []
    named = {role: first[at] for role, at in find_roles(first, ("source", "target")).items()}
    ends = [named.get(role, role) for role in ("source", "target")]
    edges = []
    for number, item in enumerate(items, 1):
        if isinstance(item, list) and len(item) in (2, 3):
            extra = item[2] if item[2:] else {}
            edges.append((item[0], item[1], extra if isinstance(extra, dict) else {"weight": extra}))
        elif isinstance(item, dict) and all(end in item for end in ends):
            tail, head = (item.pop(end) for end in ends)
            # d3 replaces the ends by the nodes themselves once it has run.
            tail, head = (_node_id(end, number) if isinstance(end, dict) else end for end in (tail, head))
            edges.append((tail, head, item))
        else:
            raise InputError(f"Edge {number:,} in the JSON has no 'source' and 'target'.")
    return edges


def _links_by_position(nodes: list[dict[str, Any]], ids: list[str], ends: list[Any]) -> bool:
    """d3 and old networkx refer to a node by its place in the list."""
    if not all(isinstance(end, Number) and end.isdecimal() and len(end) < 12 and int(end) < len(ids) for end in ends):
        return False
    has_ids = any("id" in node or "key" in node or isinstance(node.get("name"), Number) for node in nodes)
    return not has_ids or not set(ends) <= set(ids)
