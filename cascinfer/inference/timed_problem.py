"""From an observation in real time, with its facts, to the timed solver's problem."""

import math

import numpy as np

from cascinfer.clocks.clock import Clock
from cascinfer.data.graph import Graph, Node
from cascinfer.data.observation import Observation
from cascinfer.inference.edges import with_edges
from cascinfer.solvers.timed.problem import OUTSIDE, TimedProblem


def usable_parents(observation: Observation) -> dict[Node, Node | None]:
    """The known parents, but for those of or from a node that was not reached, and a node's being its own."""
    unreached = observation.unreached
    return {
        child: parent
        for child, parent in observation.facts.parents.items()
        if child != parent and child not in unreached and parent not in unreached
    }


def problem_of(graph: Graph, observation: Observation) -> TimedProblem:
    """Known links that the graph lacks are added. Nodes with no edge are left to be roots, and have no say."""
    facts, parents = observation.facts, usable_parents(observation)
    graph = with_edges(graph, [(parent, child) for child, parent in parents.items() if parent is not None], ())
    index, seen = graph.index, observation.reached
    reached = {*seen, *parents, *parents.values()} - {None}
    located = np.sort(graph.locate(node for node in reached if node in graph))
    nodes = located[graph.has_edge[located]]
    names = [graph.names[node] for node in nodes.tolist()]
    windows = {index[name]: facts.windows[name] for name in names if name in facts.windows}
    ruled_out = [link for link in facts.ruled_out if link[0] in graph and link[1] in graph]
    return TimedProblem(
        graph,
        nodes,
        np.array([observation.times.get(name, np.nan) for name in names], dtype=float),
        observation.clock or Clock(resolution=1),
        unreached=graph.locate(node for node in observation.unreached if node in graph),
        unlinked=located[~graph.has_edge[located]],
        windows={
            node: (-math.inf if first is None else first, math.inf if last is None else last)
            for node, (first, last) in windows.items()
        },
        ends={index[node]: end for node, end in facts.ends.items() if node in graph and graph.out.degree[index[node]]},
        parents={
            index[name]: OUTSIDE if parents[name] is None else index[parents[name]] for name in names if name in parents
        },
        ruled_out=[(index[parent], index[child]) for parent, child in ruled_out if parents.get(child) != parent],
        seen_count=len(seen),
        implied=sum(name not in seen for name in names),
    )
