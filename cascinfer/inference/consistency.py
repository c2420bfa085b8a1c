"""The definition of a consistent tree, which every returned tree is held to."""

from collections.abc import Collection, Mapping

from cascinfer.data.cascade import depths
from cascinfer.data.graph import Graph, Node
from cascinfer.data.observation import Observation
from cascinfer.data.result import Result
from cascinfer.errors import InputError


def find_inconsistency(
    graph: Graph, observation: Observation, sources: Collection[Node], parents: Mapping[Node, Node], *, bounded: bool
) -> str | None:
    """Say why the tree is not a perfect (or bounded) consistent tree, or return None if it is one."""
    for child, parent in parents.items():
        if graph.probability(parent, child) == 0:
            return f"{parent} → {child} is not an edge"
    if set(sources) != {node for node, step in observation.items() if step == 0} and len(sources) != 1:
        return "the roots are not the nodes seen at step 0"
    if adopted := [source for source in sources if source in parents]:
        return f"the source {adopted[0]} has a parent"
    try:
        depth = depths(sources, parents)
    except InputError as error:
        return str(error)
    for node, step in observation.items():
        if node not in depth:
            return f"{node} is observed but not in the tree"
        if depth[node] > step or (depth[node] < step and not bounded):
            return f"{node} is at depth {depth[node]} but is seen at step {step}"
    if barred := observation.unreached.intersection(depth):
        return f"{min(barred, key=str)} is known not to have been reached"
    return None


def find_fault_in_forest(graph: Graph, observation: Observation, result: Result) -> str | None:
    """Say why the answer is not a forest of the graph's edges, in order of time, that holds every seen node."""
    times = result.times or {}
    if missing := [node for node in observation.reached if node not in times]:
        return f"{missing[0]} was seen but is not in the forest"
    if barred := observation.unreached.intersection(times):
        return f"{min(barred, key=str)} is known not to have been reached"
    for child, parent in result.parents.items():
        if graph.probability(parent, child) == 0:
            return f"{parent} → {child} is not an edge"
        if times[child] < times[parent]:
            return f"{child} is placed before its parent {parent}"
        if (parent, child) in observation.facts.ruled_out and observation.facts.parents.get(child) != parent:
            return f"{parent} → {child} is ruled out"
    return None
