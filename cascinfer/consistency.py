"""The definition of a consistent tree, which every returned tree is held to."""

from collections.abc import Collection, Mapping

from cascinfer.cascade import depths
from cascinfer.errors import InputError
from cascinfer.graph import Graph, Node
from cascinfer.observation import Observation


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
