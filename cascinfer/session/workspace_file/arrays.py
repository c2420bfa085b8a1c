"""The workspace's long columns of numbers: edges, contacts and draws. Each is a member, named after its type."""

from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from cascinfer.clocks.clock import Clock
from cascinfer.data.contacts import Contacts
from cascinfer.data.draws import NO_PARENT, Draws
from cascinfer.data.graph import Graph
from cascinfer.data.graph_facts import MOST_KINDS, Guess, Ties
from cascinfer.errors import InputError
from cascinfer.io import limits
from cascinfer.session.workspace import Workspace

Members: TypeAlias = Mapping[str, bytes]

_EDGES = ("tails.int32", "heads.int32", "probability.float64")
_TIES = "ties.int32"
_STRENGTH = "strength.float64"
_CONTACTS = ("contacts/count.int32", "contacts/first.float64", "contacts/last.float64", "contacts/strength.float64")
_DRAWS = ("draws/size.int32", "draws/node.int32", "draws/parent.int32", "draws/time.float64")
MEMBERS = (*_EDGES, _TIES, _STRENGTH, *_CONTACTS, *_DRAWS)


def members_of(workspace: Workspace) -> dict[str, bytes]:
    graph = workspace.dataset.graph
    columns: dict[str, NDArray[Any]] = dict(zip(_EDGES, graph.edges(), strict=True))
    if graph.ties:
        columns[_TIES] = graph.ties.of_arc
    if graph.guess and graph.guess.strength is not None:
        columns[_STRENGTH] = graph.guess.strength
    if (contacts := graph.contacts) is not None:
        stored = np.diff(contacts.start), contacts.first, contacts.last, contacts.strength
        columns.update(zip(_CONTACTS, stored, strict=True))
    if workspace.result and (draws := workspace.result.draws) is not None:
        columns.update(zip(_DRAWS, (draws.sizes, draws.node, draws.parent, draws.time), strict=True))
    return {name: column.astype(_type_of(name)).tobytes() for name, column in columns.items()}


def graph_from(members: Members, names: Sequence[str]) -> Graph:
    tails = _column(members, _EDGES[0])
    limits.check_count(len(tails), limits.EDGES, "edges")
    heads, probability = (_column(members, name, len(tails)) for name in _EDGES[1:])
    if not (_all_within(tails, 0, len(names)) and _all_within(heads, 0, len(names))):
        raise InputError("An edge points to a node that is not listed.")
    return Graph(names, tails, heads, probability)


def ties_from(members: Members, kinds: tuple[str, ...], graph: Graph) -> Ties:
    of_arc = _column(members, _TIES, graph.edge_count)
    _require(len(kinds) <= MOST_KINDS and _all_within(of_arc, 1, 1 << len(kinds)), _TIES, "the listed kinds of tie")
    return Ties(kinds, of_arc)


def guess_from(members: Members, graph: Graph, *, weighted: bool) -> Guess:
    return Guess(_strengths(members, _STRENGTH, graph.edge_count) if weighted else None)


def contacts_from(members: Members, clock: Clock, graph: Graph) -> Contacts:
    count_name, first_name, last_name, strength_name = _CONTACTS
    counts = _column(members, count_name, graph.edge_count)
    _require(_all_within(counts, 0, limits.EDGES), count_name, "each edge's number of contacts")
    total = int(counts.sum(dtype=np.int64))
    first, last = _column(members, first_name, total), _column(members, last_name, total)
    _require(bool((first <= last).all()), last_name, "times, none of them before its contact's first")
    arcs = np.repeat(np.arange(graph.edge_count), counts)
    return Contacts.of(graph.edge_count, arcs, first, last, _strengths(members, strength_name, total), clock)


def draws_from(members: Members, names: tuple[str, ...], clock: Clock | None) -> Draws:
    size_name, node_name, parent_name, time_name = _DRAWS
    sizes = _column(members, size_name)
    _require(len(sizes) > 0 and _all_within(sizes, 0, len(names) + 1), size_name, "each draw's number of nodes")
    start = np.concatenate(([0], np.cumsum(sizes, dtype=np.int64)))
    node, parent, time = (_column(members, name, int(start[-1])) for name in (node_name, parent_name, time_name))
    _require(_all_within(node, 0, len(names)), node_name, "positions among the draws' names")
    draws = Draws(names, start, node, parent, time, clock)
    _require(_all_within(parent, NO_PARENT, len(names)) and _are_forests(draws), parent_name, "a forest for each draw")
    _require(not np.isinf(time).any(), time_name, "finite times")
    return draws


def _are_forests(draws: Draws) -> bool:
    """Whether each draw holds a node once, with its parent, and none as its own ancestor."""
    offset = draws.draw * len(draws.names)
    keys = offset + draws.node
    order = np.argsort(keys)
    if not np.diff(keys[order]).all():
        return False
    is_root = draws.parent == NO_PARENT
    wanted = np.where(is_root, keys, offset + draws.parent)
    above = order[keys[order].searchsorted(wanted).clip(max=len(keys) - 1)]
    if (keys[above] != wanted).any():
        return False
    # Each round doubles how far a row has climbed.
    for _ in range(len(draws.names).bit_length()):
        above = above[above]
    return bool(is_root[above].all())


def _type_of(name: str) -> np.dtype[Any]:
    return np.dtype(name.rpartition(".")[2]).newbyteorder("<")


def _column(members: Members, name: str, length: int | None = None) -> NDArray[Any]:
    if name not in members:
        raise InputError(f"Its array {name!r} is missing.")
    count, rest = divmod(len(members[name]), _type_of(name).itemsize)
    if rest or length not in (None, count):
        raise InputError(f"Its array {name!r} and those that go with it differ in length.")
    # A copy can be written to, which numba takes for another type.
    return np.frombuffer(members[name], _type_of(name)).copy()


def _strengths(members: Members, name: str, length: int) -> NDArray[Any]:
    strengths = _column(members, name, length)
    _require(_all_within(strengths, 0, np.inf), name, "finite numbers from 0")
    return strengths


def _all_within(values: NDArray[Any], least: float, below: float) -> bool:
    return bool(((values >= least) & (values < below)).all())


def _require(holds: bool, name: str, what: str) -> None:
    if not holds:
        raise InputError(f"Its array {name!r} must hold {what}.")
