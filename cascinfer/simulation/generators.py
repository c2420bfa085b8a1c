"""Random networks to try the solvers on.

Every link runs both ways, an arc's probability is 1 / its head's in-degree, and nodes are named "0", "1", ...
degree is the mean number of neighbours; repeated links are dropped, so it comes out a little lower.
The links are drawn with numpy, as networkx takes half a minute and gigabytes for a million nodes.
"""

import numpy as np

from cascinfer.data.graph import Graph
from cascinfer.errors import InputError
from cascinfer.support.arrays import Ints
from cascinfer.support.randomness import random_generator

MAX_EDGES = 20_000_000


def preferential_attachment(nodes: int, degree: float = 8, *, seed: int = 0) -> Graph:
    """A network with hubs: each new node links to older ones in proportion to their degree (Barabási and Albert)."""
    links = _link_count(nodes, degree)
    newcomers = 1 + np.arange(links) * (nodes - 1) // links
    # Copying an end of an earlier link picks a node by degree. End 2k is link k's newcomer, and 2k + 1 its choice.
    earlier_links = np.searchsorted(newcomers, newcomers)
    copied = (random_generator(seed).random(links) * 2 * earlier_links).astype(np.int64)
    copied[earlier_links == 0] = -2
    while len(waiting := np.flatnonzero(copied % 2)):
        copied[waiting] = copied[copied[waiting] // 2]
    return _two_way_graph(nodes, newcomers, np.where(copied < 0, 0, newcomers[copied // 2]))


def small_world(nodes: int, degree: float = 8, *, rewiring: float = 0.1, seed: int = 0) -> Graph:
    """A ring of neighbours in which a share of the links go to a random node instead (Watts and Strogatz)."""
    links = _link_count(nodes, degree)
    _check_share("rewiring", rewiring)
    generator = random_generator(seed)
    lap, ends = np.divmod(np.arange(links), nodes)
    rewired = generator.random(links) < rewiring
    return _two_way_graph(nodes, ends, (ends + np.where(rewired, generator.integers(1, nodes, links), lap + 1)) % nodes)


def communities(nodes: int, degree: float = 8, *, groups: int = 5, mixing: float = 0.1, seed: int = 0) -> Graph:
    """Groups of equal size. A link stays in its group, but for the share mixing that may go anywhere."""
    links = _link_count(nodes, degree)
    _check_share("mixing", mixing)
    if not 1 <= groups <= nodes // 2:
        raise InputError(f"{nodes:,} nodes can form 1 to {nodes // 2:,} groups, not {groups:,}.")
    generator = random_generator(seed)
    ends = np.arange(links) % nodes
    borders = np.arange(groups + 1) * nodes // groups
    group = np.searchsorted(borders, ends, side="right") - 1
    leaves = generator.random(links) < mixing
    first, size = np.where(leaves, 0, borders[group]), np.where(leaves, nodes, np.diff(borders)[group])
    return _two_way_graph(nodes, ends, first + (ends - first + generator.integers(1, size)) % size)


def _link_count(nodes: int, degree: float) -> int:
    if nodes < 3:
        raise InputError(f"A generated network needs at least 3 nodes, not {nodes}.")
    if not 2 <= degree < nodes:
        raise InputError(f"With {nodes:,} nodes the mean degree must be from 2 to {nodes - 1:,}, not {degree:g}.")
    if nodes * degree > MAX_EDGES:
        raise InputError(f"That would be {nodes * degree:,.0f} edges, above the limit of {MAX_EDGES:,}.")
    return round(nodes * degree / 2)


def _check_share(name: str, share: float) -> None:
    if not 0 <= share <= 1:
        raise InputError(f"{name} is {share!r}; it is a share of the links, from 0 to 1.")


def _two_way_graph(nodes: int, ends: Ints, other_ends: Ints) -> Graph:
    low, high = np.divmod(np.unique(np.minimum(ends, other_ends) * nodes + np.maximum(ends, other_ends)), nodes)
    tails, heads = np.concatenate((low, high)), np.concatenate((high, low))
    return Graph([str(node) for node in range(nodes)], tails, heads, 1 / np.bincount(heads)[heads])
