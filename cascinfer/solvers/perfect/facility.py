"""WPCT's level problem (the paper's PCT_l), solved as facility location.

Each child takes one arc, and each parent in use is paid for once. Most choices are forced, so they are settled first.
"""

import numpy as np

from cascinfer.support.arrays import Floats, Ints, cheapest_per_group
from cascinfer.support.control import Control

# Up to this many shared parents, trying every subset is quicker than starting HiGHS.
_ENUMERATE_UP_TO = 10
# A level can be a hard set cover. Then HiGHS's best answer after this long will do.
_SECONDS_PER_LEVEL = 2.0


def assign_parents(child: Ints, parent: Ints, cost: Floats, joining: Floats, control: Control) -> Ints:
    """Return one arc for each child, of least total cost. Arc i leads from parent[i], who costs joining[i] to use."""
    _, child = np.unique(child, return_inverse=True)
    _, first_arc, parent = np.unique(parent, return_index=True, return_inverse=True)
    children, price = child.max() + 1, joining[first_arc]
    while True:
        alone, alone_arc = cheapest_per_group(child, cost + price[parent], children)
        # A parent matters as a shared one only if its children together save more than it costs.
        saving = alone[child] - cost
        shared = (price > 0) & (np.bincount(parent, np.maximum(saving, 0), len(price)) > price + 1e-9)
        offers = np.flatnonzero(shared[parent] & (saving > 0))
        # A child with no offer but its own first choice will take that, so that parent is paid for.
        has_choice = np.zeros(children, dtype=bool)
        has_choice[child[offers[offers != alone_arc[child[offers]]]]] = True
        settled = parent[alone_arc[~has_choice]]
        if not (price[settled] > 0).any():
            break
        price[settled] = 0
    if len(offers):
        price[_worth_sharing(child[offers], parent[offers], saving[offers], price, control)] = 0
    return cheapest_per_group(child, cost + price[parent], children)[1]


def _worth_sharing(child: Ints, parent: Ints, saving: Floats, price: Floats, control: Control) -> Ints:
    """Return the parents whose children's savings most exceed their prices, when each child takes one offer."""
    _, child = np.unique(child, return_inverse=True)
    parents, parent = np.unique(parent, return_inverse=True)
    if len(parents) > _ENUMERATE_UP_TO:
        return parents[_by_program(child, parent, saving, price[parents], control)]
    offered = np.zeros((len(parents), child.max() + 1))
    offered[parent, child] = saving
    # Row r describes the subset whose members are the bits of r.
    saved, paid = np.zeros((1, offered.shape[1])), np.zeros(1)
    for savings, cost in zip(offered, price[parents], strict=True):
        saved, paid = np.vstack((saved, np.maximum(saved, savings))), np.append(paid, paid + cost)
    best = np.argmax(saved.sum(axis=1) - paid)
    return parents[(best >> np.arange(len(parents))) & 1 == 1]


def _by_program(child: Ints, parent: Ints, saving: Floats, price: Floats, control: Control) -> Ints:
    from scipy.sparse import block_array, csr_array, eye_array

    from cascinfer.solvers.shared.program import Program, minimise

    offers, ones = np.arange(len(child)), np.ones(len(child))
    needs_parent = [csr_array((ones, (offers, parent))), -eye_array(len(child))]
    one_offer_each = [None, csr_array((-ones, (child, offers)))]
    rows = block_array([needs_parent, one_offer_each], format="csr")
    at_least = np.append(np.zeros(len(child)), -np.ones(child.max() + 1))
    chosen = minimise(Program(np.append(price, -saving), rows, at_least), control.at_most(_SECONDS_PER_LEVEL)).chosen
    return offers[:0] if chosen is None else np.flatnonzero(chosen[: len(price)])
