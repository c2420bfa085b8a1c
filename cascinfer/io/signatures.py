"""How the formats that hold only networks begin. The readers of networks and of cascades both ask."""

import re


def looks_like_xml(text: bytes) -> bool:
    # An edge list may begin with a name such as <b>x</b> or <ann@example.org>.
    return re.match(rb"(?i)\s*<(\?xml|!--|!doctype|(\w+:)?(graphml|gexf|html|graph)[\s/>])", text) is not None


def looks_like_gml(text: bytes) -> bool:
    return re.search(rb"(?im)^[ \t]*graph\s*\[(?![^\n\"]*,)", text[:100_000]) is not None


def looks_like_pajek(text: bytes) -> bool:
    return re.search(rb"(?im)^[ \t]*\*vertices[ \t]+\d[^,\n]*$", text[:100_000]) is not None


def looks_like_matrix_market(text: bytes) -> bool:
    return re.match(rb"(?i)\s*%+MatrixMarket", text) is not None
