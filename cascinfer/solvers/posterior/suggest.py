"""Which unseen nodes are most worth checking next."""

import math
from collections import defaultdict
from collections.abc import Mapping

from cascinfer.data.graph import Node
from cascinfer.data.observation import unreached_in
from cascinfer.data.result import Result


def worth_checking(result: Result, observation: Mapping[Node, int], count: int) -> list[Node]:
    """Return the nodes whose answer is least predictable and bears on the most others, best first."""
    if result.posterior is None:
        return []
    children: dict[Node, float] = defaultdict(float)
    for (parent, _), chance in result.posterior.edge_probability.items():
        children[parent] += chance
    unreached = unreached_in(observation)
    worth = {
        node: _entropy(by_step) * (1 + children[node])
        for node, by_step in result.posterior.step_probability.items()
        if node not in observation and node not in unreached
    }
    return sorted((node for node in worth if worth[node] > 1e-6), key=lambda node: -worth[node])[:count]


def _entropy(by_step: Mapping[int, float]) -> float:
    """Of what checking would show: one of these steps, or that the node was not reached."""
    chances = [*by_step.values(), 1 - sum(by_step.values())]
    return -sum(chance * math.log(chance) for chance in chances if chance > 0)
