"""Whether a network and some cases belong together.

Any two files may number their nodes from 1, so that their names match proves nothing unless they are real names.
"""

import re
from collections.abc import Iterable

from cascinfer.data.cascade import Cascade
from cascinfer.data.graph import Graph, Node
from cascinfer.data.observation import Observation
from cascinfer.session.workspace import Dataset

_SERIAL = re.compile(r"\D*\d{1,6}(\.0)?")
_EDGES_TRIED = 500


def records_of(dataset: Dataset) -> list[Cascade | Observation]:
    return [*dataset.cascades, *([] if dataset.observation is None else [dataset.observation])]


def nodes_of(records: Iterable[Cascade | Observation]) -> set[Node]:
    return {node for record in records for node in record.reached}


def shares_real_names(graph: Graph, nodes: set[Node]) -> bool:
    """Whether half of the nodes, or of a smaller network, match by names that are more than a number."""
    matching = sum(node in graph and not _SERIAL.fullmatch(str(node)) for node in nodes)
    return 2 * matching >= min(len(nodes), len(graph))


def is_same_network(one: Graph, other: Graph) -> bool:
    """Whether the larger has half of the smaller's edges, either way round."""
    small, large = sorted((one, other), key=lambda graph: graph.edge_count)
    # A network that links most pairs holds anybody's edges.
    if not small.edge_count or 2 * large.edge_count > len(large) * (len(large) - 1):
        return False
    tails, heads = (ends[:: 1 + small.edge_count // _EDGES_TRIED].tolist() for ends in small.edges()[:2])
    pairs = [(small.names[tail], small.names[head]) for tail, head in zip(tails, heads, strict=True)]
    return 2 * sum(bool(large.probability(u, v) or large.probability(v, u)) for u, v in pairs) >= len(pairs)


def are_same_cases(one: Iterable[Cascade | Observation], other: Iterable[Cascade | Observation]) -> bool:
    """Whether the larger has more than half of the smaller's nodes at the same times."""
    first, second = ({seen for record in records for seen in record.times.items()} for records in (one, other))
    return 2 * len(first & second) > min(len(first), len(second))
