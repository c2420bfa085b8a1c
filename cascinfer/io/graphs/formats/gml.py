"""GML. networkx refuses files with repeated edges, repeated labels or accents, all of which are common."""

import html
import re
from collections.abc import Iterator

from cascinfer.errors import InputError
from cascinfer.io import limits
from cascinfer.io.graphs.graph_file import DIRECTION, Collector, GraphFile
from cascinfer.io.tables.table import quoted

_TOKEN = re.compile(r'\n|#.*|"(?:[^"\\]|\\"(?![ \t]*[\n\]])|\\)*+"|[\[\]]|[^\s\[\]]+')
_ENTITY = re.compile(r"&(#\d{1,7}|#x[\da-fA-F]{1,6}|\w{1,30});")


def parse_gml(text: bytes) -> GraphFile:
    collector, undirected, graphs = Collector(), True, 0
    for line, path, values in _blocks(text.decode()):
        if path == ["graph"]:
            undirected, graphs = values.get("directed", "0").casefold() in ("0", "false"), graphs + 1
        elif path == ["graph", "node"]:
            if not (name := values.get("id", "").strip()):
                raise InputError(f"Line {line:,} has a node without an id.")
            del values["id"]
            collector.add_node(name, values.get("name") or values.get("label", ""), values)
        elif path == ["graph", "edge"]:
            if "directed" in values:
                values[DIRECTION] = values.pop("directed")
            collector.add_edge(line, values.pop("source", ""), values.pop("target", ""), values)
    if graphs > 1:
        raise InputError(f"The file holds {graphs} graphs. Save each in a file of its own.")
    return collector.finish("GML", undirected)


def _blocks(text: str) -> Iterator[tuple[int, list[str], dict[str, str]]]:
    """Yield each bracketed block as it closes: its first line, the keys that lead to it, and its plain values."""
    path: list[str] = []
    blocks: list[tuple[int, dict[str, str]]] = [(1, {})]
    line, key = 1, None
    for match in _TOKEN.finditer(text):
        token = match[0]
        if token[0] in "\n#":
            pass
        elif key is None and token == "]" and path:
            first_line, values = blocks.pop()
            yield first_line, path.copy(), values
            path.pop()
        elif key is None and (token[0].isalpha() or token[0] == "_"):
            key = token.casefold()
        elif key is None or token == "]":
            # Tools write anything before the graph, such as an unquoted creator.
            if path:
                raise InputError(f"Line {line:,} is not valid GML: {quoted(token)} is out of place.")
        elif token == "[":
            path.append(key)
            blocks.append((line, {}))
            limits.check_nesting(len(path))
            key = None
        elif not path and token.casefold() == "graph":
            key = "graph"
        else:
            blocks[-1][1][key] = _unquoted(token)
            key = None
        line += token.count("\n")
    if path:
        raise InputError(f"The GML block that opens on line {blocks[-1][0]:,} is never closed. Is the file cut short?")


def _unquoted(token: str) -> str:
    if token[0] != '"':
        return token
    return _ENTITY.sub(lambda entity: html.unescape(entity[0]), token[1:-1].replace('\\"', '"'))
