"""Where nodes sit. Steps run left to right; this module chooses the height, from 0 to 1.

A reference tree (the true one, when it is known) is laid out without crossings and never moves. Nodes that only other
trees hold are fitted into its gaps.
"""

from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Mapping
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from cascinfer.data.graph import Graph, Node
from cascinfer.support.arrays import Floats

# A level with more nodes than this squeezes its fans of leaves, which the view then folds.
CROWDED_LEVEL = 44
SMALLEST_FAN = 6
# The room of a squeezed leaf against that of a loose node, and the most that a level's fans take together.
_SQUEEZE, _MOST_FOR_FANS = 0.5, 0.65
_AMPLE_ROOM = 0.068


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
    fan_of = _squeezed_fans(steps, parents)
    children = _children(steps, parents, fan_of)
    order = _depth_first([node for node in sorted(steps, key=str) if node not in parents], children)
    leaves = [node for node in order if not children[node]]
    y = {leaf: (position + 0.5) / len(leaves) for position, leaf in enumerate(leaves)}
    levels: dict[int, list[Node]] = defaultdict(list)
    for node in order:
        levels[steps[node]].append(node)
    widest = max(levels, key=lambda step: len(levels[step]), default=0)
    layout: Layout = {}

    def place(step: int, wanted: list[float]) -> None:
        level = levels[step]
        rooms = _share_height([fan_of.get(node) for node in level])
        for rank, (node, height) in enumerate(zip(level, _spread(np.array(wanted), rooms).tolist(), strict=True)):
            y[node] = height
            layout[node, step] = Spot(height, float(rooms[rank]), rank, fan_of.get(node))

    for step in sorted(levels, reverse=True):
        y |= {v: (y[children[v][0]] + y[children[v][-1]]) / 2 for v in levels[step] if children[v]}
        y |= {v: 0.5 for v in levels[step] if not children[v] and v not in parents}
        for parent in levels.get(step - 1, ()):
            _draw_in_leaves(children[parent], children, y, reach=max(0.11, 2 / len(leaves)))
        place(step, [y[node] for node in levels[step]])
    # A full level moves its nodes far from where they wanted to be, so the later levels must follow it.
    if len(levels.get(widest, ())) * _AMPLE_ROOM > 1:
        for step in sorted(step for step in levels if step > widest):
            place(step, [y[parents.get(node, node)] for node in levels[step]])
    return layout


def _draw_in_leaves(
    siblings: list[Node], children: Mapping[Node, list[Node]], y: dict[Node, float], reach: float
) -> None:
    """A leaf need not make way for its siblings' later branches, which are in other columns."""
    if branches := [y[node] for node in siblings if children[node]]:
        low, high = branches[0] - reach, branches[-1] + reach
        y |= {node: min(high, max(low, y[node])) for node in siblings}


def _squeezed_fans(steps: Mapping[Node, int], parents: Mapping[Node, Node]) -> dict[Node, int]:
    """Number the fans of each crowded level, all of them, so that none outshines a bigger one. Returns leaf -> fan."""
    fans: dict[Node, list[Node]] = defaultdict(list)
    for leaf in sorted(parents.keys() - parents.values(), key=str):
        fans[parents[leaf]].append(leaf)
    level_size = Counter(steps.values())
    fan_of: dict[Node, int] = {}
    for number, leaves in enumerate(fans.values()):
        if level_size[steps[leaves[0]]] > CROWDED_LEVEL and len(leaves) >= SMALLEST_FAN:
            fan_of |= dict.fromkeys(leaves, number)
    return fan_of


def _children(
    steps: Mapping[Node, int], parents: Mapping[Node, Node], squeezed: Container[Node]
) -> dict[Node, list[Node]]:
    """Order siblings with the biggest branches central, and the leaves between them unless they are squeezed."""
    size = dict.fromkeys(steps, 1)
    children: dict[Node, list[Node]] = {node: [] for node in steps}
    for node in sorted(parents, key=lambda node: (-steps[node], str(node))):
        size[parents[node]] += size[node]
        children[parents[node]].append(node)
    for node, siblings in children.items():
        by_size = sorted((child for child in siblings if size[child] > 1), key=size.__getitem__)
        branches, leaves = [*by_size[1::2], *reversed(by_size[::2])], [child for child in siblings if size[child] == 1]
        place = {child: (rank + 0.5) / len(branches) for rank, child in enumerate(branches)}
        place |= {leaf: 1.0 if leaf in squeezed else (rank + 0.5) / len(leaves) for rank, leaf in enumerate(leaves)}
        children[node] = sorted(place, key=place.__getitem__)
    return children


def _depth_first(roots: list[Node], children: Mapping[Node, list[Node]]) -> list[Node]:
    order, waiting = [], roots[::-1]
    while waiting:
        order.append(waiting.pop())
        waiting.extend(reversed(children[order[-1]]))
    return order


def _share_height(fans: list[int | None]) -> Floats:
    """Return the room of each node of a level, given the fan that it is squeezed in, if any."""
    loose = fans.count(None)
    squeezed = len(fans) - loose
    for_fans = min(_MOST_FOR_FANS, _SQUEEZE * squeezed / (_SQUEEZE * squeezed + loose))
    loose_room = min(_AMPLE_ROOM, (1 - for_fans) / max(1, loose))
    return np.array([loose_room if fan is None else for_fans / squeezed for fan in fans])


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
