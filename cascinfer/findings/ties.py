"""How much went by each kind of tie."""

import numpy as np

from cascinfer.data.graph import Graph
from cascinfer.data.graph_facts import Ties
from cascinfer.findings.evidence import Evidence, Tree, largest, ratio
from cascinfer.findings.finding import Finding
from cascinfer.findings.wording import percent
from cascinfer.support.arrays import Floats, Ints

NO_TIE = "no listed tie"


def ties(evidence: Evidence, graph: Graph) -> Finding | None:
    if graph.ties is None or len(graph.ties.kinds) < 2 or not len(evidence.links[0]):
        return None
    kinds = [*graph.ties.kinds, NO_TIE]
    # One past the last node stands for those that the graph lacks.
    place = np.array([graph.index.get(name, len(graph)) for name in evidence.names], dtype=np.int64)
    tails, heads, _ = graph.edges()
    arcs = tails.astype(np.int64) * (len(graph) + 1) + heads
    kind_of_arc = _rarest_kinds(graph.ties)

    def kinds_of(senders: Ints, receivers: Ints) -> Ints:
        wanted = place[senders] * (len(graph) + 1) + place[receivers]
        found = arcs.searchsorted(wanted).clip(max=len(arcs) - 1)
        return np.where(arcs[found] == wanted, kind_of_arc[found], len(kinds) - 1)

    def shares_of(tree: Tree) -> Floats:
        return ratio(np.bincount(kinds_of(tree.sender, tree.receiver), minlength=len(kinds)), len(tree.sender))

    shares = evidence.measure(shares_of)
    order = largest(shares.columns["estimate"], len(kinds)).tolist()
    top = shares[order[0]]
    sentence = f"The tie “{kinds[order[0]]}” carried {top.spelled(percent, 'of the spread')}"
    if order[1:]:
        sentence += f", and “{kinds[order[1]]}” {percent(shares[order[1]].estimate)}"
    overlap = bool(np.any(graph.ties.of_arc & (graph.ties.of_arc - 1)))
    senders, receivers = evidence.links
    return Finding(
        "By kind of tie",
        f"{sentence}.",
        top,
        top.really(percent, f"went by “{kinds[order[0]]}”"),
        "A link between two who share several ties counts under the rarest." if overlap else "",
        evidence.likely_among(receivers[kinds_of(senders, receivers) == order[0]]),
        {"tie": [kinds[kind] for kind in order], **shares.cells(order)},
    )


def _rarest_kinds(listed: Ties) -> Ints:
    """By arc. The rarest tie is usually the closest: a household, rather than the street that it stands in."""
    kinds = np.zeros(len(listed.of_arc), dtype=np.int64)
    masks = [(listed.of_arc >> kind & 1).astype(bool) for kind in range(len(listed.kinds))]
    for kind in sorted(range(len(masks)), key=lambda kind: -masks[kind].sum()):
        kinds[masks[kind]] = kind
    return kinds
