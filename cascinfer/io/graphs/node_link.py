"""JSON graphs: node-link (networkx, d3, vis, Cytoscape), networkx's adjacency form, and plain lists of edges."""

from typing import Any

from cascinfer.errors import InputError
from cascinfer.io.graphs.graph_file import DIRECTION, Collector, GraphFile
from cascinfer.io.json_text import Number, cell_text, parse_json
from cascinfer.io.vocabulary import find_roles

_EDGE_LISTS = ("links", "edges", "adjacency")


def parse_node_link(text: bytes) -> GraphFile:
    document = _graph_object(parse_json(text, numbers_as_written=True))
    listed = document.get("nodes") or []
    if isinstance(listed, dict):
        listed = [{**(node if isinstance(node, dict) else {}), "id": name} for name, node in listed.items()]
    nodes = [node if isinstance(node, dict) else {"name": node} for node in _items(listed, "nodes")]
    collector = Collector("Edge")
    ids = [_node_id(node, position) for position, node in enumerate(nodes)]
    for name, node in zip(ids, nodes, strict=True):
        collector.nodes[name] = cell_text(node.get("name") or node.get("label"))

    edges = _edges(document, ids)
    by_position = _links_by_position(nodes, ids, [end for edge in edges for end in edge[:2]])
    for number, (*ends, data) in enumerate(edges, 1):
        tail, head = (ids[int(end)] if by_position else cell_text(end) for end in ends)
        values = {cell_text(key): cell_text(value) for key, value in data.items() if not isinstance(value, dict | list)}
        if "directed" in values:
            values[DIRECTION] = values.pop("directed")
        collector.add_edge(number, tail, head, values)
    options = document.get("options")
    said = cell_text(document.get("directed", options.get("type") if isinstance(options, dict) else None)).casefold()
    return collector.finish("node-link JSON", said in ("false", "0", "undirected") if said else None)


def _graph_object(document: Any) -> dict[str, Any]:
    if isinstance(document, list):
        return {"edges": document}
    if any(key in document for key in _EDGE_LISTS):
        return document
    for wrapper in ("elements", "graph", "data"):
        if isinstance(inner := document.get(wrapper), dict) and any(key in inner for key in _EDGE_LISTS):
            return document | inner
    keys = ", ".join(map(repr, list(document)[:8]))
    raise InputError(f"The JSON has no list called 'links' or 'edges'. Its keys are: {keys}.")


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
