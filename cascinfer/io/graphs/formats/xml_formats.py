"""GraphML and GEXF, streamed through expat.

networkx refuses mixed directions and unfamiliar GEXF namespaces, and builds the whole document in memory.
"""

from contextlib import suppress
from dataclasses import dataclass, field
from xml.parsers import expat

from cascinfer.errors import InputError
from cascinfer.io import limits
from cascinfer.io.graphs.graph_file import DIRECTION, Collector, GraphFile

_FORMATS = {"graphml": "GraphML", "gexf": "GEXF"}


@dataclass
class _Element:
    tag: str
    attributes: dict[str, str]
    line: int
    text: list[str] = field(default_factory=list)
    # A node's or an edge's values, by attribute name.
    data: dict[str, str] = field(default_factory=dict)


def parse_xml(text: bytes) -> GraphFile:
    return _Reader().read(text)


class _Reader:
    def __init__(self) -> None:
        self.collector = Collector()
        self.open: list[_Element] = []
        self.format = ""
        self.undirected: bool | None = None
        self.graphs = 0
        # (node or edge, key) -> the attribute's name
        self.keys: dict[tuple[str, str], str] = {}
        self.defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
        # Whether each of the graphs that are open, one inside the other, is undirected.
        self.directions = [False]
        self.is_dynamic = False
        self.parser = expat.ParserCreate("utf-8")
        self.parser.buffer_text = True
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = self._end
        self.parser.CharacterDataHandler = lambda text: self.open[-1].text.append(text) if text.strip() else None
        self.parser.EntityDeclHandler = self._refuse_entity

    def read(self, text: bytes) -> GraphFile:
        body = text.lstrip()
        try:
            self.parser.Parse(body, True)
        except expat.ExpatError as error:
            line = error.lineno + text.count(b"\n", 0, len(text) - len(body))
            raise InputError(f"Line {line:,} is not valid XML: {expat.ErrorString(error.code)}.") from None
        if self.graphs > 1:
            self.collector.notices.append(f"The file holds {self.graphs} graphs, which were merged.")
        if self.is_dynamic:
            self.collector.notices.append(
                "The network changes over time. Every edge that ever exists was kept, with its highest weight."
            )
        return self.collector.finish(self.format, self.undirected, one_means_unweighted=self.format == "GEXF")

    def _refuse_entity(self, name: str, *_: object) -> None:
        raise InputError(f"The file defines the XML entity {name!r}. Entities are not expanded: write its text out.")

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        tag = name.rpartition(":")[2]
        if not self.open:
            if tag not in _FORMATS:
                raise InputError(f"This is XML or HTML that starts with the tag {tag!r}, and neither GraphML nor GEXF.")
            self.format = _FORMATS[tag]
        self.open.append(_Element(tag, attributes, self.parser.CurrentLineNumber))
        limits.check_nesting(len(self.open))
        if tag == "graph":
            # GEXF's own default is undirected.
            said = (
                attributes.get("defaultedgetype", "undirected")
                if self.format == "GEXF"
                else attributes.get("edgedefault")
            )
            self.graphs += len(self.open) == 2
            undirected = None if said is None else said.strip().casefold() in ("undirected", "mutual")
            if self.graphs == 1 and len(self.open) == 2:
                self.undirected = undirected
            self.directions.append(self.directions[-1] if undirected is None else undirected)
            self.is_dynamic |= attributes.get("mode") == "dynamic"
        elif tag == "hyperedge":
            raise InputError(f"Line {self.open[-1].line:,} has a hyperedge, but an edge must join two nodes.")

    def _end(self, _: str) -> None:
        element = self.open.pop()
        attributes = element.attributes
        match element.tag:
            case "edge":
                self._add_edge(element)
            case "node":
                self._add_node(element)
            case "graph":
                self.directions.pop()
            case "data":
                self._store(attributes.get("key", ""), "".join(element.text))
            case "attvalue":
                self._store(attributes.get("for") or attributes.get("id", ""), attributes.get("value", ""))
            case "NodeLabel":  # yEd
                self._store("label", "".join(element.text))
            case "default" if self.open:
                self.open[-1].data["default"] = "".join(element.text)
            case "key":
                self._declare(element, attributes.get("for", "all"), attributes.get("attr.name"))
            case "attribute" if self.open:
                self._declare(element, self.open[-1].attributes.get("class", "node"), attributes.get("title"))

    def _declare(self, element: _Element, owner: str, name: str | None) -> None:
        key = element.attributes.get("id", "")
        for kind in ("node", "edge") if owner == "all" else (owner,):
            self.keys[kind, key] = name or key
            if kind in self.defaults and "default" in element.data:
                self.defaults[kind][name or key] = element.data["default"]

    def _store(self, key: str, value: str) -> None:
        owner = next((element for element in reversed(self.open) if element.tag in ("node", "edge", "graph")), None)
        if owner and value:
            name = self.keys.get((owner.tag, key), key)
            if owner.tag == "edge" and name in owner.data:  # a value for each stretch of time
                self.is_dynamic = True
                with suppress(ValueError):
                    value = max(value, owner.data[name], key=float)
            owner.data[name] = value

    def _add_node(self, node: _Element) -> None:
        if not (name := node.attributes.get("id", "").strip()):
            raise InputError(f"Line {node.line:,} has a node without an id.")
        data = {key.casefold(): value for key, value in node.data.items()}
        label = node.attributes.get("label") or data.get("name") or data.get("label", "")
        self.collector.add_node(
            name, label, ({"label": label} if "label" in node.attributes else {}) | self.defaults["node"] | node.data
        )

    def _add_edge(self, edge: _Element) -> None:
        attributes, data = edge.attributes, self.defaults["edge"] | edge.data
        # In GEXF, weights that change over time take the place of the fixed one.
        if "weight" in attributes and not (self.is_dynamic and "weight" in map(str.casefold, edge.data)):
            data["weight"] = attributes["weight"]
        data |= {name: attributes[name] for name in ("start", "end", "timestamp") if name in attributes}
        if direction := attributes.get("type" if self.format == "GEXF" else "directed"):
            data[DIRECTION] = direction
        elif self.directions[-1] != bool(self.undirected):
            data[DIRECTION] = "undirected" if self.directions[-1] else "directed"
        self.collector.add_edge(edge.line, attributes.get("source", ""), attributes.get("target", ""), data)
