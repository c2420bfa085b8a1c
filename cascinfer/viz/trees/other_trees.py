"""A sampler's draws for the view (web/draws.js), each as its differences from the tree that is the answer."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from cascinfer.data.draws import NO_PARENT, Draws
from cascinfer.data.graph import Node
from cascinfer.data.result import Result
from cascinfer.support.arrays import Ints
from cascinfer.viz.trees.time_axis import TimeAxis

# In place of a parent: the node is not in this draw.
ABSENT = -2
FEWEST_SHOWN, MOST_SHOWN = 6, 200
# Fewer draws are shown if they would differ in more places than this, or bring more nodes that the answer lacks.
MOST_CHANGES, MOST_GUESTS = 40_000, 1_000


class OtherTrees:
    """As many of a result's draws as a page can carry. Their guests are the nodes that the answer lacks."""

    def __init__(self, result: Result, draws: Draws) -> None:
        self._draws = draws
        self._names = list(dict.fromkeys([*draws.names, *result.steps]))
        position = {node: place for place, node in enumerate(self._names)}
        self._answer = np.full(len(self._names), ABSENT)
        for node in result.steps:
            self._answer[position[node]] = position[result.parents[node]] if node in result.parents else NO_PARENT
        count = min(len(draws), MOST_SHOWN)
        while True:
            numbers = np.linspace(0, len(draws) - 1, count).astype(int)
            self._changes = [self._changes_in(number) for number in numbers.tolist()]
            changed = np.concatenate([nodes for nodes, _ in self._changes])
            self._guests = np.unique(changed[self._answer[changed] == ABSENT])
            excess = max(len(changed) / MOST_CHANGES, len(self._guests) / MOST_GUESTS)
            if excess <= 1 or count <= FEWEST_SHOWN:
                break
            count = max(FEWEST_SHOWN, int(0.8 * count / excess))

    @property
    def guests(self) -> list[Node]:
        return [self._names[guest] for guest in self._guests.tolist()]

    def _changes_in(self, number: int) -> tuple[Ints, Ints]:
        rows = slice(*self._draws.start[number : number + 2])
        parents = np.full(len(self._names), ABSENT)
        parents[self._draws.node[rows]] = self._draws.parent[rows]
        nodes = np.flatnonzero(parents != self._answer)
        return nodes, parents[nodes]

    def described(self, row_of: Mapping[Node, int], axis: TimeAxis | None) -> dict[str, Any]:
        """Nodes go by their rows. A draw is a flat list of nodes, each followed by its parent there."""
        # The last two places turn ABSENT and NO_PARENT into themselves.
        row = np.array([*(row_of.get(node, ABSENT) for node in self._names), ABSENT, NO_PARENT])
        return {
            "changes": [row[np.column_stack(change)].ravel().tolist() for change in self._changes],
            "guests": list(zip(row[self._guests].tolist(), self._usual_places(axis), strict=True)),
        }

    def _usual_places(self, axis: TimeAxis | None) -> list[float | None]:
        """Return each guest's median step or place in time, or None where the draws do not tell it."""
        draws = self._draws
        if (draws.clock is None) != (axis is None):
            return [None] * len(self._guests)
        rows = np.flatnonzero(np.isin(draws.node, self._guests) & np.isfinite(draws.time))
        rows = rows[np.lexsort((draws.time[rows], draws.node[rows]))]
        nodes, starts, counts = np.unique(draws.node[rows], return_index=True, return_counts=True)
        medians = draws.time[rows[starts + counts // 2]].tolist()
        positions = [axis.position(time) if axis else round(time) for time in medians]
        places = dict(zip(nodes.tolist(), positions, strict=True))
        return [places.get(guest) for guest in self._guests.tolist()]
