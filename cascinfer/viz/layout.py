"""Where nodes sit. Steps run left to right; this module chooses the height, from 0 to 1.

A reference tree (the true one, when it is known) is laid out without crossings and never moves. Nodes that only other
trees hold are fitted into its gaps.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from cascinfer.arrays import Floats
from cascinfer.graph import Graph, Node

# A level with more nodes than this squeezes its biggest fans of leaves, which the view then folds.
CROWDED_LEVEL = 44
SMALLEST_FAN = 6
_FAN_HEIGHT = 0.05
_AMPLE_ROOM = 0.075


@dataclass(frozen=True)
class Spot:
    y: float
    # The height it has to itself.
    room: float
    # Its place in its level of the reference tree, by which crowded levels are staggered; None outside that tree.
    rank: int | None = None
    # Shared by the leaves of one squeezed fan.
    fan: int | None = None


# (node, step) -> spot
Layout: TypeAlias = dict[tuple[Node, int], Spot]
# A tree as its steps and its parents.
Shape: TypeAlias = tuple[Mapping[Node, int], Mapping[Node, Node]]


def likeliest_parents(graph: Graph, steps: Mapping[Node, int]) -> dict[Node, Node]:
    """Stand-ins that order a cascade whose parents were not recorded. They are never drawn."""
    parents = {}
    for node, step in steps.items():
        earlier = [(f, sender) for sender, f in senders_to(graph, node) if steps.get(sender) == step - 1]
        if earlier:
            parents[node] = max(earlier, key=lambda pair: pair[0])[1]
    return parents


def senders_to(graph: Graph, node: Node) -> list[tuple[Node, float]]:
    """Return the node's in-neighbours with their edges' probabilities."""
    if node not in graph:
        return []
    arcs = slice(*graph.into.start[graph.index[node] : graph.index[node] + 2])
    senders = [graph.names[sender] for sender in graph.into.neighbour[arcs].tolist()]
    return list(zip(senders, graph.into.probability[arcs].tolist(), strict=True))


def reference_layout(steps: Mapping[Node, int], parents: Mapping[Node, Node]) -> Layout:
    children = _children(steps, parents)
    order = _depth_first([node for node in sorted(steps, key=str) if node not in parents], children)
    leaves = [node for node in order if not children[node]]
    y = {leaf: (position + 0.5) / len(leaves) for position, leaf in enumerate(leaves)}
    levels: dict[int, list[Node]] = defaultdict(list)
    for node in order:
        levels[steps[node]].append(node)

    layout: Layout = {}
    for step in sorted(levels, reverse=True):
        level = levels[step]
        wanted = [(y[children[v][0]] + y[children[v][-1]]) / 2 if children[v] else y[v] for v in level]
        rooms, fans = _share_height(level, parents, children)
        for rank, (node, height) in enumerate(zip(level, _spread(np.array(wanted), rooms).tolist(), strict=True)):
            y[node] = height
            layout[node, step] = Spot(height, float(rooms[rank]), rank, fans.get(rank))
    return layout


def _children(steps: Mapping[Node, int], parents: Mapping[Node, Node]) -> dict[Node, list[Node]]:
    """Order siblings so that the biggest branches are central and the leaves stay together."""
    size = dict.fromkeys(steps, 1)
    children: dict[Node, list[Node]] = {node: [] for node in steps}
    for node in sorted(parents, key=lambda node: (-steps[node], str(node))):
        size[parents[node]] += size[node]
        children[parents[node]].append(node)
    for node, siblings in children.items():
        branches = sorted((child for child in siblings if size[child] > 1), key=size.__getitem__)
        leaves = [child for child in siblings if size[child] == 1]
        children[node] = [*branches[1::2], *reversed(branches[::2]), *leaves]
    return children


def _depth_first(roots: list[Node], children: Mapping[Node, list[Node]]) -> list[Node]:
    order, waiting = [], roots[::-1]
    while waiting:
        order.append(waiting.pop())
        waiting.extend(reversed(children[order[-1]]))
    return order


def _share_height(
    level: list[Node], parents: Mapping[Node, Node], children: Mapping[Node, list[Node]]
) -> tuple[Floats, dict[int, int]]:
    """Return each node's room, and for the ranks in squeezed fans, their fan's first rank."""
    leaves_of: dict[Node, list[int]] = defaultdict(list)
    for rank, node in enumerate(level):
        if node in parents and not children[node]:
            leaves_of[parents[node]].append(rank)
    squeezed, loose = [], len(level)
    for ranks in sorted(leaves_of.values(), key=len, reverse=True):
        if loose > CROWDED_LEVEL and len(ranks) >= SMALLEST_FAN:
            squeezed.append(ranks)
            loose -= len(ranks)
    fan_height = min(_FAN_HEIGHT, 0.4 / max(1, len(squeezed)))
    rooms = np.full(len(level), min(_AMPLE_ROOM, (1 - fan_height * len(squeezed)) / max(1, loose)))
    for ranks in squeezed:
        rooms[ranks] = fan_height / len(ranks)
    return rooms, {rank: ranks[0] for ranks in squeezed for rank in ranks}


def _spread(wanted: Floats, rooms: Floats) -> Floats:
    """Move nodes apart, in order, until each has its room."""
    packed = np.cumsum(rooms) - rooms / 2
    slack = wanted - packed
    pushed_down, pushed_up = np.maximum.accumulate(slack), np.minimum.accumulate(slack[::-1])[::-1]
    return packed + np.clip((pushed_down + pushed_up) / 2, 0, max(0.0, 1 - rooms.sum()))


def fit_in(reference: Layout, trees: Iterable[Shape], previous: Layout) -> Layout:
    """Add spots for the trees' other nodes, near their relatives. Those that had a spot in previous keep it."""
    trees = list(trees)
    kept = {place: previous[place] for steps, _ in trees for place in steps.items() if place in previous}
    layout = {**kept, **reference}
    taken: dict[int, list[float]] = defaultdict(list)
    for (_, step), spot in layout.items():
        taken[step].append(spot.y)

    for steps, parents in trees:
        downwards = sorted(steps, key=steps.__getitem__)
        # The heights of each node's nearest descendants that have a spot.
        below: dict[Node, list[float]] = defaultdict(list)
        for node in reversed(downwards):
            if node in parents:
                placed = layout.get((node, steps[node]))
                below[parents[node]] += [placed.y] if placed else below[node]
        for node in downwards:
            step = steps[node]
            if (node, step) not in layout:
                above = [layout[parents[node], step - 1].y] if node in parents else []
                layout[node, step] = spot = _free_spot(float(np.median(above + below[node] or [0.5])), taken[step])
                taken[step].append(spot.y)
    return layout


def _free_spot(wanted: float, taken: list[float]) -> Spot:
    if not taken:
        return Spot(wanted, _AMPLE_ROOM)
    enough = min(_AMPLE_ROOM, 1 / (len(taken) + 1))
    # The fence posts stand just outside, so that the first and last gaps reach the edges.
    posts = np.array([-enough / 2, *sorted(taken), 1 + enough / 2])
    clearance = np.minimum(enough, np.diff(posts) / 2)
    options = np.clip(wanted, posts[:-1] + clearance, posts[1:] - clearance)
    best = np.argmin(np.abs(options - wanted) + 0.5 * (1 - clearance / enough) ** 2)
    return Spot(float(np.clip(options[best], 0, 1)), float(clearance[best]))
