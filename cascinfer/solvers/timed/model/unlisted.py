"""The pairs most likely to be linked although the network does not say so: those that share neighbours."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from cascinfer.data.graph import Graph
from cascinfer.support.arrays import Floats, Ints

# Paths of two edges that are followed. Beyond that, those through the best connected nodes, which say least, are not.
MOST_PATHS = 3e6
# A pair is kept if so many edges are as close for each pair that is none.
LEAST_ODDS = 0.005
# Each pair slows the sampler. It can afford one for each edge, or more in a network that is sparse and not large.
MOST_PER_NODE, MOST_IN_SPARSE = 12, 300_000
# Closeness is sorted into bins, so many to a factor of e.
BINS_PER_E, BINS = 3, 48
# Keeps a few edges in a bin of few pairs from looking like a rule.
IMAGINED_PAIRS = 20


@dataclass(frozen=True)
class Unlisted:
    tails: Ints
    heads: Ints
    # Edges for each pair that is none, among pairs as close. If links go missing at random, it is in proportion to
    # the chance that this one did.
    odds: Floats


def unlisted_pairs(graph: Graph) -> Unlisted:
    arcs = csr_array((np.ones(graph.edge_count), graph.out.neighbour, graph.out.start), shape=(len(graph),) * 2)
    closeness = _closeness(arcs)
    of_edges = closeness.multiply(arcs).tocsr()
    others = (closeness - of_edges).tocoo()
    apart = others.row != others.col
    tails, heads, bins = others.row[apart], others.col[apart], _bins(others.data[apart])

    pairs = np.bincount(bins, minlength=BINS)
    odds = np.bincount(_bins(of_edges.data), minlength=BINS) / (pairs + IMAGINED_PAIRS)
    most = max(graph.edge_count, min(MOST_PER_NODE * len(graph), MOST_IN_SPARSE))
    best_first = np.argsort(-odds)
    fits = np.zeros(BINS, dtype=bool)
    fits[best_first] = np.cumsum(pairs[best_first]) <= most
    kept = (fits & (odds >= LEAST_ODDS))[bins]
    return Unlisted(tails[kept], heads[kept], odds[bins[kept]])


def _closeness(arcs: csr_array) -> csr_array:
    """The resource allocation index: each shared neighbour counts as one over its degree."""
    near = (arcs + arcs.T).sign().tocsr()
    degree = np.diff(near.indptr).astype(float)
    order = np.argsort(degree, kind="stable")
    followed = order[np.cumsum(degree[order] ** 2) <= MOST_PATHS]
    rows = near[followed]
    shares = csr_array((1 / np.repeat(degree[followed], np.diff(rows.indptr)), rows.indices, rows.indptr), rows.shape)
    return rows.T.tocsr() @ shares


def _bins(closeness: Floats) -> Ints:
    return (np.log(closeness) * BINS_PER_E + 0.75 * BINS).astype(np.int64).clip(0, BINS - 1)
