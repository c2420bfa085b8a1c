"""Telling a network that is no more than the true trees, on which a perfect score means nothing."""

from weakref import WeakKeyDictionary

from cascinfer.session.workspace import Dataset

_known: WeakKeyDictionary[Dataset, bool] = WeakKeyDictionary()


def is_only_true_trees(dataset: Dataset) -> bool:
    """Say whether every edge of the network is a link of some true tree, one way or the other."""
    if dataset not in _known:
        _known[dataset] = _has_no_other_edge(dataset)
    return _known[dataset]


def _has_no_other_edge(dataset: Dataset) -> bool:
    graph = dataset.graph
    links = {frozenset(link) for cascade in dataset.cascades for link in (cascade.parents or {}).items()}
    if not 0 < graph.edge_count <= 2 * len(links):
        return False
    tails, heads, _ = graph.edges()
    return all({graph.names[u], graph.names[v]} in links for u, v in zip(tails.tolist(), heads.tolist(), strict=True))
