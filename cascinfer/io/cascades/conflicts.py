"""Which nodes' steps keep an observation from having a perfect tree."""

import time
from dataclasses import dataclass

from cascinfer.data.graph import Graph, Node
from cascinfer.data.observation import Observation
from cascinfer.inference import solve
from cascinfer.io.cascades.matching import observation_without
from cascinfer.solvers.problem import Problem
from cascinfer.solvers.shared.reach import source_distance, stranded
from cascinfer.support.control import STRETCH

_SECONDS_A_TRY, _SECONDS_IN_ALL = 1.0, 4.0


@dataclass(frozen=True)
class Conflicts:
    # Without these nodes there is a perfect tree. They are few, but not proved the fewest.
    nodes: list[Node]
    # Those seen before any path could reach them, which not even a bounded tree can hold.
    too_early: list[Node]


def find_conflicts(graph: Graph, observation: Observation) -> Conflicts | None:
    """Return None if there is a perfect tree, or if the source is unknown and so there is nothing to check against."""
    problem = Problem.of(graph, observation)
    if not len(problem.sources):
        return None
    nodes = [problem.name(node) for node in stranded(problem)]
    nodes += _crowded_out(graph, observation_without(observation, nodes))
    distance = source_distance(problem)
    too_early = [node for node in nodes if distance[graph.index[node]] > observation[node]]
    return Conflicts(nodes, too_early) if nodes else None


def _crowded_out(graph: Graph, observation: Observation) -> list[Node]:
    """A walk may use a node twice and a tree may not. Admit the nodes in step order, halving a batch that fails."""
    deadline = time.monotonic() + STRETCH * _SECONDS_IN_ALL
    admitted = {node: 0 for node, step in observation.items() if step == 0}
    batches, refused = [sorted((node for node in observation if node not in admitted), key=observation.__getitem__)], []
    while batches:
        batch = batches.pop()
        trial = Observation(admitted | {node: observation[node] for node in batch}, observation.unreached)
        in_time = time.monotonic() < deadline
        if in_time and solve(graph, trial, "wpct", time_limit=_SECONDS_A_TRY).has_tree:
            admitted = dict(trial)
        elif in_time and len(batch) > 1:
            batches += [batch[len(batch) // 2 :], batch[: len(batch) // 2]]
        else:
            refused += batch
    return refused
