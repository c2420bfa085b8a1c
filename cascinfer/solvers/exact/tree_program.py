"""The integer program of a tree in the backbone: one variable an arc, then one a hidden slot."""

import numpy as np
from scipy.sparse import block_array, csr_array, eye_array

from cascinfer.solvers.shared.backbone import Backbone
from cascinfer.solvers.shared.program import Program
from cascinfer.support.arrays import Floats, Ints, Mask


def tree_program(backbone: Backbone, cuts: csr_array | None = None) -> Program:
    """Build the program. Each row of cuts marks arcs of which every tree has at least one. Capacity rows come last."""
    arcs, slots = len(backbone.cost), len(backbone.node)
    into, out_of = (_incidence(ends, slots) for ends in (backbone.head, backbone.tail))
    hidden, from_hidden = ~backbone.observed, ~backbone.observed[backbone.tail]
    slot = eye_array(np.count_nonzero(hidden))
    needs_tail = -eye_array(arcs, format="csr") - _arcs_turning_back(backbone)
    cuts = csr_array((0, arcs)) if cuts is None else cuts
    capacity = _incidence(backbone.node[hidden], backbone.node.max() + 1)[contested_nodes(backbone)]
    blocks = [
        ([into[backbone.terminals], None], 1),  # An observed slot has one parent,
        ([into[hidden], -slot], 0),  # and so has a hidden slot that is in the tree.
        ([needs_tail[from_hidden], out_of[hidden].T.tocsr()[from_hidden]], 0),  # An arc's tail is in the tree.
        ([out_of[hidden], -slot], 0),  # A hidden slot is no leaf.
        ([cuts, None], 1),
        ([csr_array((capacity.shape[0], arcs)), -capacity], -1),  # A node takes at most one level.
    ]
    return Program(
        np.append(backbone.cost, np.zeros(slot.shape[0])),
        block_array([row for row, _ in blocks], format="csr"),
        np.concatenate([np.full(row[0].shape[0], float(bound)) for row, bound in blocks]),
        equalities=len(backbone.terminals) + int(hidden.sum()),
    )


def variables_of(backbone: Backbone, tree: Mask) -> Mask:
    """Return the program's variables for a tree given by its arcs."""
    slots = np.zeros(len(backbone.node), dtype=bool)
    slots[backbone.head[tree]] = True
    return np.append(tree, slots[~backbone.observed])


def contested_nodes(backbone: Backbone) -> Ints:
    """Return the nodes with several slots. A bounded tree that uses two can drop the later, so it has none."""
    nodes, counts = np.unique(backbone.node, return_counts=True)
    return nodes[:0] if backbone.bounded else nodes[counts > 1]


def _incidence(rows: Ints, size: int) -> csr_array:
    """Return the matrix with a 1 at (rows[i], i)."""
    ones: Floats = np.ones(len(rows))
    return csr_array((ones, (rows, np.arange(len(rows)))), shape=(size, len(rows)))


def _arcs_turning_back(backbone: Backbone) -> csr_array:
    """Pair each arc b → a with the arc a → b just above it. Without this, the relaxation idles between two nodes."""
    count, size = len(backbone.cost), int(backbone.node.max()) + 1
    if backbone.bounded:
        return csr_array((count, count))
    arriving = backbone.head.astype(np.int64) * size + backbone.node[backbone.tail]
    leaving = backbone.tail.astype(np.int64) * size + backbone.node[backbone.head]
    _, below, above = np.intersect1d(leaving, arriving, return_indices=True)
    return csr_array((np.ones(len(below)), (below, above)), shape=(count, count))
