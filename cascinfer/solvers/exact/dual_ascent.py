"""A lower bound by dual ascent (Wong 1984), and the reduced costs that rule arcs out.

Every tree must enter each set of slots that holds a terminal and no root. Ascent grows such sets around the
terminals and pays for them out of the entering arcs' costs. A tree then costs at least what was paid, plus what is
left on its arcs.
"""

import heapq
from collections.abc import Callable
from functools import cache

import numpy as np

from cascinfer.solvers.shared import compiled
from cascinfer.solvers.shared.backbone import Backbone
from cascinfer.support.arrays import Floats, Ints, Mask
from cascinfer.support.control import Control

# Below this, plain Python is quicker than loading numba.
_COMPILE_FROM_ARCS = 400
# Arcs visited between two looks at the clock.
_WORK_PER_CALL = 5_000_000
# A terminal yields its turn once its set has grown by this factor, since small sets give the best bound.
_GROWTH = 1.2


def ascend(backbone: Backbone, cost: Floats, bias: Floats, control: Control) -> tuple[Floats, Floats]:
    """Return what each terminal paid, and the arcs' reduced costs. bias varies the terminals' turns.

    Stopping early only weakens the bound.
    """
    paid, reduced = np.zeros(len(backbone.terminals)), cost.copy()
    small = len(cost) < _COMPILE_FROM_ARCS
    if small or compiled.wait_for(warm_up, control):
        grow = _grow_sets if small else _compiled_kernel()
        turn = bias * np.diff(backbone.arc_start)[backbone.terminals]
        while np.isfinite(turn).any() and not control.stopped():
            grow(backbone.arc_start, backbone.tail, backbone.observed, backbone.terminals, bias, turn, paid, reduced)
    return paid, reduced


@cache
def _compiled_kernel() -> Callable[..., None]:
    return compiled.kernel(_grow_sets)


def warm_up() -> None:
    start, tail, observed = np.array([0, 0, 1]), np.zeros(1, np.int32), np.ones(2, bool)
    _compiled_kernel()(start, tail, observed, np.array([1]), np.ones(1), np.ones(1), np.zeros(1), np.ones(1))


def _grow_sets(
    start: Ints, tail: Ints, observed: Mask, terminals: Ints, bias: Floats, turn: Floats, paid: Floats, reduced: Floats
) -> None:
    distance = np.full(len(observed), np.inf)
    touched = np.empty(len(observed), np.int64)
    queue = [(turn[index], index) for index in range(len(terminals))]
    heapq.heapify(queue)
    work = 0
    while queue[0][0] < np.inf and work < _WORK_PER_CALL:
        _, index = heapq.heappop(queue)
        touched[0], touched_count = terminals[index], 1
        distance[touched[0]] = 0.0
        # Dijkstra upwards on reduced costs, until a root is met or the set has grown enough.
        frontier = [(0.0, touched[0])]
        radius, size, free_size, rooted = np.inf, 0, 0, True
        while len(frontier) and frontier[0][0] < radius:
            here, slot = heapq.heappop(frontier)
            if here > distance[slot]:
                continue
            if here > 0 and size > _GROWTH * free_size:
                radius, rooted = here, False
                break
            size += start[slot + 1] - start[slot]
            if here == 0:
                free_size = size
            for arc in range(start[slot], start[slot + 1]):
                above, there = np.int64(tail[arc]), here + reduced[arc]
                if observed[above]:
                    radius = min(radius, there)
                elif there < min(radius, distance[above]):
                    if distance[above] == np.inf:
                        touched[touched_count] = above
                        touched_count += 1
                    distance[above] = there
                    heapq.heappush(frontier, (there, above))
        for slot in touched[:touched_count]:
            if distance[slot] < radius < np.inf:
                for arc in range(start[slot], start[slot + 1]):
                    left = reduced[arc] - max(0.0, min(radius, distance[tail[arc]]) - distance[slot])
                    reduced[arc] = left if left > 1e-12 else 0.0
        for slot in touched[:touched_count]:
            distance[slot] = np.inf
        paid[index] += radius
        turn[index] = np.inf if rooted else bias[index] * size
        heapq.heappush(queue, (turn[index], index))
        work += size
