from cascinfer.data.graph import Graph
from cascinfer.data.observation import Observation
from cascinfer.io.cascades.conflicts import Conflicts, find_conflicts

CHAIN = Graph.from_edges([(u, v, 0.5) for u, v in ("ab", "bc", "cd", "ae")])


def test_a_perfect_observation_has_none():
    assert find_conflicts(CHAIN, Observation({"a": 0, "c": 2, "e": 1})) is None


def test_early_nodes_are_told_from_late_ones():
    assert find_conflicts(CHAIN, Observation({"a": 0, "b": 1, "d": 2, "e": 3})) == Conflicts(["d", "e"], ["d"])


def test_a_node_that_only_a_walk_reaches_on_time_is_named():
    graph = Graph.from_edges([(u, v, 0.5) for u, v in ("ab", "bc", "cb", "bd", "ae")])
    assert find_conflicts(graph, Observation({"a": 0, "e": 1, "d": 4})) == Conflicts(["d"], [])
